"""From a table and the user's choices to fish with an age and a length."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables._age_unit import question_years, stated_age_unit
from growthdash.tables._ages import positive_numbers, read_records
from growthdash.tables._dates import read_times, with_fraction
from growthdash.tables._description import description_parts
from growthdash.tables._evidence import Evidence, is_whole
from growthdash.tables._gaps import leave_out_hidden
from growthdash.tables._hauls import read_hauls
from growthdash.tables._lengths import UNIT_QUESTION, conversion, read_lengths, resolution
from growthdash.tables._means import deviations, find_means
from growthdash.tables._pooling import group_labels, pooled_selections, warn_of_length_types
from growthdash.tables._repeats import find_repeats
from growthdash.tables._report import Report, name_some
from growthdash.tables._roles import confirm_columns, likeliest_columns
from growthdash.tables._screening import Grouping, screen_lengths
from growthdash.tables._series import Use, choose_use, keep_one_row, tell_use, years_at_age
from growthdash.tables._unaged import Unaged, unaged_fish
from growthdash.tables._years import read_years
from growthdash.tables.choices import Choices, Question, Selection
from growthdash.tables.columns import group_columns, strata
from growthdash.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class Fish:
    """The usable records of a table; each array has one entry a record.

    A record stands for `count` fish. `recorded_length` is `length` before the move to the middle
    of its class. Both, and `class_width`, are in `unit`, which is None when nobody has stated it.
    `weight` is the sampling weight as the file gives it, and `row` the row number in the file.
    Warnings need the user's attention; notes say what was done.

    `rows` says what the table's rows are: "fish", "means", or "one-per-fish" or "series" where a
    fish has several. Those go by the `id_column`, and in a series `individual` numbers the fish of
    each record. A mean with a spread becomes two records, one either side of it. A mean without
    one is a single record whose `weight` is its number of fish; `fish_in_means` is their sum.

    Records of one `haul` were caught together. `time_of_year` runs from 0 on 1 January to 1, and
    is NaN for a record without a date. `unaged` are the fish that were only measured. A dataset
    also says whether the aged fish were `picked_by_length`, and by which `weighting` they have
    their weights; those that were raised together share a `raising_class`.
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
    age_unit: str = "years"
    rows: str = "fish"
    id_column: str | None = None
    individual: np.ndarray | None = None
    fish_in_means: float | None = None
    haul_column: str | None = None
    haul: np.ndarray | None = None
    date_column: str | None = None
    time_of_year: np.ndarray | None = None
    unaged: Unaged | None = None
    picked_by_length: bool = False
    weighting: str | None = None
    raising_class: np.ndarray | None = None

    @property
    def total(self) -> float:
        """The number of lengths, which is the number of fish unless each has a series."""
        return float(self.count.sum())

    @property
    def animals(self) -> float:
        """The number of different fish."""
        if self.individual is not None:
            return float(len(np.unique(self.individual)))
        return self.fish_in_means or self.total

    @property
    def description(self) -> str:
        """One sentence on how the table was understood."""
        return "; ".join(description_parts(self).values()) + "."


def tidy_fish(table: Table, choices: Choices | None = None) -> Fish:
    """The fish in a table. Every row is either used or left out under one reason."""
    choices = choices or Choices()
    if choices.rows == "tags":
        raise InputError("Tag returns have no ages, so they can only be fitted as such.")
    report = _new_report(table)
    species = strata(table).get("species")
    evidence = Evidence(table, species)
    columns, use = _layout(evidence, choices, report)
    means = None if use else find_means(evidence, columns, group_columns(table, columns), choices)
    age_unit, to_age_unit = stated_age_unit(table, columns.get("age"), choices.age_unit, report)
    _filter(table, choices, report)
    if use and not use.series:
        keep_one_row(table, use, columns, report)
    year = read_years(table, columns.get("year"), choices, report)
    if year is not None and use and use.series and age_unit in (None, "years"):
        year = years_at_age(table, use, columns["year"], year, choices, report)
    _select_years(year, columns, choices, report)
    lengths = read_lengths(table, columns["length"], choices, report)
    weight = None
    if "weight" in columns:
        weight = positive_numbers(table, columns["weight"], "sampling weight", choices, report)
    records = read_records(table, columns, lengths.values, to_age_unit, choices, report)
    left_out = _count_left_out(table, records.position, report)

    position = records.position
    row = report.row_numbers[position]
    recorded = lengths.values[position]
    widths = None if lengths.widths is None else lengths.widths[position]
    middle = recorded if widths is None else recorded + widths / 2
    selections = pooled_selections(table, columns, position, records.age, middle, report)
    warn_of_length_types(table, position, report)
    individual = use.repeats.fish[position] if use else None
    if use:
        tell_use(use, len(np.unique(use.repeats.fish[position])), len(row), choices, report)
    deviation = None
    if means:
        deviation = deviations(table, means, columns, records, recorded, choices, report)
    factor = screen_lengths(
        middle,
        records.age,
        table.distinct(species)[1][position] if species else np.zeros(len(row), dtype=int),
        row,
        _groupings(table, position, columns),
        choices.tenfold,
        report,
    )
    if age_unit is None:
        question_years(records.age, recorded, lengths.unit, report)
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
    years = None if year is None else year[position].astype(np.int64)
    haul_column, haul = read_hauls(table, choices.haul_column, columns, position, years, report)
    date_column, times = read_times(table, choices.date_column, columns, position, report)
    whole = age_unit in (None, "years") and not (use and use.series) and is_whole(records.age)
    fish = Fish(
        age=with_fraction(records.age, times, choices, whole, report),
        length=length,
        recorded_length=recorded,
        count=records.count,
        year=years,
        weight=None if weight is None else weight[position],
        row=row,
        groups=group_labels(table, position, columns, choices),
        columns=columns,
        unit=choices.convert_to or lengths.unit,
        class_width=width * scale,
        left_out=left_out,
        left_out_row_numbers=report.left_out,
        warnings=(*table.warnings, *report.warnings),
        notes=(*table.notes, *report.notes),
        questions=(*table.questions, *report.questions),
        selections=selections,
        age_unit=age_unit or "years",
        rows="fish" if not use else "series" if use.series else "one-per-fish",
        id_column=use.repeats.id if use else None,
        individual=individual if use and use.series else None,
        haul_column=haul_column,
        haul=haul,
        date_column=date_column,
        time_of_year=times,
        unaged=unaged_fish(table, columns.get("count"), lengths.values * scale, year, report),
    )
    return _as_means(fish, means.spread, deviation) if means else fish


def _new_report(table: Table) -> Report:
    """A report that starts with the rows which are no part of the table."""
    report = Report(table.cells.index.to_numpy())
    for reason, rows in table.set_aside.groupby("reason", sort=False):
        report.left_out[str(reason)] = rows.index.to_numpy()
    return report


def _select_years(
    year: np.ndarray | None, columns: dict[str, str], choices: Choices, report: Report
) -> None:
    if year is None:
        columns.pop("year", None)
    elif choices.years is not None:
        low, high = choices.years
        report.leave_out((year < low) | (year > high), "outside the chosen years")


def _count_left_out(table: Table, used: np.ndarray, report: Report) -> dict[str, int]:
    """The number of rows for each reason. If none is `used`, that is an error."""
    left_out = {reason: len(rows) for reason, rows in report.left_out.items()}
    if not len(used):
        reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in left_out.items())
        raise InputError(f"No usable fish are left in “{table.name}”. Rows left out: {reasons}.")
    return left_out


def _records_at(fish: Fish, places: np.ndarray) -> Fish:
    """The records at these places, or where they are true."""
    arrays = {k: v[places] for k, v in vars(fish).items() if isinstance(v, np.ndarray)}
    groups = {header: labels[places] for header, labels in fish.groups.items()}
    return replace(fish, groups=groups, **arrays)


def _layout(
    evidence: Evidence, choices: Choices, report: Report
) -> tuple[dict[str, str], Use | None]:
    """The column of each role, and how to use the rows if a fish has several."""
    columns, guesses = likeliest_columns(evidence, choices)
    use = None
    if {"age", "length"} <= set(columns) and choices.rows not in ("fish", "means"):
        repeats = (
            None if choices.id_column == "" else find_repeats(evidence, columns, choices.id_column)
        )
        use = choose_use(evidence.table, repeats, columns, choices, report)
    if use:
        moved: dict[str, Any] = {
            f"{r}_column": h for r, h in use.columns.items() if h != columns[r]
        }
        columns, guesses = likeliest_columns(evidence, replace(choices, **moved), use.unused)
        use = replace(use, columns={role: columns.get(role, h) for role, h in use.columns.items()})
    return confirm_columns(evidence, columns, guesses, report), use


def _as_means(fish: Fish, spread: str | None, deviation: np.ndarray | None) -> Fish:
    fish = replace(fish, rows="means", class_width=0.0)
    if deviation is None or spread is None:
        if "count" not in fish.columns:
            return fish
        weight = fish.count if fish.weight is None else fish.count * fish.weight
        return replace(fish, count=np.ones(len(weight)), weight=weight, fish_in_means=fish.total)
    halves = _records_at(fish, np.repeat(np.arange(len(fish.age)), 2))
    factor = 1 + np.outer(deviation, (-1, 1)).ravel()
    return replace(
        halves,
        length=halves.length * factor,
        recorded_length=halves.recorded_length * factor,
        count=halves.count / 2,
        columns=fish.columns | {"spread": spread},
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
    leave_out_hidden(table, choices.hidden_rows, report)
    for header in dict.fromkeys(table.header(name) for name, _ in choices.where):
        pairs = [pair for pair in choices.where if table.header(pair[0]) == header]
        wanted = " or ".join(str(value) or "blank" for _, value in pairs)
        matches = table.matches(pairs)
        if not matches.any():
            present = name_some(table.values(header), 20)
            raise InputError(f"No row has {header} = {wanted}. The column holds: {present}.")
        report.leave_out(~matches, f"{header} is not {wanted}")


def _groupings(table: Table, position: np.ndarray, columns: dict[str, str]) -> Iterator[Grouping]:
    """Every column that could explain a change of unit."""
    for header in table.headers:
        if header not in (columns.get("age"), columns["length"]):
            texts, codes = table.distinct(header)
            yield header, texts, codes[position]
