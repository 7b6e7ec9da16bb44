"""What to fit. One request is the page's address, the command's options and the cache key."""

import dataclasses
import math
import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from growthdash.analyses.dataset import Dataset
from growthdash.core.growth.cohort.options import CohortOptions
from growthdash.core.growth.curves.models import CURVES, ERRORS
from growthdash.core.parameters import flag
from growthdash.errors import InputError

AUTOMATIC = "automatic"
COHORT_MODELS = {
    "cohort-yearly": "Cohort model, yearly asymptote",
    "cohort-constant": "Cohort model, constant asymptote",
}
MODELS = COHORT_MODELS | {key: curve.title for key, curve in CURVES.items()}

CURVE_OPTIONS = ("error", "compare", "bootstrap")
COHORT_OPTIONS = ("no_shrink", "age_breaks", "length_breaks", "maximum_length", "jackknife")
OPTIONS = ("model", *CURVE_OPTIONS, *COHORT_OPTIONS)
SWITCHES = ("bootstrap", "no_shrink", "jackknife")


@dataclasses.dataclass(frozen=True, kw_only=True)
class GrowthRequest:
    """`model` is a key of `MODELS`, or `AUTOMATIC`: yearly cohorts if the data allow them.

    `compare` names a column whose groups each get a curve. Lengths are in the data's unit.
    """

    dataset: Dataset = dataclasses.field(default_factory=Dataset)
    model: str = AUTOMATIC
    error: str = "additive"
    compare: str | None = None
    bootstrap: bool = False
    no_shrink: bool = False
    age_breaks: tuple[float, ...] = ()
    length_breaks: tuple[float, ...] = ()
    maximum_length: float | None = None
    jackknife: bool = False

    def __post_init__(self) -> None:
        if self.model not in (AUTOMATIC, *MODELS):
            raise InputError(f"The model must be one of {', '.join(MODELS)}, not “{self.model}”.")
        if self.error not in ERRORS:
            raise InputError(f"The error must be {' or '.join(ERRORS)}, not “{self.error}”.")
        if self.maximum_length is not None and not 0 < self.maximum_length < math.inf:
            raise InputError(f"The maximum length must be above 0, not {self.maximum_length:g}.")
        self.cohort_options()

    def cohort_options(self) -> CohortOptions:
        """The variant of the cohort model."""
        return CohortOptions(
            no_shrink=self.no_shrink, age_breaks=self.age_breaks, length_breaks=self.length_breaks
        )

    def for_model(self, model: str) -> "GrowthRequest":
        """The same request for `model`, without the options that it does not take."""
        taken = COHORT_OPTIONS if model in COHORT_MODELS else CURVE_OPTIONS
        options = {key: getattr(self, key) for key in taken}
        return GrowthRequest(dataset=self.dataset, model=model, **options)

    @classmethod
    def from_query(cls, query: Mapping[str, Sequence[str]]) -> "GrowthRequest":
        """Read a URL's values, ignoring other keys."""
        options = {key: parse_option(key, query[key][-1]) for key in OPTIONS if query.get(key)}
        return cls(dataset=Dataset.from_query(query), **options)

    def changed_options(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        options = {key: getattr(self, key) for key in OPTIONS}
        return {key: value for key, value in options.items() if value != getattr(type(self), key)}

    def command(self) -> str:
        """The command line that gives the same result."""
        words = ["growthdash", "fit", *self.dataset.arguments()]
        for key, value in self.changed_options().items():
            words += [flag(key)] if key in SWITCHES else [flag(key), _text(value)]
        return shlex.join(words)


def parse_option(key: str, text: str) -> Any:
    """The value of one of `OPTIONS`, from what a user typed."""
    if key in SWITCHES:
        if text not in ("0", "1"):
            raise InputError(f"{key} must be 0 or 1, not “{text}”.")
        return text == "1"
    try:
        if key == "maximum_length":
            return float(text)
        if key in ("age_breaks", "length_breaks"):
            return tuple(map(float, re.findall(r"[^,;\s]+", text)))
    except ValueError:
        wanted = "a number" if key == "maximum_length" else "numbers separated by commas"
        raise InputError(f"Give the {key.replace('_', ' ')} as {wanted}, not “{text}”.") from None
    return text


def _text(value: str | float | tuple[float, ...]) -> str:
    if isinstance(value, tuple):
        return ",".join(map(_text, value))
    return value if isinstance(value, str) else f"{value:.12g}"
