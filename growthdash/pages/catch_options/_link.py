"""The link that carries a file of aged fish from the growth page to catch options."""

from urllib.parse import urlencode

from dash import html

from growthdash.analyses.dataset import Dataset


def catch_link(dataset: Dataset) -> html.A:
    query = dataset.to_query() | {"data": [dataset.source], "view": ["history"]}
    if "years" in query:  # which on that page are the years ahead
        query["fish_years"] = query.pop("years")
    return html.A(
        "Try catch options for a stock of these fish",
        href=f"catch-options?{urlencode(query, doseq=True)}",
        className="fishing-link no-report",
    )
