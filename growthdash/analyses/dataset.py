"""Which fish to analyse: a file, and the choices that turn it into ages and lengths."""

import functools
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path

from growthdash.analyses._request import Request, arguments, options
from growthdash.analyses._source import Source
from growthdash.core._options import Size, choice, declare
from growthdash.errors import InputError
from growthdash.runtime import settings, uploads
from growthdash.tables import _options as table_options
from growthdash.tables._partial_fish import partial_fish
from growthdash.tables._raising import RAISE_TO_SAMPLE, picked_by_length, raise_to_sample
from growthdash.tables._tag_columns import tag_columns
from growthdash.tables._tags import Tags, tidy_tags
from growthdash.tables.choices import Choices
from growthdash.tables.cpue import WEIGHTINGS, Cpue, read_cpue, weigh_by_cpue
from growthdash.tables.fish import Fish, tidy_fish
from growthdash.tables.reading import read_table
from growthdash.tables.table import Table

EXAMPLES = {
    "simulated_survey": "Yearly survey (simulated)",
    "simulated_sample": "Small sample (simulated)",
    "simulated_stocks": "Six species in six areas (simulated)",
    "simulated_biology": "Maturity and weight (simulated)",
}
CPUE_EXAMPLES = {"simulated_stocks_cpue": "Catch of six species (simulated)"}
DRIVER_EXAMPLES = {"simulated_drivers": "Biomass and temperature (simulated)"}
# Only the growth page can use these.
_RECAPTURE_EXAMPLES = {
    "simulated_repeats": "Fish measured through the seasons (simulated)",
    "simulated_tags": "Tag returns (simulated)",
}

_SHIPPED = EXAMPLES | _RECAPTURE_EXAMPLES | CPUE_EXAMPLES | DRIVER_EXAMPLES
_WEIGHTS = "sampling weights"
_WEIGHTINGS = WEIGHTINGS | {
    RAISE_TO_SAMPLE: "Raise to the sample (fish measured ÷ fish aged at length)"
}

_progress: dict[str, float] = {}


@dataclass(frozen=True, kw_only=True)
class Dataset(Request):
    """`source` and `cpue` are each an example's name, an upload's id or a path.

    With a `cpue` file the fish get sampling weights, by `weighting` or else the first of
    `WEIGHTINGS`. Raising to the sample needs no such file.
    """

    source: str = declare(
        Source(
            key="data",
            label="Data",
            meaning=f"A table of fish, or an example: {', '.join(EXAMPLES)}.",
            examples=_SHIPPED,
        ),
        "simulated_survey",
    )
    sheet: str | None = table_options.sheet()
    encoding: str | None = table_options.encoding()
    header_row: int | None = table_options.header_row()
    cpue: str | None = declare(
        Source(
            label="CPUE",
            meaning="A table of catch per unit effort at length.",
            examples=_SHIPPED,
            section=_WEIGHTS,
        )
    )
    weighting: str | None = choice(
        "Weighting",
        _WEIGHTINGS,
        "The first two need a CPUE file, with which the first is the default. The last uses the "
        "file's own unaged fish or HL records.",
        default=None,
        refusal="“{value}” is no weighting: use {allowed}.",
        section=_WEIGHTS,
    )
    class_width: float | None = declare(
        Size(
            label="Width of a length class",
            meaning="For raising to the sample: the classes from which fish were taken for ageing.",
            example="10",
            section=_WEIGHTS,
        )
    )
    choices: Choices = field(default_factory=Choices)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.weighting in WEIGHTINGS and not self.cpue:
            raise InputError(
                f"The weighting {self.weighting} needs a file of catch per unit effort (CPUE). "
                f"With unaged fish or HL records in the data, use {RAISE_TO_SAMPLE}."
            )

    @property
    def name(self) -> str:
        """What to call the data. This is the user's text."""
        return source_name(self.source)

    def arguments(self) -> list[str]:
        """The command-line words for the same fish, in the folder that has the user's files."""
        return arguments(self)


QUERY_KEYS = tuple(options(Dataset))
COLUMN_KEYS = tuple(k for k, each in options(Dataset).items() if type(each) is table_options.Column)


def source_name(source: str) -> str:
    """The title of an example, or the name of a file."""
    return _locate(source)[1]


def load(dataset: Dataset) -> Fish:
    """The usable fish. The last few results are kept in memory and shared: do not change them."""
    table = load_table(dataset)
    weighting = dataset.weighting or (next(iter(WEIGHTINGS)) if dataset.cpue else None)
    cpue = _table(dataset.cpue) if dataset.cpue and weighting in WEIGHTINGS else None
    with _lock(dataset.source):
        return _fish(table, dataset.choices, cpue, weighting, dataset.class_width)


def load_partial(dataset: Dataset) -> Fish | None:
    """As `load`, for a file that lacks ages or lengths. None if it has both."""
    table = load_table(dataset)
    with _lock(dataset.source):
        fish = _partial(table, dataset.choices)
    if fish and (dataset.weighting or dataset.cpue):
        raise InputError("A weighting needs fish with both an age and a length.")
    return fish


def load_records(dataset: Dataset) -> Fish:
    """`load`, for an analysis that can also take tag returns. Those come as `Tags`."""
    table = load_table(dataset)
    with _lock(dataset.source):
        tags = _tags(table, dataset.choices)
    if tags and (dataset.cpue or dataset.weighting):
        raise InputError("Tag returns cannot be raised to a catch. Use a column of weights.")
    return tags or load(dataset)


def load_table(dataset: Dataset) -> Table:
    """The table as the file has it."""
    return _table(dataset.source, dataset.sheet, dataset.encoding, dataset.header_row)


def load_cpue(source: str, *, by_rectangle: bool, columns: tuple[tuple[str, str], ...]) -> Cpue:
    """A CPUE file as `read_cpue` gives it. The last one is kept in memory: do not change it."""
    table = _table(source)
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
    _tags.cache_clear()
    _partial.cache_clear()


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


def _table(
    source: str,
    sheet: str | None = None,
    encoding: str | None = None,
    header_row: int | None = None,
) -> Table:
    path, name = _locate(source)
    # An upload never changes, but a file on the user's disk can.
    changed = path.stat().st_mtime_ns if str(path) == source and path.is_file() else 0
    with _lock(source):
        return _read(source, path, name, sheet, encoding, header_row, changed)


@functools.lru_cache(maxsize=3)
def _read(
    source: str,
    path: Path,
    name: str,
    sheet: str | None,
    encoding: str | None,
    header_row: int | None,
    changed: int,
) -> Table:
    report = functools.partial(_progress.__setitem__, source)
    try:
        return read_table(
            path, name=name, sheet=sheet, encoding=encoding, header_row=header_row, progress=report
        )
    finally:
        _progress.pop(source, None)


@functools.lru_cache(maxsize=2)
def _fish(
    table: Table, choices: Choices, cpue: Table | None, weighting: str | None, width: float | None
) -> Fish:
    if cpue is not None and weighting:
        fish = weigh_by_cpue(table, choices, _cpue(cpue), weighting)
    else:
        fish = tidy_fish(table, choices)
    if weighting == RAISE_TO_SAMPLE:
        fish = raise_to_sample(table, choices, fish, width)
    elif width:
        unused = "The width of a length class is only used in raising to the sample."
        fish = replace(fish, warnings=(*fish.warnings, unused))
    return replace(fish, picked_by_length=picked_by_length(table, choices, fish))


_partial = functools.lru_cache(maxsize=2)(partial_fish)


@functools.lru_cache(maxsize=2)
def _tags(table: Table, choices: Choices) -> Tags | None:
    columns = tag_columns(table, choices)
    return tidy_tags(table, choices, columns) if columns else None


@functools.lru_cache(maxsize=1)
def _cpue(table: Table, by_rectangle: bool = True, columns: tuple = ()) -> Cpue:
    return read_cpue(table, by_rectangle=by_rectangle, columns=columns)
