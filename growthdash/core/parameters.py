"""Declare a model parameter once; sliders, validation, help and flags come from that."""

import dataclasses
import functools
import math
import numbers
from typing import Any

from growthdash.errors import InputError


@dataclasses.dataclass(frozen=True, kw_only=True)
class Parameter:
    """What a number means and which values it may take. `unit` is empty for a pure number."""

    default: float
    symbol: str
    name: str
    unit: str
    low: float
    high: float
    meaning: str
    logarithmic: bool = False
    whole: bool = False

    @property
    def span(self) -> str:
        """The allowed values in words."""
        times = "× " if self.unit.startswith("10") else ""
        return f"{self.low:g} to {self.high:g} {times}{self.unit}".strip()

    def check(self, key: str, value: object) -> float:
        """Return `value` as a float, or raise an `InputError` that gives the range."""
        number = float(value) if isinstance(value, numbers.Real) else math.nan
        if self.low <= number <= self.high and (number.is_integer() or not self.whole):
            return number
        kind = "whole number" if self.whole else "number"
        raise InputError(f"{key} ({self.name}) must be a {kind} from {self.span}, not {value}.")


def parameter(default: float, **description: Any) -> Any:
    """A dataclass field that carries its `Parameter`. `key` is its name outside, if another."""
    key = description.pop("key", "")
    declaration = Parameter(default=default, **description)
    return dataclasses.field(default=default, metadata={"parameter": declaration, "key": key})


def declared(model: Any) -> dict[str, Parameter]:
    """The declared parameters of a dataclass or its instance, by field name."""
    return dict(_declared(model if isinstance(model, type) else type(model)))


@functools.cache
def _declared(model: type) -> dict[str, Parameter]:
    fields = dataclasses.fields(model)
    return {f.name: f.metadata["parameter"] for f in fields if "parameter" in f.metadata}


def flag(key: str) -> str:
    """The command-line option for a parameter or URL key."""
    return "--" + key.replace("_", "-")


class Validated:
    """Base of frozen dataclasses whose declared fields are checked. Parameters become floats."""

    def __post_init__(self) -> None:
        kind: type = type(self)
        for name, key, optional, declaration in _checked(kind):
            value = getattr(self, name)
            if not (optional and value is None):
                object.__setattr__(self, name, declaration.check(key, value))


@functools.cache
def _checked(model: type) -> list[tuple[str, str, bool, Any]]:
    return [
        (f.name, f.metadata.get("key") or f.name, f.default is None, declaration)
        for f in dataclasses.fields(model)
        if (declaration := f.metadata.get("parameter") or f.metadata.get("option"))
    ]
