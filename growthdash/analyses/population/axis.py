"""A model parameter as the axis of a diagram."""

import dataclasses

import numpy as np

from growthdash.core.parameters import Parameter, declared
from growthdash.core.population.model import Model
from growthdash.errors import InputError


@dataclasses.dataclass(frozen=True)
class Axis:
    """The whole range of the parameter `key`. `linear` overrides a logarithmic scale."""

    key: str
    linear: bool = False

    def __post_init__(self) -> None:
        if self.key not in declared(Model):
            raise InputError(
                f"An axis must be one of {', '.join(declared(Model))}, not {self.key}."
            )

    @property
    def parameter(self) -> Parameter:
        """The parameter's declaration."""
        return declared(Model)[self.key]

    @property
    def logarithmic(self) -> bool:
        """Whether equal steps are equal ratios."""
        return self.parameter.logarithmic and not self.linear

    def values(self, count: int) -> np.ndarray:
        """`count` evenly spread values, rising."""
        spread = np.geomspace if self.logarithmic else np.linspace
        return spread(self.parameter.low, self.parameter.high, count)

    def at(self, model: Model, value: float) -> Model:
        """`model` with this parameter set to `value`."""
        return dataclasses.replace(model, **{self.key: value})

    def release(self, model: Model) -> Model:
        """`model` with this parameter at its default, so that points on the axis share a result."""
        return self.at(model, self.parameter.default)
