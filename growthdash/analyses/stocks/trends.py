"""Trends of the corrected growth condition with time and biomass (Croll 2022, Tables 3.2, 3.3)."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from growthdash.analyses.stocks.survey import Survey
from growthdash.core.stocks._within_areas import Slope, slopes_within_areas
from growthdash.core.stocks.trends import Line, holm, p_value_by_year, regress

LEVEL = 0.05
PREDICTORS = {"time": "per year", "biomass": "per kg/hour"}


@dataclass(frozen=True, kw_only=True)
class _Verdict:
    """The test that the summary goes by: within areas, with shared years and runs of years.

    `p_alone` and `interval` are for this test alone. `p_value` and `wide_interval` allow for the
    `tests` from which the summary picks.
    """

    slope: float
    p_alone: float
    tests: int
    distribution: Slope = field(compare=False, repr=False)

    @property
    def p_value(self) -> float:
        return min(self.tests * self.p_alone, 1.0)

    @cached_property
    def interval(self) -> tuple[float, float]:
        return self.distribution.interval(LEVEL)

    @cached_property
    def wide_interval(self) -> tuple[float, float]:
        return self.distribution.interval(LEVEL / self.tests)


@dataclass(frozen=True, kw_only=True)
class Trend:
    """One trend, for one `area` or with None for all of a species' areas.

    `within_areas` is the test that counts, or None if no area has enough years for it. The rest
    follows the thesis, which pools the areas and takes every value as independent: `line`, its
    `p_adjusted` for all tests with this predictor, and for a pooled line its `p_by_year`.
    """

    predictor: str
    species: str
    area: str | None
    line: Line
    p_adjusted: float
    p_by_year: float
    within_areas: _Verdict | None = None

    @property
    def holds(self) -> bool:
        """Whether it stands out from chance, so that the summary names it."""
        return self.within_areas is not None and self.within_areas.p_value < LEVEL

    @property
    def falls(self) -> bool:
        """Whether growth goes down as the predictor goes up."""
        return (self.within_areas or self.line).slope < 0


def find_trends(
    survey: Survey,
    predictor: str,
    x: np.ndarray,
    y: np.ndarray,
    predictors: int = len(PREDICTORS),
) -> list[Trend]:
    """Every trend that arrays [species, area, year] have enough points for.

    `predictors` is how many, this one included, share the 5% chance of a false finding.
    """
    tests: dict[tuple[int, int | None], tuple[Line, float]] = {}
    for species, (xs, ys) in enumerate(zip(x, y, strict=True)):
        if pooled := regress(xs, ys):
            tests[species, None] = pooled, p_value_by_year(xs, ys)
        lines = enumerate(map(regress, xs, ys))
        tests |= {(species, area): (line, np.nan) for area, line in lines if line}
    adjusted = holm(np.array([line.p_value for line, _ in tests.values()])).tolist()
    verdicts = _verdicts(slopes_within_areas(x, y), predictors)
    return [
        Trend(
            predictor=predictor,
            species=survey.species[species],
            area=None if area is None else survey.areas[area],
            line=line,
            p_adjusted=p_adjusted,
            p_by_year=p_by_year,
            within_areas=verdicts.get((species, area)),
        )
        for ((species, area), (line, p_by_year)), p_adjusted in zip(
            tests.items(), adjusted, strict=True
        )
    ]


def _verdicts(
    slopes: dict[tuple[int, int | None], Slope], predictors: int
) -> dict[tuple[int, int | None], _Verdict]:
    """Bonferroni's adjustment, with equal shares for the overall trends and for those of areas.

    The slope of a species' only area is its overall slope, and counts once.
    """
    overall = {place: slope is slopes.get((place[0], None)) for place, slope in slopes.items()}
    sizes = Counter(kind for (_, area), kind in overall.items() if area is None or not kind)
    return {
        place: _Verdict(
            slope=slope.value,
            p_alone=slope.p_value,
            tests=predictors * len(sizes) * sizes[overall[place]],
            distribution=slope,
        )
        for place, slope in slopes.items()
    }
