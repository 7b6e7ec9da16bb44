"""The kinds of option that only the further growth models have."""

import dataclasses
import math
from typing import Any

from growthdash.core._options import Choice, Numbers, Option, number_text
from growthdash.core.growth._forms.form import plain_name
from growthdash.errors import InputError


@dataclasses.dataclass(frozen=True, kw_only=True)
class Fixes(Option):
    """Pairs of a parameter's name and its value. From Python, a mapping."""

    metavar: str = "NAME=VALUE"
    repeatable: bool = True

    def read(self, text: str) -> tuple[str, float]:
        name, _, number = text.partition("=")
        try:
            value = float(number.replace("−", "-"))
        except ValueError:
            value = math.nan
        if not (name.strip() and math.isfinite(value)):
            raise InputError(
                f"Fix one parameter at a time as NAME=VALUE, {self.allowed}, not “{text}”."
            )
        return name.strip(), value

    def write(self, value: Any) -> str:
        name, number = value
        return f"{name}={number if isinstance(number, str) else number_text(number)}"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Pair(Numbers):
    """Two numbers, the lower first, or none."""

    def check(self, key: str, value: Any) -> tuple[float, ...]:
        if len(value) and not (len(value) == 2 and 0 <= value[0] < value[1] < math.inf):
            raise InputError(
                f"Give two {key.replace('_', ' ')}, the lower first, {self.allowed}, "
                f"not {self.write(value)}."
            )
        return tuple(value)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Names(Choice):
    """A choice between lists of parameters, which may be written in any order and spelling."""

    def read(self, text: str) -> str:
        def names(listed: str) -> set[str]:
            return set(map(plain_name, listed.split(",")))

        return super().read(next((own for own in self.choices if names(own) == names(text)), text))

    def write(self, value: Any) -> str:
        return value if isinstance(value, str) else ",".join(value)
