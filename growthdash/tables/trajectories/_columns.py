"""Which columns hold the ids, the ages and the sizes, and whether the table is long or wide."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._evidence import codes_of, combined
from growthdash.tables._report import Report, name_some
from growthdash.tables._vocabulary import id_rank, rank
from growthdash.tables.choices import AmbiguityError, Question
from growthdash.tables.table import Table
from growthdash.tables.trajectories import _headers
from growthdash.tables.trajectories.choices import TrajectoryChoices


@dataclass(frozen=True)
class Columns:
    """A long table has an `age` column and one of `sizes`; a wide one has a size for each age."""

    ids: tuple[str, ...]
    sizes: tuple[str, ...]
    age: str | None


def with_header(table: Table) -> Table:
    """The table under its first row, if that is a header such as "id, 1, 2, 3" taken for data."""
    first = [str(cell) for cell in table.cells.iloc[0]]
    unnamed = all(header.startswith("Column ") for header in table.headers)
    if not (unnamed and len(table.cells) > 1 and len(set(first)) == len(first)):
        return table
    if all(id_rank(cell) is None for cell in first):
        return table
    cells = table.cells.iloc[1:].set_axis(first, axis=1)
    cells = cells.apply(lambda column: column.cat.remove_unused_categories())
    return replace(
        table, cells=cells, warnings=tuple(w for w in table.warnings if "header" not in w)
    )


def find_columns(table: Table, choices: TrajectoryChoices, report: Report) -> Columns:
    """The chosen columns, and the best guesses for the rest."""
    ids = tuple(dict.fromkeys(table.header(name) for name in choices.id_column if name))
    sizes = tuple(dict.fromkeys(table.header(name) for name in choices.size_column if name))
    age = table.header(choices.age_column) if choices.age_column else None
    if len({*ids, *sizes, age}) <= len(ids) + len(sizes):
        raise InputError("One column was chosen for two roles. Give each role its own column.")
    free = [header for header in table.headers if header not in (*ids, *sizes, age)]
    named = [] if choices.id_column else _ranked(free, id_rank)
    series = _series(table, report) if not sizes and not age else ()
    if series and not ids and not named and _ages_run_down(table):
        raise _not_sizes(
            table,
            f"“{series[0]}” to “{series[-1]}” look like a column for each fish. Give each fish a "
            "row instead; if they are the sizes at each age, choose them as the size columns.",
        )
    if len(sizes) > 1 or series:
        return Columns(ids or tuple(named[:1]), _by_age(sizes or series), None)

    # In a long table a column that numbers the rows is no id.
    repeating = [header for header in named if len(table.distinct(header)[0]) < len(table.cells)]
    ids = ids or tuple((repeating or named)[:1])
    ages = [header for header in _ranked(free, _headers.age_rank) if not _headers.numbered(header)]
    age = age or _choose(table, "age", ages, ids, report)
    if not sizes:
        order = {"weight": 0, "length": 1, "size": 2}
        found = _ranked(free, lambda header: order.get(_headers.measure(header) or ""))
        sizes = (_choose(table, "size", [h for h in found if h != age], ids, report),)
        if ids:
            _check_changes(table, ids, age, sizes[0])
    return Columns(ids, sizes, age)


def header_age(header: str) -> float:
    """The age in the header of a wide table's column."""
    found = _headers.numbered(header)
    if found is None:
        raise InputError(
            f"With several size columns each header must hold one age, as in “L3”; “{header}” "
            "does not. For a table with an age column, choose one size column."
        )
    return found[1]


def _ranked(headers: Iterable[str], place: Callable[[str], int | None]) -> list[str]:
    places = {header: found for header in headers if (found := place(header)) is not None}
    return sorted(places, key=places.__getitem__)


def _rough_numbers(table: Table, header: str) -> np.ndarray:
    """A column's values, good enough to recognise it by."""
    return table.convert(header, lambda text: _values.number(text.rstrip("+ gkmcin")))


def _choose(
    table: Table, role: str, candidates: list[str], ids: tuple[str, ...], report: Report
) -> str:
    """The first candidate that changes within a fish about as often as any does.

    That passes over the age or the weight at capture, which is the same in all of a fish's rows.
    """
    field = f"{role}_column"
    if not candidates:
        wanted = "age" if role == "age" else "weight or length"
        text = (
            f"No {wanted} column was found among: {name_some(table.headers, 30)}. Choose the "
            f"{role} column. A table with a row for each fish needs headers such as L1, L2, L3."
        )
        raise AmbiguityError(Question(field, text, tuple((h, h) for h in table.headers)))
    fish = [table.distinct(header)[1] for header in ids] or np.zeros(len(table.cells))
    changes = {
        header: (pd.Series(_rough_numbers(table, header)).groupby(fish).nunique() - 1).clip(0).sum()
        for header in candidates
    }
    best, *others = (h for h in candidates if changes[h] >= 0.8 * max(changes.values()))
    if others:
        text = f"“{best}” is used as the {role}; it could also be {name_some(others)}."
        report.ask(field, text, ((header, header) for header in (best, *others)))
    return best


def _is_fixed(table: Table, ids: tuple[str, ...], header: str) -> bool:
    """Whether a column is the same in all of a fish's rows, as an age or a size at capture is."""
    rows = ~table.convert(header, _values.is_missing) & ~table.cells.duplicated().to_numpy()
    same = combined(*(codes_of(table, name)[rows] for name in (*ids, header)))
    fish = combined(*(codes_of(table, name)[rows] for name in ids))
    alike = (np.bincount(same)[same] > 1).sum() > 0.8 * rows.sum()
    return bool(alike and same.max() + 1 < 1.5 * (fish.max() + 1) and rows.sum() > 3)


def _check_changes(table: Table, ids: tuple[str, ...], age: str, size: str) -> None:
    if not _is_fixed(table, ids, size):
        if _is_fixed(table, ids, age):
            text = (
                f"“{age}” is the same in all of a fish's rows, as its age at capture would be. "
                "Choose the column with the age at each size."
            )
            raise AmbiguityError(Question("age_column", text, tuple((h, h) for h in table.headers)))
        return
    radii = [header for header in table.headers if _headers.is_radius(header)]
    advice = "Choose the column with the size at each age."
    if radii:
        advice = (
            f"“{radii[0]}” looks like radii of an otolith or a scale: back-calculate lengths from "
            "them first."
        )
    raise _not_sizes(
        table, f"There are no sizes at age: “{size}” is the same in all of a fish's rows. {advice}"
    )


def _by_age(headers: Iterable[str]) -> tuple[str, ...]:
    ordered = sorted(headers, key=header_age)
    if len(set(map(header_age, ordered))) < len(ordered):
        raise InputError(f"Two of the size columns are for one age: {name_some(ordered, 30)}.")
    return tuple(ordered)


def _series(table: Table, report: Report) -> tuple[str, ...]:
    """The numbered columns that hold sizes at age, or none if the table is long."""
    stems: dict[str, list[str]] = {}
    for header in table.headers:
        if found := _headers.numbered(header):
            stems.setdefault(found[0], []).append(header)
    runs = {stem: _with_first(table, run, stems) for stem, run in stems.items() if len(run) > 1}
    rising = [stem for stem, run in runs.items() if _rises(table, run)]
    usable = [stem for stem in rising if not _headers.is_radius(stem)]
    if usable:
        order = {"weight": 0, "length": 1}
        usable.sort(key=lambda stem: order.get(_headers.measure(stem) or "", 2))
        moments = [stem for stem in runs if stem != usable[0] and _headers.is_moment(stem)]
        if moments and _headers.measure(usable[0]):
            raise _not_sizes(
                table,
                f"Beside “{runs[moments[0]][0]}”, the number in “{runs[usable[0]][0]}” seems to "
                "count measurements, not years. Give each measurement a row with its id, age and "
                "size; if the numbers are ages, choose the size columns.",
            )
        if len(usable) > 1:
            report.warnings.append(
                f"The sizes are read from “{runs[usable[0]][0]}” on, not from "
                f"“{runs[usable[1]][0]}” on. To change that, choose the size columns."
            )
        _point_out_strays(table, runs[usable[0]], stems, report)
        return runs[usable[0]]
    if rising:
        raise _not_sizes(
            table,
            f"The columns from “{runs[rising[0]][0]}” on look like marks on an otolith or a scale. "
            "Back-calculate lengths from them first; if they are sizes, choose them as such.",
        )
    if runs and all(rank(header, "age") is None for header in table.headers):
        raise InputError(
            f"The columns from “{next(iter(runs.values()))[0]}” on do not rise along the rows, as "
            "sizes at age would. If they are yearly increments, add them up first."
        )
    return ()


def _not_sizes(table: Table, text: str) -> AmbiguityError:
    """A refusal that choosing the size columns overrules."""
    return AmbiguityError(Question("size_column", text, tuple((h, h) for h in table.headers)))


def _point_out_strays(
    table: Table, run: tuple[str, ...], stems: dict[str, list[str]], report: Report
) -> None:
    """Name the numbered columns in or just after a run that are spelled unlike any other."""
    near = table.headers[table.headers.index(run[0]) + 1 : table.headers.index(run[-1]) + 2]
    if strays := [own[0] for own in stems.values() if len(own) == 1 and own[0] in near]:
        report.warnings.append(
            f"Not read, as the header is unlike “{run[-1]}”: {name_some(strays)}. If these are "
            "sizes too, choose the size columns."
        )


def _ages_run_down(table: Table) -> bool:
    """Whether there is a row for each age."""
    ages = [h for h in _ranked(table.headers, _headers.age_rank) if not _headers.numbered(h)]
    steps = (np.diff(_rough_numbers(table, h)) for h in ages)
    return len(table.cells) > 3 and any((step > 0).all() for step in steps)


def _with_first(table: Table, run: list[str], stems: dict[str, list[str]]) -> tuple[str, ...]:
    """A run with the column before it, where that alone is spelled out: "Growth year 1", "Y2"."""
    place = table.headers.index(run[0])
    before = _headers.numbered(table.headers[place - 1]) if place else None
    step = header_age(run[1]) - header_age(run[0])
    if before and len(stems[before[0]]) == 1 and before[1] == header_age(run[0]) - step:
        return (table.headers[place - 1], *run)
    return tuple(run)


def _rises(table: Table, run: tuple[str, ...]) -> bool:
    sizes = np.column_stack([_rough_numbers(table, h) for h in sorted(run, key=header_age)])
    steps = np.diff(np.where(sizes > 0, sizes, np.nan))
    return bool((steps > 0).sum() > 2 * (steps <= 0).sum())
