"""The home page: what the tool answers, and the way to each page."""

from collections.abc import Sequence

from dash import html

from growthdash.pages.page import Page


def layout(pages: Sequence[Page], *notices: html.Div) -> html.Div:
    """One card for each page, with the question that it answers."""
    cards = [
        html.A([html.H2(page.title), html.P(page.question)], href=page.path, className="card")
        for page in pages
    ]
    introduction = (
        "Some animals grow at a set pace; others grow as fast as their food allows. Fit growth "
        "curves to your own length-at-age data, and see what such plastic growth does to a "
        "population. Every page opens with a worked result that you can change."
    )
    credit = (
        "The models are those of Croll (2022) and Croll & de Roos (2022). "
        "The example data are simulated."
    )
    return html.Div(
        [
            *notices,
            html.H1("How do animals grow, and what follows from it?"),
            html.P(introduction),
            html.Div(cards, className="cards"),
            html.P(credit),
        ],
        className="home",
    )
