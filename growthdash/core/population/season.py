"""A seasonal food supply. This extends Croll (2022), whose K is constant."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from growthdash.core.parameters import Validated, parameter


@dataclasses.dataclass(frozen=True, kw_only=True)
class Season(Validated):
    """K(t) = K (1 + amplitude · sin(2π t / period)). The default has no seasons."""

    season_amplitude: float = parameter(
        0.0,
        symbol="A",
        name="seasonal amplitude",
        unit="",
        low=0.0,
        high=0.95,
        meaning="How far K swings above and below its mean, as a share of it. 0 is the thesis.",
    )
    season_period: float = parameter(
        365.0,
        symbol="P",
        name="seasonal period",
        unit="d",
        low=10.0,
        high=1000.0,
        meaning="The time from one rich season to the next.",
        logarithmic=True,
    )

    @property
    def forced(self) -> bool:
        """Whether K changes at all."""
        return self.season_amplitude > 0.0

    def richest(self, mean: float) -> float:
        """The highest K of the year."""
        return mean * (1.0 + self.season_amplitude)

    def capacity(self, mean: float, time: NDArray[np.float64]) -> NDArray[np.float64]:
        """K on the days `time`."""
        if not self.forced:
            return np.full(len(time), mean)
        phase = 2.0 * np.pi / self.season_period * time
        return mean * (1.0 + self.season_amplitude * np.sin(phase))


NO_SEASON = Season()
