"""What a kind of fit brings along, so that the page, the command and Python need not know it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

import pandas as pd

from growthdash.analyses.growth.request import GrowthRequest

_Result = TypeVar("_Result")


class Method(NamedTuple):
    """How a fit was made, what limits it, and whom to cite."""

    text: str
    caveats: Sequence[str]
    sources: Sequence[str]


@dataclass(frozen=True, kw_only=True)
class Kind(Generic[_Result]):
    """The functions for one kind of result, which has `request`, `unit`, `sampling` and `warnings`.

    `takes` says whether a request, whose model is named, is for this kind. `parameters` and
    `predictions` are the tables that can be downloaded, `comparisons` the further ones by title,
    and `notes` their footnotes. `values` is the JSON, and `equations` Markdown with `$…$`.
    `predicted` is the title of the predictions.
    After a line break, `describe` may add the field's terms to its everyday words.
    """

    takes: Callable[[GrowthRequest], bool]
    fit: Callable[[GrowthRequest], _Result]
    describe: Callable[[_Result], str]
    parameters: Callable[[_Result], pd.DataFrame]
    predictions: Callable[[_Result], pd.DataFrame]
    comparisons: Callable[[_Result], dict[str, pd.DataFrame]]
    notes: Callable[[_Result], list[str]]
    values: Callable[[_Result], dict[str, Any]]
    equations: Callable[[GrowthRequest], str]
    method: Callable[[GrowthRequest], Method]
    predicted: str = "Length at age"
