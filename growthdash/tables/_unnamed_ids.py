"""Find fish that have several rows where no header names their id."""

import re

import numpy as np

from growthdash.tables import _values
from growthdash.tables._evidence import codes_of, combined, rough_numbers
from growthdash.tables._fish_ids import differs_within, steps_within
from growthdash.tables._vocabulary import ROLES, SEX, rank
from growthdash.tables._words import key
from growthdash.tables.columns import strata
from growthdash.tables.table import Table

_FEWEST_FISH = 5
_MOST_COLUMNS = 20
_ROWS_TRIED = 20_000
# A table with one length for each age in each lake looks just like a series for each fish.
_GROUP = re.compile(
    r".*(lake|river|stream|site|station|location|locality|place|region|pond|reservoir|basin|"
    r"population|stock|cohort|class|group|tank|treatment|strain|family|country|study|source|author|"
    r"period|season|month|haul|weight|mass|wgt).*|pop|loc|wt?(g|kg)?"
)


def find_unnamed(table: Table, columns: dict[str, str]) -> tuple[str | None, np.ndarray] | None:
    """The column of ids, if there is one, and each row's fish. Only a clear pattern counts."""
    if "count" in columns or len(table.cells) < 2 * _FEWEST_FISH:
        return None
    head = np.arange(min(len(table.cells), _ROWS_TRIED))
    ages, lengths = (rough_numbers(table, columns[role], head) for role in ("age", "length"))
    others = [header for header in table.headers[:_MOST_COLUMNS] if header not in columns.values()]
    groups = [header for header in others if _names_groups(table, header)]
    for header in (header for header in others if header not in groups):
        if (
            not _FEWEST_FISH
            <= len(table.cells[header].array.categories)
            <= len(table.cells) / 2 + 1
        ):
            continue
        fish = _filled_down(table, header)
        if _each_grows(fish[head], ages, lengths) or _read_again(fish[head], lengths):
            return header, fish

    # Without ids, a fish ends where the age starts again. So would a group in a table of means.
    if len(head) < len(table.cells):
        return None
    fish = np.cumsum(np.r_[0, np.diff(ages) <= 0])
    labels = [codes_of(table, header) for header in (*groups, *columns.values())]
    lasting = [codes for codes in labels if not differs_within(fish, codes).any()]
    explained = bool(lasting) and combined(*lasting).max() >= 0.9 * fish.max()
    varied = len(np.unique(np.bincount(fish))) >= 3
    return (None, fish) if varied and not explained and _each_grows(fish, ages, lengths) else None


def _names_groups(table: Table, header: str) -> bool:
    return (
        key(header) in SEX
        or _GROUP.fullmatch(key(header)) is not None
        or any(rank(header, role) is not None for role in ROLES)
        or header in strata(table).values()
    )


def _filled_down(table: Table, header: str) -> np.ndarray:
    """An id is often written on the first row of its fish alone."""
    written = ~table.convert(header, _values.is_missing)
    last = np.maximum.accumulate(np.where(written, np.arange(len(written)), 0))
    return combined(codes_of(table, header)[last])


def _each_grows(fish: np.ndarray, ages: np.ndarray, lengths: np.ndarray) -> bool:
    """Whether the fish start at one age, go on in equal steps, and hardly ever shrink."""
    known = (ages >= 0) & (lengths > 0)
    fish, ages, lengths = fish[known], ages[known], lengths[known]
    waits, gains = (steps_within(fish, values, ages) for values in (ages, lengths))
    if len(waits) < 3 * _FEWEST_FISH or (usual := np.median(waits)) == 0:
        return False
    number = len(np.unique(fish))
    return bool(
        number >= _FEWEST_FISH
        and np.mean(np.isclose(waits, usual)) > 0.9
        and np.mean(gains <= 0) < 0.03
        and len(np.unique(fish[ages <= ages.min() + usual / 2])) > 0.8 * number
    )


def _read_again(fish: np.ndarray, lengths: np.ndarray) -> bool:
    """Whether the fish have one length each, and equally many rows: one for each reader, say."""
    rows = np.bincount(fish)
    rows = rows[rows > 0]
    usual = np.median(rows)
    return bool(
        len(rows) >= 2 * _FEWEST_FISH
        and 2 <= usual <= 6
        and np.mean(rows == usual) > 0.9
        and not differs_within(fish, combined(lengths)).any()
        # A code for the length class has a length of its own for each value; fish share some.
        and len(np.unique(np.diff(np.unique(lengths)).round(6))) > 2
    )
