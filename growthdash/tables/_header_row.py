"""Tell a table's header from its titles and from its data."""

import numpy as np

from growthdash.tables._values import is_missing, is_number
from growthdash.tables._vocabulary import key_columns, names_age_and_length, rank

_ROWS_COMPARED = 20


def find_header(rows: list[list[str]]) -> tuple[int, bool]:
    """Where the table starts among its first rows, and whether that row is a header."""
    filled = [sum(map(bool, row)) for row in rows]
    numeric = [sum(map(is_number, row)) for row in rows]
    # "NA" is what a row of data has, and a header has not.
    gaps = [sum(bool(cell) and is_missing(cell) for cell in row) for row in rows]
    named = [i for i, row in enumerate(rows) if names_age_and_length(row) and not _is_data(rows, i)]
    # A title can mention age and length too, but no numbers follow it before the header does.
    for place, i in enumerate(named):
        following = named[place + 1] if place + 1 < len(named) else len(rows)
        if any(numeric[i + 1 : following]) and 2 * filled[i] >= np.median(filled[i:]):
            return i, True
    usual = np.median(filled)
    full = [i for i, count in enumerate(filled) if count >= 0.6 * usual]
    data = next((i for i in full if numeric[i] and filled[i] >= usual), None)
    if data is None:
        return full[0], True
    if wordy := [i for i in full if i < data and not numeric[i] and not _is_repeated(rows, i)]:
        return max(wordy, key=lambda i: (filled[i] - gaps[i], i)), True
    top = full[0]
    values = [count + gap for count, gap in zip(numeric, gaps, strict=True)]
    return top, values[top] < min(values[top + 1 : top + 6], default=0) and not _is_repeated(
        rows, top
    )


def _is_data(rows: list[list[str]], place: int) -> bool:
    """Whether "FL" or "Length sample" is a value here: a header has numbers under it."""
    row = rows[place]
    if not key_columns(row) and not any(map(is_number, row)) and not _is_repeated(rows, place):
        return False
    for position, cell in enumerate(row):
        if rank(cell, "length") is not None:
            below = [text for text in _below(rows, place, position) if not is_missing(text)]
            if 2 * sum(any(map(str.isdigit, text)) and text != cell for text in below) > len(below):
                return False
    return True


def _is_repeated(rows: list[list[str]], place: int) -> bool:
    """Whether most of a row's words come again in rows with numbers, as values do."""
    data = [row for row in rows[place + 1 : place + _ROWS_COMPARED] if any(map(is_number, row))]
    again = [
        any(row[position : position + 1] == [cell] for row in data)
        for position, cell in enumerate(rows[place])
        if not is_missing(cell) and not is_number(cell)
    ]
    return 2 * sum(again) > len(again)


def _below(rows: list[list[str]], place: int, position: int) -> list[str]:
    return [
        row[position] for row in rows[place + 1 : place + _ROWS_COMPARED] if len(row) > position
    ]
