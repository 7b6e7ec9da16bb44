"""The columns that hold two readings of the same fish's age."""

import itertools
import re
from collections.abc import Collection

import numpy as np

from growthdash.tables import _values
from growthdash.tables._candidates import unexplained
from growthdash.tables._evidence import FEWEST_ROWS, Evidence
from growthdash.tables._units import AGE
from growthdash.tables._vocabulary import age_of_key_column, rank
from growthdash.tables._words import has_word, key, word_set, words
from growthdash.tables.table import Table

_MOST_CANDIDATES = 8
_READER = re.compile(r".*(read|ager|tester|lezer|leser|lecteur|lector|lasare).*|r\d|r[a-d]")
_STRUCTURE = re.compile(r"(oto|scale|spine|finray|fin|ray|opercl|cleithr|vertebra|section|whole).*")
_NO_READING = word_set(
    "id code quality confidence readability score date year radius weight length final consensus "
    "agreed resolved best"
)


def reading_columns(
    table: Table, taken: Collection[str] = (), *, one: str | None = None
) -> tuple[str, str] | None:
    """The likeliest two columns, in the file's order, apart from those `taken` for other roles.

    Their values must agree as readings do. With `one` of them given, it comes first.
    """
    evidence = Evidence(table)
    free = [h for h in table.headers if h not in (*taken, one) and not has_word(h, _NO_READING)]
    ranks = {header: place for header in free if (place := _rank(header)) is not None}
    if one or len(table.headers) <= 3:  # Readers are often known by their initials.
        ranks = dict.fromkeys(unexplained(table, free), 3) | ranks
    likely = sorted(ranks, key=ranks.__getitem__)[:_MOST_CANDIDATES]
    pairs = [(one, other) for other in likely] if one else list(itertools.combinations(likely, 2))
    pairs.sort(key=lambda pair: sum(ranks.get(header, 0) for header in pair))
    for first, second in pairs:
        if _agree(evidence, first, second, named=ranks[second] == 0):
            in_order = one or table.headers.index(first) < table.headers.index(second)
            return (first, second) if in_order else (second, first)
    return None


def read_ages(table: Table, header: str, decimal_mark: str | None = None) -> np.ndarray:
    """Each row's reading, NaN where there is none or where a code such as 99 stands for none."""
    texts, codes = table.distinct(header)
    ages = _values.numbers(_values.plain_ages(texts), header, decimal_mark, table.delimiter)
    coded = np.isin(ages, (99, 999, 9999))
    coded &= ages > 1.3 * np.nanmax(ages[~coded], initial=0)
    return np.where((ages >= 0) & ~coded, ages, np.nan)[codes]


def _rank(header: str) -> int | None:
    numbered = has_word(header, AGE) and (age_of_key_column(header) or len(words(header)[-1]) == 1)
    if _READER.fullmatch(key(header)) or numbered:
        return 0
    if _STRUCTURE.fullmatch(key(header)):
        return 1
    return 2 if rank(header, "age") is not None or has_word(header, AGE) else None


def _agree(evidence: Evidence, first: str, second: str, *, named: bool) -> bool:
    """Readings are close, and rise together. Unless they are `named` so, a copy is no reading."""
    a, b = evidence.numbers(first), evidence.numbers(second)
    both = (a >= 0) & (b >= 0)
    a, b = a[both], b[both]
    if both.sum() < 5 or not (named or (a != b).any()):
        return False
    # In an age-length key most cells are empty, and in back-calculations the age is a counter.
    close = np.abs(a - b) <= np.maximum(1, 0.25 * np.maximum(a, b))
    related = both.sum() < FEWEST_ROWS or evidence.correlation(first, second) > 0.6
    whole = np.mean((a % 1 == 0) & (b % 1 == 0)) > 0.5
    return bool(related and whole and np.mean(close) > 0.6 and np.mean(a == b) > 0.1)
