"""The home page's three ways in. A file that is dropped there goes to the page that suits it."""

from typing import Any

from dash import Dash, Input, Output, dcc, html, no_update

from growthdash.analyses._file_kind import sort_uploads
from growthdash.errors import InputError
from growthdash.pages._manual.parts import manual_link
from growthdash.pages.upload_box import upload_box
from growthdash.pages.widgets import notice

# The page of each command, and the settings with which it opens a file.
_PAGES: dict[str, tuple[str, dict[str, str]]] = {
    "fit": ("growth", {}),
    "biology": ("biology", {}),
    "traits": ("life-history", {"tab": "traits"}),
    "project": ("catch-options", {"view": "history"}),
}


def ways_in(root: str) -> html.Div:
    """A card each for those who have data, who teach and who advise."""

    def starts(first: tuple[str, str], second: tuple[str, str]) -> html.Div:
        links = [
            html.A(first[0], href=root + first[1], className="action primary"),
            html.A(second[0], href=root + second[1], className="action"),
        ]
        return html.Div(links, className="starts")

    def way(title: str, text: str, tutorial: tuple[str, str], *parts: Any) -> html.Section:
        link = manual_link(f"Tutorial: {tutorial[0]}", root, f"tutorials/{tutorial[1]}")
        return html.Section([html.H2(title), html.P(text), *parts, html.P(link)], className="card")

    data = way(
        "I have data",
        "Ages and lengths, maturity, tag returns, otolith readings or an assessment. Your file "
        "opens on the page that suits it.",
        ("a first fit", "first-fit"),
        upload_box("home-upload", "Choose a file", "or drop it on this page", several=True),
        html.P("Reading the file…", id="home-reading", hidden=True, role="status"),
        html.Div(id="home-refusal"),
        dcc.Store(id="home-destination"),
    )
    teaching = way(
        "I am teaching",
        "Guided lessons ask before they show the answer. Present fills a projector, and students "
        "can join on their phones.",
        ("a class", "class"),
        starts(("Choose a lesson", "lessons"), ("Watch a population", "dynamics")),
    )
    advising = way(
        "I am advising",
        "See what a change in fishing does to a stock and its landings, and how much of that "
        "rests on growth.",
        ("a meeting", "meeting"),
        starts(("Project a stock", "catch-options"), ("Compare efforts", "fishing")),
    )
    return html.Div([data, teaching, advising], className="ways")


def register(app: Dash) -> None:
    """Send the visitor on when a file has arrived."""
    app.callback(
        Output("home-destination", "data"),
        Output("home-refusal", "children"),
        Input("home-upload", "data"),
        running=[(Output("home-reading", "hidden"), False, True)],
        prevent_initial_call=True,
    )(_destination)
    app.clientside_callback(
        "(place) => { if (place) window.growthdash.pages.go(place); }",
        Input("home-destination", "data"),
        prevent_initial_call=True,
    )


def _destination(upload: dict[str, Any]) -> tuple[Any, html.Div | None]:
    try:
        command, source = sort_uploads([each["id"] for each in upload.get("files") or [upload]])
    except InputError as error:
        return no_update, notice(str(error), error=True)
    page, settings = _PAGES[command]
    return {"page": page, "settings": settings | {"data": source}}, None
