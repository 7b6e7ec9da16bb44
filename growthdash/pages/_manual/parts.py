"""Which part of the manual, and which picture, belongs to each page of the dashboard."""

from dash import html

from growthdash.pages.page import Query

CONTENTS = "contents"
# By the page's address. A tab that has no entry takes that of its page.
PARTS = {
    "growth": "growth/fitting",
    "biology": "biology/maturity-and-mortality",
    "stocks": "stocks/comparing",
    "dynamics": "population/dynamics",
    "bifurcation": "population/bifurcation",
    "evolution": "evolution/selection",
    "life-history": "life-history/traits",
    "life-history?tab=ecogenetic": "life-history/ecogenetic",
    "life-history?tab=allocation": "life-history/allocation",
    "catch-options": "fisheries/catch-options",
    "fishing": "fisheries/fishing",
}


def manual_link(text: str, root: str, part: str = CONTENTS, kind: str = "") -> html.A:
    """It opens in a tab of its own, so that the manual can be read beside the page."""
    return html.A(text, href=f"{root}manual/{part}", target="_blank", className=kind)


def help_link(root: str, path: str, query: Query) -> html.A:
    """The link to the part on the page at `path`, or to the contents if there is none."""
    name, tab = path[1:], query.get("tab", [""])[-1]
    part = PARTS.get(f"{name}?tab={tab}", PARTS.get(name, CONTENTS))
    return manual_link("Help", root, part, "action")


def preview(root: str, path: str) -> list[html.Img]:
    """A picture of the page's first figure, as `docs/take_pictures.py` took it."""
    name = path[1:]
    source = f"{root}manual/pictures/{name}-figure.webp"
    return [html.Img(src=source, alt="")] if name in PARTS else []
