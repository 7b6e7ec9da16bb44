"""The requests that need nothing but the population model."""

import dataclasses

from growthdash.analyses._request import Request, part
from growthdash.core.population.model import Model


@dataclasses.dataclass(frozen=True, kw_only=True)
class EquilibriumRequest(Request, verb="equilibrium"):
    """The steady state at one point."""

    model: Model = dataclasses.field(default_factory=Model)


@dataclasses.dataclass(frozen=True, kw_only=True)
class HopfRequest(Request, verb="hopf", stated=("phi", "zeta", "kappa")):
    """The Hopf points along K. The model's own K plays no part."""

    model: Model = part(Model(), without=["K"])
