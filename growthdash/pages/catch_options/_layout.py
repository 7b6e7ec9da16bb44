"""What the page of catch options is made of."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.catch_options._known import KnownStock
from growthdash.analyses.catch_options._loading import load_stock
from growthdash.analyses.catch_options._request import (
    ASSESSMENT_KEYS,
    EXAMPLE,
    FISH_KEYS,
    KINDS,
    StockChoices,
)
from growthdash.analyses.catch_options._words import disclaimer
from growthdash.core._options import Number
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.catch_options import _texts
from growthdash.pages.catch_options._view import FILE_KEYS, FORM, GROUP, TABS, View
from growthdash.pages.controls import throttle_stores
from growthdash.pages.page import Query
from growthdash.pages.upload_box import upload_box
from growthdash.runtime import uploads

AMOUNTS = tuple(dict.fromkeys(key for _, keys in KINDS.values() for key in keys))
# The tabs that are about the assumptions, whose controls unfold with them.
ABOUT_ASSUMPTIONS = ("crowding", "long-term", "recruitment")
_FIGURES = {
    "history": "The stock as it was assessed",
    "outlook": "Spawning biomass and landings",
    "discards": "Discards, and the mean weight of a landed fish",
    "table": "Catch against risk",
    "crowding": "Your option with and without density-dependent growth",
    "long-term": "Long-term landings and risk against F",
    "recruitment": "Recruits against their parents",
}


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    try:
        known = _known(view.request.stock)
    except InputError as error:
        problems.append(f"{error} The simulated stock is shown instead.")
        view = View()
        known = load_stock(view.request.stock)
    file = {key: texts for key, texts in FORM.query(view).items() if key in FILE_KEYS}
    held = FORM.values(view) | {"option": view.request.kind}
    controls = {key: _control(key, held[key], known) for key in FORM.keys if key != "view"}
    asked = html.Div(take(controls, FISH_KEYS), className="catch-assumed")
    results = [
        refusals(problems),
        html.Div(id="catch-message"),
        html.Div(id="catch-notice"),
        widgets.summary("catch-summary"),
        _tabs(view.view, known, asked),
        html.Div(id="catch-cautions"),
        widgets.equations(_texts.EQUATIONS),
        widgets.method(_texts.METHOD, caveats=_texts.CAVEATS, sources=_texts.SOURCES),
        widgets.command_line("catch-command"),
        dcc.Store(id="catch-file", data=file),
        dcc.Store(id="catch-query"),
        dcc.Store(id="catch-leave"),
        dcc.Download(id="catch-download"),
        *throttle_stores(GROUP),
    ]
    page = widgets.page_layout(_sidebar(view, known, controls), results)
    page.className += " catch-options"  # type: ignore[attr-defined]
    return page


def _known(choices: StockChoices) -> KnownStock:
    """The stock, if need be without the settings that are wrong: the user can mend those."""
    try:
        return load_stock(choices)
    except InputError:
        file = {key: getattr(choices, key) for key in ("source", "fish", "fish_years")}
        return load_stock(StockChoices(**file))


def _sidebar(view: View, known: KnownStock, rest: dict[str, Any]) -> list[Any]:
    """Controls that do nothing for this stock are hidden, unless they hold a value to be mended."""
    request, source = view.request, view.request.stock.source
    idle = [*ASSESSMENT_KEYS * (not known.assessment), *["name"] * (source == EXAMPLE)]
    idle += ["growth", "crowding"] * (known.crowding is None and request.growth == "recent")
    idle += ["recruitment", "recruit_years"] * (
        not known.assessment and request.recruitment == "recent"
    )
    hidden = html.Div(take(rest, idle), hidden=True)
    buttons = [
        html.Button(
            "Back to the example",
            id="catch-example",
            className="data-button",
            hidden=source == EXAMPLE,
        ),
        html.Button(
            "Delete this upload",
            id="catch-delete",
            className="data-button",
            hidden=not uploads.is_upload_id(source),
        ),
    ]
    stock = widgets.folded("This stock", *take(rest, ["name", *ASSESSMENT_KEYS]), *buttons)
    future = widgets.folded(
        "Growth and recruitment",
        *take(rest, ["growth", "crowding", "recruitment", "recruit_years"]),
    )
    future.id, future.open = "catch-future", view.view in ABOUT_ASSUMPTIONS  # type: ignore[attr-defined]
    return [
        html.B(known.name, id="catch-stock", className="catch-stock in-report"),
        html.Small(disclaimer(known), className="catch-disclaimer in-report"),
        upload_box("catch-upload", "Use my own stock", "or drop its tables here", several=True),
        rest.pop("option"),
        *(
            html.Div(rest.pop(key), id=f"catch-{key}-part", hidden=key in request.unused)
            for key in AMOUNTS
        ),
        *take(rest, ["size_change", "years", "limit"]),
        future,
        widgets.folded(
            "Timing and gear", *take(rest, ["phase_in", "interim", "interim_catch", "size_by"])
        ),
        widgets.folded("Uncertainty", *rest.values()),
        stock,
        widgets._diagram("catch-options", "The projection repeats these steps for each year."),
        hidden,
    ]


def _control(key: str, value: Any, known: KnownStock) -> Any:
    option, more = FORM.options[key], dict[str, Any]()
    if isinstance(option, Number) and key not in FORM.sliders:
        name, unit = option.label, option.parameter.unit
        more["label"] = name[0].upper() + name[1:] + f" ({unit})" * bool(unit)
    if key in ("catch", "trigger", "limit", "interim_catch") and not known.assessment:
        more["label"] = more.get("label", option.label).partition(" (")[0]
        more["description"] = "In % of today's, or in t once the present catch is given."
    elif key == "limit":
        more["description"] = "Such as B_lim. By default the lowest on record."
        more["placeholder"] = f"{float(f'{known.limit:.3g}'):.0f}"
    if key == "option":
        more |= {"description": None, "allowDeselect": False, "size": "sm"}
    return FORM.control(key, value, **more)


def _tabs(view: str, known: KnownStock, asked: html.Div) -> dmc.Tabs:
    def panel(key: str) -> dmc.TabsPanel:
        card = widgets.figure_card(
            f"catch-{key}-figure", _FIGURES[key], height=450 if key == "history" else 380
        )
        parts = [
            html.Div(id=f"catch-{key}-above", className="catch-text"),
            html.Div(card, hidden=key == "history" and not known.assessment),
            html.Div(id=f"catch-{key}-below", className="catch-text"),
        ]
        if key == "history":
            parts.insert(0, html.Div(asked, hidden=bool(known.assessment)))
        if key == "table":
            save = html.Button("Save as a workbook", id="catch-save", className="data-button")
            parts.insert(1, html.Div(save, className="catch-text"))
        order = "" if key in ("history", "table") else "catch-figure-first"
        return dmc.TabsPanel(parts, value=key, className=order)

    labels = TABS if known.assessment else TABS | {"history": "Sources"}
    tabs = dmc.TabsList([dmc.TabsTab(label, value=key) for key, label in labels.items()], mb=6)
    return dmc.Tabs([tabs, *map(panel, TABS)], id="catch-view", value=view)
