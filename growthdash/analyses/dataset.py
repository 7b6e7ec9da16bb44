"""Which fish to analyse: a file, and the choices that turn it into ages and lengths."""

import functools
import math
import re
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.runtime import settings, uploads
from growthdash.tables.choices import Choices
from growthdash.tables.cpue import WEIGHTINGS, Cpue, read_cpue, weigh_by_cpue
from growthdash.tables.fish import Fish, tidy_fish
from growthdash.tables.reading import read_table
from growthdash.tables.table import Table

EXAMPLES = {
    "simulated_survey": "Yearly survey (simulated)",
    "simulated_sample": "Small sample (simulated)",
    "simulated_stocks": "Six species in six areas (simulated)",
}
CPUE_EXAMPLES = {"simulated_stocks_cpue": "Catch of six species (simulated)"}
COLUMN_KEYS = ("age_column", "length_column", "year_column", "count_column", "weight_column")
# A URL cannot carry the empty text that `Choices` has for this.
NO_COLUMN = "none"

_DEFAULT_SOURCE = "simulated_survey"
_SHIPPED = EXAMPLES | CPUE_EXAMPLES
_FILE_KEYS = ("sheet", "encoding", "cpue", "weighting")
_ANSWER_KEYS = ("unit", "convert_to", "tenfold", "plus_group", "decimal_mark")
_SPAN_KEYS = ("ages", "years")
QUERY_KEYS = (
    *("data", "where", "group_column", "class_position"),
    *(_FILE_KEYS + COLUMN_KEYS + _ANSWER_KEYS + _SPAN_KEYS),
)
_SPAN = re.compile(r"\s*(\d+(?:\.\d+)?)?\s*(?:([-–:])\s*(\d+(?:\.\d+)?)?)?\s*")

_progress: dict[str, float] = {}


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """`source` and `cpue` are each an example's name, an upload's id or an absolute path.

    With a `cpue` file the fish get sampling weights, by `weighting` or else the first of
    `WEIGHTINGS`.
    """

    source: str = _DEFAULT_SOURCE
    sheet: str | None = None
    encoding: str | None = None
    choices: Choices = field(default_factory=Choices)
    cpue: str | None = None
    weighting: str | None = None

    def __post_init__(self) -> None:
        if self.weighting not in (None, *WEIGHTINGS):
            raise InputError(f"“{self.weighting}” is no weighting: use {' or '.join(WEIGHTINGS)}.")
        if self.weighting and not self.cpue:
            raise InputError("A weighting needs a file of catch per unit effort (CPUE).")

    @property
    def name(self) -> str:
        """What to call the data. This is the user's text."""
        return source_name(self.source)

    @classmethod
    def from_query(cls, query: Mapping[str, Sequence[str]], *, paths: bool = False) -> "Dataset":
        """Read a URL's values, ignoring other keys. Only the command line may allow `paths`."""
        last = {key: str(query[key][-1]) for key in QUERY_KEYS if query.get(key)}
        for source in (last[key] for key in ("data", "cpue") if key in last):
            if not (paths or source in _SHIPPED or uploads.is_upload_id(source)):
                raise InputError(f"“{source}” is neither an example nor an uploaded file.")
        position = last.get("class_position", "middle")
        if position not in ("middle", "lower"):
            raise InputError(f"“{position}” is no class_position: use middle or lower.")
        chosen: dict[str, Any] = {key: last.get(key) for key in _ANSWER_KEYS}
        chosen |= {key: parse_header(last[key]) for key in COLUMN_KEYS if key in last}
        chosen |= {key: _span(key, last[key]) for key in _SPAN_KEYS if key in last}
        if "group_column" in last:
            chosen["group_columns"] = tuple(filter(parse_header, query["group_column"]))
        where = tuple(map(parse_condition, query.get("where") or ()))
        return cls(
            source=last.get("data", _DEFAULT_SOURCE),
            choices=Choices(where=where, mid_class=position == "middle", **chosen),
            **{key: last.get(key) for key in _FILE_KEYS},
        )

    def to_query(self) -> dict[str, list[str]]:
        """The values for a URL, without those that are defaults."""
        choices = self.choices
        single = {"data": None if self.source == _DEFAULT_SOURCE else self.source}
        single |= {key: getattr(self, key) for key in _FILE_KEYS}
        single |= {key: getattr(choices, key) for key in COLUMN_KEYS + _ANSWER_KEYS}
        single |= {key: span_text(*span) for key in _SPAN_KEYS if (span := getattr(choices, key))}
        single["class_position"] = None if choices.mid_class else "lower"
        query = {key: [value or NO_COLUMN] for key, value in single.items() if value is not None}
        if choices.where:
            query["where"] = [condition_text(*pair) for pair in choices.where]
        if choices.group_columns is not None:
            query["group_column"] = list(choices.group_columns) or [NO_COLUMN]
        return query

    def arguments(self) -> list[str]:
        """The command-line words for the same fish, in the folder that has the user's files."""
        query = self.to_query()
        query.pop("data", None)
        if self.cpue:
            query["cpue"] = [file_argument(self.cpue)]
        words = [file_argument(self.source)]
        for key, values in query.items():
            for value in values:
                words += [f"{flag(key)}={value}"] if value.startswith("-") else [flag(key), value]
        return words


def span_text(low: float, high: float) -> str:
    """A range as `1-10`; an infinite end is left blank."""
    return "-".join(f"{end:.10g}" if math.isfinite(end) else "" for end in (low, high))


def condition_text(header: str, value: str) -> str:
    """A filter as `COLUMN=VALUE`. A header such as "Sex (1=male)" is found without its sign."""
    return f"{header.replace('=', ' ')}={value}"


def source_name(source: str) -> str:
    """The title of an example, or the name of a file."""
    return _locate(source)[1]


def file_argument(source: str) -> str:
    """A source as a word of the command line."""
    name = uploads.find(source).name if uploads.is_upload_id(source) else source
    return f"./{name}" if name.startswith("-") else name


def load(dataset: Dataset) -> Fish:
    """The usable fish. The last few results are kept in memory and shared: do not change them."""
    table = load_table(dataset)
    cpue = _table(dataset.cpue, None, None) if dataset.cpue else None
    with _lock(dataset.source):
        return _fish(table, dataset.choices, cpue, dataset.weighting or next(iter(WEIGHTINGS)))


def load_table(dataset: Dataset) -> Table:
    """The table as the file has it."""
    return _table(dataset.source, dataset.sheet, dataset.encoding)


def load_cpue(source: str, *, by_rectangle: bool, columns: tuple[tuple[str, str], ...]) -> Cpue:
    """A CPUE file as `read_cpue` gives it. The last one is kept in memory: do not change it."""
    table = _table(source, None, None)
    with _lock(source):
        return _cpue(table, by_rectangle, columns)


def reading_progress(source: str) -> float | None:
    """The fraction done of a file that this process is reading now."""
    return _progress.get(source)


def discard(upload_id: str) -> None:
    """Delete an upload from the disk and from memory."""
    uploads.delete(upload_id)
    _read.cache_clear()
    _cpue.cache_clear()
    _fish.cache_clear()


def parse_header(text: str) -> str:
    """A header from a URL, where `NO_COLUMN` stands for the empty one."""
    return "" if text == NO_COLUMN else text


def _span(key: str, text: str) -> tuple[float, float]:
    match = _SPAN.fullmatch(text)
    if not match or not (match[1] or match[3]):
        example = "1-10" if key == "ages" else "1990-2019"
        raise InputError(f"Give the {key} as a range such as {example}, not “{text}”.")
    low, dash, high = match.groups()
    return float(low or "-inf"), float((high or "inf") if dash else low)


def parse_condition(text: str) -> tuple[str, str]:
    """The inverse of `condition_text`."""
    header, sign, value = text.partition("=")
    if not sign or not header.strip():
        raise InputError(f"Give a filter as COLUMN=VALUE, not “{text}”.")
    return header.strip(), value.strip()


def _locate(source: str) -> tuple[Path, str]:
    if source in _SHIPPED:
        return settings.DATA / "examples" / f"{source}.csv", _SHIPPED[source]
    if Path(source).is_absolute():
        return Path(source), Path(source).name
    upload = uploads.find(source)
    return upload.path, upload.name


@functools.lru_cache(maxsize=64)
def _lock(source: str) -> threading.Lock:
    """Callbacks that want one file at the same time wait for a single reading of it."""
    return threading.Lock()


def _table(source: str, sheet: str | None, encoding: str | None) -> Table:
    path, name = _locate(source)
    # An upload never changes, but a file on the user's disk can.
    changed = path.stat().st_mtime_ns if str(path) == source and path.is_file() else 0
    with _lock(source):
        return _read(source, path, name, sheet, encoding, changed)


@functools.lru_cache(maxsize=3)
def _read(
    source: str, path: Path, name: str, sheet: str | None, encoding: str | None, changed: int
) -> Table:
    report = functools.partial(_progress.__setitem__, source)
    try:
        return read_table(path, name=name, sheet=sheet, encoding=encoding, progress=report)
    finally:
        _progress.pop(source, None)


@functools.lru_cache(maxsize=2)
def _fish(table: Table, choices: Choices, cpue: Table | None, weighting: str) -> Fish:
    if cpue is None:
        return tidy_fish(table, choices)
    return weigh_by_cpue(table, choices, _cpue(cpue), weighting)


@functools.lru_cache(maxsize=1)
def _cpue(table: Table, by_rectangle: bool = True, columns: tuple = ()) -> Cpue:
    return read_cpue(table, by_rectangle=by_rectangle, columns=columns)
