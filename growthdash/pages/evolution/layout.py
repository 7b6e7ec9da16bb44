"""What the evolution page is made of."""

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.pages import widgets
from growthdash.pages.controls import (
    choice,
    choices_from_query,
    slider,
    throttle_stores,
    values_from_query,
)
from growthdash.pages.evolution import simulation_layout, state
from growthdash.pages.evolution.explanation import explanation
from growthdash.pages.evolution.state import GROUP, OPTIONS, PARAMETERS
from growthdash.pages.page import Query

_STORES = ("query", "own-query", "simulation-query", "shown", "drawn", "simulated", "click")


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    values, problems = values_from_query(PARAMETERS, query)
    chosen, refused = choices_from_query(OPTIONS, query)
    kept, dropped = state.kept_from_query(query)
    request = state.to_request(values | {f"{GROUP}-{name}": chosen[name] for name in OPTIONS})

    def select(name: str, label: str) -> dmc.Select:
        return choice(f"{GROUP}-{name}", label, OPTIONS[name], chosen[name])

    sliders = {key: slider(GROUP, key, PARAMETERS[key], value) for key, value in values.items()}
    controls = [
        dmc.Select(
            id="evolution-preset",
            label="Panels from the paper",
            placeholder="Your own settings",
            data=list(state.PANELS),
            value=state.panel_name(request),
            allowDeselect=False,
            maxDropdownHeight=400,
            size="xs",
        ),
        *(sliders.pop(key) for key in ("kappa", "K", "cost")),
        dmc.Group([select("cost_trend", "The cost"), select("cost_kind", "Paid in")], grow=True),
        dmc.Divider(label="The resident", labelPosition="left", className="section"),
        *(sliders.pop(key) for key in ("phi", "zeta")),
        *simulation_layout.controls(query),
        widgets.folded("Advanced", *sliders.values()),
    ]
    tools = [
        dmc.SegmentedControl(
            id="evolution-view",
            data=[{"value": key, "label": label} for key, label in OPTIONS["view"].items()],
            value=chosen["view"],
            size="xs",
            mr="auto",
            **widgets.aria(label="View of the landscape"),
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
        html.Div([widgets.notice(problem, error=True) for problem in problems + refused + dropped]),
        html.Div(id="evolution-notice"),
        widgets.summary("evolution-summary"),
        html.Div([html.Div(land), html.Div(invasion)], className="selection"),
        *simulation_layout.results(query),
        *explanation(),
        widgets.command_line("evolution-command"),
        dcc.Store(id="evolution-kept", data=kept),
        *(dcc.Store(id=f"{GROUP}-{name}") for name in _STORES),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)
