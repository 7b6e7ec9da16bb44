"""The component that `assets/slider.js` draws."""

from typing import Any

from dash.development.base_component import Component


class Slider(Component):
    """A number box and its track. They are one component, because each one slows every move.

    `scale` holds the range of the track, and `value` may lie outside it. A slider that `leads` has
    a callback that moves other controls, so its moves wait for that.
    """

    _namespace = "growthdash_components"
    _type = "Slider"

    def __init__(self, **properties: Any) -> None:
        self._prop_names = ["id", "value", "symbol", "label", "meaning", "scale", "leads"]
        self._valid_wildcard_attributes = []
        super().__init__(**properties)
