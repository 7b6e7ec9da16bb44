"""Lifetime output over (c, ρ), with its optimum and ridge (Vassor 2019, Figs. 3 and 4)."""

import math
from dataclasses import dataclass

import numpy as np

from growthdash.core.life_history.allocation.lifetime import log_largest_c, output_map
from growthdash.core.life_history.allocation.model import RHO_MIN, Animal, Region, mature
from growthdash.core.life_history.allocation.optimum import (
    Optimum,
    boundary_span,
    crest,
    juvenile_failure,
    optimum,
)
from growthdash.runtime.cache import cached

_SIDE = 100
_LINE_POINTS = 50


@dataclass(frozen=True, kw_only=True)
class Surface:
    """`output` has a row for each `rho` and a column for each `c`.

    It is NaN where no adult gets by without shrinking, and infinite where growth runs away.
    `ridge` and `boundary` have a row (c, ρ) for each point, and none if they are absent.
    """

    c: np.ndarray
    rho: np.ndarray
    output: np.ndarray
    optimum: Optimum
    ridge: np.ndarray
    boundary: np.ndarray


@cached
def output_surface(animal: Animal, region: Region) -> Surface:
    """The map, evenly spaced in ln c and ρ. Its optimum is refined off the grid."""
    adult = mature(animal)
    cs = np.geomspace(region.c_min, region.c_max, _SIDE)
    rhos = np.linspace(RHO_MIN, region.rho_max, _SIDE)
    best = optimum(adult, region)
    output = np.full((_SIDE, _SIDE), np.nan)
    ridge, boundary = [], []
    if not juvenile_failure(adult):
        output = output_map(adult, cs, rhos)
        for rho in _along(*boundary_span(adult, region)):
            boundary.append((math.exp(log_largest_c(adult, rho)), rho))
        for rho in _along(best.rho_low, best.rho_high):
            ridge.append((crest(adult, rho, region.c_min, region.c_max, 1e-4)[0], rho))
    return Surface(
        c=cs,
        rho=rhos,
        output=output,
        optimum=best,
        ridge=np.reshape(ridge, (-1, 2)),
        boundary=np.reshape(boundary, (-1, 2)),
    )


def _along(low: float, high: float) -> np.ndarray:
    return np.linspace(low, high, _LINE_POINTS) if low <= high else np.empty(0)
