"""Recognise a table in which one fish has several rows, as back-calculated lengths have."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._candidates import named
from growthdash.tables._evidence import Evidence, codes_of, combined, is_whole, rough_numbers
from growthdash.tables._fish_ids import differs_within, distinguish, steps_within
from growthdash.tables._spreads import says_means
from growthdash.tables._unnamed_ids import find_unnamed
from growthdash.tables._vocabulary import id_rank, is_at_capture, rank
from growthdash.tables.columns import strata
from growthdash.tables.table import Table

_MOST_COLUMNS = 60
_MOST_RINGS = 150


@dataclass(frozen=True)
class Repeats:
    """The `fish` (from 0) of each row, and the columns for the roles "age" and "length".

    Those in `capture` are the same in all of a fish's rows, and those in `series` change.
    """

    fish: np.ndarray
    id: str | None
    capture: dict[str, str]
    series: dict[str, str]


def find_repeats(
    evidence: Evidence, columns: dict[str, str], chosen_id: str | None
) -> Repeats | None:
    """The fish of a table whose likeliest `columns` are these, or None if each has one row."""
    table, age, length = evidence.table, columns["age"], columns["length"]
    if not chosen_id and says_means(table, length) and "count" in columns:
        return None
    name = table.header(chosen_id) if chosen_id else _id_column(table, columns)
    if name and len(table.cells[name].cat.categories) == len(table.cells):
        return None
    rings = _ring_columns(evidence, columns)
    if rings:
        fish = _by_rings(table, name, *rings, columns)
        name = name or _count_as_id(table, columns, fish)
    elif name and chosen_id:
        fish = _with_own_codes(table, name, codes_of(table, name))
    elif name and (found := _by_id(table, name, age, length)) is not None:
        fish = found
    elif not says_means(table, length) and (unnamed := find_unnamed(table, columns)):
        name, fish = unnamed
    else:
        return None
    if fish.max() + 1 == len(fish):
        return None
    capture, series = _sort_columns(table, fish, columns, rings)
    return Repeats(fish, name, capture, series)


def is_constant(table: Table, header: str, fish: np.ndarray) -> bool:
    """Whether a column is the same in all the rows of nearly every fish that has several."""
    codes = np.where(table.convert(header, _values.is_missing), -1, codes_of(table, header))
    several = np.bincount(fish, codes >= 0) > 1
    return differs_within(fish, codes).sum() <= 0.1 * several.sum()


def _id_column(table: Table, columns: dict[str, str]) -> str | None:
    ranks = {h: id_rank(h) for h in table.headers if h not in columns.values()}
    for header in sorted((h for h in ranks if ranks[h] is not None), key=lambda h: ranks[h] or 0):
        # A column that numbers the rows may stand beside one that numbers the fish.
        different = len(table.cells[header].cat.categories)
        if (
            1 < different < len(table.cells)
            and table.convert(header, _values.is_missing).mean() < 0.5
        ):
            return header
    return None


def _count_as_id(table: Table, columns: dict[str, str], fish: np.ndarray) -> str | None:
    """A column such as "No" that has a value of its own for each fish is no count."""
    header = columns.get("count")
    return header if header and len(table.distinct(header)[0]) > 0.9 * fish.max() else None


def _ring_columns(evidence: Evidence, columns: dict[str, str]) -> tuple[str, str] | None:
    """The age at capture, and a column that counts up to it in each fish. One is the age."""
    table, age, length = evidence.table, columns["age"], columns["length"]
    known = (age, length, columns.get("year"), *strata(table).values())
    others = [
        header
        for header in table.headers[:_MOST_COLUMNS]
        if header not in known and 1 <= len(table.cells[header].cat.categories) <= _MOST_RINGS
    ]
    for header in others:
        if rank(header, "age") is not None and is_at_capture(header) != is_at_capture(age):
            whole, ring = (header, age) if is_at_capture(header) else (age, header)
            gap = evidence.numbers(whole) - evidence.numbers(ring)
            if (gap >= 1).any() and (gap >= 1).sum() > 20 * (gap < -1).sum():
                return whole, ring
    for header in others:
        for whole, ring in ((age, header), (header, age)):
            sampled = evidence.numbers(whole), _ring_numbers(table, ring, evidence.rows)
            if _counts_up(
                *sampled, tolerance=0.1 if len(evidence.rows) == len(table.cells) else 0.5
            ):
                ages, rings = rough_numbers(table, whole), _ring_numbers(table, ring, slice(None))
                if _counts_up(ages, rings, tolerance=0.1) and _ends_at_age(
                    table, ages, rings, length
                ):
                    return whole, ring
    return None


def _ring_numbers(table: Table, header: str, rows: np.ndarray | slice) -> np.ndarray:
    """Numbers, also from the "anu3" that is left when a wide table is made long."""
    column = table.cells[header].array
    if len(column.categories) > _MOST_RINGS:
        return np.full(len(column.codes[rows]), np.nan)
    texts = _values.plain_ages(column.categories.tolist())
    numbers = [_values.number(re.sub(r"^[^\W\d]+[ .]?", "", text)) for text in texts]
    return np.array(numbers)[column.codes[rows]]


def _counts_up(ages: np.ndarray, rings: np.ndarray, *, tolerance: float) -> bool:
    """Whether fish of each age have as many rows for every ring below it as for the first."""
    rows = (ages >= 3) & (ages < _MOST_RINGS) & (rings >= 1) & (rings < np.floor(ages))
    if rows.sum() < 6 or not is_whole(rings[rows]):
        return False
    age, ring = ages[rows].astype(int), rings[rows].astype(int)
    size = age.max() + 1
    counts = np.bincount(age * size + ring, minlength=size**2).reshape(size, size)
    expected = np.tril(np.broadcast_to(counts[:, [1]], counts.shape), -1)
    return bool(np.abs(counts - expected)[:, 1:].sum() <= tolerance * rows.sum())


def _ends_at_age(table: Table, ages: np.ndarray, rings: np.ndarray, length: str) -> bool:
    """Tanks or areas can be numbered evenly too, but they neither end at the age nor share fish."""
    lengths = rough_numbers(table, length)
    measured = lengths > 0
    beyond = measured & (rings > ages + 1)
    young = measured & (ages + 1 < np.nanmax(rings))
    if young.any() and beyond.sum() <= 0.02 * young.sum():
        return True
    first, second = (np.sort(lengths[measured & (ages >= 3) & (rings == k)]) for k in (1, 2))
    return len(first) > 2 and np.array_equal(first, second)


def _by_rings(
    table: Table, name: str | None, whole: str, ring: str, columns: dict[str, str]
) -> np.ndarray:
    rings = codes_of(table, ring)
    if name:
        found = distinguish(
            table,
            np.arange(len(rings)),
            rings,
            (name,),
            spare=_spare(table, ring),
            lifelong=[whole],
        )
        fish = _with_own_codes(table, name, found.fish)
        if found.clash.mean() < 0.02:
            return combined(fish, codes_of(table, whole))
    else:
        fish = np.zeros(len(rings), dtype=int)
    # The third fish of an age has the third row of each ring, if nothing else tells them apart.
    fish = combined(fish, codes_of(table, whole))
    for header in (columns["length"], columns.get("year")):
        if header and _turns(finer := combined(fish, codes_of(table, header)), rings).max() < (
            1.1 * _turns(fish, rings).max()
        ):
            fish = finer
    return _turns(fish, rings)


def _turns(group: np.ndarray, rings: np.ndarray) -> np.ndarray:
    return combined(group, pd.Series(rings).groupby([group, rings]).cumcount().to_numpy())


def _spare(table: Table, *others: str) -> list[str]:
    return [header for header in table.headers if header not in others][: _MOST_COLUMNS // 2]


def _with_own_codes(table: Table, name: str, fish: np.ndarray) -> np.ndarray:
    """Each row without an id is a fish of its own."""
    nameless = table.convert(name, _values.is_missing)
    return combined(np.where(nameless, -1 - np.arange(len(fish)), fish))


def _by_id(table: Table, name: str, age: str, length: str) -> np.ndarray | None:
    """The fish, unless the ids only start again with each haul or year."""
    fish = _with_own_codes(table, name, codes_of(table, name))
    if len(fish) - fish.max() < 4:
        return None
    if is_constant(table, length, fish):
        return combined(fish, codes_of(table, length))
    ages, lengths = rough_numbers(table, age), rough_numbers(table, length)
    rows = np.flatnonzero((ages >= 0) & (lengths > 0))
    steps = steps_within(fish[rows], ages[rows], np.arange(len(rows)))
    if len(steps) < 3 or np.mean(steps == 0) > 0.5:
        return None
    if max(np.mean(steps > 0), np.mean(steps < 0)) > 0.6:
        spare = _spare(table, age, length)
        fish[rows] = (
            len(fish) + distinguish(table, rows, ages[rows], (name,), spare=spare, lifelong=[]).fish
        )
        fish = _with_own_codes(table, name, fish)
    return fish if _is_series(fish[rows], ages[rows], lengths[rows]) else None


def _is_series(fish: np.ndarray, ages: np.ndarray, lengths: np.ndarray) -> bool:
    waits = steps_within(fish, ages, ages)
    if (
        len(waits) < 3
        or np.mean(waits == 0) > 0.05
        or np.mean(steps_within(fish, lengths, ages) < 0) > 0.25
    ):
        return False
    as_filed = steps_within(fish, ages, np.arange(len(ages)))
    in_order = max(np.mean(as_filed > 0), np.mean(as_filed < 0)) > 0.9
    return bool(in_order or np.mean(waits == np.median(waits)) > 0.9)


def _sort_columns(
    table: Table, fish: np.ndarray, columns: dict[str, str], rings: tuple[str, str] | None
) -> tuple[dict[str, str], dict[str, str]]:
    capture, series = ({"age": rings[0]}, {"age": rings[1]}) if rings else ({}, {})
    headers = list(table.headers[:_MOST_COLUMNS])
    for role in ("age", "length"):
        for header in dict.fromkeys([columns[role], *named(table, role, headers)]):
            if header not in (*capture.values(), *series.values()):
                (capture if is_constant(table, header, fish) else series).setdefault(role, header)
    unused = [h for h in headers if h not in (*capture.values(), *series.values())]
    if "age" in capture and "age" not in series:
        whole = rough_numbers(table, capture["age"])
        series |= _first("age", [h for h in unused if _are_rings(table, h, fish, whole)])
    if "age" in series and np.isnan(rough_numbers(table, series["age"])).all():
        del series["age"]
    if "age" in series and "length" in capture and "length" not in series:
        ages, caught = (rough_numbers(table, h) for h in (series["age"], capture["length"]))
        series |= _first("length", [h for h in unused if _grows_to(table, h, fish, ages, caught)])
    return capture, series


def _first(role: str, headers: list[str]) -> dict[str, str]:
    return {role: headers[0]} if headers else {}


def _are_rings(table: Table, header: str, fish: np.ndarray, whole: np.ndarray) -> bool:
    rings = rough_numbers(table, header)
    rows = rings >= 0
    steps = steps_within(fish[rows], rings[rows], rings[rows])
    return bool(len(steps) and np.mean(steps == 1) > 0.9 and np.mean(rings > whole + 1) < 0.02)


def _grows_to(
    table: Table, header: str, fish: np.ndarray, ages: np.ndarray, caught: np.ndarray
) -> bool:
    """Whether a column rises in each fish to about its length at capture, as no radius does."""
    values = rough_numbers(table, header)
    rows = (values > 0) & (ages >= 0) & (caught > 0)
    steps = steps_within(fish[rows], values[rows], ages[rows])
    if not len(steps) or np.mean(steps > 0) < 0.9:
        return False
    return bool(
        0.7 < pd.Series(values[rows] / caught[rows]).groupby(fish[rows]).max().median() < 1.1
    )
