"""Selection on one resident, the mutants that it meets, and the landscape that it stands in."""

import dataclasses
import functools
from collections.abc import Collection

import numpy as np

from growthdash.analyses._request import Request, arguments, options
from growthdash.core.evolution.canonical import Path, canonical_path
from growthdash.core.evolution.costs import Cost, genotype
from growthdash.core.evolution.fitness import TRAITS, invasion_fitness, selection
from growthdash.core.evolution.invasibility import Invasibility, pairwise_invasibility
from growthdash.core.evolution.landscape import Landscape, landscape, trait_grid
from growthdash.core.population.model import Model
from growthdash.core.population.stability import rightmost_roots
from growthdash.runtime.cache import cached

_ON_MANIFOLD_BELOW = 1e-6


@dataclasses.dataclass(frozen=True, kw_only=True)
class SelectionRequest(Request, verb="selection"):
    """The ϕ and ζ of `model` are the resident's."""

    model: Model = dataclasses.field(default_factory=Model)
    cost: Cost = dataclasses.field(default_factory=Cost)

    def options(self) -> list[str]:
        """The command-line options that describe this request."""
        return arguments(self)

    def _stated(self) -> Collection[str]:
        return (*TRAITS, "kappa", *(options(Cost) if self.cost.size else ()))

    def with_resident(self, phi: float, zeta: float) -> "SelectionRequest":
        """Another resident in the same landscape."""
        return dataclasses.replace(self, model=dataclasses.replace(self.model, phi=phi, zeta=zeta))

    def path(self) -> Path | None:
        """Where the canonical equation takes the resident; None if it is not viable."""
        return canonical_path(self.model, self.cost, phi=self.model.phi, zeta=self.model.zeta)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Resident:
    """Without a `path` the resident is not viable, and its gradients and generation time are NaN.

    `required_resource` is NaN if no amount of food sustains it. `cycles` is whether its equilibrium
    is unstable. `mutants` is the invasion fitness on the landscape's grid.
    """

    request: SelectionRequest
    required_resource: float
    gradient_phi: float
    gradient_zeta: float
    generation_time: float
    path: Path | None
    cycles: bool
    ends_on_manifold: bool
    mutants: np.ndarray
    invasibility: list[Invasibility]


# A plot does not depend on the resident's own value of its trait, so a slider changes only one.
_invasibility = functools.lru_cache(maxsize=64)(pairwise_invasibility)


def resident(request: SelectionRequest) -> Resident:
    """Everything that depends on the resident's traits."""
    model, cost, path = request.model, request.cost, request.path()
    here = selection(model, cost, phi=model.phi, zeta=model.zeta)
    on_manifold = False
    if path and not cost.size:
        end = selection(model, cost, phi=path.phi[-1], zeta=path.zeta[-1])
        on_manifold = bool(abs(end.growth_gain) < _ON_MANIFOLD_BELOW)
    roots = rightmost_roots(genotype(model.phi, model.zeta, model.constants(), cost.constants()))
    traits = trait_grid()
    return Resident(
        request=request,
        required_resource=float(here.resource),
        gradient_phi=float(here.gradient_phi) if path else np.nan,
        gradient_zeta=float(here.gradient_zeta) + 0.0 if path else np.nan,  # no −0 at ϕ = 1
        generation_time=float(here.generation_time) if path else np.nan,
        path=path,
        cycles=bool((roots.real > 0.0).any()),
        ends_on_manifold=on_manifold,
        mutants=invasion_fitness(
            model, cost, resident=(model.phi, model.zeta), mutant=(traits, traits[:, None])
        ),
        invasibility=[
            _invasibility(dataclasses.replace(model, **{trait: 0.0}), cost, trait)
            for trait in TRAITS
        ],
    )


def surroundings(request: SelectionRequest) -> Landscape:
    """The landscape, which all of its residents share."""
    return _landscape(request.with_resident(0.0, 0.0))


@functools.lru_cache(maxsize=8)
@cached
def _landscape(request: SelectionRequest) -> Landscape:
    return landscape(request.model, request.cost)
