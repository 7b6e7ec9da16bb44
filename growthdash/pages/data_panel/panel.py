"""The data panel as a page uses it. The page reads the store `DATASET`."""

from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update

from growthdash.analyses.dataset import QUERY_KEYS, Dataset, load_table
from growthdash.errors import InputError
from growthdash.pages.data_panel import layout, view
from growthdash.pages.data_panel.routes import add_routes
from growthdash.pages.data_panel.state import CONTROLS, Panel
from growthdash.pages.page import Query
from growthdash.tables.choices import Question

DATASET = "dataset"
_CHANGING = [(layout.control_id(key), name) for name, keys in view.CHANGING.items() for key in keys]


def data_panel(query: Query, *, partial: bool = False) -> html.Div:
    """The sidebar's controls. `DATASET` holds the `to_query()` of a dataset that loads.

    While the store of uploads is away it holds the address's own, which must not be lost. A
    `partial` panel also takes files that lack ages or lengths.
    """
    stores = [
        dcc.Store(id=DATASET, data={key: query[key] for key in QUERY_KEYS if key in query}),
        dcc.Store(id="data-memory", data={"url": query, "partial": partial}),
        dcc.Store(id="data-action"),
        dcc.Store(id="data-recent", storage_type="session"),
    ]
    return html.Div([*layout.sidebar(), *stores], id="data-panel", className="data-stack")


def data_notices() -> html.Div:
    """Errors, questions and warnings about the data, for the top of the results."""
    return html.Div(id="data-notices")


def register_data_panel(app: Dash) -> None:
    """Add the panel's callbacks and upload routes to an app."""
    add_routes(app.server)
    app.callback(
        output={
            "dataset": Output(DATASET, "data"),
            "memory": Output("data-memory", "data"),
            "recent": Output("data-recent", "data"),
            "properties": [Output(*target) for target in _CHANGING],
            "values": {key: Output(layout.control_id(key), "value") for key in CONTROLS},
        },
        inputs={
            "values": {key: Input(layout.control_id(key), "value") for key in CONTROLS},
            "action": Input("data-action", "data"),
        },
        state={"memory": State("data-memory", "data"), "recent": State("data-recent", "data")},
    )(_update)
    app.clientside_callback(
        "memory => { window.growthdash.uploadHandled(memory.action); }",
        Input("data-memory", "data"),
    )


def _update(
    values: dict[str, Any],
    action: dict[str, Any] | None,
    memory: dict[str, Any],
    recent: dict[str, Query] | None,
) -> dict[str, Any]:
    """Compare with what was last shown, since Dash drops a call that a newer one overtakes."""
    if "url" in memory:
        panel = Panel(recent=recent or {}, partial=memory.get("partial", False))
        panel.open(memory["url"])
    else:
        panel = _recall(memory, recent or {})
        if changed := {key for key in CONTROLS if values[key] != memory["shown"][key]}:
            panel.edit(changed, values)
    if action and action != memory.get("action"):
        panel.act(action)

    shown = view.control_values(panel)
    properties = view.properties(panel)
    current = panel.current.to_query()
    return {
        "dataset": no_update if current == memory.get("current") else current,
        "recent": panel.recent,
        "properties": [properties[identifier][name] for identifier, name in _CHANGING],
        # A box that is being typed in must not be written to.
        "values": {key: no_update if shown[key] == values[key] else shown[key] for key in CONTROLS},
        "memory": {
            "current": current,
            "draft": panel.draft.to_query(),
            "unused": panel.unused,
            "partial": panel.partial,
            "error": panel.error,
            "question": panel.question and vars(panel.question),
            "shown": shown,
            "action": action,
        },
    }


def _recall(memory: dict[str, Any], recent: dict[str, Query]) -> Panel:
    panel = Panel(
        current=Dataset.from_query(memory["current"]),
        draft=Dataset.from_query(memory["draft"]),
        recent=recent,
        filter_column=memory["shown"]["filter_column"],
        unused=memory.get("unused"),
        partial=memory.get("partial", False),
        error=memory["error"],
        question=memory["question"] and Question(**memory["question"]),
    )
    try:
        panel.load(panel.current)
        load_table(panel.draft)
    except InputError:
        # A file has expired, or another tab has deleted it.
        panel.open(memory["current"])
    return panel
