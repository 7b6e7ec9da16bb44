"""Tell a column that numbers the fish from one that counts them."""

import numpy as np

from growthdash.tables._evidence import Evidence, codes_of, combined, is_whole, rough_numbers
from growthdash.tables._spreads import says_means
from growthdash.tables._vocabulary import id_rank, rank
from growthdash.tables._words import key
from growthdash.tables.table import Table


def numbers_the_fish(evidence: Evidence, header: str, columns: dict[str, str]) -> bool:
    """Whether a column headed "N" or "Number" holds serial numbers, in any order."""
    table = evidence.table
    if len(table.cells) < 5 or len(table.cells[header].array.categories) < 3:
        return False
    sample = evidence.known(header)
    # Most counts are 1 or 2, and are known as counts without a look at every row.
    if not is_whole(sample) or (len(sample) > 20 and np.mean(sample <= 2) > 0.5):
        return False
    values = rough_numbers(table, header)
    steps = np.diff(values)
    consecutive = np.array_equal(np.sort(values), np.nanmin(values) + np.arange(len(values)))
    if consecutive or (len(values) >= 20 and (steps > 0).all()) or np.mean(steps == 1) > 0.7:
        return True
    if "age" in columns and len(sample) >= 12:
        # The count of an otolith's rings.
        ratios = evidence.ratios(header, columns["age"])
        if len(ratios) >= 12 and np.mean(ratios == 1) > 0.7:
            return True
    either_way = key(header) in ("n", "nofish", "nfish") or rank(header, "count") == 1
    if not (either_way and {"age", "length"} <= set(columns)) or says_means(
        table, columns["length"]
    ):
        return False
    ages = len(np.unique(np.floor(evidence.known(columns["age"]))))
    if len(sample) < 12 or len(values) < 2 * min(ages, 10):
        return False
    # Counts crowd at the low end; serial numbers are spread evenly, or lie far from zero.
    low, middle, high = np.quantile(sample, (0.1, 0.5, 0.9))
    even = middle - low > 0.25 * (high - low) or low > 0.5 * high
    if len(np.unique(values)) > 0.95 * len(values):
        return bool(even or low >= 1000)
    if even and middle > 5 and _names_each_row(table):
        return True
    # Rows that agree in all else would have been added up, had they been counts.
    rest = combined(*(codes_of(table, other) for other in table.headers if other != header))
    return bool(even and middle > 5 and rest.max() < 0.9 * len(rest))


def looks_unlike_counts(evidence: Evidence, header: str, columns: dict[str, str]) -> bool:
    """Whether many rows have evenly spread values, where counts would crowd at the low end."""
    sample = evidence.known(header)
    if len(sample) < 30 or not is_whole(sample) or says_means(evidence.table, columns["length"]):
        return False
    if len(np.unique(evidence.known(columns["length"]))) < 0.4 * len(sample):
        return False  # Fish are counted in classes of length, which come again at each age.
    low, middle, high = np.quantile(sample, (0.1, 0.5, 0.9))
    return bool(key(header) == "n" and middle > 5 and middle - low > 0.35 * (high - low))


def _names_each_row(table: Table) -> bool:
    """Whether a column gives every row a fish of its own."""
    return any(
        id_rank(header) == 0 and len(table.cells[header].array.categories) == len(table.cells)
        for header in table.headers
        if key(header) != "id"
    )
