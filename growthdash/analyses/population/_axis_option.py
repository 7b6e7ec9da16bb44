"""The option that chooses an axis."""

from typing import Any

from growthdash.analyses.population.axis import Axis
from growthdash.core._options import Option, declare

_LINEAR = ":linear"


class _AxisOption(Option):
    def read(self, text: str) -> Axis:
        return Axis(text.removesuffix(_LINEAR), linear=text.endswith(_LINEAR))

    def write(self, value: Any) -> str:
        if not isinstance(value, Axis):
            raise TypeError(value)
        return value.key + _LINEAR * value.linear


def axis(label: str, default: str, key: str = "") -> Any:
    """A field that holds a parameter of the model as an `Axis`."""
    meaning = f"A parameter, over its whole range. K{_LINEAR} spaces K evenly, not by ratios."
    option = _AxisOption(label=label, meaning=meaning, key=key, metavar="PARAMETER")
    return declare(option, Axis(default))
