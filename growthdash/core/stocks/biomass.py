"""Biomass from numbers at length (Croll 2022, eq. 3.1)."""

from dataclasses import dataclass

import numpy as np

from growthdash.core.parameters import Validated, parameter


@dataclass(frozen=True, kw_only=True)
class LengthWeight(Validated):
    """The length-weight relation W = a·ℓ^b, with W in g and ℓ in cm (Croll 2022, eq. 3.1).

    >>> cod = LengthWeight(a=0.00676, b=3.08)
    >>> cod.kilograms(np.array([300, 600])).round(2).tolist()
    [0.24, 2.03]
    """

    a: float = parameter(
        0.01,
        symbol="a",
        name="length-weight factor",
        unit="g",
        low=0.0001,
        high=1,
        meaning="The mass of a fish of 1 cm.",
    )
    b: float = parameter(
        3.0,
        symbol="b",
        name="length-weight exponent",
        unit="",
        low=1,
        high=5,
        meaning="3 if the fish keeps its shape as it grows.",
    )

    def kilograms(self, millimetres: np.ndarray) -> np.ndarray:
        """The mass in kg of one fish of each length, which is given in mm."""
        return self.a * (millimetres / 10) ** self.b / 1000
