"""Refuse text with too many cells or values, in far less time and memory than reading it takes.

Both checks err towards letting a file pass. The exact counts are made while it is read.
"""

import codecs
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from growthdash.tables import limits
from growthdash.tables._splitting import fingerprints

_BLOCK_BYTES = 1 << 19
# One different value in so many is kept. At the limit, the estimate's standard error is 0.2%.
_THINNING = 64


def check_cells(stream: BinaryIO, encoding: str, delimiter: str) -> None:
    """Count the ends of cells. The stream's position is kept."""
    cells = 0
    for _, ends in _blocks(stream, encoding, delimiter):
        cells += int(np.count_nonzero(ends))
        limits.check_count(cells, limits.MAX_CELLS, "cells")


def check_different_values(stream: BinaryIO, encoding: str, delimiter: str) -> None:
    """Estimate their number from a sample of their fingerprints. The stream's position is kept."""
    sample: set[int] = set()
    for raw, ends in _blocks(stream, encoding, delimiter):
        prints = fingerprints(raw, np.flatnonzero(ends))
        sample.update(np.unique(prints[prints < 2**64 // _THINNING]).tolist())
        at_least = int(_THINNING * (len(sample) - 5 * len(sample) ** 0.5))
        limits.check_count(at_least, limits.MAX_DISTINCT_VALUES, "different values")


def _blocks(stream: BinaryIO, encoding: str, delimiter: str) -> Iterator[tuple[bytes, np.ndarray]]:
    """Whole lines as UTF-8, and for each byte whether it ends a cell."""
    decoder, rest = codecs.getincrementaldecoder(encoding)("replace"), b""
    position = stream.tell()
    stream.seek(0)
    while block := stream.read(_BLOCK_BYTES):
        raw = rest + decoder.decode(block).encode(errors="replace")
        whole = max(raw.rfind(b"\n"), raw.rfind(b"\r")) + 1
        raw, rest = raw[:whole], raw[whole:]
        letters = np.frombuffer(raw, np.uint8)
        breaks = (letters == ord("\n")) | (letters == ord("\r"))
        ends = breaks | (letters == ord(delimiter))
        # A row of spaces is one delimiter, and CR LF is one line break.
        runs = ends if delimiter == " " else breaks
        ends[1:] &= ~(runs[1:] & runs[:-1])
        if b'"' in raw:
            ends &= ~np.logical_xor.accumulate(letters == ord('"'))
        yield raw, ends
    stream.seek(position)
