"""The link that carries a fit from the growth page to the fishing page."""

from typing import Any
from urllib.parse import urlencode

from dash import html

from growthdash.analyses._request import packed
from growthdash.analyses.dataset import load
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.pages.fishing.state import NAME_LENGTH
from growthdash.tables._units import YEARS
from growthdash.tables.choices import MILLIMETRES


def fishing_link(result: Growth) -> list[Any]:
    """A link for a well-determined von Bertalanffy curve, and nothing for any other fit."""
    if not isinstance(result, CurveGrowth):
        return []
    fit = result.pooled.fit
    if fit.model != "von-bertalanffy" or not fit.converged or {"L_inf", "K"} & {*fit.unidentified}:
        return []
    if result.unit not in MILLIMETRES:
        return [html.Small("State the unit of length to use this growth on the fishing page.")]
    asymptote = fit.parameters["L_inf"] * MILLIMETRES[result.unit]
    per_year = fit.parameters["K"] / YEARS[load(result.request.dataset).age_unit]
    dataset = result.request.dataset
    growth = {"fit_L_inf": f"{asymptote:.6g}", "fit_K": f"{per_year:.6g}"}
    fish = {"own": dataset.name[:NAME_LENGTH], "fit_data": packed(dataset, stated=["data"])}
    query = urlencode(growth | fish)
    text = "Use the curve of all these fish on the fishing page"
    keeps: dict[str, Any] = {"data-keeps": "pinned"}  # see `assets/shell.js`
    return [html.A(text, href=f"fishing?{query}", className="fishing-link no-report", **keeps)]
