"""Split plain lines into cells with array operations, making one string per different cell."""

import re

import numpy as np
from pandas.util import hash_array

from growthdash.tables._grid import Grid, factorize

_WORD = 8  # bytes
_FIRST_BYTES = np.array([256**n - 1 for n in range(_WORD + 1)], dtype=np.uint64)
_LONGEST_CELL = 256  # bytes; each word of the longest cell takes a pass
_QUOTED = re.compile(r' *"([^"]*)"')


def split_lines(lines: str, delimiter: str) -> Grid | None:
    """Whole lines as `csv.reader` reads them, but for leading spaces. None if it takes that reader.

    That is so for spaces as the delimiter, for very long cells, and for quotation marks that do
    more than enclose one cell.
    """
    if delimiter == " " or "\0" in lines:
        return None
    raw = lines.encode(errors="surrogatepass")
    if not raw.endswith((b"\n", b"\r")):
        raw += b"\n"
    raw += bytes(_WORD)
    first, lengths, row_ends = _bounds(np.frombuffer(raw, np.uint8), delimiter)
    if lengths.max() > _LONGEST_CELL:
        return None
    codes, examples = _number_cells(raw, first, lengths)
    texts = [
        raw[start : start + length].decode(errors="surrogatepass")
        for start, length in zip(first[examples].tolist(), lengths[examples].tolist(), strict=True)
    ]
    for place in [place for place, text in enumerate(texts) if '"' in text]:
        if not (quoted := _QUOTED.fullmatch(texts[place])):
            return None
        texts[place] = quoted[1]
    return Grid(np.array(texts, dtype=object), codes, np.r_[0, row_ends])


def fingerprints(raw: bytes, ends: np.ndarray) -> np.ndarray:
    """An evenly spread 64-bit number for each cell, the same for the same bytes."""
    words = _words(raw + bytes(_WORD))
    first = np.r_[0, ends + 1][:-1]
    prints, longer = np.ones(ends.size, np.uint64), np.arange(ends.size)
    for done in range(0, _LONGEST_CELL, _WORD):
        starts = first[longer] + done
        left = ends[longer] - starts
        word = words[starts] & _FIRST_BYTES.take(left, mode="clip")
        prints[longer] = hash_array(prints[longer] ^ word)
        if not (longer := longer[left > _WORD]).size:
            break
    return prints


def _words(raw: bytes) -> np.ndarray:
    """The word that starts at each byte."""
    return np.ndarray(len(raw) - _WORD + 1, "<u8", raw, strides=(1,))


def _bounds(letters: np.ndarray, delimiter: str) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each cell's first byte and length, and the number of cells up to the end of each row."""
    returns, feeds = letters == ord("\r"), letters == ord("\n")
    both = returns[:-1] & feeds[1:]
    feeds[1:] &= ~both
    ends = np.flatnonzero((letters == ord(delimiter)) | returns | feeds)
    last_cells = np.flatnonzero(letters[ends] != ord(delimiter))
    first = np.r_[0, ends + 1]
    first[last_cells + 1] += both[ends[last_cells]]
    return first[:-1], ends - first[:-1], last_cells + 1


def _number_cells(
    raw: bytes, first: np.ndarray, lengths: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The same code for the same bytes, and a cell with each code.

    Cells are compared as 64-bit words, one word after the other, so no two can be confused.
    """
    words = _words(raw)

    def word(starts: np.ndarray, left: np.ndarray) -> np.ndarray:
        return words[starts] & _FIRST_BYTES.take(left, mode="clip")

    codes, beginnings = factorize(word(first, lengths))
    longer, done, known = np.flatnonzero(lengths > _WORD), _WORD, beginnings.size
    while longer.size:
        left = lengths[longer] - done
        endings, kinds = factorize(word(first[longer] + done, left))
        extended, added = factorize(codes[longer] * kinds.size + endings)
        codes[longer] = known + extended
        longer, done, known = longer[left > _WORD], done + _WORD, known + added.size
    examples = np.full(known, -1)
    examples[codes] = np.arange(codes.size)
    used = examples >= 0
    return (np.cumsum(used) - 1)[codes], examples[used]
