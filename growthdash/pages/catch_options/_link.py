"""The link that carries a file of aged fish from the growth page to catch options."""

from urllib.parse import urlencode

from dash import html

from growthdash.analyses.catch_options._from_fish import YOUNGEST_STOCK
from growthdash.analyses.dataset import Dataset, load
from growthdash.errors import InputError
from growthdash.tables._units import YEARS


def catch_link(dataset: Dataset) -> list[html.A]:
    """A link for aged fish that live long enough to be projected year by year."""
    try:
        fish = load(dataset)
    except InputError:
        return []
    if fish.age.max() * YEARS[fish.age_unit] < YOUNGEST_STOCK:
        return []
    query = dataset.to_query() | {"data": [dataset.source], "view": ["history"]}
    if "years" in query:  # which on that page are the years ahead
        query["fish_years"] = query.pop("years")
    href = f"catch-options?{urlencode(query, doseq=True)}"
    text = "Try catch options for a stock of these fish"
    return [html.A(text, href=href, className="fishing-link no-report")]
