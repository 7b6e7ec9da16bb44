"""What to fit. One request is the page's address, the command's options and the cache key."""

import dataclasses
from collections.abc import Collection
from typing import Any

from growthdash.analyses._request import Request, options
from growthdash.analyses._source import Source
from growthdash.analyses.dataset import CPUE_EXAMPLES, DRIVER_EXAMPLES, Dataset
from growthdash.core._options import Choice, Numbers, Size, choice, declare, numbers, switch, text
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.curves.models import CURVES, ERRORS
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.tables._options import Conditions, Header

AUTOMATIC = "automatic"
COHORT_MODELS = {
    "cohort-yearly": "Cohort model, yearly asymptote",
    "cohort-constant": "Cohort model, constant asymptote",
}
SMOOTH = "cohort-smooth"
MODELS = COHORT_MODELS | {SMOOTH: "Cohort model, smooth (forecast, driver)"}
MODELS |= {key: curve.title for key, curve in CURVES.items()}

_CURVES, _COHORTS = "classic curves", "cohort models"
_FORECASTS = "smooth cohort model"
# The models that take an option, by its key or else by its section. Any other goes with all.
_TAKEN_BY: dict[str, Collection[str]] = {
    _CURVES: CURVES,
    _COHORTS: COHORT_MODELS,
    _FORECASTS: [SMOOTH],
    "compare": [*CURVES, SMOOTH],
}
_ERRORS = ("Additive: equal at all lengths", "Multiplicative: in %")
_AHEAD = {"1": "1 year ahead"} | {str(years): f"{years} years ahead" for years in range(2, 6)}


class _YearsAhead(Choice):
    """A menu whose entries are held as whole numbers."""

    def read(self, text: str) -> int:
        return self.check(self.key, text)

    def check(self, key: str, value: Any) -> int:
        return int(super().check(key, str(value).removesuffix(".0")))


@dataclasses.dataclass(frozen=True, kw_only=True)
class _LengthWeight(Numbers):
    """The a and b of a length-weight relation."""

    def check(self, key: str, value: Any) -> tuple[float, ...]:
        if len(value) not in (0, 2):
            raise InputError(f"Give the length-weight constants as two numbers, {self.allowed}.")
        return dataclasses.astuple(LengthWeight(a=value[0], b=value[1])) if value else ()


@dataclasses.dataclass(frozen=True, kw_only=True)
class GrowthRequest(Request, verb="fit", stated=("model",)):
    """`model` is a key of `MODELS`, or `AUTOMATIC`: yearly cohorts if the data allow them.

    `compare` names a column whose groups each get a curve. Lengths are in the data's unit.
    """

    dataset: Dataset = dataclasses.field(default_factory=Dataset)
    model: str = choice(
        "Model",
        {AUTOMATIC: "Automatic"} | MODELS,
        "Automatic: yearly cohorts if the data have years.",
    )
    error: str = choice(
        "Scatter around the curve", dict(zip(ERRORS, _ERRORS, strict=True)), section=_CURVES
    )
    compare: str | None = declare(
        Header(
            label="Compare groups",
            meaning="A curve for each, and a test of the difference.",
            section=_CURVES,
        )
    )
    bootstrap: bool = switch(
        "Bootstrap intervals", "95% intervals for the parameters and the curve.", section=_CURVES
    )
    no_shrink: bool = switch(
        "Cohorts cannot shrink", "Use with care: it favours the young cohorts.", section=_COHORTS
    )
    age_breaks: tuple[float, ...] = numbers(
        "Age groups",
        "Ages at which a group with its own asymptote starts.",
        example="4, 7",
        section=_COHORTS,
    )
    length_breaks: tuple[float, ...] = numbers(
        "Length groups",
        "The same by a cohort's mean length, in place of ages.",
        example="200, 300",
        section=_COHORTS,
    )
    maximum_length: float | None = declare(
        Size(
            label="Maximum length ℓ∞",
            meaning="In the data's unit. Asymptotes become fractions.",
            example="780",
            section=_COHORTS,
        )
    )
    jackknife: bool = switch(
        "Jackknife", "Refit without each year in turn. Slower.", section=_COHORTS
    )
    forecast: int | None = declare(
        _YearsAhead(
            label="Forecast",
            meaning="Length at age, tried on past years too.",
            choices=_AHEAD,
            refusal="A forecast reaches 1 to 5 whole years ahead, not {value}.",
            metavar="YEARS",
            section=_FORECASTS,
        )
    )
    driver: str | None = declare(
        Source(
            label="Driver from",
            meaning="A table with a Year column, or a CPUE file, which gives biomass.",
            examples=DRIVER_EXAMPLES | CPUE_EXAMPLES,
            section=_FORECASTS,
        )
    )
    driver_column: str | None = declare(
        Header(
            label="Driver column",
            meaning="In the driver's table, or without one in the fish's own file.",
            section=_FORECASTS,
        )
    )
    driver_sheet: str | None = text(
        "Driver's sheet", "In the driver's workbook, or else in the fish's.", section=_FORECASTS
    )
    driver_where: tuple[tuple[str, str], ...] = declare(
        Conditions(
            label="Driver's filter",
            meaning="Keeps these rows of the driver's table.",
            example="Area=4",
            section=_FORECASTS,
        ),
        (),
    )
    length_weight: tuple[float, ...] = declare(
        _LengthWeight(
            label="Length-weight constants",
            meaning="a and b of W = a·Lᵇ, in g and cm, to forecast weight.",
            example="0.009, 3.03",
            metavar="A,B",
            section=_FORECASTS,
        ),
        (),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.cohort_options()

    def cohort_options(self) -> CohortOptions:
        """The variant of the cohort model."""
        return CohortOptions(
            no_shrink=self.no_shrink, age_breaks=self.age_breaks, length_breaks=self.length_breaks
        )

    def for_model(self, model: str) -> "GrowthRequest":
        """The same request for `model`, without the options that it does not take."""
        reset = {key: getattr(GrowthRequest, key) for key in _not_taken(model)}
        return dataclasses.replace(self, model=model, **reset)

    def changed_options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {key: getattr(self, key) for key in self.to_query() if key in OPTIONS}


OPTIONS = tuple(key for key in options(GrowthRequest) if key not in options(Dataset))
CURVE_OPTIONS, COHORT_OPTIONS = (
    tuple(key for key in OPTIONS if options(GrowthRequest)[key].section == section)
    for section in (_CURVES, _COHORTS)
)


def _not_taken(model: str) -> list[str]:
    """The keys of the options that `model` has no use for."""
    own = options(GrowthRequest)
    takers = {key: _TAKEN_BY.get(key, _TAKEN_BY.get(own[key].section)) for key in OPTIONS}
    return [key for key, models in takers.items() if models is not None and model not in models]
