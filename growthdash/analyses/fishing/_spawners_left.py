"""What the effort that loses least yield leaves of the stock."""

import dataclasses

import numpy as np

from growthdash.core.fishing.equilibrium import Array, equilibria
from growthdash.core.fishing.plasticity import Regret, regret
from growthdash.core.fishing.stock import Stock


@dataclasses.dataclass(frozen=True)
class SpawnersLeft:
    """Spawning biomass as a share of the unfished, over the values of ϕ in `regret`.

    `least` is the lowest at each of its efforts; `low` and `high` hold at its `safest_effort`.
    """

    regret: Regret
    least: Array
    low: float
    high: float


def spawners_left(stock: Stock, low: float, high: float) -> SpawnersLeft | None:
    """The regret for ϕ from `low` to `high` with the stock beside it, if any ϕ has an optimum."""
    losses = regret(stock, low, high)
    if losses is None:
        return None
    efforts = np.append(losses.efforts, losses.safest_effort)
    biomass = np.array([equilibria(stock, phi, efforts).spawning_biomass for phi in losses.phis])
    shares = biomass / biomass[:, :1]
    chosen = shares[:, -1]
    return SpawnersLeft(
        losses, shares[:, :-1].min(axis=0), float(chosen.min()), float(chosen.max())
    )
