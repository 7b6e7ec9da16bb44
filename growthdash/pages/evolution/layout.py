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


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    rest = FORM.controls(view, without=["view"])
    controls = [
        dmc.Select(
            id="evolution-preset",
            label="Panels from the paper",
            placeholder="Your own settings",
            data=list(state.PANELS),
            value=state.panel_name(view.request),
            allowDeselect=False,
            maxDropdownHeight=400,
            size="xs",
        ),
        *take(rest, ("kappa", "K", "cost")),
        dmc.Group(take(rest, ("cost_trend", "cost_kind")), grow=True),
        dmc.Divider(label="The resident", labelPosition="left", className="section"),
        *take(rest, ("phi", "zeta")),
        *simulation_layout.controls(query),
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
        dmc.Button("Keep this path", id="evolution-keep", size="xs"),
        dmc.Button("Clear paths", id="evolution-clear", size="xs", variant="default"),
    ]
    land = [
        dmc.Group(tools, gap="xs"),
        widgets.figure_card(
            "evolution-landscape", "Landscape (click to place the resident)", height=555
        ),
    ]
    invasion = [
        widgets.figure_card("evolution-mutants", "Invasion fitness of all mutants", height=225),
        widgets.figure_card("evolution-pairs", "Pairwise invasibility", height=215),
        html.Ul(id="evolution-details"),
    ]
    results = [
        refusals(problems),
        html.Div(id="evolution-notice"),
        widgets.summary("evolution-summary"),
        html.Div([html.Div(land), html.Div(invasion)], className="selection"),
        *simulation_layout.results(query),
        *explanation(),
        widgets.command_line("evolution-command"),
        *FORM.stores(view),
        *(dcc.Store(id=f"{GROUP}-{name}") for name in _STORES),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)
