"""What a user can decide about a file of trajectories."""

from dataclasses import dataclass

from growthdash.errors import InputError
from growthdash.tables.choices import MILLIMETRES

CENTIMETRES = {unit: size / 10 for unit, size in MILLIMETRES.items()} | {"m": 100.0, "um": 1e-4}
GRAMS = {"mg": 1e-3, "g": 1.0, "kg": 1e3, "ug": 1e-6, "lb": 453.59237, "oz": 28.349523125}
YEARS = {"years": 1.0, "months": 1 / 12, "weeks": 7 / 365, "days": 1 / 365, "hours": 1 / 8760}
ALLOWED = {"unit": (*GRAMS, *CENTIMETRES), "age_unit": tuple(YEARS), "decimal_mark": (".", ",")}


@dataclass(frozen=True, kw_only=True)
class TrajectoryChoices:
    """How to turn a table into trajectories. None or () means "find out"; "" means "has none".

    One `size_column` makes the table long; several make it wide, each with an age in its header.
    `unit` is that of the sizes, and so says whether they are weights or lengths.
    """

    id_column: tuple[str, ...] = ()
    size_column: tuple[str, ...] = ()
    age_column: str | None = None
    cohort_column: str | None = None
    group_column: str | None = None
    investment_column: str | None = None
    where: tuple[tuple[str, str], ...] = ()
    unit: str | None = None
    age_unit: str | None = None
    decimal_mark: str | None = None

    def __post_init__(self) -> None:
        for field, allowed in ALLOWED.items():
            if (value := getattr(self, field)) not in (None, *allowed):
                raise InputError(f"“{value}” is no {field}: use {' or '.join(allowed)}.")
