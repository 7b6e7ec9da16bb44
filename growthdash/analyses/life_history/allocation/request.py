"""An animal, the allocations to search and one to look at, as flat named values."""

import dataclasses
import functools
import tomllib
from collections.abc import Mapping
from typing import Any, Self

from growthdash.core.life_history.allocation.model import Allocation, Animal, Maintenance, Region
from growthdash.core.parameters import declared, flag
from growthdash.errors import InputError
from growthdash.runtime import settings

PARAMETERS = declared(Animal) | declared(Allocation) | declared(Region)


@dataclasses.dataclass(frozen=True, kw_only=True)
class AllocationRequest:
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
        """The request for any of `PARAMETERS` and `maintenance`. Other keys are not read."""

        def part(model: Any) -> Any:
            names = (field.name for field in dataclasses.fields(model))
            return model(**{name: values[name] for name in names if name in values})

        return cls(animal=part(Animal), chosen=part(Allocation), region=part(Region))

    def values(self) -> dict[str, Any]:
        """The inverse of `from_values`."""
        return vars(self.animal) | vars(self.chosen) | vars(self.region)

    def changes(self) -> dict[str, str]:
        """What sets this request apart from the default one, as text."""
        defaults = AllocationRequest().values()
        return {
            key: value.value if isinstance(value, Maintenance) else f"{value:.15g}"
            for key, value in self.values().items()
            if value != defaults[key]
        }

    def command(self) -> str:
        """The command line that repeats this request."""
        options = (f"{flag(key)} {value}" for key, value in self.changes().items())
        return " ".join(["growthdash allocation", *options])


@functools.cache
def presets() -> dict[str, AllocationRequest]:
    """The thesis's cases and some beyond it, by name."""
    text = (settings.DATA / "allocation_presets.toml").read_text(encoding="utf-8")
    cases = tomllib.loads(text)
    return {name: AllocationRequest.from_values(values) for name, values in cases.items()}
