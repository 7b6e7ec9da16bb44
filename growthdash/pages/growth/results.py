"""A fit as figures, cautions and tables."""

from typing import Any
from urllib.parse import urlencode

from dash import html

from growthdash.analyses.growth import tables
from growthdash.analyses.growth._alternative import alternative
from growthdash.analyses.growth.fit import Growth
from growthdash.analyses.growth.request import _TITLES
from growthdash.figures.growth._panel import Panel
from growthdash.figures.growth._panels import panels
from growthdash.pages import widgets
from growthdash.pages.biology._link import biology_link
from growthdash.pages.catch_options._link import catch_link
from growthdash.pages.data_panel.layout import _upload_button
from growthdash.pages.data_panel.view import _answers, _prompt
from growthdash.pages.fishing.link import fishing_link
from growthdash.pages.growth._driver import forecast_link


def show(result: Growth, born: int | None) -> list[Any]:
    """The main figure, then the cautions, the other figures and the tables."""
    main, *others = panels(result, born)
    parameters = {f"Parameters: {_TITLES[result.request.model]}": tables.parameter_table(result)}
    shown = parameters | tables.comparison_tables(result)
    links = [
        *forecast_link(result),
        *biology_link(result.request.dataset, result.request.compare),
        *fishing_link(result),
        *catch_link(result.request.dataset),
    ]
    return [
        *_offer(result),
        *_captioned(main, 420),
        html.Div([_caution(text, result) for text in result.warnings], id="growth-warnings"),
        html.Div(links, className="next-steps"),
        *(part for panel in others if panel.wide for part in _captioned(panel, panel.height)),
        html.Div([_card(panel, 340) for panel in others if not panel.wide], className="cards"),
        *(widgets.table_card(title, tables.rounded(table)) for title, table in shown.items()),
        *map(html.Small, tables.table_notes(result)),
    ]


def _offer(result: Growth) -> list[html.A]:
    """One click to a fit that would serve better."""
    if not (found := alternative(result)):
        return []
    text, request = found
    address = f"growth?{urlencode(request.to_query(), doseq=True)}"
    return [html.A(text, href=address, id="growth-alternative", className="action no-report")]


def _caution(text: str, result: Growth) -> html.Div:
    """With a button, if one choice about the data would answer it."""
    remedy = next((each for each in result.sampling.remedies if each.text == text), None)
    if remedy is None:
        return widgets.notice(text)
    if remedy.field == "cpue":
        return _prompt(text, _upload_button(remedy.options[0][1], "cpue"))
    return _prompt(text, *_answers(remedy))


def _captioned(panel: Panel, height: int) -> list[Any]:
    return [_card(panel, height), *([html.Small(panel.caption)] if panel.caption else [])]


def _card(panel: Panel, height: int) -> html.Section:
    identifier = f"growth-{panel.key}-figure"
    return widgets.figure_card(identifier, panel.title, figure=panel.draw(), height=height)
