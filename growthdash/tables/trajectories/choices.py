"""What a user can decide about a file of trajectories."""

from dataclasses import dataclass
from typing import Any

from growthdash.core._options import choice, declare
from growthdash.core.parameters import Validated
from growthdash.tables._options import READING, Column, column, where
from growthdash.tables._units import YEARS
from growthdash.tables.choices import MILLIMETRES

CENTIMETRES = {unit: size / 10 for unit, size in MILLIMETRES.items()}
GRAMS = {"mg": 1e-3, "g": 1.0, "kg": 1e3, "ug": 1e-6, "lb": 453.59237, "oz": 28.349523125}
ALLOWED = {"unit": (*GRAMS, *CENTIMETRES), "age_unit": tuple(YEARS), "decimal_mark": (".", ",")}


def _answer(label: str, key: str) -> Any:
    return choice(label, ALLOWED[key], default=None, section=READING)


@dataclass(frozen=True, kw_only=True)
class TrajectoryChoices(Validated):
    """How to turn a table into trajectories. None or () means "find out"; "" means "has none".

    One `size_column` makes the table long; several make it wide, each with an age in its header.
    `unit` is that of the sizes, and so says whether they are weights or lengths.
    """

    where: tuple[tuple[str, str], ...] = where("Keep only rows with")
    id_column: tuple[str, ...] = declare(
        Column(label="Columns that identify a fish", repeatable=True), ()
    )
    size_column: tuple[str, ...] = declare(
        Column(label="Size column, or one for each age", repeatable=True), ()
    )
    unit: str | None = _answer("Unit of the sizes", "unit")
    age_column: str | None = column("Age column")
    age_unit: str | None = _answer("Unit of the ages", "age_unit")
    cohort_column: str | None = column("Year of birth")
    investment_column: str | None = column("Yearly reproductive investment")
    group_column: str | None = column("Compare fish by")
    decimal_mark: str | None = _answer("Decimal mark", "decimal_mark")
    hidden_rows: str | None = choice(
        "Rows hidden in the sheet", ("keep", "drop"), default=None, section=READING
    )
