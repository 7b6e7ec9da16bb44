"""The link from the growth page to the biology of the same fish."""

from collections.abc import Collection
from typing import Any
from urllib.parse import urlencode

from dash import html

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._specimens import further_columns, load_specimens
from growthdash.analyses.biology._study import offered_parts
from growthdash.analyses.dataset import Dataset, load, load_table
from growthdash.errors import InputError

# What a column is called, and what it adds. The most wanted come first.
_ADDS = {
    "length": ("lengths", "growth"),
    "age": ("ages", "growth and mortality"),
    "maturity": ("maturity stages", "the size and age at maturity"),
    "body_weight": ("weights", "weight at length and condition"),
    "second_reader": ("second readings", "the agreement of age readers"),
}


def biology_address(dataset: Dataset, compare: str | None = None) -> str:
    """The relative address of the biology page for these fish."""
    query = {"data": [dataset.source]} | BiologyRequest(dataset=dataset, compare=compare).to_query()
    return f"biology?{urlencode(query, doseq=True)}"


def biology_link(dataset: Dataset, compare: str | None = None) -> list[Any]:
    """A link that names what the file's columns allow."""
    if (found := _further_roles(dataset)) is None:
        return []
    topics = {"maturity": "maturity", "body_weight": "weight", "second_reader": "age readers"}
    *first, last = [*(word for role, word in topics.items() if role in found), "mortality"]
    text = f"See the {', '.join(first)}{' and ' * bool(first)}{last} of these fish"
    address = biology_address(dataset, compare)
    return [html.A(text, href=address, className="biology-link fishing-link no-report")]


def further_biology(dataset: Dataset) -> str:
    """What one more column would add to a file of ages and lengths."""
    found = _further_roles(dataset)
    return "" if found is None else further_columns_line({"age", "length", *found})


def _further_roles(dataset: Dataset) -> Collection[str] | None:
    try:
        return further_columns(BiologyRequest(dataset=dataset), load_table(dataset), load(dataset))
    except InputError:
        return None


def biology_instead(dataset: Dataset) -> list[Any]:
    """A link for a file that allows no growth curve, if it has something else to study."""
    try:
        offered = offered_parts(load_specimens(BiologyRequest(dataset=dataset)))
    except InputError:
        return []
    link = html.A("Open it on the Biology page", href=biology_address(dataset), className="action")
    return [link] if offered else []


def further_columns_line(roles: Collection[str]) -> str:
    """What the most wanted column that the file lacks would add."""
    lacking = (own for role, own in _ADDS.items() if role not in roles)
    return next((f"A column of {name} would add {gain}." for name, gain in lacking), "")
