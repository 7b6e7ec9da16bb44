"""Which trajectories to fit and how, as a URL and as a command."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from growthdash.analyses._request import Request, options, spread
from growthdash.analyses._source import Source
from growthdash.core._options import Number, Option, Size, choice, declare, number_text, switch
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings
from growthdash.core.life_history.traits.trajectories import LengthWeight
from growthdash.core.parameters import Parameter, declared, parameter
from growthdash.errors import InputError
from growthdash.tables import _options as table_options
from growthdash.tables.trajectories.choices import TrajectoryChoices

EXAMPLE = "simulated_trajectories"
ESTIMATE = "estimate"
_NO_COMMON_AGE = "none"
INCLUDED = {"fitted": "All fitted fish", "unflagged": "Only fish without a flag"}
MAINTENANCE = Parameter(
    default=0.47,
    symbol="b",
    name="Maintenance",
    unit="per year",
    low=0.001,
    high=100.0,
    meaning="The same in every fish. North Sea plaice have 0.47.",
    logarithmic=True,
)
_AMOUNT = r"\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_PAIR = re.compile(rf"({_AMOUNT})\s*[=:]\s*({_AMOUNT})(?![.,]?\d*[=:])[\s,;]*")
_MOST_PAIRS = 100


class _Maintenance(Option):
    """A rate, or `ESTIMATE`."""

    def read(self, text: str) -> float | str:
        return text if text == ESTIMATE else Number.of(MAINTENANCE, key=self.key).read(text)

    def check(self, key: str, value: Any) -> float | str:
        return value if value == ESTIMATE else MAINTENANCE.check(key, value)


class _CommonAge(Size):
    """An age, or `_NO_COMMON_AGE`."""

    def read(self, text: str) -> Any:
        return _NO_COMMON_AGE if text.strip().lower() == _NO_COMMON_AGE else super().read(text)

    def check(self, key: str, value: Any) -> Any:
        return value if value == _NO_COMMON_AGE else super().check(key, value)


class _Investment(Option):
    """Pairs of an age and grams. From Python, a mapping of ages to grams."""

    def read(self, text: str) -> tuple[tuple[float, float], ...]:
        pairs = [
            (float(t.replace(",", ".")), float(r.replace(",", "."))) for t, r in _PAIR.findall(text)
        ]
        ages = {age for age, grams in pairs if 0 < age <= 1e4 and grams <= 1e12}
        if _PAIR.sub("", text).strip() or not len(ages) == len(pairs) <= _MOST_PAIRS:
            raise InputError(
                "Give the investment as AGE=GRAMS with spaces between, once for each age after 0, "
                f"such as 4=90 5=160; not “{text[:80]}”."
            )
        return tuple(sorted(pairs))

    def write(self, value: Any) -> str:
        pairs = value.items() if isinstance(value, Mapping) else value
        return " ".join(f"{number_text(age)}={number_text(grams)}" for age, grams in pairs)


@dataclass(frozen=True, kw_only=True)
class TraitsRequest(Request, verb="traits"):
    """`data` is the example's name, an upload's id or a path.

    `maintenance` is None for four traits, else a rate or `ESTIMATE`. `investment` pairs ages with
    grams. `given` holds those of `Settings` that are not to follow the data.
    """

    data: str = declare(
        Source(label="Data", meaning=f"Repeated sizes of fish, or {EXAMPLE}.", examples=[EXAMPLE]),
        EXAMPLE,
    )
    sheet: str | None = table_options.sheet()
    encoding: str | None = table_options.encoding()
    header_row: int | None = table_options.header_row()
    exponent: str = choice("Exponent of acquisition, x", tuple(EXPONENTS))
    include: str = choice("Summarise", INCLUDED, "The fish in the summaries.")
    choices: TrajectoryChoices = field(default_factory=TrajectoryChoices)
    maintenance: float | str | None = declare(
        _Maintenance(
            label="Maintenance",
            meaning=f"Fits three traits with this b (per year), or with “{ESTIMATE}” the "
            "population's.",
            metavar="B",
        )
    )
    investment: tuple[tuple[float, float], ...] = declare(
        _Investment(
            label="Mean yearly investment at age (g)",
            meaning="To estimate b from.",
            example="4=90 5=160 6=210",
            metavar='"AGE=GRAMS …"',
        ),
        (),
    )
    together: bool = switch(
        "Estimate the fish together",
        "Draws each fish towards its population, which avoids the false mode.",
    )
    common_age: float | str | None = declare(
        _CommonAge(
            label="Compare at age",
            meaning="Groups and cohorts are compared on sizes up to this age (years), by default "
            f"one that half of every group reached. “{_NO_COMMON_AGE}” uses all sizes.",
            example=f"6, or {_NO_COMMON_AGE}",
            metavar="AGE",
        )
    )
    length_weight: LengthWeight = field(default_factory=LengthWeight)
    given: tuple[tuple[str, float], ...] = spread(
        {
            key: Number.of(each, section="bounds, which by default follow the data")
            for key, each in declared(Settings).items()
        }
    )
    preparation: float = parameter(
        4.0,
        symbol="Δ",
        name="Time to build gonads",
        unit="months",
        low=0.0,
        high=12.0,
        meaning="A fish first spawns on the first birthday at least this long after t_mat.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for key, value in self.given:
            declared(Settings)[key].check(key, value)


QUERY_KEYS = tuple(options(TraitsRequest))
LIST_KEYS = tuple(key for key, option in options(TraitsRequest).items() if option.repeatable)
