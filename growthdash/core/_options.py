"""The kinds of option that a request can have.

An option is declared once, as a field of a dataclass. It knows how to read and write its value as
text and how to check it, and that is all that addresses, flags, keywords and controls need.
"""

import dataclasses
import math
import numbers as abstract
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from growthdash.core.parameters import Parameter
from growthdash.errors import InputError


def number_text(value: float) -> str:
    """A number as short text that reads back as exactly the same number."""
    text = f"{value:.15g}"
    return text if float(text) == value else repr(float(value))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Option:
    """Plain text, and the base of the other kinds, which redefine `read`, `write` and `check`.

    `key` is its name in an address, by default that of its field. `section` heads it in the help
    and places it on a page. A `repeatable` option holds a tuple, and `most` limits its length.
    """

    label: str
    meaning: str = ""
    key: str = ""
    section: str = ""
    example: str = ""
    metavar: str = "TEXT"
    repeatable: bool = False
    most: int | None = None

    def read(self, text: str) -> Any:
        """The value that one text stands for."""
        return text

    def write(self, value: Any) -> str:
        """The inverse of `read`."""
        if isinstance(value, str | os.PathLike):
            return os.fspath(value)
        return number_text(value)

    def check(self, key: str, value: Any) -> Any:
        """The value as it is to be stored, or an `InputError` that says what is allowed."""
        return value

    @property
    def allowed(self) -> str:
        """What may be given, in words."""
        return f"such as {self.example}" if self.example else ""

    def parse(self, texts: Sequence[str]) -> Any:
        """The value for all that an address or a command line gives under this key."""
        if self.repeatable:
            return tuple(map(self.read, texts[: self.most]))
        return self.read(texts[-1])

    def texts(self, value: Any) -> list[str]:
        """The inverse of `parse`."""
        if value is None:
            return []
        return [self.write(entry) for entry in (value if self.repeatable else [value])]

    def given(self, value: Any) -> list[str]:
        """The texts for a keyword or a control, which may hold either values or their text."""
        if value is None:
            return []
        if self.repeatable and isinstance(value, Mapping):
            value = list(value.items())
        several = self.repeatable and isinstance(value, Iterable) and not isinstance(value, str)
        try:
            return [
                e if isinstance(e, str) else self.write(e) for e in (value if several else [value])
            ]
        except InputError:
            raise
        except (TypeError, ValueError):
            hint = f" Give it as text, {self.allowed}." if self.example else ""
            raise InputError(f"{self.key} cannot be {value!r:.80}.{hint}") from None


@dataclasses.dataclass(frozen=True, kw_only=True)
class Number(Option):
    """A `Parameter`, which has a range and gets a slider."""

    parameter: Parameter
    metavar: str = "X"

    @classmethod
    def of(cls, parameter: Parameter, **more: Any) -> "Number":
        return cls(label=parameter.name, meaning=parameter.meaning, parameter=parameter, **more)

    def read(self, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            return self.parameter.check(self.key, repr(text))
        return self.parameter.check(self.key, number)

    def check(self, key: str, value: Any) -> float:
        return self.parameter.check(key, value)

    @property
    def allowed(self) -> str:
        return self.parameter.span


@dataclasses.dataclass(frozen=True, kw_only=True)
class Size(Option):
    """A number above 0 that has no natural range, such as a length in the user's unit."""

    metavar: str = "X"

    def read(self, text: str) -> float:
        try:
            return float(text)
        except ValueError:
            raise InputError(f"Give the {_words(self.key)} as a number, not “{text}”.") from None

    def check(self, key: str, value: Any) -> float:
        if isinstance(value, abstract.Real) and 0 < float(value) < math.inf:
            return float(value)
        shown = f"{value:g}" if isinstance(value, float) else value
        raise InputError(f"The {_words(key)} must be above 0, not {shown}.")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Numbers(Option):
    """Several numbers in one text."""

    metavar: str = "X,Y"

    def read(self, text: str) -> tuple[float, ...]:
        try:
            return tuple(map(float, re.findall(r"[^,;\s]+", text)))
        except ValueError:
            raise InputError(
                f"Give the {_words(self.key)} as numbers separated by commas, not “{text}”."
            ) from None

    def write(self, value: Any) -> str:
        return ",".join(map(number_text, value if isinstance(value, Iterable) else [value]))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Choice(Option):
    """One of `choices`, which map each value to the words that a menu shows for it."""

    choices: Mapping[str, str]
    refusal: str = "{key} must be {allowed}, not {value}."

    def read(self, text: str) -> Any:
        return Choice.check(self, self.key, text)

    def write(self, value: Any) -> str:
        return str(value)

    def check(self, key: str, value: Any) -> Any:
        for allowed in self.choices:
            if allowed == value:
                return allowed
        raise InputError(self.refusal.format(key=key, allowed=self.allowed, value=value))

    @property
    def allowed(self) -> str:
        names = [name if name[0].isalnum() else f"“{name}”" for name in self.choices]
        return " or ".join(names) if len(names) < 3 else f"one of {', '.join(names)}"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Switch(Option):
    """On or off. A `negatable` one also has a flag that turns it off."""

    negatable: bool = False

    def read(self, text: str) -> bool:
        if text not in ("0", "1"):
            raise InputError(f"{self.key} must be one of 0, 1, not “{text}”.")
        return text == "1"

    def write(self, value: Any) -> str:
        return str(int(self.check(self.key, value)))

    def check(self, key: str, value: Any) -> bool:
        if value not in (False, True):
            raise InputError(f"{key} must be true or false, not {value!r}.")
        return bool(value)


def declare(option: Option, default: Any = None) -> Any:
    """A dataclass field for any kind of option. If its default is None, it may be left out."""
    return dataclasses.field(default=default, metadata={"option": option, "key": option.key})


def choice(
    label: str, choices: Iterable[str], meaning: str = "", *, default: Any = ..., **more: Any
) -> Any:
    """A field that holds one of `choices`, by default the first. A mapping gives their labels."""
    labels = choices if isinstance(choices, Mapping) else {name: name for name in choices}
    option = Choice(label=label, meaning=meaning, choices=labels, **more)
    return declare(option, next(iter(labels)) if default is ... else default)


def switch(label: str, meaning: str = "", **more: Any) -> Any:
    """A field that is off unless it is asked for."""
    return declare(Switch(label=label, meaning=meaning, **more), False)


def numbers(label: str, meaning: str = "", **more: Any) -> Any:
    """A field that holds a list of numbers, by default none."""
    return declare(Numbers(label=label, meaning=meaning, **more), ())


def text(label: str, meaning: str = "", *, default: Any = None, **more: Any) -> Any:
    """A field that holds text."""
    return declare(Option(label=label, meaning=meaning, **more), default)


def _words(key: str) -> str:
    return key.replace("_", " ")
