"""Which trajectories to fit and how, as a URL and as a command."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import Any

from growthdash.analyses.dataset import (
    NO_COLUMN,
    condition_text,
    file_argument,
    parse_condition,
    parse_header,
)
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings
from growthdash.core.life_history.traits.trajectories import LengthWeight
from growthdash.core.parameters import Parameter, Validated, declared, flag, parameter
from growthdash.errors import InputError
from growthdash.runtime import uploads
from growthdash.tables.trajectories.choices import TrajectoryChoices

EXAMPLE = "simulated_trajectories"
ESTIMATE = "estimate"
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
_PLAIN_KEYS = ("data", "sheet", "encoding", "exponent", "include")
_CHOICE_KEYS = tuple(choice.name for choice in fields(TrajectoryChoices))
LIST_KEYS = ("id_column", "size_column", "where")
_PAIR = re.compile(r"(\d+(?:[.,]\d+)?)\s*[=:]\s*(\d+(?:[.,]\d+)?)(?![.,]?\d*[=:])[\s,;]*")
_MOST_PAIRS = 100


@dataclass(frozen=True, kw_only=True)
class TraitsRequest(Validated):
    """`data` is the example's name, an upload's id or an absolute path.

    `maintenance` is None for four traits, else a rate or `ESTIMATE`. `investment` pairs ages with
    grams. `given` holds those of `Settings` that are not to follow the data.
    """

    data: str = EXAMPLE
    sheet: str | None = None
    encoding: str | None = None
    choices: TrajectoryChoices = field(default_factory=TrajectoryChoices)
    length_weight: LengthWeight = field(default_factory=LengthWeight)
    exponent: str = "3/4"
    maintenance: float | str | None = None
    investment: tuple[tuple[float, float], ...] = ()
    given: tuple[tuple[str, float], ...] = ()
    include: str = "fitted"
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
        check_choice("exponent", self.exponent, EXPONENTS)
        check_choice("include", self.include, INCLUDED)
        if self.maintenance not in (None, ESTIMATE):
            MAINTENANCE.check("maintenance", self.maintenance)
        for key, value in self.given:
            declared(Settings)[key].check(key, value)

    @classmethod
    def from_query(
        cls, query: Mapping[str, Sequence[str]], *, paths: bool = False
    ) -> "TraitsRequest":
        """Read a URL's values, ignoring other keys. Only the command line may allow `paths`."""
        last: dict[str, Any] = {key: query[key][-1] for key in QUERY_KEYS if query.get(key)}
        data = last.get("data", EXAMPLE)
        if not (paths or data == EXAMPLE or uploads.is_upload_id(data)):
            raise InputError(f"“{data}” is neither the example nor an uploaded file.")
        chosen: dict[str, Any] = {
            key: parse_header(last[key]) for key in _CHOICE_KEYS if key in last
        }
        for key in chosen.keys() & LIST_KEYS:
            chosen[key] = tuple(
                map(parse_condition if key == "where" else parse_header, query[key])
            )
        return cls(
            choices=TrajectoryChoices(**chosen),
            length_weight=LengthWeight(**numbers_in(query, LengthWeight)),
            maintenance=_number(last["maintenance"]) if "maintenance" in last else None,
            investment=_investment(last.get("investment", "")),
            given=tuple(numbers_in(query, Settings).items()),
            **numbers_in(query, cls),
            **{key: last[key] for key in _PLAIN_KEYS if key in last},
        )

    def to_query(self) -> dict[str, list[str]]:
        """The values for a URL, without those that are defaults."""
        usual = TraitsRequest()._values()
        return {key: texts for key, texts in self._values().items() if texts != usual.get(key)}

    def command(self) -> str:
        """The command for the same result, in the folder that has the user's file."""
        words = ["growthdash", "traits", file_argument(self.data)]
        for key, values in self.to_query().items():
            for value in values if key != "data" else ():
                words += [f"{flag(key)}={value}"] if value.startswith("-") else [flag(key), value]
        return shlex.join(words)

    def _values(self) -> dict[str, list[str]]:
        values = vars(self) | vars(self.choices) | vars(self.length_weight) | dict(self.given)
        values["where"] = tuple(condition_text(*pair) for pair in self.choices.where)
        values["investment"] = " ".join(f"{t:.15g}={r:.15g}" for t, r in self.investment) or None
        return {
            key: [_text(entry) for entry in (value if key in LIST_KEYS else [value])]
            for key in QUERY_KEYS
            if (value := values.get(key)) not in (None, ())
        }


QUERY_KEYS = (
    *_PLAIN_KEYS,
    *_CHOICE_KEYS,
    *("maintenance", "investment"),
    *(declared(LengthWeight) | declared(Settings) | declared(TraitsRequest)),
)


def numbers_in(query: Mapping[str, Sequence[str]], model: Any) -> dict[str, Any]:
    """A URL's values for the parameters that `model` declares."""
    return {key: _number(query[key][-1]) for key in declared(model) if query.get(key)}


def check_choice(key: str, value: str, options: Mapping[str, Any]) -> None:
    """Refuse a value that is not one of the options."""
    if value not in options:
        raise InputError(f"{key} must be one of {', '.join(options)}, not {value}.")


def _text(value: float | str) -> str:
    return (value or NO_COLUMN) if isinstance(value, str) else f"{value:.15g}"


def _number(text: str) -> float | str:
    """Text that is no number stays, for the parameter's own check to refuse."""
    try:
        return float(text)
    except ValueError:
        return text


def _investment(text: str) -> tuple[tuple[float, float], ...]:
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
