"""The home page: what the tool answers, and the way to each page and lesson."""

from collections.abc import Sequence

from dash import html

from growthdash import __version__
from growthdash.pages._class_address import class_address
from growthdash.pages._manual.parts import manual_link, preview
from growthdash.pages._ways_in import ways_in
from growthdash.pages.lessons.layout import lesson_list
from growthdash.pages.page import Page
from growthdash.pages.widgets import link_card


def layout(pages: Sequence[Page], root: str, *notices: html.Div) -> html.Div:
    """Three ways in, and each page's question with a picture. Links start with `root`."""
    cards = [link_card(page.title, page.question, root + page.path[1:]) for page in pages]
    for card, page in zip(cards, pages, strict=True):
        card.children = [*preview(root, page.path), *card.children]
    introduction = (
        "Some animals grow at a set pace; others grow as fast as their food allows. Measure "
        "growth in your own data, and see what it does to populations, evolution and fisheries. "
        "Every page opens with a worked result that you can change, and the "
    )
    credit = (
        f"growthdash {__version__}. The models are those of Croll (2022), Croll & de Roos (2022), "
        "Mollet et al. (2010, 2016) and Vassor (2019). The example data are simulated."
    )
    return html.Div(
        [
            *notices,
            *class_address(),
            html.H1("How do animals grow, and what follows from it?"),
            html.P([introduction, manual_link("manual", root), " explains each."]),
            ways_in(root),
            html.H2("Questions to explore"),
            html.Div(cards, className="cards previews"),
            html.H2("Lessons"),
            *lesson_list([page.path for page in pages], root),
            html.P(html.Small(credit)),
        ],
        className="home",
    )


def lessons_layout(pages: Sequence[Page], root: str) -> html.Div:
    """The lessons on their own."""
    lessons = lesson_list([page.path for page in pages], root)
    return html.Div([html.H1("Lessons"), *lessons], className="home")
