"""What a user can decide about a file, and the questions that a file raises."""

from dataclasses import dataclass
from typing import Any

from growthdash.core._options import choice, declare
from growthdash.core.parameters import Validated
from growthdash.errors import InputError
from growthdash.tables._calendar import DayOfYear
from growthdash.tables._options import READING, SELECTING, Columns, MidClass, Span, column, where
from growthdash.tables._units import YEARS

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4, "m": 1000.0, "um": 1e-3}
UNITS = tuple(MILLIMETRES)


def _answer(label: str, answers: tuple[str, ...], meaning: str, section: str = READING) -> Any:
    refusal = "“{value}” is no choice for {key}: use {allowed}."
    return choice(label, answers, meaning, default=None, section=section, refusal=refusal)


@dataclass(frozen=True, kw_only=True)
class Choices(Validated):
    """How to turn a table into fish. None means "find out"; a column of "" means "has none".

    `weight_column` holds sampling weights, not body mass. `where` pairs a header with a value.
    `ages` and `years` include both ends. `unit` is the unit that the file's lengths are in, and
    `convert_to` the one wanted. `mid_class` moves lengths known to be lower class bounds.
    `rows` says what the rows are: each a fish or a count of fish, several for one fish (of which
    one, or the whole series, is used), or mean lengths.
    """

    age_column: str | None = column("Age column")
    length_column: str | None = column("Length column")
    year_column: str | None = column("Year column", "Years or dates.")
    count_column: str | None = column("Count column", "The number of fish in each row.")
    weight_column: str | None = column("Weight column", "Sampling weights, not body mass.")
    id_column: str | None = column("Id column", "Names the fish, where one has several rows.")
    spread_column: str | None = column("Spread column", "The s.d. or s.e. in a table of means.")
    spread_kind: str | None = _answer(
        "Kind of spread",
        ("sd", "se", "variance", "cv", "ci"),
        "What the spread column holds; ci is half of a 95% confidence interval.",
    )
    haul_column: str | None = column(
        "Haul column", "Names the haul, station or trip in which fish were caught together."
    )
    date_column: str | None = column("Date column", "The date, month or quarter of capture.")
    release_length_column: str | None = column(
        "Length at release column", "For tag returns, whose length column is that at recapture."
    )
    liberty_column: str | None = column("Time at liberty column", "Its unit is the unit of age.")
    release_date_column: str | None = column("Date of release column")
    recapture_date_column: str | None = column("Date of recapture column")
    rows: str | None = _answer(
        "Rows",
        ("fish", "one-per-fish", "series", "means", "tags"),
        "Whether the rows are different fish, several for one fish, means or tag returns.",
    )
    age_unit: str | None = _answer("Unit of age", tuple(YEARS), "The unit of the file's ages.")
    year_fraction: str | None = _answer(
        "Fraction of the year",
        ("add", "ignore"),
        "Adds the time from the birthday to the date of capture to each age.",
    )
    birthday: str | None = declare(
        DayOfYear(
            label="Birthday",
            meaning="The day on which ages go up by one; by default 1 January.",
            example="1 April",
            section=READING,
        )
    )
    unit: str | None = _answer("Unit", UNITS, "The unit of the file's lengths.")
    convert_to: str | None = _answer("Convert to", UNITS, "The unit for the results.")
    tenfold: str | None = _answer(
        "Tenfold lengths", ("correct", "keep"), "For lengths that look ten times off."
    )
    plus_group: str | None = _answer(
        "Plus group", ("keep", "drop"), "What to do with an age such as 10+.", SELECTING
    )
    estimated_ages: str | None = _answer(
        "Estimated ages", ("keep", "drop"), "For ages marked as estimated from length.", SELECTING
    )
    missing_codes: str | None = _answer(
        "Codes such as 99", ("keep", "drop"), "For a lone 99 or 999 as age or length.", SELECTING
    )
    hidden_rows: str | None = _answer(
        "Hidden rows", ("keep", "drop"), "For rows that a sheet does not show.", SELECTING
    )
    decimal_mark: str | None = _answer("Decimal mark", (".", ","), "A point or a comma.")
    ages: tuple[float, float] | None = declare(
        Span(label="Ages", meaning="With 1- there is no upper limit.", example="1-10")
    )
    years: tuple[float, float] | None = declare(Span(label="Years", example="1990-2019"))
    mid_class: bool = declare(
        MidClass(
            key="class_position",
            label="Position in a length class",
            meaning="Where in its length class a fish is put.",
            choices={"middle": "Middle", "lower": "Lower bound"},
            section=READING,
        ),
        True,
    )
    where: tuple[tuple[str, str], ...] = where("Filter")
    group_columns: tuple[str, ...] | None = declare(
        Columns(key="group_column", label="Group column", meaning="Such as sexes or areas.")
    )

    @property
    def adds_fraction(self) -> bool:
        """Whether ages get the fraction of the year, which naming a birthday also asks for."""
        return self.year_fraction == "add" or (self.year_fraction is None and bool(self.birthday))


@dataclass(frozen=True)
class Question:
    """Answered by setting `field` of `Choices` to the value of a (value, label) option."""

    field: str
    text: str
    options: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Selection:
    """A column whose species, quarters, areas or surveys are pooled. Answered by `where`."""

    header: str
    kind: str
    options: tuple[tuple[str, str], ...]


class AmbiguityError(InputError):
    """Reading cannot go on until `question` is answered."""

    def __init__(self, question: Question) -> None:
        super().__init__(question)
        self.question = question

    def __str__(self) -> str:
        return self.question.text
