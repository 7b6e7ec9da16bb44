"""Lengths with their unit and the width of their classes, under the DATRAS codes too."""

from dataclasses import dataclass, replace

import numpy as np

from growthdash.tables import _values
from growthdash.tables._age_unit import titles
from growthdash.tables._description import unit_sign
from growthdash.tables._gaps import leave_out_unreadable
from growthdash.tables._report import Report
from growthdash.tables._units import length_unit_in, unit_of
from growthdash.tables._vocabulary import UNIT_COLUMNS
from growthdash.tables._words import key
from growthdash.tables.choices import MILLIMETRES, UNITS, AmbiguityError, Choices, Question
from growthdash.tables.columns import strata
from growthdash.tables.table import Table

# DATRAS length code: millimetres per recorded unit, and class width in millimetres.
_LENGTH_CODES = {".": (1, 1), "0": (1, 5), "1": (10, 10), "2": (10, 20), "5": (10, 50)}
_USUAL_WIDTHS = (100, 50, 25, 20, 10, 5, 2.5, 2, 1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.001)
UNIT_QUESTION = Question(
    "unit",
    "The file does not say which unit its lengths are in.",
    tuple((unit, unit_sign(unit)) for unit in UNITS),
)


@dataclass(frozen=True)
class Lengths:
    """Recorded lengths, one a row; with `widths` if they are the lower bounds of classes."""

    values: np.ndarray
    unit: str | None
    widths: np.ndarray | None = None


def read_lengths(table: Table, header: str, choices: Choices, report: Report) -> Lengths:
    """Read the length column, and leave out the rows that have no usable length."""
    texts, codes = table.distinct(header)
    bare = [_values.without_unit(text) for text in texts]
    bounds = [_values.lower_bound(text) for text in bare]
    values = _values.numbers(bounds, header, choices.decimal_mark, table.delimiter)[codes]
    leave_out_unreadable(table, header, values, "length", report)
    if bounds == bare:
        report.leave_out(values == 0, "length is zero")

    code_header = table.find("LngtCode", "LengthCode")
    unit_header = table.find(*UNIT_COLUMNS)
    unit = choices.unit or unit_of(header)
    if unit is None and (unit := length_unit_in(titles(table))):
        report.notes.append(f"The text beside the table says that lengths are in {unit}.")
    if code_header and key(header) in ("lngtclass", "lngtclas", "lengthclass"):
        lengths = _coded(table, code_header, values, report)
    elif key(header) in ("lngtclass", "lngtclas") or (
        key(header) == "lengthclass" and table.find("AphiaID", "ValidAphiaID")
    ):
        lengths = Lengths(values, unit or "mm", _product_widths(table, values))
    elif bare != texts:
        lengths = _with_units(table, header, values, unit, report)
    elif bounds != bare:
        steps = np.diff(np.unique(values[~np.isnan(values)]))
        lengths = Lengths(values, unit, np.full(len(values), steps.min() if len(steps) else 0.0))
    elif unit_header and not unit_of(header) and any(map(unit_of, table.values(unit_header))):
        lengths = _with_units(table, unit_header, values, unit, report)
    else:
        lengths = Lengths(values, unit)
    if choices.unit and lengths.unit != choices.unit:
        report.warnings.append(
            f"Each row states its own length unit, so the choice of {choices.unit} is not used."
        )
    return lengths


def resolution(lengths: np.ndarray) -> float:
    """The widest usual class that nearly all lengths are recorded in; 0 if there is none."""
    distinct = np.unique(lengths[:: len(lengths) // 100_000 + 1])
    # A few lengths can all be round by chance.
    widths = [width for width in _USUAL_WIDTHS if width <= 1 or len(distinct) >= 5]
    return float(next((w for w in widths if _on_grid(distinct - distinct[0], w).all()), 0))


def _on_grid(values: np.ndarray, width: float) -> np.ndarray:
    return np.abs(values / width - np.round(values / width)) < 1e-6


def _coded(table: Table, header: str, values: np.ndarray, report: Report) -> Lengths:
    def meaning(code: str) -> tuple[float, float]:
        return _LENGTH_CODES.get(code.removesuffix(".0"), (np.nan, np.nan))

    scale, widths = table.convert(header, meaning).astype(float).T
    report.leave_out(np.isnan(scale), f"unknown unit in {header}", warn=True)
    if (scale[report.kept] != 1).any():
        report.notes.append(f"Lengths that {header} gives in cm were converted to mm.")
    return Lengths(values * scale, "mm", widths)


def _product_widths(table: Table, values: np.ndarray) -> np.ndarray:
    """DATRAS products do not state their classes: take the widest that most of a species fit."""
    header = strata(table).get("species")
    species = table.distinct(header)[1] if header else np.zeros(len(values), dtype=int)
    measured = np.bincount(species, values > 0)
    widths = np.ones(len(values))
    for width in (5, 10):
        fits = (values > 0) & (np.floor(values / width) * width == values)
        usual = np.bincount(species, fits) >= 0.75 * measured
        widths[fits & usual[species]] = width
    return widths


def _with_units(
    table: Table, header: str, values: np.ndarray, usual: str | None, report: Report
) -> Lengths:
    """Lengths in one unit, from a column that states each row's own where it is not the usual."""
    units = {unit for text in table.values(header) if (unit := unit_of(text))}
    unit = usual or min(units, key=MILLIMETRES.__getitem__)
    scale = table.convert(
        header, lambda text: MILLIMETRES.get(unit_of(text) or usual or "", np.nan)
    )
    report.leave_out(np.isnan(scale), f"unknown unit in {header}", warn=True)
    if units != {unit}:
        report.notes.append(f"Lengths were converted to {unit} from the units in “{header}”.")
    return Lengths(values * (scale / MILLIMETRES[unit]), unit)


def conversion(unit: str | None, wanted: str | None, report: Report) -> float:
    """The factor from the file's unit to the one wanted."""
    if wanted is None or wanted == unit:
        return 1.0
    if unit is None:
        raise AmbiguityError(
            replace(
                UNIT_QUESTION, text=f"To convert lengths to {wanted}, say which unit they are in."
            )
        )
    report.notes.append(f"Lengths were converted from {unit} to {wanted}.")
    return MILLIMETRES[unit] / MILLIMETRES[wanted]
