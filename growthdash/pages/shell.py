"""The frame around every page: masthead, theme and routing."""

from collections.abc import Sequence
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html

from growthdash import __version__
from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.pages import _ways_in, address_keys, home
from growthdash.pages._glossary import glossary
from growthdash.pages._heavy import add_job_routes
from growthdash.pages._manual.parts import help_link
from growthdash.pages._manual.routes import add_manual
from growthdash.pages._registry import GROUPS, SHORT_TITLES
from growthdash.pages.address_keys import LESSON_KEYS, unknown_keys
from growthdash.pages.lessons.layout import _recap, lesson_strip
from growthdash.pages.page import Page
from growthdash.pages.widgets import aria, notice
from growthdash.pages.workspace.routes import add_routes

# The URL keys that the pages of a family have in common.
_SHARED = {"population": " ".join(declared(Model)), "fish": " ".join(QUERY_KEYS)}
# A menu's options are drawn only when it opens.
_CLOSED_MENUS = {"keepMounted": False}


def install(app: Dash, pages: Sequence[Page]) -> None:
    """Give `app` its layout, the shared routes and the callbacks of all `pages`."""
    root, paths = app.get_relative_path("/"), [page.path for page in pages]
    lists = (
        f'<meta name="{name}" content="{" ".join(keys)}">'
        for name, keys in address_keys._FOR_THE_BROWSER.items()
    )
    app.index_string = app.index_string.replace("{%metas%}", "".join(["{%metas%}", *lists]))
    app.layout = dmc.MantineProvider(
        [dcc.Location(id="url"), _masthead(root), html.Div(id="fault"), html.Main(id="page")],
        defaultColorScheme="auto",
        theme={"primaryShade": 8, "components": {"Combobox": {"defaultProps": _CLOSED_MENUS}}},
    )

    @app.callback(
        Output("page", "children"),
        Output("navigation", "children"),
        Output("report", "disabled"),
        Input("url", "pathname"),
        State("url", "search"),
    )
    def route(pathname: str, search: str | None) -> tuple[Any, list[html.Div], bool]:
        path = f"/{app.strip_relative_path(pathname)}"
        current = next((page for page in pages if page.path == path), None)
        links = _navigation(pages, root, current)
        query = parse_qs((search or "").lstrip("?"))
        if path == "/lessons":
            shown = _recap(query, paths, root) or home.lessons_layout(pages, root)
            return [glossary("lessons"), shown], links, True
        if current is None:
            missing = [] if path == "/" else [notice(f"There is no page at {path}.", error=True)]
            return home.layout(pages, root, *missing), links, True
        content = [
            glossary(path[1:], current.options(query).values()),
            html.H1(current.title, className="hidden-title"),
            *lesson_strip(query, paths, root, here=root + path[1:]),
            _page_bar(
                current.tab_question(query) or current.question, help_link(root, path, query)
            ),
            *_ignored(unknown_keys(path, query)),
            current.layout({key: texts for key, texts in query.items() if key not in LESSON_KEYS}),
        ]
        return content, links, False

    app.clientside_callback(
        "() => { window.growthdash.arrive(); }", Input("navigation", "children")
    )
    add_routes(app.server, paths)
    add_job_routes(app.server)
    add_manual(app.server, root, pages)
    _ways_in.register(app)
    for page in pages:
        page.register(app)


def _ignored(keys: Sequence[str]) -> list[html.Div]:
    names = " or ".join(f"“{key}”" for key in keys)
    text = f"This page has no setting called {names}. That part of the address is ignored."
    return [notice(text, error=True)] if keys else []


def _page_bar(question: str, to_manual: html.A) -> html.Div:
    """The page's question, and the buttons that `assets/page_bar.js` and `projector.js` work."""
    buttons = [
        to_manual,
        html.Button("Reset", id="reset", className="action", title="Start this page again"),
        html.Button("Copy link", id="copy-link", className="action", title="With these settings"),
        html.Button("Stop presenting", id="stop-presenting", className="action", title="Escape"),
    ]
    asked = html.P(question, className="question")
    return html.Div([asked, html.Div(buttons, className="no-report")], className="page-bar")


def _masthead(root: str) -> html.Header:
    """The buttons are worked by `assets/report.js`, `workspace.js` and `projector.js`."""
    version: dict[str, Any] = {"data-version": __version__}
    actions = [
        html.A("Lessons", href=f"{root}lessons", className="action"),
        html.Button("Report", id="report", className="action", disabled=True, **version),
        html.Button("Workspace", id="workspace", className="action", title="Save or open"),
        html.Button("Present", id="present", className="action", title="For a projector"),
        dmc.ColorSchemeToggle(
            id="theme", lightIcon="☀", darkIcon="☾", variant="default", **aria(label="Switch theme")
        ),
    ]
    return html.Header(
        [
            html.A("growthdash", href=root, className="brand"),
            html.Button("Menu", id="menu", className="action", **aria(expanded="false")),
            html.Nav(id="navigation", **aria(label="Pages")),
            html.Div(actions, className="actions"),
        ],
        className="masthead",
    )


def _navigation(pages: Sequence[Page], root: str, current: Page | None) -> list[html.Div]:
    links = {page.path: _link(page, root, current) for page in pages}
    grouped = {
        title: [links.pop(page.path) for page in members if page.path in links]
        for title, members in GROUPS.items()
    } | {"More": list(links.values())}
    return [
        html.Div([html.Small(title), *members], role="group", **aria(label=title))
        for title, members in grouped.items()
        if members
    ]


def _link(page: Page, root: str, current: Page | None) -> html.A:
    shares: dict[str, Any] = {"data-shares": _SHARED.get(page.family, "")}
    state = aria(current="page" if page is current else "false", label=page.title)
    text = SHORT_TITLES.get(page.path, page.title)
    return html.A(text, href=root + page.path[1:], **shares, **state)
