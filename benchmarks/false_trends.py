"""How often the stock summary names a trend: `python -m benchmarks.false_trends [RUNS]`.

The growth conditions and biomasses are simulated directly, as arrays [species, area, year].
"""

import sys
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from growthdash.analyses.stocks.summary import _trends
from growthdash.analyses.stocks.trends import LEVEL, PREDICTORS, Trend, find_trends

SHAPE = (9, 7, 13)
SHARED = 0.3
NULLS: dict[str, dict[str, Any]] = {
    "shared years": {},
    "autocorrelation 0.3": {"autocorrelation": 0.3},
    "autocorrelation 0.5": {"autocorrelation": 0.5},
    "0.5 in the shared part alone": {"autocorrelation": 0.5, "own": 0.0},
    "area levels": {"levels": 0.5},
    "untidy": {"autocorrelation": 0.3, "levels": 0.5, "untidy": True},
    "one series": {"autocorrelation": 0.3, "shape": (1, 1, 13)},
}


def runs(shocks: np.ndarray, autocorrelation: Any) -> np.ndarray:
    """AR(1) series along the last axis, with the variance of the shocks."""
    series = shocks.copy()
    for year in range(1, series.shape[-1]):
        fresh = np.sqrt(1 - autocorrelation**2) * shocks[..., year]
        series[..., year] = autocorrelation * series[..., year - 1] + fresh
    return series


def noise(draw: Callable, shape: tuple[int, ...], shared_runs: Any, own_runs: Any) -> np.ndarray:
    common = runs(draw((shape[0], 1, shape[2])), shared_runs)
    return np.sqrt(SHARED) * common + np.sqrt(1 - SHARED) * runs(draw(shape), own_runs)


def unrelated(
    random: np.random.Generator,
    *,
    autocorrelation: Any = 0.0,
    own: float | None = None,
    levels: float = 0.0,
    untidy: bool = False,
    shape: tuple[int, int, int] = SHAPE,
) -> tuple[np.ndarray, np.ndarray]:
    """Condition and biomass. `own` is the autocorrelation of what areas do not share, if other.

    Untidy series have gaps, late starts, outliers, areas of unequal spread, and species that
    differ in autocorrelation.
    """
    per_area = (*shape[:2], 1)

    def draw(size: tuple[int, ...]) -> np.ndarray:
        return random.standard_t(5, size) * np.sqrt(3 / 5) if untidy else random.normal(size=size)

    if untidy:
        autocorrelation = autocorrelation + random.uniform(-0.2, 0.2, (shape[0], 1))
    condition = noise(draw, shape, autocorrelation, autocorrelation if own is None else own)
    log_biomass = 0.7 * noise(random.standard_normal, shape, 0.5, 0.5)
    biomass = np.exp(log_biomass + levels * random.normal(size=per_area))
    if untidy:
        condition *= random.lognormal(0, 0.3, per_area)
        first = random.integers(shape[2] - 2, size=per_area) * (random.random(per_area) < 0.3)
        condition[(random.random(shape) < 0.1) | (np.arange(shape[2]) < first)] = np.nan
    return condition + levels * random.normal(size=per_area), biomass


def trends_of(condition: np.ndarray, biomass: np.ndarray) -> list[Trend]:
    """Both tables of trends, for species and areas that are named by their numbers."""
    species, areas, years = (np.arange(size) for size in condition.shape)
    survey: Any = SimpleNamespace(species=tuple(map(str, species)), areas=tuple(map(str, areas)))
    time = np.broadcast_to(years, condition.shape)
    return [
        *find_trends(survey, "time", time, condition),
        *find_trends(survey, "biomass", biomass, condition),
    ]


def by_the_thesis(trend: Trend) -> bool:
    """Whether the ordinary test passes Holm's adjustment and, if pooled, the test by year."""
    return trend.p_adjusted < LEVEL and (trend.area is not None or trend.p_by_year < LEVEL)


def null_rates(count: int, **null: Any) -> tuple[float, float, dict[str, float]]:
    """The share of summaries that name any trend, the same by the thesis, and the coverages.

    An interval covers the true slope of zero just when its p-value is 0.05 or more.
    """
    random, named, thesis = np.random.default_rng(1), [], []
    covered: dict[str, list[bool]] = {}
    for _ in range(count):
        trends = trends_of(*unrelated(random, **null))
        named.append(any(_trends(trends, key).startswith("Growth") for key in PREDICTORS))
        thesis.append(any(map(by_the_thesis, trends)))
        for trend in trends:
            if test := trend.within_areas:
                kind = f"{trend.predictor}, {'overall' if trend.area is None else 'by area'}"
                covered.setdefault(kind, []).append(test.p_alone >= LEVEL)
    coverage = {key: sum(each) / len(each) for key, each in covered.items()}
    return sum(named) / count, sum(thesis) / count, coverage


def power(count: int, predictor: str, size: float) -> np.ndarray:
    """How often an overall trend in one species is found, by the summary and by the thesis.

    `size` is the standard deviation of the planted part, relative to that of the noise.
    """
    random, found = np.random.default_rng(2), []
    for _ in range(count):
        condition, biomass = unrelated(random)
        x = np.arange(SHAPE[2]) if predictor == "time" else biomass[0]
        condition[0] -= size * (x - x.mean()) / x.std()
        trend = next(t for t in trends_of(condition, biomass) if t.predictor == predictor)
        found.append((trend.holds and trend.falls, by_the_thesis(trend)))
    return np.mean(found, axis=0)


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 200
    for name, null in NULLS.items():
        named, thesis, covered = null_rates(count, **null)
        coverage = "; ".join(f"{kind} {share:.1%}" for kind, share in covered.items())
        print(f"{name}: named in {named:.1%} (thesis {thesis:.1%}). Coverage: {coverage}")
    for predictor, size in (("time", 0.6), ("time", 1.0), ("biomass", 0.4), ("biomass", 0.6)):
        found, thesis = power(count // 2, predictor, size)
        print(f"{predictor}, size {size}: found in {found:.0%} (thesis {thesis:.0%})")


if __name__ == "__main__":
    main()
