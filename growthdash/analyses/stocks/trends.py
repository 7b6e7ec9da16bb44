"""Trends of the corrected growth condition with time and biomass (Croll 2022, Tables 3.2, 3.3)."""

from dataclasses import dataclass

import numpy as np

from growthdash.analyses.stocks.survey import Survey
from growthdash.core.stocks.trends import Line, holm, p_value_by_year, regress

LEVEL = 0.05
PREDICTORS = {"time": "per year", "biomass": "per kg/hour"}


@dataclass(frozen=True, kw_only=True)
class Trend:
    """One test, for one `area` or with None for all of a species' areas pooled.

    `p_adjusted` allows for all tests with this predictor. A pooled trend also has `p_by_year`.
    """

    predictor: str
    species: str
    area: str | None
    line: Line
    p_adjusted: float
    p_by_year: float

    @property
    def holds(self) -> bool:
        """Whether it is significant after the adjustment and, if pooled, by year as well."""
        return self.p_adjusted < LEVEL and (self.area is not None or self.p_by_year < LEVEL)


def find_trends(survey: Survey, predictor: str, x: np.ndarray, y: np.ndarray) -> list[Trend]:
    """Every trend that arrays [species, area, year] have enough points for."""
    tests: list[tuple[str, str | None, Line, float]] = []
    for species, xs, ys in zip(survey.species, x, y, strict=True):
        if pooled := regress(xs, ys):
            tests.append((species, None, pooled, p_value_by_year(xs, ys)))
        lines = zip(survey.areas, map(regress, xs, ys), strict=True)
        tests += [(species, area, line, np.nan) for area, line in lines if line]
    adjusted = holm(np.array([line.p_value for _, _, line, _ in tests]))
    return [
        Trend(predictor=predictor, species=species, area=area, line=line, p_adjusted=p, p_by_year=q)
        for (species, area, line, q), p in zip(tests, adjusted.tolist(), strict=True)
    ]
