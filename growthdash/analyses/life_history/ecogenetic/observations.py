"""Runs beside the observations of Table S3."""

import dataclasses
import functools
import tomllib
from collections.abc import Sequence
from typing import Any

import numpy as np

from growthdash.core.life_history.ecogenetic.model import FIRST_YEAR, Model
from growthdash.core.life_history.ecogenetic.simulation import REPORTED_AGES, Run
from growthdash.runtime import settings

_LEAST_FISH = 20


@dataclasses.dataclass(frozen=True, kw_only=True)
class Comparison:
    """One column of the table. `modelled` is NaN at ages that too few simulated fish reached."""

    period: str
    quantity: str
    ages: np.ndarray
    observed: np.ndarray
    modelled: np.ndarray

    @property
    def misfit(self) -> float:
        """The root mean square of modelled / observed − 1, over the ages reached."""
        return float(np.sqrt(known_mean((self.modelled / self.observed - 1.0) ** 2)))


def periods() -> dict[str, tuple[int, int]]:
    """The first and last year of the historic and the present period."""
    return {period: tuple(columns["years"]) for period, columns in _table().items()}


def compare(model: Model, runs: Sequence[Run], least_fish: int = _LEAST_FISH) -> list[Comparison]:
    """Every column of the table, with the runs' mean over the same years."""

    def beside(period: str, quantity: str) -> Comparison:
        column = _table()[period][quantity]
        observed = np.array(column["values"])
        ages = column["first_age"] + np.arange(observed.size)
        modelled = at_age(model, runs, quantity, periods()[period], least_fish)[ages - 1]
        return Comparison(
            period=period, quantity=quantity, ages=ages, observed=observed, modelled=modelled
        )

    return [
        beside(period, key) for period, keys in _table().items() for key in keys if key != "years"
    ]


def at_age(
    model: Model,
    runs: Sequence[Run],
    quantity: str,
    years: tuple[int, int],
    least_fish: int = _LEAST_FISH,
) -> np.ndarray:
    """The mean weight, midpoint or relative investment at `REPORTED_AGES`, over runs and years.

    It is NaN at an age that fewer than `least_fish` simulated fish reached.
    """
    rows = slice(years[0] - FIRST_YEAR, years[1] - FIRST_YEAR + 1)
    if quantity == "midpoint":
        intercept = known_mean(np.concatenate([run.series["u"][rows] for run in runs]))
        return intercept + model.slope * REPORTED_AGES
    means = known_mean(np.concatenate([run.by_age[quantity][rows] for run in runs]))
    fish = sum(run.counts[quantity][rows].sum(axis=0) for run in runs)
    return np.where(fish >= least_fish, means, np.nan)


def known_mean(values: np.ndarray) -> np.ndarray:
    """The mean along the first axis without NaNs; unlike `nanmean`, silent if all are."""
    with np.errstate(invalid="ignore"):
        return np.nansum(values, axis=0) / np.isfinite(values).sum(axis=0)


@functools.cache
def _table() -> dict[str, dict[str, Any]]:
    return tomllib.loads((settings.DATA / "plaice_observations.toml").read_text(encoding="utf-8"))
