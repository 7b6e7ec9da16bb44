"""How the best effort moves with ϕ and landing size, and the cost of a wrong ϕ."""

import bisect
from typing import Any

import numpy as np

from growthdash.analyses.fishing._spawners_left import SpawnersLeft
from growthdash.analyses.fishing.yields import Fishing
from growthdash.core.fishing.landing_size import YieldMap
from growthdash.core.fishing.plasticity import OptimumShift, Regret
from growthdash.figures import theme
from growthdash.figures.fishing.effort import EFFORT, EFFORT_AXIS, markers
from growthdash.figures.theme import Figure

_SHOWN = {"showlegend": True}


def best_efforts(shift: OptimumShift, phi: float) -> Figure:
    """Fig. 6.3 of Croll (2022). The line of F_MSY breaks where it jumps."""
    phis = [each.phi for each in shift.optima]
    best = [each.optimum.effort if each.optimum else np.nan for each in shift.optima]
    for jump in shift.jumps:
        place = bisect.bisect(phis, jump.phi)
        phis.insert(place, jump.phi)
        best.insert(place, np.nan)
    traces = [theme.line(phis, best, "Global maximum, F<sub>MSY</sub>", theme.PURPLE, width=6)]
    for name, wanted, symbol in [("maximum", True, "circle"), ("minimum", False, "circle-open")]:
        points = [
            (each.phi, extremum.effort)
            for each in shift.optima
            for extremum in each.extrema
            if extremum.is_maximum == wanted
        ]
        x, y = np.reshape(points, (-1, 2)).T
        traces.append(markers(x, y, theme.BLUE, symbol, 7) | _SHOWN | {"name": f"Local {name}"})
    for jump in shift.jumps:
        ends = [jump.before, jump.after]
        traces.append(theme.line([jump.phi] * 2, ends, "Jump", theme.RED, dash="dot"))
    return theme.figure(
        traces,
        "Growth plasticity ϕ",
        EFFORT,
        xaxis={"range": [-0.02, 1.02]},
        yaxis={"type": "log", "dtick": "D2", "minorloglabels": "complete"},
        shapes=[theme.guide(x=phi, logarithmic=False)],
    )


def landing_size_map(surface: YieldMap, result: Fishing) -> Figure:
    """Yield as colour; blank where the stock has collapsed."""
    request = result.request
    title = f"Yield (% of {result.reference_name})"
    yields = 100 * surface.landings / result.reference_yield
    chosen = markers([request.effort], [request.stock.l_landing], theme.RED, "diamond", 13)
    return theme.figure(
        [
            _heatmap(surface.efforts, surface.sizes, yields, title, "Viridis"),
            chosen | _SHOWN | {"name": "Chosen effort and landing size"},
        ],
        EFFORT,
        "Minimum landing size (mm)",
        xaxis=EFFORT_AXIS | {"showgrid": False},
        yaxis={"showgrid": False},
        showlegend=True,
    )


def regret_panels(regret: Regret) -> Figure:
    """The loss for each pair of assumed and true ϕ, beside the worst loss at each effort."""
    losses = _heatmap(regret.phis, regret.phis, 100 * regret.loss, "MSY lost (%)", "Cividis")
    losses["colorbar"]["x"] = 0.41
    worst = theme.line(regret.efforts[1:], 100 * regret.worst_loss[1:], "Most MSY lost", theme.RED)
    safest = markers([regret.safest_effort], [100 * regret.safest_loss], theme.GREEN, "star", 15)
    right = {"xaxis": "x2", "yaxis": "y2"}
    return theme.figure(
        [losses, worst | right, safest | right | _SHOWN | {"name": "Least yield lost"}],
        "ϕ managed for",
        "True ϕ",
        xaxis={"domain": [0, 0.4]},
        xaxis2=EFFORT_AXIS | {"domain": [0.61, 1], "title": {"text": EFFORT}},
        yaxis2={"anchor": "x2", "range": [0, 102], "title": {"text": "Worst case over ϕ (%)"}},
        legend={"x": 1, "xanchor": "right"},
    )


def _regret_and_stock(left: SpawnersLeft) -> Figure:
    figure = regret_panels(left.regret)
    name = "Spawning biomass (of unfished)"
    stock = theme.line(left.regret.efforts[1:], 100 * left.least[1:], name, theme.BLUE, dash="dash")
    figure["data"].append(stock | {"xaxis": "x2", "yaxis": "y2"})
    figure["layout"]["yaxis2"]["range"][1] = 102 * float(left.least.max())
    figure["layout"]["shapes"] = [theme.guide(x=left.regret.safest_effort, axes="2")]
    return figure


def _heatmap(x: Any, y: Any, z: Any, title: str, colours: str) -> dict[str, Any]:
    return {
        "type": "heatmap",
        "name": title,
        "x": x,
        "y": y,
        "z": np.round(z, 2).tolist(),
        "colorscale": colours,
        "colorbar": {"title": {"text": title, "side": "right"}, "thickness": 14},
        "hoverongaps": False,
    }
