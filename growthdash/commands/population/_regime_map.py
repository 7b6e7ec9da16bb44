"""`growthdash regime-map`: where the population dies out, settles or cycles."""

from typing import Any

import numpy as np

from growthdash.analyses.population.regime_map import MapRequest, RegimeMap, regime_map
from growthdash.commands._command import Command, Findings
from growthdash.figures.population.bifurcation import regime_figure

_REGIMES = ("dies out", "settles", "cycles")


def _run(request: MapRequest) -> Findings:
    """Map where a population dies out, settles or cycles, over two parameters.

    In each of 200 × 200 cells the consumers persist if K exceeds the resource density R̃ at which
    an animal just replaces itself. They cycle if a root λ of the characteristic equation

        P(λ) + (K − R̃) Q(λ) = 0

    has a positive real part. Only small disturbances are judged. The values given for the two axes
    play no part, and periods are in days. Source: Croll (2022), chapter 4, Fig. 4.2.

    >>> list(gd.regime_map(x="phi", y="K", zeta=0.1).table()["Population"])
    ['dies out', 'settles', 'cycles']
    """
    result = regime_map(request)
    cells = result.cells
    regime = cells.persists.astype(int) + cells.cycles
    shares = {name: float(np.mean(regime == code)) for code, name in enumerate(_REGIMES)}
    x, y = request.x.parameter, request.y.parameter
    summary = (
        f"Over the map of {x.symbol} ({x.span}) and {y.symbol} ({y.span}), the population dies out "
        "in {:.0%} of the cells, settles in {:.0%} and cycles in {:.0%}.".format(*shares.values())
    )
    values = {
        "axes": {"x": request.x.key, "y": request.y.key},
        "x": result.x,
        "y": result.y,
        "persists": cells.persists,
        "cycles": cells.cycles,
        "boundaries": _boundaries(result),
    }
    return Findings(
        f"{summary}\nFor the cells and the boundaries between them, add --json.",
        values,
        summary=summary,
        tables={
            "shares": lambda: {"Population": [*shares], "Share of cells": [*shares.values()]},
            "cells": lambda: {
                request.x.key: np.tile(result.x, len(result.y)),
                request.y.key: np.repeat(result.y, len(result.x)),
                "Population": np.take(_REGIMES, regime.ravel()),
            },
        },
        figures={"map": lambda: regime_figure(result, request.model)},
    )


def _boundaries(result: RegimeMap) -> dict[str, Any]:
    return {
        "persistence": {"x": result.persistence.x, "y": result.persistence.y},
        "stability": vars(result.stability),
        "limitation": {"x": result.limitation.x, "y": result.limitation.y},
    }


_COMMAND = Command(MapRequest(), _run)
