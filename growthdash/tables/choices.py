"""What a user can decide about a file, and the questions that a file raises."""

from dataclasses import dataclass

from growthdash.errors import InputError

MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4}
UNITS = tuple(MILLIMETRES)

_ALLOWED = {
    "unit": UNITS,
    "convert_to": UNITS,
    "tenfold": ("correct", "keep"),
    "plus_group": ("keep", "drop"),
    "decimal_mark": (".", ","),
}


@dataclass(frozen=True, kw_only=True)
class Choices:
    """How to turn a table into fish. None means "find out"; a column of "" means "has none".

    `weight_column` holds sampling weights, not body mass. `where` pairs a header with a value.
    `ages` and `years` include both ends. `unit` is the unit that the file's lengths are in, and
    `convert_to` the one wanted. `mid_class` moves lengths known to be lower class bounds.
    """

    age_column: str | None = None
    length_column: str | None = None
    year_column: str | None = None
    count_column: str | None = None
    weight_column: str | None = None
    group_columns: tuple[str, ...] | None = None
    where: tuple[tuple[str, str], ...] = ()
    ages: tuple[float, float] | None = None
    years: tuple[float, float] | None = None
    unit: str | None = None
    convert_to: str | None = None
    tenfold: str | None = None
    plus_group: str | None = None
    decimal_mark: str | None = None
    mid_class: bool = True

    def __post_init__(self) -> None:
        for field, allowed in _ALLOWED.items():
            value = getattr(self, field)
            if value is not None and value not in allowed:
                options = " or ".join(f"“{option}”" for option in allowed)
                raise InputError(f"“{value}” is no choice for {field}: use {options}.")
        for name, span in (("ages", self.ages), ("years", self.years)):
            if span is not None and not span[0] <= span[1]:
                raise InputError(
                    f"The {name} run from {span[0]:g} to {span[1]:g}: give the lowest first."
                )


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
