"""The drawer's menus. Each option that says how a file is read has one, named after its key."""

from growthdash.analyses._request import options
from growthdash.analyses.dataset import _WEIGHTINGS, COLUMN_KEYS, Dataset
from growthdash.core._options import Choice
from growthdash.tables._calendar import MONTHS
from growthdash.tables._code_pages import CODE_PAGES
from growthdash.tables._description import unit_sign
from growthdash.tables._options import NO_COLUMN, READING, SELECTING
from growthdash.tables._raising import RAISE_TO_SAMPLE
from growthdash.tables._report import name_some
from growthdash.tables._spreads import SPREAD_NAMES
from growthdash.tables.choices import UNITS
from growthdash.tables.table import Table

_DECLARED = options(Dataset)
_ROWS_OFFERED = 30
_UNITS = {unit: unit_sign(unit) for unit in UNITS}
_USE = {"drop": "Leave out", "keep": "Use"}

COLUMN_LABELS = {key: _DECLARED[key].label.removesuffix(" column") for key in COLUMN_KEYS} | {
    "year_column": "Year or date",
    "count_column": "Number of fish",
    "weight_column": "Sampling weight",
    "id_column": "Id of a fish on several rows",
    "spread_column": "S.d. or s.e. of a mean",
    "haul_column": "Haul, station or trip",
    "date_column": "Date, month or quarter",
}
# A menu's label, its entries, and what it shows while nothing is chosen.
ANSWERS: dict[str, tuple[str, dict[str, str], str]] = {
    key: (option.label, {v: text.capitalize() for v, text in option.choices.items()}, "Automatic")
    for key, option in _DECLARED.items()
    if isinstance(option, Choice) and option.section in (READING, SELECTING)
} | {
    "rows": (
        "The rows hold",
        {
            "fish": "Different fish",
            "one-per-fish": "Repeats: use one a fish",
            "series": "Repeats: use the series",
            "means": "Mean lengths",
            "tags": "Tag returns",
        },
        "Automatic",
    ),
    "spread_kind": (
        "Kind of spread",
        {kind: name.capitalize() for kind, name in SPREAD_NAMES.items()},
        "As its header says",
    ),
    "unit": ("Lengths in the file are in", _UNITS, "Not stated"),
    "convert_to": ("Show lengths in", _UNITS, "The same unit"),
    "class_position": ("Length classes", {"lower": "Lower bound"}, "Middle"),
    "tenfold": ("Lengths ten times off", {"correct": "Correct", "keep": "Keep"}, "Ask"),
    "plus_group": ("Plus group", _USE, "Ask"),
    "estimated_ages": ("Ages estimated from length", _USE, "Ask"),
    "missing_codes": ("Codes such as 99 or 999", _USE, "Ask"),
    "hidden_rows": ("Rows hidden in the sheet", _USE, "Ask"),
    "year_fraction": ("Fraction of the year", {"add": "Add to ages", "ignore": "Ignore"}, "Ask"),
    "birthday": ("Ages go up on", {}, "1 January"),
    "decimal_mark": ("Decimal mark", {".": "Point", ",": "Comma"}, "Automatic"),
    "encoding": ("Text encoding", {}, "Automatic"),
    "header_row": ("Header row", {}, "Automatic"),
}
KEYS = ("sheet", *COLUMN_KEYS, "group_column", *ANSWERS)

# The first three follow the parts of the sentence that says how the file was understood.
_PLACED = {
    "Rows": ("rows", "count_column", "id_column", "spread_column", "spread_kind"),
    "Age": ("age_column", "age_unit", "plus_group", "estimated_ages", "missing_codes"),
    "Length": ("length_column", "unit", "convert_to", "class_position", "tenfold"),
    "Capture": ("year_column", "date_column", "year_fraction", "birthday", "haul_column"),
    "Tag returns": (
        *("release_length_column", "liberty_column"),
        *("release_date_column", "recapture_date_column"),
    ),
    "File": ("sheet", "header_row", "encoding", "decimal_mark", "hidden_rows"),
}
SECTIONS = _PLACED | {
    "Other columns": tuple(key for key in KEYS if all(key not in own for own in _PLACED.values()))
}


def encodings(table: Table, chosen: str | None) -> dict[str, str]:
    """The usual encodings, each with the file's names in its spelling if those are in doubt."""
    labels = {"utf-8": "UTF-8", "utf-16": "UTF-16"} | CODE_PAGES
    for question in table.questions:
        if question.field == "encoding":
            labels |= dict(question.options)
    return labels | ({chosen: chosen} if chosen and chosen not in labels else {})


def birthdays(chosen: str | None) -> dict[str, str]:
    """The first of each month, and any other day that an address has named."""
    days = [f"1 {month}" for month in MONTHS]
    return {day: day for day in [*days, *filter(None, [chosen])]}


def weightings(dataset: Dataset) -> dict[str, str]:
    """Those that the dataset allows, the one that needs no choosing first."""
    if dataset.cpue:
        return _WEIGHTINGS
    return {NO_COLUMN: "None", RAISE_TO_SAMPLE: _WEIGHTINGS[RAISE_TO_SAMPLE]}


def header_rows(table: Table) -> dict[str, str]:
    """The file's first rows by their number, with the start of each."""
    aside = table.set_aside["text"]
    rows = {row: text.split(" | ") for row, text in aside[aside != ""].head(_ROWS_OFFERED).items()}
    rows |= {row: cells for row, *cells in table.cells.head(_ROWS_OFFERED).itertuples(name=None)}
    rows = dict(sorted(rows.items())[:_ROWS_OFFERED])
    if table.header_row:
        rows[table.header_row] = list(table.headers)
    return {NO_COLUMN: "There is none"} | {
        str(row): f"{row}: {name_some(filter(None, rows[row]), 3)}" for row in sorted(rows)
    }
