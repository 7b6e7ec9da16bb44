"""A study as cards, each with its sentence, figure and cautions, and as tables."""

from typing import Any

from dash import html

from growthdash.analyses.biology._results import PARTS, Biology
from growthdash.analyses.biology._summary import (
    describe_biology,
    describe_condition,
    describe_groups,
    describe_part,
)
from growthdash.analyses.biology._tables import detail_tables, life_history_table, readable
from growthdash.figures.biology._figures import figures
from growthdash.pages import widgets
from growthdash.pages.biology._link import further_columns_line

# Each figure's part and title, and what its marks mean.
_CARDS = {
    "maturity at length": ("length_ogive", "Maturity at length", ""),
    "maturity at age": ("age_ogive", "Maturity at age", ""),
    "weight at length": ("weight_length", "Weight at length", ""),
    "condition": ("", "Condition", ""),
    "catch curve": (
        "catch_curve",
        "Total mortality: the catch curve",
        "Open circles are not used.",
    ),
    "natural mortality": ("natural_mortality", "Natural mortality", ""),
    "shares by age": ("age_key", "Ages of all measured fish", ""),
    "mean length by age": ("", "Their mean length at age", "Bars are 95% intervals."),
    "age bias": ("readers", "Age readers", "Bars are the 95% intervals of the mean difference."),
}


def show(result: Biology) -> list[Any]:
    """A card for each part that the columns allow, and the table of the life history."""
    drawn = figures(result)
    cards = [
        _card(result, name, drawn[name]() if name in drawn else None)
        for name, (part, _, _) in _CARDS.items()
        if name in drawn or part in result.offered
    ]
    table = life_history_table(result)
    table = table[table["Estimate"].notna()]
    return [
        html.Div(cards, className="cards biology-cards"),
        html.Small(f"{result.reading} {further_columns_line(result.columns)}".strip()),
        *(widgets.notice(f"{PARTS['growth']}: {text}") for text in _growth_remarks(result)),
        widgets.table_card(f"Life history: {result.request.dataset.name}", readable(table)),
    ]


def details(result: Biology) -> list[Any]:
    """The further tables, folded away."""
    cards = [widgets.table_card(title, readable(t)) for title, t in detail_tables(result).items()]
    return [widgets.folded("More tables", *cards)] if cards else []


def _growth_remarks(result: Biology) -> list[str]:
    return result.remarks("growth") if "growth" in result.offered else []


def _card(result: Biology, name: str, figure: Any) -> html.Section:
    part, title, marks = _CARDS[name]
    plain = terms = ""
    if name == "condition":
        plain, terms = describe_condition(result)
    elif part and getattr(result.pooled, part):
        plain, terms = describe_part(result, part)
        together = f"All fish together: {plain[0].lower()}{plain[1:]}"
        if by_group := describe_groups(result, part):
            plain, terms = by_group, f"{together} {terms}"
        elif result.groups:
            plain = together
    if part == "readers":
        first, second = (result.columns[f"{n}_reader"] for n in ("first", "second"))
        marks = f"The first is “{first}” and the second “{second}”. {marks}"
    elif result.stages and part == next(own for own in result.offered if own.endswith("ogive")):
        marks = result.stages.description
    notices = [widgets.notice(text) for text in result.remarks(part)] if part else []
    if figure is None:
        return html.Section([html.Header(html.H2(title)), *notices], className="card")
    identifier = f"biology-{name.replace(' ', '-')}-figure"
    card = widgets.figure_card(identifier, title, figure=figure, height=300)
    header, graph = card.children  # type: ignore[attr-defined]
    caption = html.Small(f"{terms} {marks}".strip())
    sentence = [] if plain == describe_biology(result) else [html.P(plain)]
    return html.Section([header, *sentence, graph, caption, *notices], className="card")
