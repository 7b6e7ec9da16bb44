"""What the tab is made of."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest
from growthdash.analyses.life_history.ecogenetic.summary import _MISFIT, ASSUMPTIONS, QUANTITIES
from growthdash.core.life_history.ecogenetic.model import ASSUMED, CALIBRATED
from growthdash.core.parameters import declared
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import throttle_stores
from growthdash.pages.job_panel import job_panel
from growthdash.pages.life_history.ecogenetic import state, texts
from growthdash.pages.life_history.ecogenetic._view import FORM
from growthdash.pages.life_history.ecogenetic.state import GROUP
from growthdash.pages.page import Query

_MAIN = ("f_present", "stop_year", "mesh", "heritability", "variation")
_FOLDS = {
    "Fishing history": ("f_historic", "peak_year", "f_after"),
    "Replicates, years and seed": tuple(declared(EcogeneticRequest)),
    "Assumed equations": ASSUMED,
    "Values fitted to observed plaice": CALIBRATED,
    "Growth, eggs and natural deaths": FORM.keys,
}


def layout(query: Query) -> html.Div:
    """The tab in the state that `query` describes."""
    view, problems = FORM.open(query)
    request, rest = view.request, FORM.controls(view, without=["view"])
    controls = [
        dmc.Select(
            id="ecogenetic-preset",
            label="Preset",
            placeholder="Your own settings",
            data=[{"value": name, "label": preset.label} for name, preset in PRESETS.items()],
            value=state.preset_of(request.model),
            allowDeselect=False,
            size="xs",
        ),
        *take(rest, _MAIN),
        widgets._diagram("ecogenetic", texts._MECHANISM),
        *(widgets.folded(title, *take(rest, keys)) for title, keys in _FOLDS.items()),
    ]
    running = [
        dmc.Button("Run in full", id="ecogenetic-start", size="xs"),
        html.Small(id="ecogenetic-extent"),
        job_panel(GROUP, poll_ms=500),
    ]
    results = [
        refusals(problems),
        html.Div(id="ecogenetic-notice"),
        widgets.summary("ecogenetic-summary"),
        html.Div(running, className="ecogenetic-run"),
        _views(view.view),
        html.Small(id="ecogenetic-crowding", className="ecogenetic-quiet"),
        html.Small(ASSUMPTIONS, className="ecogenetic-quiet"),
        widgets.equations(texts.EQUATIONS),
        widgets.method(texts.METHOD, caveats=texts.CAVEATS, sources=texts.SOURCES),
        widgets.command_line("ecogenetic-command"),
        # The command of the request for which a full run was asked.
        dcc.Store(id="ecogenetic-asked", data=request.command() if view.run == "full" else ""),
        *(dcc.Store(id=f"ecogenetic-{name}") for name in ("query", "wanted", "finished")),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)


def _views(view: str) -> dmc.Tabs:
    panels = []
    for name, cards in state.CARDS.items():
        content: list[Any] = [_card(key, title) for key, title in cards.items()]
        if name == "weight":
            header = html.Header(html.H2(_MISFIT))
            table = dmc.Table(id="ecogenetic-misfit", verticalSpacing=1, tabularNums=True)
            content.append(html.Section([header, table], className="card"))
        grid = html.Div(content, className=f"ecogenetic-cards ecogenetic-cards-{len(content)}")
        panels.append(dmc.TabsPanel(grid, value=name))
    tabs = [dmc.TabsTab(label, value=name) for name, label in state.VIEWS.items()]
    return dmc.Tabs([dmc.TabsList(tabs, mb=6), *panels], id="ecogenetic-view", value=view)


def _card(key: str, title: str) -> html.Section:
    height = {"relative_investment": 260}.get(key, 440 if key in QUANTITIES else 200)
    return widgets.figure_card(f"ecogenetic-{key}", title, height=height)
