"""What to fit. One request is the page's address, the command's options and the cache key."""

import dataclasses
from collections.abc import Collection
from typing import Any

from growthdash.analyses._request import Request, options
from growthdash.analyses._source import Source
from growthdash.analyses.dataset import CPUE_EXAMPLES, DRIVER_EXAMPLES, Dataset
from growthdash.analyses.growth._form_options import Fixes, Names, Pair
from growthdash.core._options import Choice, Numbers, Size, choice, declare, numbers, switch, text
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.curves.models import CURVES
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
# Any survey can be given those models. These need seasons, a bend, repeated sizes or tags.
_FORMS = {"seasonal": "Seasonal growth", "biphasic": "Biphasic growth"}
_TAG_MODELS = {"fabens": "Tag returns (Fabens)", "francis": "Tag returns (Francis)"}
_TITLES = MODELS | _FORMS | {"individual": "A curve for each fish"} | _TAG_MODELS

_CURVES, _COHORTS = "classic curves", "cohort models"
_FORECASTS = "smooth cohort model"
_FURTHER, _TAGS = "further curves", "tag returns"
# The models that take an option, by its key or else by its section. Any other goes with all.
_TAKEN_BY: dict[str, Collection[str]] = {
    _CURVES: CURVES,
    _COHORTS: COHORT_MODELS,
    _FORECASTS: [SMOOTH],
    _TAGS: ["francis"],
    "error": [*CURVES, *_FORMS],
    "compare": _TITLES.keys() - COHORT_MODELS,
    "fix": _TITLES.keys() - {*COHORT_MODELS, SMOOTH},
    "reference_ages": ["von-bertalanffy"],
    "random": ["individual"],
}
_ERRORS = {
    "additive": "Additive: equal at all lengths",
    "multiplicative": "Multiplicative: in %",
    "cv": "CV changes with length (for assessments)",
}
_AHEAD = {"1": "1 year ahead"} | {str(years): f"{years} years ahead" for years in range(2, 6)}


class _YearsAhead(Choice):
    """A menu whose entries are held as whole numbers."""

    def read(self, text: str) -> int:
        return self.check(self.key, text)

    def check(self, key: str, value: Any) -> int:
        return int(super().check(key, str(value).removesuffix(".0")))


class _Percent(Size):
    def check(self, key: str, value: Any) -> float:
        if (percent := super().check(key, value)) >= 100:
            raise InputError(f"The fall to plan for must be below 100%, not {percent:g}%.")
        return percent


@dataclasses.dataclass(frozen=True, kw_only=True)
class _LengthWeight(Numbers):
    """The a and b of a length-weight relation."""

    def check(self, key: str, value: Any) -> tuple[float, ...]:
        if len(value) not in (0, 2):
            raise InputError(f"Give the length-weight constants as two numbers, {self.allowed}.")
        return dataclasses.astuple(LengthWeight(a=value[0], b=value[1])) if value else ()


@dataclasses.dataclass(frozen=True, kw_only=True)
class GrowthRequest(Request, verb="fit", stated=("model",)):
    """`model` is a key of `_TITLES`, or `AUTOMATIC`: yearly cohorts if the data allow them.

    `compare` names a column whose groups each get a curve. Lengths are in the data's unit.
    """

    dataset: Dataset = dataclasses.field(default_factory=Dataset)
    model: str = choice(
        "Model",
        {AUTOMATIC: "Automatic"} | _TITLES,
        "Automatic: yearly cohorts if the data have years.",
    )
    error: str = choice("Scatter around the curve", _ERRORS, section=_CURVES)
    reference_ages: tuple[float, ...] = declare(
        Pair(
            label="Reference ages",
            meaning="The ages of L1 and L2. By default the youngest and the oldest.",
            example="1, 18",
            section=_FURTHER,
        ),
        (),
    )
    random: str = declare(
        Names(
            label="Each fish has",
            choices={"L_inf": "Its own L∞", "L_inf,K": "Its own L∞ and K"},
            refusal="{key} must be L_inf or L_inf,K, not {value}.",
            section=_FURTHER,
        ),
        "L_inf",
    )
    reference_lengths: tuple[float, ...] = declare(
        Pair(
            label="Reference lengths",
            meaning="Growth in a year is estimated at these. By default a small and a large fish.",
            example="35, 55",
            section=_TAGS,
        ),
        (),
    )
    seasonal_growth: bool = switch(
        "Seasons", "Needs the dates of release and recapture.", section=_TAGS
    )
    measuring_bias: bool = switch(
        "Measuring bias", "Such as fish that shrank before they were measured.", section=_TAGS
    )
    compare: str | None = declare(
        Header(
            label="Compare groups",
            meaning="A fit for each. Curves are tested for a difference.",
            section=_CURVES,
        )
    )
    bootstrap: bool = switch(
        "Bootstrap intervals", "95% intervals for the parameters and the curve.", section=_CURVES
    )
    fix: tuple[tuple[str, float], ...] = declare(
        Fixes(
            label="Fixed parameters",
            meaning="Holds a parameter, or the length at birth L0, at a value in the data's units.",
            example="L0=600",
            section=_FURTHER,
            most=12,
        ),
        (),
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
    normality: bool = switch(
        "Check that lengths are normal", "In each year and age, as assumed.", section=_COHORTS
    )
    plan_change: float | None = declare(
        _Percent(
            label="Plan a survey: fall to see (%)",
            meaning="In the asymptote. Gives the fish that must be aged each year.",
            example="5",
            metavar="PERCENT",
            section=_COHORTS,
        )
    )
    plan_years: int = declare(
        _YearsAhead(
            label="That fall lasts",
            choices={str(years): f"{years} year{'s' * (years > 1)}" for years in range(1, 11)},
            refusal="The fall to plan for lasts 1 to 10 whole years, not {value}.",
            metavar="YEARS",
            section=_COHORTS,
        ),
        3,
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

    def _fixed(self) -> dict[str, float]:
        """The values of `fix` by name."""
        for name, value in self.fix:
            if dict(self.fix)[name] != value:
                raise InputError(f"{name} is fixed at two different values. Give it once.")
        return dict(self.fix)

    def for_model(self, model: str) -> "GrowthRequest":
        """The same request for `model`, without the options that it does not take."""
        reset = {key: getattr(GrowthRequest, key) for key in _not_taken(model, self.error)}
        return dataclasses.replace(self, model=model, **reset)

    def changed_options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        return {key: getattr(self, key) for key in self.to_query() if key in OPTIONS}


OPTIONS = tuple(key for key in options(GrowthRequest) if key not in options(Dataset))
CURVE_OPTIONS, COHORT_OPTIONS = (
    tuple(key for key in OPTIONS if options(GrowthRequest)[key].section == section)
    for section in (_CURVES, _COHORTS)
)


def _not_taken(model: str, error: str) -> list[str]:
    """The keys of the options that `model` has no use for, under this kind of scatter."""
    own = options(GrowthRequest)
    takers = {key: _TAKEN_BY.get(key, _TAKEN_BY.get(own[key].section)) for key in OPTIONS}
    if error != "cv":
        takers["reference_ages"] = []
    return [key for key, models in takers.items() if models is not None and model not in models]
