"""What each tab shows: the text above its figure, the figure, and the text below."""

from typing import Any

import pandas as pd
from dash import html

from growthdash.analyses.catch_options import _table, _words
from growthdash.analyses.catch_options._known import figures
from growthdash.analyses.catch_options._outlook import CatchOptions
from growthdash.figures.catch_options import _curves, _years
from growthdash.figures.theme import Figure
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy

Shown = tuple[Any, Figure, Any]


def draw(tab: str, result: CatchOptions) -> Shown:
    return {
        "history": _history,
        "outlook": lambda own: _outlook(own, ("ssb", "landings")),
        "discards": lambda own: _outlook(own, ("discards", "mean_weight")),
        "table": _options,
        "crowding": _crowding,
        "long-term": _long_term,
        "recruitment": _recruitment,
    }[tab](result)


def _history(result: CatchOptions) -> Shown:
    known, at_age = result.known, _table.at_age(result)
    title = "How the tables were joined" if known.assessment else "Where each value comes from"
    below = [
        *map(widgets.notice, _words.cautions(result)),
        widgets.table_card(title, pd.DataFrame(known.sources[1:], columns=list(known.sources[0]))),
        html.Ul([html.Li(note) for note in known.notes]),
        widgets.table_card("What the projection starts from", at_age.map(figures)),
    ]
    return None, _years.history_figure(result), below


def _outlook(result: CatchOptions, quantities: tuple[str, str]) -> Shown:
    bands = "Lines are medians, and bands hold nine of ten simulated futures."
    caption = bands if result.setting.replicates else "Nothing is left to chance here."
    return None, _years.outlook_figure(result, quantities), html.Small(caption)


def _options(result: CatchOptions) -> Shown:
    rows = heavy(_table.shared_rows, result.request)
    above = [
        widgets.text_table(_table.options_table(result, rows), "Catch options"),
        html.Small(_table.caption(result)),
    ]
    return above, _curves.risk_figure(result, rows), None


def _crowding(result: CatchOptions) -> Shown:
    above = html.P(_words.crowding_words(result))
    return above, _years.crowding_figure(result), html.P(_words.WHY_THIS_SLOPE)


def _long_term(result: CatchOptions) -> Shown:
    below = widgets.table_card("Reference points of this model", _table.reference_points(result))
    return html.P(_words.long_term_words(result)), _curves.long_term_figure(result), below


def _recruitment(result: CatchOptions) -> Shown:
    below = html.Small("The band holds nine of ten year classes.")
    return html.P(_words.recruitment_words(result)), _curves.recruitment_figure(result), below
