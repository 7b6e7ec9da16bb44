"""What to compare. One request is the page's address, the command's options and the cache key."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Self, TypeVar

from growthdash.analyses._request import Query, Request, Texts, changes, options, part
from growthdash.analyses._source import Source
from growthdash.analyses.dataset import _WEIGHTINGS, CPUE_EXAMPLES, EXAMPLES, Dataset
from growthdash.analyses.stocks.species import published_constants, short_name, species_key
from growthdash.core._options import Option, choice, declare, number_text
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.runtime.cache import cached
from growthdash.tables._options import Header
from growthdash.tables.cpue import WEIGHTINGS

EXAMPLE, EXAMPLE_CPUE = "simulated_stocks", "simulated_stocks_cpue"
PAIR_KEYS = ("species_column", "area_column")

_SECTION = "comparing stocks"
_Function = TypeVar("_Function", bound=Callable)


class _Cpue(Source):
    """There may be none, although the default request has one."""

    def check(self, key: str, value: Any) -> Any:
        return None if value is None else super().check(key, value)


class _Constants(Option):
    """A species with its length-weight constants."""

    def read(self, text: str) -> tuple[str, LengthWeight]:
        name, _, numbers = text.rpartition("=")
        try:
            a, b = map(float, numbers.split(","))
        except ValueError:
            name = ""
        if not name.strip():
            raise InputError(
                f"Give length-weight constants as SPECIES=A,B, {self.allowed}, not “{text}”."
            )
        return name.strip(), LengthWeight(a=a, b=b)

    def write(self, value: Any) -> str:
        name, constants = value
        a, b = (constants.a, constants.b) if isinstance(constants, LengthWeight) else constants
        return f"{name}={number_text(a)},{number_text(b)}"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Sample:
    """The aged fish, and the columns that divide them into pairs. None means "find out".

    The dataset's filters choose the quarter, species and areas.
    """

    dataset: Dataset = part(Dataset(source=EXAMPLE), without=("cpue", "weighting"))
    species_column: str | None = declare(Header(label="Species column", section=_SECTION))
    area_column: str | None = declare(Header(label="Area column", section=_SECTION))


@dataclasses.dataclass(frozen=True, kw_only=True)
class StocksRequest(Request, verb="stocks"):
    """`cpue` is the source of the biomass. It weights the fish only if `weighting` says so.

    `length_weight` replaces or adds to the published constants. A query without `data` concerns
    the example and its CPUE.
    """

    sample: Sample = dataclasses.field(default_factory=Sample)
    cpue: str | None = declare(
        _Cpue(
            label="CPUE",
            meaning=f"A table of catch per unit effort at length, or {EXAMPLE_CPUE}.",
            examples=EXAMPLES | CPUE_EXAMPLES,
            section=_SECTION,
        ),
        EXAMPLE_CPUE,
    )
    weighting: str | None = choice(
        "Weighting",
        _WEIGHTINGS,
        "Corrects for fish picked by length. The first two use the CPUE file. By default none.",
        default=None,
        refusal="“{value}” is no weighting: use {allowed}.",
        section=_SECTION,
    )
    length_weight: tuple[tuple[str, LengthWeight], ...] = declare(
        _Constants(
            label="Length-weight constants",
            meaning="Mass in g = A · (length in cm)^B.",
            example="Cod=0.00676,3.08",
            metavar="SPECIES=A,B",
            repeatable=True,
            section=_SECTION,
        ),
        (),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        cpue = self.cpue if self.weighting in WEIGHTINGS else None
        weighted = dataclasses.replace(self.sample.dataset, cpue=cpue, weighting=self.weighting)
        object.__setattr__(self, "sample", dataclasses.replace(self.sample, dataset=weighted))

    def constants(self) -> dict[str, tuple[str, LengthWeight]]:
        """Every species' name and constants, by its `species_key`."""
        entries = (*published_constants().items(), *self.length_weight)
        return {species_key(name): (short_name(name), values) for name, values in entries}

    @classmethod
    def from_dataset(cls, dataset: Dataset, query: Mapping[str, Sequence[str]]) -> "StocksRequest":
        """Add a query's other values to a dataset that has been read from it."""
        own = {key: texts for key, texts in query.items() if key not in options(Dataset)}
        return cls.from_query(own | changes(dataset, stated=["data"]), paths=True)

    def to_query(self) -> Query:
        """The values for an address, without those that are defaults."""
        example = (self.sample.dataset.source, self.cpue) == (EXAMPLE, EXAMPLE_CPUE)
        return changes(self, stated=() if example else ["data"])

    def _starting_point(self, query: Texts) -> Self:
        return dataclasses.replace(self, cpue=None, weighting=None) if "data" in query else self


def cached_for(source: str, analysis: _Function) -> _Function:
    """Cache an analysis of an upload or example. A file on the user's disk can change."""
    return analysis if Path(source).is_absolute() else cached(analysis)  # type: ignore[return-value]
