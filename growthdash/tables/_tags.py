"""From a table of tag returns to fish with two lengths and the time between them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables._ages import positive_numbers
from growthdash.tables._lengths import UNIT_QUESTION, conversion, read_lengths
from growthdash.tables._pooling import group_labels, pooled_selections
from growthdash.tables._report import Report, name_rows
from growthdash.tables._tag_columns import is_increment
from growthdash.tables._tag_times import has_dates, read_liberty, read_moments
from growthdash.tables._units import unit_of
from growthdash.tables._vocabulary import id_rank, rank
from growthdash.tables._words import key
from growthdash.tables.choices import MILLIMETRES, Choices
from growthdash.tables.fish import Fish, _filter
from growthdash.tables.table import Table

_MOST_SHRINKAGE = 0.2


@dataclass(frozen=True, kw_only=True)
class Tags(Fish):
    """Recaptured fish. They have no ages: `age` is the time at liberty in years.

    `length` is that at recapture and `released` that at release. `start` is the time of release
    in years, if the season is known. `age_unit` is the unit that the file gives times in.
    """

    released: np.ndarray
    start: np.ndarray | None


class _Returns(NamedTuple):
    """One value a row of the table. `time_unit` is None where the times are dates."""

    released: np.ndarray
    recaptured: np.ndarray
    unit: str | None
    liberty: np.ndarray
    start: np.ndarray | None
    time_unit: str | None


def tidy_tags(table: Table, choices: Choices, columns: dict[str, str]) -> Tags:
    """The returns in a table, whose `columns` are those that `tag_columns` finds."""
    if choices.ages or choices.years:
        raise InputError("Tag returns cannot be selected by age or year. Use a filter on a column.")
    report = Report(table.cells.index.to_numpy())
    for reason, rows in table.set_aside.groupby("reason", sort=False):
        report.left_out[str(reason)] = rows.index.to_numpy()
    _filter(table, choices, report)
    columns = columns | _counting_columns(table, choices)
    count, weight = (
        positive_numbers(table, columns[role], what, choices, report) if role in columns else None
        for role, what in (("count", "count"), ("weight", "sampling weight"))
    )
    found = (_first_and_last if "id" in columns else _pairs)(table, columns, choices, report)
    report.leave_out(found.liberty < 0, "recaptured before release", warn=True)
    left_out = {reason: len(rows) for reason, rows in report.left_out.items()}
    if not (position := np.flatnonzero(report.kept)).size:
        reasons = "; ".join(f"{reason}: {rows:,}" for reason, rows in left_out.items())
        raise InputError(f"No usable returns are left in “{table.name}”. Rows left out: {reasons}.")
    scale = conversion(found.unit, choices.convert_to, report)
    released, recaptured = found.released[position] * scale, found.recaptured[position] * scale
    _screen(released, recaptured, report.row_numbers[position], report)
    haul_column, haul = _together(table, choices, position, report)
    selections = pooled_selections(
        table, columns, position, np.ones(position.size), released, report
    )
    return Tags(
        age=found.liberty[position],
        released=released,
        length=recaptured,
        recorded_length=recaptured,
        start=None if found.start is None else found.start[position],
        count=np.ones(position.size) if count is None else count[position],
        year=None,
        weight=None if weight is None else weight[position],
        haul=haul,
        haul_column=haul_column,
        row=report.row_numbers[position],
        groups=group_labels(table, position, columns, choices),
        columns={role: header for role, header in columns.items() if role != "id"},
        id_column=columns.get("id"),
        unit=choices.convert_to or found.unit,
        class_width=0.0,
        left_out=left_out,
        left_out_row_numbers=report.left_out,
        warnings=(*table.warnings, *report.warnings),
        notes=(*table.notes, *report.notes),
        questions=(*table.questions, *report.questions, *[UNIT_QUESTION] * (not found.unit)),
        selections=selections,
        age_unit=found.time_unit or "years",
        rows="tags",
    )


def _counting_columns(table: Table, choices: Choices) -> dict[str, str]:
    """A bare "N" is more often the number of a tag than a count."""
    found = {}
    for role, chosen in (("count", choices.count_column), ("weight", choices.weight_column)):
        plain = (h for h in table.headers if rank(h, role) == 0 and key(h) != "n")
        if header := next(plain, None) if chosen is None else chosen:
            found[role] = table.header(header)
    return found


def _pairs(table: Table, columns: dict[str, str], choices: Choices, report: Report) -> _Returns:
    first, header = (
        read_lengths(table, columns["release_length"], choices, report),
        columns["length"],
    )
    if is_increment(header):
        second, unit = table.numbers(header, choices.decimal_mark), unit_of(header)
        report.leave_out(np.isnan(second), "no increment")
    else:
        lengths = read_lengths(table, header, choices, report)
        second, unit = lengths.values, lengths.unit
    if unit and first.unit:
        second = second * (MILLIMETRES[unit] / MILLIMETRES[first.unit])
    if is_increment(header):
        second = first.values + second
        report.leave_out(second <= 0, "shrank to nothing", warn=True)
    start = None
    if "liberty" in columns:
        times = read_liberty(table, columns["liberty"], choices, report)
        liberty = times.years[0]
        if (dates := columns.get("release_date")) and has_dates(table, dates):
            # A return needs no date of release, unless seasons are asked for.
            start = read_moments(table, [dates], choices, Report(report.row_numbers)).years[0]
            start = None if np.isnan(start[report.kept]).any() else start
    else:
        headers = [columns["release_date"], columns["recapture_date"]]
        times = read_moments(table, headers, choices, report)
        liberty = times.years[1] - times.years[0]
        start = times.years[0] if times.calendar else None
    return _Returns(first.values, second, first.unit or unit, liberty, start, times.unit)


def _first_and_last(
    table: Table, columns: dict[str, str], choices: Choices, report: Report
) -> _Returns:
    """From a row for each capture. The row of a fish's last capture stands for its return."""
    tags = table.labels(columns["id"])[1]
    report.leave_out(tags < 0, "no tag")
    lengths = read_lengths(table, columns["length"], choices, report)
    times = read_moments(table, [columns["recapture_date"]], choices, report)
    time, rows = times.years[0], np.arange(tags.size)
    by_tag = pd.Series(time[report.kept], rows[report.kept]).groupby(tags[report.kept])
    first, last = rows.copy(), rows.copy()
    first[report.kept], last[report.kept] = (by_tag.transform(end) for end in ("idxmin", "idxmax"))
    report.leave_out(first == last, "never recaptured")
    report.leave_out(rows != last, "an earlier capture of a fish that is used")
    report.notes.append("Each row is a capture. A fish's first and last captures are used.")
    start = time[first] if times.calendar else None
    return _Returns(
        lengths.values[first], lengths.values, lengths.unit, time - time[first], start, times.unit
    )


def _screen(released: np.ndarray, recaptured: np.ndarray, rows: np.ndarray, report: Report) -> None:
    ratio = recaptured / released
    if (shrunk := ratio < 1 - _MOST_SHRINKAGE).any():
        report.warnings.append(
            f"Fish that are over {_MOST_SHRINKAGE:.0%} shorter at recapture than at release are "
            f"kept: {name_rows(rows[shrunk])}. Check their tag numbers and units."
        )
    if (tenfold := ratio > 8).any():
        report.warnings.append(
            "Fish that are over eight times as long at recapture as at release are kept: "
            f"{name_rows(rows[tenfold])}. Are mm and cm mixed?"
        )


def _together(
    table: Table, choices: Choices, position: np.ndarray, report: Report
) -> tuple[str | None, np.ndarray | None]:
    """A column whose values join returns that are alike: a chosen haul, or a tag that repeats."""
    named = (h for h in table.headers if id_rank(h) in (0, 1) and choices.id_column is None)
    header = choices.haul_column or choices.id_column or next(named, None)
    if not header:
        return None, None
    labels = table.labels(header)[1][position]
    labels = np.where(labels < 0, labels.max() + 1 + np.arange(labels.size), labels)
    if np.unique(labels).size == labels.size:
        return None, None
    report.notes.append(f"The errors allow for returns that share a value of “{header}”.")
    return table.header(header), labels
