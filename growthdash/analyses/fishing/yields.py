"""A stock's yield and reference points at one growth plasticity and effort."""

import dataclasses
import functools
import math
from typing import Self

from growthdash.analyses._request import Request, Texts
from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.core._options import choice
from growthdash.core.fishing.equilibrium import Equilibria, equilibria
from growthdash.core.fishing.per_recruit import PerRecruit, per_recruit_points
from growthdash.core.fishing.stock import MAX_EFFORT, Stock
from growthdash.core.fishing.yield_curve import YieldCurve, good_yield_ranges, yield_curve
from growthdash.core.parameters import declared, parameter
from growthdash.core.population.model import Model

_PHI = vars(declared(Model)["phi"]) | {"default": 0.5}


@dataclasses.dataclass(frozen=True, kw_only=True)
class FishingRequest(Request, verb="harvest", stated=("stock", "phi", "effort")):
    """`base` names the published stock that `stock` started from."""

    base: str = choice("Stock", {name: name.title() for name in published_stocks()}, key="stock")
    phi: float = parameter(**_PHI)
    effort: float = parameter(
        0.5,
        symbol="F",
        name="fishing effort",
        unit="per year",
        low=0.0,
        high=MAX_EFFORT,
        meaning="The fishing mortality of fully selected fish.",
    )
    stock: Stock = dataclasses.field(default_factory=Stock)

    def _starting_point(self, query: Texts) -> Self:
        """A published stock brings its own parameters."""
        published = published_stocks().get(query["stock"][-1]) if "stock" in query else None
        return dataclasses.replace(self, stock=published) if published else self


@dataclasses.dataclass(frozen=True)
class Harvest:
    """One ϕ's yield curve, with the state at the chosen effort.

    Spawning biomass is relative to the unfished stock of the same ϕ, and NaN if there is none.
    """

    curve: YieldCurve
    good_ranges: tuple[tuple[float, float], ...]
    present: Equilibria
    relative_spawning: float
    relative_spawning_at_msy: float


@dataclasses.dataclass(frozen=True)
class Fishing:
    """`harvests` holds ϕ = 0, the chosen ϕ and ϕ = 1, each once and in that order.

    Yields are shown relative to `reference_yield` (tonnes per day), named by `reference_name`.
    """

    request: FishingRequest
    harvests: tuple[Harvest, ...]
    per_recruit: PerRecruit
    reference_yield: float
    reference_name: str

    @property
    def chosen(self) -> Harvest:
        """The harvest at the requested ϕ."""
        return next(each for each in self.harvests if each.curve.phi == self.request.phi)


# A move of the effort or of ϕ leaves most of a result as it was.
_per_recruit = functools.lru_cache(maxsize=128)(per_recruit_points)


@functools.lru_cache(maxsize=256)
def _curve(stock: Stock, phi: float) -> tuple[YieldCurve, tuple[tuple[float, float], ...]]:
    curve = yield_curve(stock, phi)
    return curve, good_yield_ranges(stock, curve)


def harvest(stock: Stock, phi: float, effort: float) -> Harvest:
    """A 200-point yield curve and its reference points."""
    curve, good_ranges = _curve(stock, phi)
    present = equilibria(stock, phi, effort)
    best = curve.optimum
    at_msy = equilibria(stock, phi, best.effort).spawning_biomass[0] if best else math.nan
    unfished = float(curve.points.spawning_biomass[0]) or math.nan
    return Harvest(
        curve=curve,
        good_ranges=good_ranges,
        present=present,
        relative_spawning=float(present.spawning_biomass[0]) / unfished,
        relative_spawning_at_msy=float(at_msy) / unfished,
    )


def fishing(request: FishingRequest) -> Fishing:
    """The requested ϕ beside fixed and fully plastic growth."""
    stock = request.stock
    harvests = tuple(harvest(stock, phi, request.effort) for phi in sorted({0.0, request.phi, 1.0}))
    if optimum := harvests[0].curve.optimum:
        reference, name = optimum.landings, "MSY at ϕ = 0"
    else:
        catches = (each.curve.points.landings + each.curve.points.undersized for each in harvests)
        reference, name = max(float(catch.max()) for catch in catches) or 1.0, "largest catch"
    return Fishing(request, harvests, _per_recruit(stock), reference, name)
