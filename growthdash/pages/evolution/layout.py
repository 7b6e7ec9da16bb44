"""What the evolution page is made of."""

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import (
    throttle_stores,
)
from growthdash.pages.evolution import simulation_layout, state
from growthdash.pages.evolution._view import FORM
from growthdash.pages.evolution.explanation import explanation
from growthdash.pages.evolution.state import GROUP
from growthdash.pages.page import Query

_STORES = ("query", "own-query", "simulation-query", "shown", "drawn", "simulated", "click")
_MECHANISM = (
    "Residents eat the food down to the level that they need. A mutant that needs less can "
    "still breed on that, so evolution runs downhill on the landscape."
)
_KEY = (
    "The sliders for ϕ and ζ place the resident, the orange dot. Its path ends at the square. "
    "Greener places need more food. On an isocline, selection on one trait stops."
)


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    rest = FORM.controls(view, without=["view"])
    controls = [
        dmc.Select(
            id="evolution-preset",
            label="Preset",
            placeholder="Your own settings",
            data=state._menu(),
            value=state.panel_name(view.request),
            allowDeselect=False,
            maxDropdownHeight=400,
            size="xs",
        ),
        dmc.Divider(label="Where evolution starts", labelPosition="left", className="section"),
        *take(rest, ("phi", "zeta")),
        dmc.Divider(label="What shapes the landscape", labelPosition="left", className="section"),
        *take(rest, ["cost"]),
        dmc.Group(take(rest, ("cost_trend", "cost_kind")), grow=True),
        *take(rest, ["kappa"]),
        *simulation_layout.controls(query),
        *take(rest, ["K"]),
        widgets.folded("Advanced", *rest.values()),
    ]
    tools = [
        dmc.SegmentedControl(
            id="evolution-view",
            data=FORM.menu("view"),
            value=view.view,
            size="xs",
            mr="auto",
            **widgets.aria(label=FORM.options["view"].label),
        ),
        dmc.Button("Pin", id="evolution-keep", size="xs"),
        dmc.Button("Unpin", id="evolution-clear", size="xs", variant="default"),
    ]
    land = [
        dmc.Group(tools, gap="xs", className="tools"),
        widgets.figure_card(
            "evolution-landscape", "Landscape (click to start elsewhere)", height=480
        ),
        html.Small(_KEY, id="evolution-key"),
    ]
    invasion = [
        widgets._diagram("selection", _MECHANISM),
        widgets.figure_card("evolution-mutants", "Who can spread", height=275),
    ]
    pairs = [
        widgets.figure_card("evolution-pairs", "One trait at a time", height=240),
        html.Ul(id="evolution-details"),
    ]
    results = [
        refusals(problems),
        html.Div(id="evolution-notice"),
        widgets.summary("evolution-summary"),
        html.Div([html.Div(land), html.Div(invasion), *pairs], className="selection"),
        *simulation_layout.results(query),
        *explanation(),
        widgets.command_line("evolution-command"),
        *FORM.stores(view),
        *(dcc.Store(id=f"{GROUP}-{name}") for name in _STORES),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)
