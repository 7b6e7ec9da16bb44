"""Sliders built from declared parameters, and the throttle that lets plots follow a drag."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html, no_update

from growthdash.core.parameters import Parameter
from growthdash.errors import InputError
from growthdash.pages._freshness import refusal
from growthdash.pages._heavy import Pending
from growthdash.pages._held import without_held
from growthdash.pages._slider import Slider


def choice(identifier: str, label: str, choices: Mapping[str, str], value: str) -> dmc.Select:
    """A menu that always holds one of `choices`, which map values to their labels."""
    data = [{"value": key, "label": text} for key, text in choices.items()]
    return dmc.Select(
        id=identifier, label=label, data=data, value=value, allowDeselect=False, size="xs"
    )


def number_id(group: str, key: Any) -> dict[str, Any]:
    """The id of a parameter's number box. Setting its `value` moves the slider too."""
    return {"number": group, "key": key}


def slider(group: str, key: str, declaration: Parameter, value: float) -> html.Div:
    """A labelled slider with a box for exact values and a line of help."""
    low, high = declaration.low, declaration.high
    logarithmic, whole = declaration.logarithmic, declaration.whole
    span = math.log10(high) - math.log10(low) if logarithmic else high - low
    step = 10.0 ** math.floor(math.log10(span / 50))
    if whole and not logarithmic:
        step = max(step, 1)
    control = Slider(
        id=number_id(group, key),
        value=value,
        symbol=declaration.symbol,
        label=declaration.name + (f" ({declaration.unit})" if declaration.unit else ""),
        meaning=declaration.meaning,
        scale={"low": low, "high": high, "step": step, "log": logarithmic, "whole": whole},
    )
    return html.Div(control, className="slider")


def throttle_stores(group: str) -> list[dcc.Store]:
    """The stores that `register_sliders` needs in the page's layout."""
    return [dcc.Store(id=f"{group}-{name}") for name in ("request", "done", "idle")]


def register_sliders(app: Dash, group: str, options: Iterable[Input] = ()) -> None:
    """Publish a group's values in the store `<group>-request`, one request at a time.

    The request maps each key to its value and each option's component id to its value. The
    callback that answers must copy it to `<group>-done`, which releases the latest waiting one.
    Without this, Dash discards every answer that a newer drag event overtakes.
    """
    app.clientside_callback(
        ClientsideFunction("sliders", "throttle"),
        # Never written: Dash starts a new page's callbacks only if they have an output.
        Output(f"{group}-idle", "data"),
        Input(f"{group}-done", "data"),
        Input(number_id(group, ALL), "value"),
        *options,
    )


def answer(
    show: Callable[[dict[str, Any]], dict[str, Any]],
    controls: dict[str, Any],
    outputs: Iterable[str],
) -> dict[str, Any]:
    """A callback's reply to a throttled request: what `show` makes of it, or else a `notice`.

    Outputs that `show` does not name stay as they are, and `done` releases the next request.
    """
    try:
        shown = {"notice": None} | show(controls)
    except InputError as error:
        shown = {"notice": refusal(error)}
    except Pending as pending:
        shown = {"notice": None, **pending.shown}
    return dict.fromkeys(outputs, no_update) | without_held(shown) | {"done": controls}
