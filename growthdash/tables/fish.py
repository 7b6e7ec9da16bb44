"""From a table and the user's choices to fish with an age and a length."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._ages import Records, positive_numbers, read_records
from growthdash.tables._lengths import UNIT_QUESTION, conversion, read_lengths, resolution
from growthdash.tables._report import Report, name_some
from growthdash.tables._screening import Grouping, screen_lengths
from growthdash.tables._vocabulary import STRATA, is_catch_year, is_date, key
from growthdash.tables.choices import Choices, Question, Selection
from growthdash.tables.columns import choose_columns, group_columns, strata
from growthdash.tables.species import species_name
from growthdash.tables.table import Table

_LONGEST_LABEL = 60


@dataclass(frozen=True, kw_only=True)
class Fish:
    """The usable records of a table; each array has one entry a record.

    A record stands for `count` fish. `recorded_length` is `length` before the move to the middle
    of its class. Both, and `class_width`, are in `unit`, which is None when nobody has stated it.
    `weight` is the sampling weight as the file gives it, and `row` the row number in the file.
    Warnings need the user's attention; notes say what was done.
    """

    age: np.ndarray
    length: np.ndarray
    recorded_length: np.ndarray
    count: np.ndarray
    year: np.ndarray | None
    weight: np.ndarray | None
    row: np.ndarray
    groups: dict[str, np.ndarray]
    columns: dict[str, str]
    unit: str | None
    class_width: float
    left_out: dict[str, int]
    left_out_row_numbers: dict[str, np.ndarray]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    questions: tuple[Question, ...]
    selections: tuple[Selection, ...]

    @property
    def total(self) -> float:
        """The number of fish."""
        return float(self.count.sum())


def tidy_fish(table: Table, choices: Choices | None = None) -> Fish:
    """The fish in a table. Every row is either used or left out under one reason."""
    choices = choices or Choices()
    report = Report(table.cells.index.to_numpy())
    for reason, rows in table.set_aside.groupby("reason", sort=False):
        report.left_out[str(reason)] = rows.index.to_numpy()
    columns = choose_columns(table, choices, report)
    _filter(table, choices, report)
    year = _years(table, columns.get("year"), choices, report)
    if year is None:
        columns.pop("year", None)
    lengths = read_lengths(table, columns["length"], choices, report)
    weight = None
    if "weight" in columns:
        weight = positive_numbers(table, columns["weight"], "sampling weight", choices, report)
    records = read_records(table, columns, choices, report)
    left_out = {reason: len(rows) for reason, rows in report.left_out.items()}
    if not len(records.position):
        reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in left_out.items())
        raise InputError(f"No usable fish are left in “{table.name}”. Rows left out: {reasons}.")

    position = records.position
    row = report.row_numbers[position]
    selections = _selections(table, position, report)
    if year is not None:
        year = _year_at_age(table, columns, year[position], records, report)
    _warn_of_length_types(table, position, report)
    recorded = lengths.values[position]
    widths = None if lengths.widths is None else lengths.widths[position]
    middle = recorded if widths is None else recorded + widths / 2
    species = strata(table).get("species")
    factor = screen_lengths(
        middle,
        records.age,
        table.distinct(species)[1][position] if species else np.zeros(len(row), dtype=int),
        row,
        _groupings(table, position, columns),
        choices.tenfold,
        report,
    )
    scale = conversion(lengths.unit, choices.convert_to, report)
    width = resolution(recorded * factor) if widths is None else float(np.median(widths))
    recorded = length = recorded * factor * scale
    if widths is not None and choices.mid_class:
        # A corrected length's own class was worked out from the wrong unit.
        length = recorded + np.where(factor == 1, widths, width) * scale / 2
        report.notes.append(
            "Lengths were moved from the lower bound of their class to its middle "
            f"(most by {width * scale / 2:.3g} {choices.convert_to or lengths.unit or 'units'})."
        )
    if lengths.unit is None:
        report.questions.append(UNIT_QUESTION)
    return Fish(
        age=records.age,
        length=length,
        recorded_length=recorded,
        count=records.count,
        year=None if year is None else year.astype(np.int64),
        weight=None if weight is None else weight[position],
        row=row,
        groups=_groups(table, position, columns, choices),
        columns=columns,
        unit=choices.convert_to or lengths.unit,
        class_width=width * scale,
        left_out=left_out,
        left_out_row_numbers=report.left_out,
        warnings=(*table.warnings, *report.warnings),
        notes=(*table.notes, *report.notes),
        questions=tuple(report.questions),
        selections=selections,
    )


def left_out_rows(table: Table, fish: Fish) -> pd.DataFrame:
    """The rows left out, as the file has them, after their row number and the reason."""
    parts = fish.left_out_row_numbers
    rows = np.concatenate([np.zeros(0, dtype=int), *parts.values()])
    reasons = np.repeat(np.array(list(parts), dtype=object), [len(part) for part in parts.values()])
    frame = table.cells.reindex(rows).astype(object).fillna("")
    if len(table.set_aside):
        texts = table.set_aside["text"].reindex(rows).fillna("")
        frame.insert(frame.shape[1], "Row as read", texts, allow_duplicates=True)
    frame.insert(0, "Reason left out", reasons, allow_duplicates=True)
    frame.insert(0, "Row", rows, allow_duplicates=True)
    return frame.sort_index().reset_index(drop=True)


def _filter(table: Table, choices: Choices, report: Report) -> None:
    for header in dict.fromkeys(table.header(name) for name, _ in choices.where):
        pairs = [pair for pair in choices.where if table.header(pair[0]) == header]
        wanted = " or ".join(str(value) or "blank" for _, value in pairs)
        matches = table.matches(pairs)
        if not matches.any():
            present = name_some(table.values(header), 20)
            raise InputError(f"No row has {header} = {wanted}. The column holds: {present}.")
        report.leave_out(~matches, f"{header} is not {wanted}")


def _years(table: Table, header: str | None, choices: Choices, report: Report) -> np.ndarray | None:
    if header is None:
        if choices.years is not None:
            raise InputError("Years cannot be selected, because there is no year column.")
        return None
    year = table.convert(header, _values.year).astype(float)
    if is_date(header):
        year[year < 1600] = np.nan  # A day and a month, such as 12.06.
    if np.isnan(year).all() and choices.year_column is None and choices.years is None:
        report.warnings.append(
            f"No year can be read from “{header}”, so it is not used. Write dates as 2019-06-12."
        )
        return None
    report.leave_out(table.convert(header, _values.is_missing), "no year", warn=True)
    report.leave_out(np.isnan(year), "year is not a year or a date", warn=True)
    if any(map(_values.has_short_year, table.distinct(header)[0])):
        report.warnings.append(
            f"Dates in “{header}” have two-digit years. The last part is taken as the year, "
            "from 1950 to 2049."
        )
    elif (year < 50).any() and (year >= 50).any():
        report.warnings.append(
            f"“{header}” has years below 50 among later ones. They are used as they are: "
            "write years with four digits."
        )
    if choices.years is not None:
        low, high = choices.years
        report.leave_out((year < low) | (year > high), "outside the chosen years")
    return year


def _year_at_age(
    table: Table, columns: dict[str, str], year: np.ndarray, records: Records, report: Report
) -> np.ndarray:
    """A back-calculated length belongs to the year in which the fish had that age."""
    header = table.find("catch age", "age at catch", "capture age", "age at capture", "agecap")
    if header is None or header == columns.get("age"):
        return year
    earlier = np.floor(table.numbers(header, ".")[records.position]) - np.floor(records.age)
    if not (earlier > 0).any():
        return year
    found = f"Ages below “{header}” suggest back-calculated lengths"
    if is_catch_year(columns["year"]) and (earlier >= 0).all():
        report.warnings.append(
            f"{found}. Each is dated to the year in which the fish had that age, counted back "
            f"from “{columns['year']}”. Lengths of one fish are not independent, so standard "
            "errors are too small."
        )
        return year - earlier
    report.warnings.append(
        f"{found}. The cohort models need the year in which the fish had that age: check that "
        f"“{columns['year']}” is not the year of capture."
    )
    return year


def _warn_of_length_types(table: Table, position: np.ndarray, report: Report) -> None:
    if header := table.find("length type", "LenMeasType", "measurement type"):
        texts, codes = table.distinct(header)
        present = {texts[code].upper() for code in np.unique(codes[position])}
        kinds = sorted(text for text in present if not _values.is_missing(text))
        if len(kinds) > 1:
            report.warnings.append(
                f"Lengths measured in different ways are pooled ({name_some(kinds)}). "
                f"Select by “{header}” unless that is what you want."
            )


def _label(header: str, text: str) -> str:
    if _values.is_missing(text):
        return "unknown"
    return species_name(text) if key(header) in STRATA["species"] else text


def _selections(table: Table, position: np.ndarray, report: Report) -> tuple[Selection, ...]:
    selections = []
    for kind, header in strata(table).items():
        texts, codes = table.distinct(header)
        present = {texts[code] for code in np.flatnonzero(np.bincount(codes[position]))}
        options = tuple((v, _label(header, v)) for v in table.values(header) if v in present)
        if len({label.casefold() for _, label in options}) > 1:
            selections.append(Selection(header, kind, options))
            plural = kind if kind == "species" else f"{kind}s"
            report.warnings.append(
                f"{len(options)} {plural} are pooled ({name_some((o[1] for o in options), 4)}). "
                f"Select by “{header}” unless that is what you want."
            )
    return tuple(selections)


def _groupings(table: Table, position: np.ndarray, columns: dict[str, str]) -> Iterator[Grouping]:
    """Every column that could explain a change of unit."""
    for header in table.headers:
        if header not in (columns.get("age"), columns["length"]):
            texts, codes = table.distinct(header)
            yield header, texts, codes[position]


def _groups(
    table: Table, position: np.ndarray, columns: dict[str, str], choices: Choices
) -> dict[str, np.ndarray]:
    names = choices.group_columns
    groups = {}
    for header in map(table.header, group_columns(table, columns) if names is None else names):
        texts, codes = table.distinct(header)
        used, present = pd.factorize(codes[position])
        # "F" and "f" are one group, as they are to a filter.
        spelling: dict[str, str] = {}
        labels = [_label(header, texts[code])[:_LONGEST_LABEL] for code in present]
        labels = [spelling.setdefault(label.casefold(), label) for label in labels]
        if names is not None or len(spelling) > 1:
            groups[header] = np.array(labels, dtype=str)[used]
    return groups
