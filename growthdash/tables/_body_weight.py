"""The column that holds each fish's own weight, as opposed to its sampling weight."""

import re
from collections.abc import Collection

import numpy as np

from growthdash.tables._values import numbers
from growthdash.tables._vocabulary import key, words
from growthdash.tables.table import Table

GRAMS = {"mg": 0.001, "g": 1.0, "kg": 1000.0, "lb": 453.59237, "oz": 28.349523125}

_UNITS = {unit: unit for unit in GRAMS} | {"lbs": "lb", "pounds": "lb", "kilograms": "kg"}
_UNITS |= dict.fromkeys(("gr", "gm", "gram", "grams", "gramm", "grammes", "gramos"), "g")
_UNIT = "|".join(_UNITS)
_WEIGHT = "weight|wght|wgt|wt|mass|gewicht|poids|peso|vikt|vekt|vaegt|paino|waga|masa|massa|masse"
_WHOLE = (
    "body|total|totale|totaal|tot|gesamt|whole|round|rund|live|wet|fresh|fish|ind|indiv|individual|"
    "individuel|organism|specimen|korper|lichaams|vis|corporal"
)
_PART = "gutted|somatic|somatisk|eviscerated|dressed"
# From the most to the least certain.
_NAMES = [
    re.compile(rf"(?:{name})(?:in)?(?P<unit>{_UNIT})?")
    for name in (
        rf"(?:{_WHOLE}){{0,2}}(?:{_WEIGHT})s?(?:{_WHOLE})?",
        r"w|tw|bw",
        rf"(?:{_PART})(?:{_WEIGHT})|(?:{_WEIGHT})(?:{_PART})",
    )
]
_WITH_UNIT = re.compile(rf"([0-9.,]+) ?({_UNIT})", re.IGNORECASE)


def body_weight_column(table: Table, taken: Collection[str] = ()) -> str | None:
    """The likeliest header, apart from those `taken` for other roles."""
    free = [header for header in table.headers if header not in taken]
    return next((h for name in _NAMES for h in free if name.fullmatch(key(h))), None)


def read_body_weights(
    table: Table, header: str, decimal_mark: str | None = None
) -> tuple[np.ndarray, str | None]:
    """Each row's weight, NaN unless it is above zero, and a key of `GRAMS` if a unit is stated."""
    texts, codes = table.distinct(header)
    stated = [_WITH_UNIT.fullmatch(text) for text in texts]
    bare = [match[1] if match else text for match, text in zip(stated, texts, strict=True)]
    own = [_UNITS[match[2].lower()] if match else None for match in stated]
    values = numbers(bare, header, decimal_mark, table.delimiter)
    unit = _unit_of(header) or min(filter(None, own), key=GRAMS.__getitem__, default=None)
    if unit:
        values *= [GRAMS[each or unit] / GRAMS[unit] for each in own]
    return np.where(values > 0, values, np.nan)[codes], unit


def likely_unit(millimetres: np.ndarray, weight: np.ndarray) -> str | None:
    """Grams or kilograms, if in that unit the fish are as heavy for their length as most are."""
    known = weight > 0
    if not known.any():
        return None
    fulton = 1e5 * np.median(weight[known] / millimetres[known] ** 3)
    # In pounds a fish has twice the number that it has in kilograms, so those must fit closely.
    return "g" if 0.15 < fulton < 5 else "kg" if 0.5 < 1000 * fulton < 1.5 else None


def are_totals(length: np.ndarray, weight: np.ndarray, count: np.ndarray) -> bool:
    """Whether each weight is that of all the fish in its row: at one length, it goes with them."""
    known = weight > 0
    if np.sum(known & (count != 1)) < 5:
        return False
    design = np.column_stack([np.ones(known.sum()), np.log(length[known]), np.log(count[known])])
    slopes, _, rank, _ = np.linalg.lstsq(design, np.log(weight[known]), rcond=None)
    return bool(rank == 3 and slopes[2] > 0.7)


def _unit_of(header: str) -> str | None:
    if key(header) in ("indwgt", "individualweight"):  # DATRAS
        return "g"
    glued = [match["unit"] for name in _NAMES if (match := name.fullmatch(key(header)))]
    return next((_UNITS[word] for word in (*words(header), *glued) if word in _UNITS), None)
