"""An animal, the allocations to search and one to look at, as flat named values."""

import dataclasses
import functools
import tomllib
from collections.abc import Mapping
from typing import Any, Self

from growthdash.analyses._request import Request, values, with_values
from growthdash.core.life_history.allocation.model import Allocation, Animal, Region
from growthdash.errors import InputError
from growthdash.runtime import settings


@dataclasses.dataclass(frozen=True, kw_only=True)
class AllocationRequest(Request, verb="allocation"):
    """The `chosen` allocation may lie outside the `region`."""

    animal: Animal = dataclasses.field(default_factory=Animal)
    chosen: Allocation = dataclasses.field(default_factory=Allocation)
    region: Region = dataclasses.field(default_factory=Region)

    def __post_init__(self) -> None:
        low, high = self.region.c_min, self.region.c_max
        if low >= high:
            raise InputError(f"c_min ({low:g}) must be below c_max ({high:g}).")

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        """The request for the values of any of its options. Other keys are not read."""
        return with_values(cls(), values)

    def values(self) -> dict[str, Any]:
        """The inverse of `from_values`."""
        return values(self)

    def changes(self) -> dict[str, str]:
        """What sets this request apart from the default one, as text."""
        return {key: text for key, (text,) in self.to_query().items()}


@functools.cache
def presets() -> dict[str, AllocationRequest]:
    """The thesis's cases and some beyond it, by name."""
    return {name: AllocationRequest.from_values(values) for name, values in _cases().items()}


@functools.cache
def _cases() -> dict[str, dict[str, Any]]:
    """Each preset's `label` and values."""
    return tomllib.loads((settings.DATA / "allocation_presets.toml").read_text(encoding="utf-8"))
