"""What to compare. One request is the page's address, the command's options and the cache key."""

import dataclasses
import shlex
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

from growthdash.analyses.dataset import Dataset, file_argument
from growthdash.analyses.stocks.species import published_constants, short_name, species_key
from growthdash.core.parameters import flag
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.runtime.cache import cached

EXAMPLE, EXAMPLE_CPUE = "simulated_stocks", "simulated_stocks_cpue"
PAIR_KEYS = ("species_column", "area_column")

_Function = TypeVar("_Function", bound=Callable)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Sample:
    """The aged fish, and the columns that divide them into pairs. None means "find out".

    The dataset's filters choose the quarter, species and areas.
    """

    dataset: Dataset = dataclasses.field(default_factory=lambda: Dataset(source=EXAMPLE))
    species_column: str | None = None
    area_column: str | None = None


@dataclasses.dataclass(frozen=True, kw_only=True)
class StocksRequest:
    """`cpue` is the source of the biomass, and does not weight the fish.

    `length_weight` replaces or adds to the published constants.
    """

    sample: Sample = dataclasses.field(default_factory=Sample)
    cpue: str | None = EXAMPLE_CPUE
    length_weight: tuple[tuple[str, LengthWeight], ...] = ()

    def constants(self) -> dict[str, tuple[str, LengthWeight]]:
        """Every species' name and constants, by its `species_key`."""
        entries = (*published_constants().items(), *self.length_weight)
        return {species_key(name): (short_name(name), values) for name, values in entries}

    @classmethod
    def from_query(cls, query: Mapping[str, Sequence[str]]) -> "StocksRequest":
        """Read a URL's values, ignoring other keys. Without `data` they concern the example."""
        example = {} if query.get("data") else {"data": [EXAMPLE], "cpue": [EXAMPLE_CPUE]}
        given = {key: values for key, values in query.items() if values}
        return cls.from_dataset(Dataset.from_query(example | given), given)

    @classmethod
    def from_dataset(cls, dataset: Dataset, query: Mapping[str, Sequence[str]]) -> "StocksRequest":
        """Add a query's other values to a dataset that has been read from it."""
        if dataset.weighting:
            raise InputError("Stocks are compared without a weighting: CPUE only gives biomass.")
        columns = {key: query[key][-1] for key in PAIR_KEYS if query.get(key)}
        return cls(
            sample=Sample(dataset=dataclasses.replace(dataset, cpue=None), **columns),
            cpue=dataset.cpue,
            length_weight=tuple(map(_constants, query.get("length_weight", ()))),
        )

    def to_query(self) -> dict[str, list[str]]:
        """The values for a URL, without those that are defaults."""
        dataset = self.sample.dataset
        query = dataset.to_query() | self._own_values()
        if (dataset.source, self.cpue) == (EXAMPLE, EXAMPLE_CPUE):
            del query["data"]
            return query
        return {"data": [dataset.source]} | ({"cpue": [self.cpue]} if self.cpue else {}) | query

    def command(self) -> str:
        """The command line that gives the same result."""
        words = ["growthdash", "stocks", *self.sample.dataset.arguments()]
        words += ["--cpue", file_argument(self.cpue)] if self.cpue else []
        own = self._own_values()
        return shlex.join(words + [f"{flag(key)}={value}" for key in own for value in own[key]])

    def _own_values(self) -> dict[str, list[str]]:
        query = {key: [value] for key in PAIR_KEYS if (value := getattr(self.sample, key))}
        texts = [f"{name}={each.a:.12g},{each.b:.12g}" for name, each in self.length_weight]
        return query | ({"length_weight": texts} if texts else {})


def cached_for(source: str, analysis: _Function) -> _Function:
    """Cache an analysis of an upload or example. A file on the user's disk can change."""
    return analysis if Path(source).is_absolute() else cached(analysis)  # type: ignore[return-value]


def _constants(text: str) -> tuple[str, LengthWeight]:
    name, _, numbers = text.rpartition("=")
    try:
        a, b = map(float, numbers.split(","))
    except ValueError:
        name = ""
    if not name.strip():
        raise InputError(
            f"Give length-weight constants as SPECIES=A,B, such as Cod=0.00676,3.08, not “{text}”."
        )
    return name.strip(), LengthWeight(a=a, b=b)
