"""Which stock to project, how to fish it, and what to assume about its future."""

import dataclasses
import math
from typing import Any, Self

from growthdash.analyses._request import Request, options, part, values
from growthdash.analyses._source import Source
from growthdash.analyses.dataset import EXAMPLES, Dataset
from growthdash.core._options import Number, Size, choice, declare, switch, text
from growthdash.core.catch_options._projection import HIGHEST_F
from growthdash.core.catch_options._recruitment import MODELS
from growthdash.core.parameters import Parameter, parameter
from growthdash.errors import InputError
from growthdash.tables._options import READING, Span
from growthdash.tables.catch_options._names import NUMBER_UNITS, WEIGHT_UNITS

EXAMPLE, EXAMPLE_NAME = "simulated_assessment", "Simulated flatfish"
ASSESSMENT, FISH, FUTURE = "an assessment", "a file of aged fish", "the future"
# Each kind of option, with the keys that it takes.
KINDS = {
    "effort": ("A change in effort", ("effort_change",)),
    "f": ("A fishing mortality F", ("f",)),
    "catch": ("A yearly catch", ("catch",)),
    "rule": ("The F_MSY rule", ("f", "trigger")),
}
_AMOUNTS = ("effort_change", "f", "catch", "trigger")


def _optional(name: str, unit: str, low: float, high: float, meaning: str, **more: Any) -> Any:
    """A field for a number that may be left out."""
    section, symbol = more.pop("section"), more.pop("symbol", "")
    own = Parameter(
        default=math.nan,
        symbol=symbol,
        name=name,
        unit=unit,
        low=low,
        high=high,
        meaning=meaning,
        **more,
    )
    return declare(Number.of(own, section=section))


def _tonnes(label: str, meaning: str, section: str) -> Any:
    return declare(Size(label=label, meaning=meaning, metavar="TONNES", section=section))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Assumed(Request):
    """What a file of aged fish cannot tell, or tells only roughly."""

    natural_mortality: float | None = _optional(
        "natural mortality", "per year", 0.01, 5, "By default from growth and age.", section=FISH
    )
    present_f: float | None = _optional(
        "present F", "per year", 0.01, HIGHEST_F, "By default the catch curve less M.", section=FISH
    )
    capture_age: float | None = _optional(
        "first age fully caught", "years", 1, 50, "By default the catch curve's.", section=FISH
    )
    maturity_age: float | None = _optional(
        "age at maturity", "years", 0.5, 50, "At which half are mature.", section=FISH
    )
    present_catch: float | None = _tonnes(
        "Present catch (t a year)", "Without it, results are in percent of today's.", FISH
    )
    steepness: float | None = _optional(
        "steepness",
        "0.25 to 1",
        0.25,
        1,
        "The share of recruits left at a fifth of the unfished stock; by default 1.",
        section=FISH,
    )
    recruit_scatter: float | None = _optional(
        "scatter of recruits", "s.d. of log", 0, 1.5, "By default 0.6.", section=FISH
    )


@dataclasses.dataclass(frozen=True, kw_only=True)
class StockChoices(Request):
    """A file, and how it becomes a stock. `fish` and `assumed` serve a file of aged fish."""

    source: str = declare(
        Source(
            key="data",
            label="Stock",
            meaning="An assessment's results at age, as a table, a workbook, a zip or a folder; "
            f"a file of aged fish; or the example {EXAMPLE}.",
            examples=(EXAMPLE, *EXAMPLES),
        ),
        EXAMPLE,
    )
    fbar_ages: tuple[float, float] | None = declare(
        Span(
            label="Ages of the mean F",
            meaning="By default those in the files, or those that give most of the catch.",
            example="2-6",
            section=ASSESSMENT,
        )
    )
    last_year: float | None = _optional(
        "last assessed year",
        "",
        1900,
        2199,
        "Later years in the tables are taken for a forecast.",
        whole=True,
        section=ASSESSMENT,
    )
    stock_weight_unit: str | None = choice(
        "Unit of weights", WEIGHT_UNITS.keys(), default=None, section=READING
    )
    stock_number_unit: str | None = choice(
        "Unit of numbers", NUMBER_UNITS.keys(), default=None, section=READING
    )
    f_before_spawning: float | None = _optional(
        "F before spawning", "share", 0, 1, "By default the tables', or 0.", section=ASSESSMENT
    )
    m_before_spawning: float | None = _optional(
        "M before spawning", "share", 0, 1, "By default the tables', or 0.", section=ASSESSMENT
    )
    assumed: Assumed = dataclasses.field(default_factory=Assumed)
    fish_years: tuple[float, float] | None = declare(
        Span(label="Years of the fish", example="2015-2019")
    )
    fish: Dataset = part(Dataset(), without=("data", "years"))

    @property
    def dataset(self) -> Dataset:
        """The file, read as one of aged fish."""
        choices = dataclasses.replace(self.fish.choices, years=self.fish_years)
        return dataclasses.replace(self.fish, source=self.source, choices=choices)


@dataclasses.dataclass(frozen=True, kw_only=True)
class CatchRequest(Request, verb="project"):
    """Without an `option`, its kind follows from the amounts that are given."""

    option: str | None = choice(
        "Option",
        {kind: label for kind, (label, _) in KINDS.items()},
        "By default the one whose amount is given.",
        default=None,
    )
    effort_change: float = parameter(
        0,
        symbol="",
        name="change in effort",
        unit="%",
        low=-100,
        high=200,
        meaning="Against the mean of the last three years.",
    )
    f: float | None = _optional(
        "mean F", "per year", 0, HIGHEST_F, "By default as now, or F_MSY in the rule.", section=""
    )
    catch: float | None = _optional(
        "catch", "t a year", 0, 1e9, "With discards. By default what F as now gives.", section=""
    )
    trigger: float | None = _tonnes(
        "Trigger biomass (t)", "Below it F falls in proportion. By default 1.4 × the limit.", ""
    )
    size_change: float = parameter(
        0,
        symbol="",
        name="take longer fish",
        unit="%",
        low=-20,
        high=50,
        meaning="By a wider mesh and a larger landing size.",
    )
    size_by: str = choice(
        "Longer fish by",
        {"both": "Gear and landing size", "gear": "Gear alone", "landing": "Landing size alone"},
    )
    phase_in: float = parameter(
        1,
        symbol="",
        name="yearly steps",
        unit="",
        low=1,
        high=10,
        meaning="1 makes the whole change at once.",
        whole=True,
    )
    interim: bool = switch("Interim year", "The first year is fished as now.")
    interim_catch: float | None = _tonnes(
        "Catch in an interim year (t)", "In place of F as now.", ""
    )
    years: float = parameter(
        10, symbol="", name="years ahead", unit="", low=1, high=30, meaning="", whole=True
    )
    growth: str = choice(
        "Growth",
        {"recent": "Weights stay as in recent years", "density": "Growth depends on density"},
        section=FUTURE,
    )
    crowding: float = parameter(
        0,
        symbol="",
        name="strength of crowding",
        unit="",
        low=-1,
        high=1,
        meaning="0 is the estimate with its error. −1 and 1 are the ends of its 95% interval.",
    )
    recruitment: str = choice("Recruitment", MODELS, section=FUTURE)
    recruit_years: float | None = _optional(
        "year classes to use",
        "",
        2,
        200,
        "The latest. By default ten, or all for a curve.",
        whole=True,
        section=FUTURE,
    )
    limit: float | None = _tonnes(
        "Limit of spawning biomass (t)",
        "Such as B_lim. By default the lowest in the past, or a fifth of the unfished stock.",
        FUTURE,
    )
    start_error: float = parameter(
        20,
        symbol="",
        name="error in the starting numbers",
        unit="%",
        low=0,
        high=60,
        meaning="Their coefficient of variation, as the assessment states it for biomass.",
    )
    replicates: float = parameter(
        1000,
        symbol="",
        name="simulated futures",
        unit="",
        low=0,
        high=5000,
        meaning="With 0 nothing is left to chance.",
        whole=True,
    )
    name: str = text("Name of the stock", "By default that of its file.", default="")
    stock: StockChoices = dataclasses.field(default_factory=StockChoices)

    def __post_init__(self) -> None:
        super().__post_init__()
        if 0 < self.replicates < 100:
            raise InputError("replicates must be 0, or at least 100 to tell a risk of 5%.")

    @property
    def kind(self) -> str:
        given = {"rule": self.trigger, "catch": self.catch, "f": self.f}
        return self.option or next((k for k, v in given.items() if v is not None), "effort")

    @property
    def unused(self) -> list[str]:
        """The keys of the amounts that this kind of option does not take."""
        return [key for key in _AMOUNTS if key not in KINDS[self.kind][1]]

    def tidied(self) -> Self:
        """The same request without what has no effect."""
        usual = values(type(self)())
        bare = dataclasses.replace(self, option=None, **{key: usual[key] for key in self.unused})
        return bare if bare.kind == self.kind else dataclasses.replace(bare, option=self.kind)


FISH_KEYS = tuple(options(Assumed))
ASSESSMENT_KEYS = (
    *(key for key, option in options(StockChoices).items() if option.section == ASSESSMENT),
    *("stock_weight_unit", "stock_number_unit"),
)
