"""The pieces that every page is laid out from."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
import pandas as pd
from dash import Dash, Input, dcc, html

from growthdash.analyses import _thesis
from growthdash.figures.theme import Figure, message_figure
from growthdash.pages._mathematics import typeset

THESIS = _thesis.THESIS
_GRAPH_CONFIG: Any = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["toImage", "select2d", "lasso2d"],
}


def aria(**attributes: str) -> dict[str, Any]:
    """ARIA attributes, as keyword arguments for a component."""
    return {f"aria-{name}": value for name, value in attributes.items()}


def page_layout(controls: Sequence[Any], results: Sequence[Any]) -> html.Div:
    """Controls in a sidebar, beside the results."""
    more = html.Button("Controls", id="more-controls", **aria(expanded="false"))  # on a phone
    sidebar = html.Aside(list(controls), className="controls")
    return html.Div([more, sidebar, html.Div(list(results), className="results")], className="page")


def summary(identifier: str, text: str = "") -> html.P:
    """The computed sentence above the figures."""
    return html.P(text, id=identifier, className="summary", role="status")


def _headline(everyday: str, technical: str = "") -> list[Any]:
    """What a `summary` holds: the answer in everyday words, and under it in the field's terms."""
    return [html.Span(everyday), " ", html.Small(technical)]


def notice(text: str, *, error: bool = False) -> html.Div:
    """A warning, or an error that names its cause."""
    return html.Div(text, className="notice error" if error else "notice", role="alert")


def figure_card(
    identifier: str, title: str, *, height: int = 380, figure: Figure | None = None
) -> html.Section:
    """A titled graph that gives its image and its numbers (see `assets/export.js`)."""
    buttons = [
        html.Button(kind, className="export", value=kind.lower(), title=f"{title} as {kind}")
        for kind in ("PNG", "SVG", "CSV")
    ]
    tip = f"{title}, sized and labelled for a journal"
    buttons.append(html.Button("Journal…", className="export", value="journal", title=tip))
    graph = dcc.Graph(
        id=identifier,
        figure=figure or message_figure("Computing…"),
        config=_GRAPH_CONFIG,
        responsive=True,
        style={"height": f"calc({height}px * var(--figure-stretch))"},
    )
    return html.Section([html.Header([html.H2(title), *buttons]), graph], className="card")


def _diagram(name: str, caption: str, identifier: str = "") -> html.Figure:
    """A model's mechanism, which `assets/diagrams.js` draws from `assets/diagrams/<name>.svg`.

    A live one has an `identifier`, and a callback sets its `data-state`.
    """
    more: dict[str, Any] = {"data-diagram": name} | ({"id": identifier} if identifier else {})
    return html.Figure([html.Div(**more), html.Figcaption(caption)], className="diagram no-report")


def text_table(table: pd.DataFrame, title: str) -> html.Div:
    """A scrolling table of text. It is one component, because Dash draws each one slowly."""
    data: Any = {"head": list(table.columns), "body": table.to_numpy().tolist()}
    grid = dmc.Table(data=data, stickyHeader=True, tabularNums=True, verticalSpacing=4)
    return html.Div(grid, className="text-table", tabIndex=0, role="region", **aria(label=title))


def table_card(title: str, table: pd.DataFrame) -> html.Section:
    """A titled table of text."""
    content = text_table(table, title) if len(table) else html.Small("None.")
    return html.Section([html.Header(html.H2(title)), content], className="card table-card")


def link_card(title: str, text: str, href: str) -> html.A:
    """A card that leads to a page or a lesson."""
    return html.A([html.H2(title), html.P(text)], href=href, className="card")


def folded(title: str, *children: Any) -> html.Details:
    """Content that is one click away."""
    return html.Details([html.Summary(title), html.Div(list(children))], className="folded")


def equations(markdown: str) -> html.Details:
    """The model's equations, in Markdown with `$…$` mathematics."""
    return folded("Equations", typeset(markdown))


def method(text: str, *, caveats: Sequence[str], sources: Sequence[str]) -> html.Details:
    """How the result is found, what limits it and whom to cite. Reports carry it too."""
    return folded(
        "Method, caveats and sources",
        html.P(text),
        html.H3("Caveats"),
        html.Ul([html.Li(caveat) for caveat in caveats]),
        html.H3("Sources"),
        html.Ul([html.Li(source) for source in sources]),
    )


def command_line(identifier: str) -> html.Details:
    """The command that reproduces the result; a callback fills in its `children`."""
    copy = dcc.Clipboard(target_id=identifier, title="Copy the command")
    return folded("Reproduce this result", dmc.Group([html.Code(id=identifier), copy]))


def keep_in_url(app: Dash, store: str) -> None:
    """Mirror a store's mapping of names to values, or to lists of values, in the address bar."""
    app.clientside_callback("query => { window.growthdash.setQuery(query); }", Input(store, "data"))
