"""The frame around every page: masthead, theme and routing."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html

from growthdash.pages import home
from growthdash.pages.page import Page
from growthdash.pages.widgets import notice


def install(app: Dash, pages: Sequence[Page]) -> None:
    """Give `app` its layout and the callbacks of all `pages`."""
    switch = dmc.ColorSchemeToggle(
        id="theme", lightIcon="☀", darkIcon="☾", variant="default", **_aria(label="Switch theme")
    )
    masthead = html.Header(
        [html.A("growthdash", href="/", className="brand"), html.Nav(id="navigation"), switch],
        className="masthead",
    )
    app.layout = dmc.MantineProvider(
        [dcc.Location(id="url"), masthead, html.Div(id="fault"), html.Main(id="page")],
        defaultColorScheme="auto",
        theme={"primaryShade": 8},
    )

    @app.callback(
        Output("page", "children"),
        Output("navigation", "children"),
        Input("url", "pathname"),
        State("url", "search"),
    )
    def route(path: str, search: str | None) -> tuple[Any, list[html.A]]:
        path = path.rstrip("/")
        current = next((page for page in pages if page.path == path), None)
        links = [_link(page, current) for page in pages]
        if current is None:
            missing = [notice(f"There is no page at {path}.", error=True)] if path else []
            return home.layout(pages, *missing), links
        title = html.H1(current.title, className="hidden-title")
        return [title, current.layout(parse_qs((search or "").lstrip("?")))], links

    for page in pages:
        page.register(app)


def _link(page: Page, current: Page | None) -> html.A:
    related = current is not None and page.family != "" and page.family == current.family
    return html.A(
        page.title,
        href=page.path,
        className="keeps-query" if related else None,
        **_aria(current="page" if page is current else "false"),
    )


def _aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}
