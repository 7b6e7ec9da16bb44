"""A page's controls, made from the options of the request that is its address."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, Generic, TypeVar

import dash_mantine_components as dmc
from dash import Dash, Input, Output, dcc, html, set_props

from growthdash.analyses import _request
from growthdash.analyses._request import Query, Request
from growthdash.core._options import Choice, Number, Switch
from growthdash.pages import widgets
from growthdash.pages.controls import number_id, register_sliders, slider

_R = TypeVar("_R", bound=Request)
Controls = dict[str, Any]


class Form(Generic[_R]):
    """The controls of one group, for a request whose defaults on this page are `opening`.

    A control's id is `<group>-<key>`, unless `ids` has another ending for its key. The options in
    `stores` have nothing to show, and those `by_hand` no control of their own. With `described`,
    menus, switches and boxes show their meaning, as sliders always do.
    """

    def __init__(
        self,
        group: str,
        opening: _R,
        *,
        ids: Mapping[str, str] | None = None,
        stores: Collection[str] = (),
        by_hand: Collection[str] = (),
        described: bool = False,
    ) -> None:
        self.group, self.opening, self.options = group, opening, _request.options(opening)
        self.keys = [key for key in self.options if key not in by_hand]
        self._ids, self._stores, self._described = ids or {}, stores, described
        defaults = _request.values(opening)
        self.sliders = {
            key: option.parameter
            for key, option in self.options.items()
            if isinstance(option, Number) and key in self.keys and defaults[key] is not None
        }

    def open(self, query: Query) -> tuple[_R, list[str]]:
        """The state in an address, and a message for each part of it that is refused."""
        return _request.accepted(self.opening, query)

    def query(self, state: _R, stated: Collection[str] = ()) -> Query:
        """The address of a state."""
        return _request.changes(state, self.opening, stated)

    def id(self, key: str) -> str:
        """The id of a control that is not a slider."""
        return f"{self.group}-{self._ids.get(key, key)}"

    def place(self, key: str) -> tuple[Any, str]:
        """The component and property that hold an option's value."""
        if key in self.sliders:
            return number_id(self.group, key), "value"
        if key in self._stores:
            return self.id(key), "data"
        return self.id(key), "checked" if isinstance(self.options[key], Switch) else "value"

    def values(self, state: Any) -> Controls:
        """What each control holds for a state, or for a part of one."""
        held: Controls = {}
        for key, value in _request.values(state).items():
            if key in self.keys:
                option = self.options[key]
                texts = option.texts(value)
                if isinstance(option, Number | Switch):
                    held[key] = "" if value is None else value
                elif option.repeatable:
                    held[key] = texts
                else:
                    held[key] = texts[0] if texts else None if isinstance(option, Choice) else ""
        return held

    def controls(self, state: _R, *, without: Collection[str] = ()) -> dict[str, Any]:
        """Each option's control. A page `take`s those it has a place for, and folds the rest."""
        held = self.values(state)
        skipped = {*without, *self._stores}
        return {key: self.control(key, held[key]) for key in self.keys if key not in skipped}

    def stores(self, state: _R) -> list[dcc.Store]:
        """The components of the options that have nothing to show."""
        held = self.values(state)
        return [dcc.Store(id=self.id(key), data=held[key]) for key in self._stores]

    def control(self, key: str, value: Any, **more: Any) -> Any:
        """The slider, menu, switch or box for one option. `more` adds to its properties."""
        option = self.options[key]
        if key in self.sliders:
            return slider(self.group, key, self.sliders[key], value)
        shared: Any = {"id": self.id(key), "label": option.label, "size": "xs"}
        if self._described and option.meaning:
            shared["description"] = option.meaning
        if isinstance(option, Switch):
            return dmc.Switch(checked=value, **shared | more)
        if isinstance(option, Choice):
            optional = self.values(self.opening)[key] is None
            shared |= {"data": self.menu(key), "allowDeselect": optional}
            return dmc.Select(value=value, **shared | more)
        if isinstance(option, Number):
            each = option.parameter
            shared |= {"label": f"{each.name} {each.symbol} ({each.unit})", "debounce": True}
            marks = [".", ","]
            return dmc.NumberInput(
                value=value, hideControls=True, allowedDecimalSeparators=marks, **shared | more
            )
        shared["placeholder"] = f"e.g. {option.example}" if option.example else None
        if option.repeatable:
            return dmc.TagsInput(value=value, splitChars=[], **shared | more)
        return dmc.TextInput(value=value, **shared | {"debounce": 700} | more)

    def labels(self, key: str) -> Mapping[str, str]:
        """The words for each value of a choice."""
        option = self.options[key]
        assert isinstance(option, Choice)
        return option.choices

    def menu(self, key: str) -> Any:
        """A choice's values and labels, as menus take them."""
        return [{"value": str(value), "label": label} for value, label in self.labels(key).items()]

    def inputs(self) -> dict[str, Input]:
        """Every control but the sliders."""
        return {key: Input(*self.place(key)) for key in self.keys if key not in self.sliders}

    def output(self, key: str) -> Output:
        """A control as the output of a callback, such as that of a preset."""
        component, name = self.place(key)
        return Output(component, name, allow_duplicate=True)

    def register(self, app: Dash, *more: Input) -> None:
        """Publish the controls, and `more`, as `register_sliders` does."""
        register_sliders(app, self.group, [*self.inputs().values(), *more])

    def texts(self, controls: Mapping[str, Any]) -> Query:
        """What the controls hold as a query. Each is found under its id or else under its key."""
        query = {}
        for key, option in self.options.items():
            if self.id(key) in controls or key in controls:
                value = controls.get(self.id(key), controls.get(key))
                if key in self.sliders and value is None:
                    self.sliders[key].check(key, value)  # an empty box is no number
                if texts := [text for text in option.given(value) if text.strip()]:
                    query[key] = texts
        return query

    def read(self, controls: Mapping[str, Any]) -> _R:
        """The state that the controls are in. A wrong value raises `InputError`."""
        return self.opening.updated(self.texts(controls))

    def set(self, held: Mapping[str, Any]) -> None:
        """From within a callback, give some controls new values."""
        for key, value in held.items():
            component, name = self.place(key)
            set_props(component, {name: value})


def refusals(problems: Iterable[str]) -> html.Div:
    """The messages about an address, above the results."""
    return html.Div([widgets.notice(problem, error=True) for problem in problems])


def take(controls: dict[str, Any], keys: Iterable[str]) -> list[Any]:
    """Take some of `Form.controls` out, to give them a place."""
    return [controls.pop(key) for key in list(keys) if key in controls]
