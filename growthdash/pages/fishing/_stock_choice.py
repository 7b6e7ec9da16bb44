"""Which stock is on show: a published one or the user's, from a fit, a file or the sliders."""

import base64
import dataclasses
import math
import re
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, dcc, no_update, set_props

from growthdash.analyses._request import packed
from growthdash.analyses.dataset import Dataset
from growthdash.analyses.fishing._own_stock import Measured, own_stock, with_biology
from growthdash.analyses.fishing.stocks import (
    differences,
    published_stocks,
    read_stock,
    write_stock,
)
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.core.fishing._today import matched_to_today
from growthdash.core.fishing.stock import Stock
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages.controls import number_id
from growthdash.pages.fishing import state
from growthdash.pages.fishing._view import FORM, View, read
from growthdash.pages.page import Query
from growthdash.runtime.cache import cached

CONTROLS, NAME = State("fishing-request", "data"), State("fishing-name", "value")
_OWN = "own"
_GEAR = {"l_landing", "l_gear", "steepness"}
_TODAY = ("today_L_inf", "today_effort")
_OF_A_STOCK = ("stock", "own", "aside", *_TODAY, *vars(Stock()))


def arrive(view: View, query: Query) -> tuple[View, str]:
    """Take what a link brings, and say what that did. Without `own` it brings growth alone."""
    if not view.own:
        request, note = state.take_fit(view.request, query)
        return dataclasses.replace(view, request=request), note
    measured, unread = (
        Measured(asymptote=_number("fit_L_inf", query), rate=_number("fit_K", query)),
        "",
    )
    if view.fit_data is not None:
        try:
            measured = cached(with_biology)(measured, Dataset.from_query(parse_qs(view.fit_data)))
        except InputError as error:
            unread = f" The rest of your file could not be used. {error}"
    stock, effort, note = own_stock(measured)
    request = dataclasses.replace(view.request, stock=stock, effort=effort)
    view = dataclasses.replace(view, today_L_inf=measured.asymptote, today_effort=effort)
    return dataclasses.replace(view, request=request), note + unread


def chosen(view: View, choice: str) -> View:
    """`view` with a published stock or the user's own on show. Theirs is never dropped."""
    request = view.request
    if choice == _OWN:
        if view.own or not view.aside:
            return view
        theirs = FORM.open(parse_qs(view.aside))[0]
        return _showing(view, theirs, theirs.own or "Your stock")
    edited = differences(request.stock, request.base).keys() - _GEAR
    aside = view.aside
    if view.own or (edited and not aside):
        aside = packed(_showing(View(), view, view.own or f"Changed {request.base}"))
    published = View(request=FishingRequest(base=choice, stock=published_stocks()[choice]))
    return dataclasses.replace(_showing(view, published, None), aside=aside)


def menu(view: View) -> list[Any]:
    """The buttons for the stocks, and the memory by which the gear follows the landing size."""
    buttons = dmc.SegmentedControl(
        id="fishing-stock", size="xs", fullWidth=True, **_menu(view), **widgets.aria(label="Stock")
    )
    return [buttons, dcc.Store(id="fishing-gear", data=_gear(view))]


def tell(text: str, *, error: bool = False) -> None:
    """From within a callback, put a message above the results, or clear it."""
    set_props("fishing-message", {"children": widgets.notice(text, error=error) if text else None})


def register(app: Dash) -> None:
    """Add the callbacks."""
    app.clientside_callback(
        ClientsideFunction("fishing", "moveGear"),
        FORM.output("l_gear"),
        Output("fishing-gear", "data"),
        Input(*FORM.place("l_landing")),
        *(State(*FORM.place(key)) for key in ("l_gear", "keep_gear")),
        State("fishing-gear", "data"),
        State(number_id(state.GROUP, "l_gear"), "scale"),
        prevent_initial_call=True,
    )
    aside = State(*FORM.place("aside"))
    app.callback(Input("fishing-stock", "value"), CONTROLS, aside, prevent_initial_call=True)(
        _choose
    )
    today = (State(*FORM.place(key)) for key in _TODAY)
    app.callback(Input("fishing-match", "n_clicks"), CONTROLS, *today, prevent_initial_call=True)(
        _match
    )
    app.callback(Input("fishing-load", "contents"), prevent_initial_call=True)(_load)
    app.callback(
        Output("fishing-download", "data"),
        Input("fishing-save", "n_clicks"),
        CONTROLS,
        NAME,
        prevent_initial_call=True,
    )(_save)


def _number(key: str, query: Query) -> float:
    text = query.get(key, [""])[-1]
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 < number < math.inf:
        raise InputError(f"{key} must be a number above 0, not “{text}”.")
    return number


def _showing(view: View, source: View, own: str | None) -> View:
    """`view` with the stock of `source`, and nothing aside."""
    theirs = source.request
    return dataclasses.replace(
        view,
        request=dataclasses.replace(view.request, base=theirs.base, stock=theirs.stock),
        own=own,
        aside=None,
        today_L_inf=source.today_L_inf,
        today_effort=source.today_effort,
    )


def _menu(view: View) -> dict[str, Any]:
    yours = [{"value": _OWN, "label": "Yours"}] if view.own or view.aside else []
    return {"data": FORM.menu("stock") + yours, "value": _OWN if view.own else view.request.base}


def _gear(view: View) -> dict[str, float]:
    return {"landing": view.request.stock.l_landing}


def _put(view: View) -> None:
    held = FORM.values(view)
    set_props("fishing-gear", {"data": _gear(view)})
    FORM.set({key: held[key] for key in _OF_A_STOCK})
    set_props("fishing-stock", _menu(view) if view.own else {"data": _menu(view)["data"]})


def _usable(controls: dict[str, Any]) -> View:
    """The state, leaving out any box with a wrong number, which the new stock replaces."""
    filled = {key: value for key, value in controls.items() if value is not None}
    return FORM.open(FORM.texts(filled))[0]


def _choose(choice: str, controls: dict[str, Any], aside: str | None) -> None:
    if choice == _OWN and not aside:  # their stock is on show already
        return
    _put(chosen(_usable(controls), choice))
    tell("")


def _match(_clicks: int, controls: dict[str, Any], *today: Any) -> None:
    try:
        view = read(controls | dict(zip(map(FORM.id, _TODAY), today, strict=True)))
        asymptote, effort = view.today_L_inf, view.today_effort
        if asymptote is None or effort is None:
            raise InputError("Give both today's asymptotic length and today's effort.")
        stock = matched_to_today(view.request.stock, asymptote=asymptote, effort=effort)
    except InputError as error:
        tell(f"The stock was not matched. {error}", error=True)
        return
    matched = dataclasses.replace(view, request=dataclasses.replace(view.request, stock=stock))
    _put(_showing(view, matched, view.own or f"Matched {view.request.base}"))
    FORM.set({"effort": effort})
    tell(f"With this gear and an effort of {effort:g}, fish now level off at {asymptote:.0f} mm.")


def _load(contents: str | None) -> None:
    if contents is None:
        return
    set_props("fishing-load", {"contents": None})  # so that the same file can be loaded again
    try:
        name, stock = read_stock(base64.b64decode(contents.partition(",")[2]))
    except InputError as error:
        tell(f"{error} The settings are unchanged.", error=True)
        return
    own = name.strip()[: state.NAME_LENGTH] or "Your stock"
    _put(View(request=FishingRequest(stock=stock), own=own))
    set_props("fishing-name", {"value": name})
    tell(f"Loaded the stock “{name}”.")


def _save(_clicks: int, controls: dict[str, Any], name: str) -> Any:
    try:
        view = read(controls)
    except InputError as error:
        tell(f"The stock was not saved. {error}", error=True)
        return no_update
    name = name.strip() or view.own or view.request.base
    filename = re.sub(r"\W+", "-", name)[: state.NAME_LENGTH] + ".stock.json"
    return {"content": write_stock(name, view.request.stock), "filename": filename}
