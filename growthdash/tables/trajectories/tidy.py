"""From a table to each fish's sizes at age, with its group and cohort."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._fish_ids import differs_within
from growthdash.tables._gaps import leave_out_hidden
from growthdash.tables._report import Report, name_some
from growthdash.tables._vocabulary import SEX, rank
from growthdash.tables._words import key
from growthdash.tables.choices import Question
from growthdash.tables.columns import group_columns, strata
from growthdash.tables.table import Table
from growthdash.tables.trajectories import _headers
from growthdash.tables.trajectories._columns import Columns, find_columns, with_header
from growthdash.tables.trajectories._identity import (
    Identity,
    identify,
    with_clean_ids,
)
from growthdash.tables.trajectories._screening import screen_last_sizes, screen_losses
from growthdash.tables.trajectories._sizes import read_ages, read_cells, read_sizes
from growthdash.tables.trajectories.choices import CENTIMETRES, GRAMS, TrajectoryChoices

_MOST_SPARE_COLUMNS = 30


@dataclass(frozen=True, eq=False, kw_only=True)
class SizesAtAge:
    """Fish i has the ages (years, rising) and sizes from `starts[i]` to `starts[i + 1]`.

    Sizes are in cm or in g, whatever the file's own `unit`. `investments` (g, or NaN) go with the
    sizes; `names`, `repeated`, `groups` and `cohorts` go with the fish. `columns` maps each role
    to its headers, and `left_out` each reason to a number of rows.
    """

    ages: np.ndarray
    sizes: np.ndarray
    starts: np.ndarray
    investments: np.ndarray
    names: np.ndarray
    repeated: np.ndarray
    groups: np.ndarray
    cohorts: np.ndarray
    unit: str
    columns: dict[str, tuple[str, ...]]
    left_out: dict[str, int]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    questions: tuple[Question, ...]

    @property
    def are_lengths(self) -> bool:
        return self.unit in CENTIMETRES


def tidy_trajectories(table: Table, choices: TrajectoryChoices) -> SizesAtAge:
    """Read a long or a wide table. Whatever is guessed, changed or left out is reported."""
    table = with_header(table)
    report = Report(table.cells.index.to_numpy())
    columns = find_columns(table, choices, report)
    table = with_clean_ids(table, columns, report)
    _select_rows(table, columns, choices, report)
    ages = read_ages(table, columns, choices, report)
    sizes, unit = read_sizes(table, columns, ages, choices, report)
    cohort = _optional(table, choices.cohort_column, filter(_headers.is_cohort, table.headers))
    rows = np.flatnonzero(report.kept)
    identity = identify(
        table,
        rows,
        ages[rows, 0] if columns.age else None,
        columns.ids,
        spare=[] if choices.id_column else _spare_columns(table, columns),
        lifelong=[header for header in (cohort, strata(table).get("species")) if header],
        report=report,
    )

    row, place = np.nonzero(~np.isnan(sizes[rows]))
    age = np.broadcast_to(ages, sizes.shape)[rows[row], place]
    order = np.lexsort((age, identity.fish[row]))
    fish, row, place, age = identity.fish[row][order], rows[row][order], place[order], age[order]
    starts = np.searchsorted(fish, np.arange(len(identity.names) + 1))
    if np.diff(starts).max() < 2:
        raise InputError(
            f"No fish in “{table.name}” has more than one size, so there are no trajectories. "
            "Check the id column; for one length a fish, fit a growth curve instead."
        )
    group, groups = _groups(table, rows, columns, identity, choices, report)
    cohort, cohorts = _cohorts(table, cohort, columns, row, age, starts, choices, report)
    found = filter(_headers.is_investment, table.headers)
    investment = _optional(table, choices.investment_column, found) if columns.age else None
    screen_losses(sizes[row, place], fish, unit, identity, report)
    screen_last_sizes(sizes[row, place], age, starts, unit, identity, report)
    single = {"age": columns.age, "group": group, "cohort": cohort, "investment": investment}
    aside = table.set_aside["reason"].value_counts().to_dict()
    return SizesAtAge(
        ages=age,
        sizes=sizes[row, place],
        starts=starts,
        investments=_investments(table, investment, unit, choices, report)[row],
        names=identity.names,
        repeated=identity.repeated,
        groups=groups,
        cohorts=cohorts,
        unit=unit,
        columns={"id": identity.columns, "size": columns.sizes}
        | {role: (header,) if header else () for role, header in single.items()},
        left_out=aside | {reason: len(numbers) for reason, numbers in report.left_out.items()},
        warnings=(*table.warnings, *(asked.text for asked in table.questions), *report.warnings),
        notes=(*table.notes, *report.notes),
        questions=(*table.questions, *report.questions),
    )


def _optional(table: Table, chosen: str | None, found: Iterable[str]) -> str | None:
    if chosen is None:
        return next(iter(found), None)
    return table.header(chosen) if chosen else None


def _select_rows(
    table: Table, columns: Columns, choices: TrajectoryChoices, report: Report
) -> None:
    report.leave_out(~table.matches(choices.where), "not selected")
    if not report.kept.any():
        header = table.header(choices.where[-1][0])
        raise InputError(
            f"No row matches the filter. “{header}” holds: {name_some(table.values(header), 20)}."
        )
    leave_out_hidden(table, choices.hidden_rows, report)
    if not report.kept.any():
        raise InputError(f"Every row of “{table.name}” that is selected is hidden in the sheet.")
    if columns.age and columns.ids:
        nameless = [table.convert(header, _values.is_missing) for header in columns.ids]
        report.leave_out(np.all(nameless, axis=0), "no id", warn=True)
    if columns.ids:
        report.leave_out(table.cells.duplicated().to_numpy(), "copy of an earlier row", warn=True)
    species = strata(table).get("species")
    if species and table.cells[species][report.kept].nunique() > 1:
        report.warnings.append(
            f"“{species}” holds several species, which now share their bounds and their "
            "length-weight relation. Filter on that column to take one at a time."
        )


def _spare_columns(table: Table, columns: Columns) -> list[str]:
    """Columns that could be part of an id, unlike a measurement."""
    return [
        header
        for header in table.headers
        if header not in (*columns.ids, *columns.sizes, columns.age)
        and _headers.age_rank(header) is None
        and not (_headers.measure(header) or _headers.size_unit(header))
        and not (_headers.is_radius(header) or _headers.is_investment(header))
    ][:_MOST_SPARE_COLUMNS]


def _groups(
    table: Table,
    rows: np.ndarray,
    columns: Columns,
    identity: Identity,
    choices: TrajectoryChoices,
    report: Report,
) -> tuple[str | None, np.ndarray]:
    """The column to compare by, and each fish's value in it."""
    taken = {header: header for header in (*columns.ids[:1], *columns.sizes)}
    if choices.id_column[1:]:
        del taken[columns.ids[0]]
    usable = []
    chosen = table.header(choices.group_column) if choices.group_column else None
    for header in dict.fromkeys([*group_columns(table, taken), *filter(None, [chosen])]):
        codes = pd.factorize(_labels(table, header).iloc[rows])[0]
        mixed = differs_within(identity.fish, codes) & ~identity.repeated
        if mixed.any() and (header in (chosen, strata(table).get("area")) or key(header) in SEX):
            report.warnings.append(
                f"“{header}” changes within {name_some(identity.names[mixed].tolist())}. If these "
                "are different fish, add that column to the id columns."
            )
        if mixed.mean() < 0.05 and 1 < len(np.unique(codes[codes >= 0])) < len(identity.names):
            usable.append(header)
    group = _optional(table, choices.group_column, usable)
    if group is None:
        return None, np.full(len(identity.names), "")
    known = _labels(table, group).iloc[rows].groupby(identity.fish).first()
    return group, known.fillna("unknown").to_numpy(dtype=str)


def _labels(table: Table, header: str) -> pd.Series:
    """A column's texts, or None. "North", "north" and "North." all take the commonest spelling."""
    texts, codes = table.distinct(header)
    plain = [unicodedata.normalize("NFKC", text).casefold().rstrip(".") for text in texts]
    spelling = {plain[i]: texts[i] for i in np.argsort(np.bincount(codes), kind="stable")}
    labels = [
        None if _values.is_missing(t) else spelling[p] for t, p in zip(texts, plain, strict=True)
    ]
    return pd.Series(np.array(labels, dtype=object)[codes])


def _cohorts(
    table: Table,
    header: str | None,
    columns: Columns,
    rows: np.ndarray,
    ages: np.ndarray,
    starts: np.ndarray,
    choices: TrajectoryChoices,
    report: Report,
) -> tuple[str | None, np.ndarray]:
    """Years of birth, from their own column or else from the year of a fish's last size."""
    first, last = rows[starts[:-1]], rows[starts[1:] - 1]
    if header:
        return header, table.convert(header, _year).astype(float)[last]
    places = {h: place for h in table.headers if (place := rank(h, "year")) is not None}
    if not places or choices.cohort_column is not None:
        return None, np.full(len(last), np.nan)
    year = min(places, key=places.__getitem__)
    years = table.convert(year, _year).astype(float)
    lived, source = ages[starts[1:] - 1], "its last age"
    # One year for all of a fish's sizes is that of capture, which may be long after the last size.
    whole = [h for h in table.headers if h != columns.age and _headers.may_be_capture_age(h)]
    if whole and np.array_equal(years[first], years[last], equal_nan=True):
        at_capture = table.convert(whole[0], lambda t: _values.number(_values.without_plus(t)))
        at_capture = at_capture.astype(float)[last]
        lived, source = np.where(at_capture >= 0, at_capture, lived), f"its “{whole[0]}”"
    if (years[last] > 1600).any():
        report.notes.append(f"A fish's cohort is its “{year}” less {source}.")
    return None, np.where(years[last] > 1600, years[last] - np.floor(lived), np.nan)


def _year(text: str) -> float:
    """A year or a date's year, even if a spreadsheet has written it as 2,001."""
    return _values.year(re.sub(r"^([12])[.,' ]([0-9]{3})$", r"\1\2", text))


def _investments(
    table: Table, header: str | None, size_unit: str, choices: TrajectoryChoices, report: Report
) -> np.ndarray:
    """Grams for each row of the table. Without a unit they are in that of the weights."""
    if header is None:
        return np.full(len(table.cells), np.nan)
    cells = read_cells(table, (header,), choices.decimal_mark)
    if unreadable := (cells.unreadable[:, 0] & report.kept).sum():
        report.warnings.append(f"{unreadable:,} values of “{header}” are no amount, and not used.")
    usual = GRAMS.get(_headers.size_unit(header) or size_unit, 1.0)
    return cells.values[:, 0] * np.array([GRAMS.get(unit, usual) for unit in cells.units[:, 0]])
