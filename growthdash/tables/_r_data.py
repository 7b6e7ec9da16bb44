"""Read the data frames in R's .rda, .RData and .rds files.

The `rdata` library only decodes what is stored. Functions and other code in a file are passed over.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import limits
from growthdash.tables._grid import build_grid
from growthdash.tables._layout import find_table
from growthdash.tables._sheets import choose_sheet
from growthdash.tables.table import Table

R_MARKS = (
    *(b"RD%c%c" % (form, version) for form in b"XAB" for version in b"23"),
    *(b"X\n\0\0\0", b"B\n\2\0\0\0", b"B\n\3\0\0\0", b"A\n2\n", b"A\n3\n"),
)
# Each text in the file becomes an object of several hundred bytes.
_MOST_BYTES = 100_000_000
_MOST_TABLES = 200
_DEEPEST = 3
_VECTORS = ("LGL", "INT", "REAL", "STR")
_SECONDS = {"Date": 86_400, "POSIXct": 1}

Columns = list[tuple[str, Any]]


def read_r_data(
    path: Path, name: str, *, sheet: str | None, progress: Callable[[float], None]
) -> Table:
    """The data frame asked for, or else the longest one with ages and lengths."""
    limits.check_size(path.stat().st_size, _MOST_BYTES, "The unpacked R file")
    frames: dict[str, Columns] = {}
    for title, columns in _decoded(name, lambda: list(_frames(_parse(path), "data", 0))):
        frames.setdefault(title, columns)
    if not frames:
        raise InputError(f"“{name}” holds no data frame. Save one in R, or write it as CSV.")

    def read(title: str) -> Table:
        rows = _decoded(name, partial(_rows, frames[title]))
        return replace(find_table(build_grid(rows), name, header_row=1), header_row=None)

    titles = tuple(frames)[:_MOST_TABLES]
    return choose_sheet(titles, read, name, sheet=sheet, progress=progress, noun="data frame")


def _decoded(name: str, decode: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            return decode()
    except InputError:
        raise
    except Exception as error:  # The library has no error of its own for a damaged file.
        raise InputError(
            f"“{name}” cannot be read as an R file: it is damaged, or holds objects that are not "
            "tables. In R, save the data frame alone with saveRDS, or write it as CSV."
        ) from error


def _parse(path: Path) -> Any:
    from rdata.parser import DEFAULT_ALTREP_MAP, parse_data  # It takes half a second to import.

    expanded = 0

    def sequence(expand: Callable[[Any], Any], state: Any) -> Any:
        """R stores 1:n as three numbers, however large n is."""
        nonlocal expanded
        expanded += abs(int(state.value[0]))
        limits.check_count(expanded, limits.MAX_ROWS, "rows")
        return expand(state)

    constructors = {
        kind: partial(sequence, expand) if kind.startswith(b"compact") else expand
        for kind, expand in DEFAULT_ALTREP_MAP.items()
    }
    return parse_data(path.read_bytes(), altrep_constructor_dict=constructors).object


def _pairs(node: Any) -> Iterator[tuple[str, Any]]:
    """The names and values in one of R's linked lists."""
    while node is not None and node.info.type.name == "LIST":
        tag = node.tag.referenced_object or node.tag
        value, node = node.value
        yield _string(tag.value), value


def _string(node: Any) -> str:
    if node.value is None:
        return "NA"
    try:
        return node.value.decode()
    except UnicodeDecodeError:
        return node.value.decode("cp1252", errors="replace")


def _strings(node: Any) -> list[str]:
    return (
        list(map(_string, node.value)) if node is not None and node.info.type.name == "STR" else []
    )


def _frames(node: Any, title: str, depth: int) -> Iterator[tuple[str, Columns]]:
    """Data frames, lists of equally long vectors and matrices, also from inside lists."""
    kind = node.info.type.name
    attributes = dict(_pairs(node.attributes))
    if kind == "LIST" and depth == 0:
        for own, value in _pairs(node):
            yield from _frames(value, own, 1)
    elif kind == "VEC":
        names = _strings(attributes.get("names")) or [str(i + 1) for i in range(len(node.value))]
        members = list(zip(names, node.value, strict=True))
        vectors = [(own, member) for own, member in members if member.info.type.name in _VECTORS]
        sizes = [len(member.value) for _, member in vectors]
        usual = max(sizes, key=lambda size: (sizes.count(size), size), default=0)
        is_frame = "data.frame" in _strings(attributes.get("class"))
        if usual and (is_frame or (usual > 2 and sizes.count(usual) > 1 and "names" in attributes)):
            yield title, [pair for pair in vectors if len(pair[1].value) == usual]
        if not is_frame and depth < _DEEPEST:
            for own, member in members:
                yield from _frames(member, f"{title}${own}", depth + 1)
    elif kind in _VECTORS and len(getattr(attributes.get("dimnames"), "value", ())) == 2:
        names = _strings(attributes["dimnames"].value[1])
        cells = np.array(_cells(node), dtype=object)
        if names:
            yield title, list(zip(names, np.split(cells, len(names)), strict=True))


def _rows(columns: Columns) -> list[Any]:
    limits.check_count(len(columns), limits.MAX_COLUMNS, "columns")
    cells = [c.tolist() if isinstance(c, np.ndarray) else _cells(c) for _, c in columns]
    return [[name for name, _ in columns], *zip(*cells, strict=True)]


def _cells(vector: Any) -> list[str]:
    """A vector as R would print it: factors by their levels, and dates as dates."""
    if vector.info.type.name == "STR":
        return _strings(vector)
    attributes = dict(_pairs(vector.attributes))
    classes, levels = (_strings(attributes.get(name)) for name in ("class", "levels"))
    seconds = next((_SECONDS[name] for name in classes if name in _SECONDS), None)
    values: Any = np.ma.asarray(vector.value)
    if "integer64" in classes:
        values = np.ma.masked_equal(values.data.view(np.int64), np.iinfo(np.int64).min)

    def text(value: float) -> str:
        if not math.isfinite(value):
            return "NA"
        if levels:
            return levels[int(value) - 1]
        if seconds:
            moment = datetime(1970, 1, 1) + timedelta(seconds=value * seconds)
            return str(moment.replace(microsecond=0)).removesuffix(" 00:00:00")
        return str(bool(value)).upper() if vector.info.type.name == "LGL" else f"{value:.15g}"

    different, codes = np.unique(values.astype(float).filled(np.nan), return_inverse=True)
    return np.array(list(map(text, different.tolist())), dtype=object)[codes].tolist()
