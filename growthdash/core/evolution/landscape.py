"""The equilibrium resource over the (ϕ, ζ) square, with its isoclines (Figs. 5.1 to 5.5)."""

import dataclasses

import contourpy
import numpy as np

from growthdash.core.evolution.canonical import canonical_path
from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import Selection, selection
from growthdash.core.evolution.singular import (
    NEUTRAL,
    REPELLING,
    STABLE,
    Field,
    locate_zeros,
    repels,
)
from growthdash.core.population.model import Model

GRID_POINTS = 101


@dataclasses.dataclass(frozen=True, kw_only=True)
class Isocline:
    """Lines, separated by NaN, on which the gradient on `trait` is zero and of one `kind`.

    The trait "both" marks the ESS manifold, where the two main isoclines coincide.
    """

    trait: str
    kind: str
    phi: np.ndarray
    zeta: np.ndarray
    resource: np.ndarray


@dataclasses.dataclass(frozen=True, kw_only=True)
class Landscape:
    """`cells` has a row for each ζ and a column for each ϕ in `traits`.

    `lowest` is ϕ, ζ and the resource at a lowest point, or None if no population is viable.
    """

    traits: np.ndarray
    cells: Selection
    viable: np.ndarray
    isoclines: list[Isocline]
    lowest: tuple[float, float, float] | None

    @property
    def has_manifold(self) -> bool:
        """Whether the lowest points form a line."""
        return any(line.trait == "both" for line in self.isoclines)


def trait_grid() -> np.ndarray:
    """The values at which each trait is evaluated."""
    return np.arange(GRID_POINTS) / (GRID_POINTS - 1)


def landscape(model: Model, cost: Cost) -> Landscape:
    """Map the food that each pair of traits needs, and the lines on which selection vanishes.

    The height is the resource R̃ at which lifetime output is one, and evolution runs downhill
    (Croll 2022, eqs. 5.21 and 5.22). The isoclines are D_ϕ = 0 and D_ζ = 0 (eq. 5.7).

    Args:
        model: The consumer and its environment. Its own ϕ and ζ are not used.
        cost: What plasticity costs.

    Returns:
        Selection on a grid over ϕ and ζ from 0 to 1, with the resource in 10⁶ cells/ml.

    Example:
        >>> free = landscape(Model(), Cost())
        >>> phi, zeta, resource = free.lowest
        >>> free.has_manifold, round(resource, 5)
        (True, 0.03269)
    """
    traits = trait_grid()
    cells = selection(model, cost, phi=traits, zeta=traits[:, None])
    viable = cells.resource < model.K

    def line(trait: str, kind: str, points: np.ndarray) -> Isocline:
        resource = selection(model, cost, phi=points[0], zeta=points[1]).resource
        phi, zeta, resource = np.where(resource < model.K, [*points, resource], np.nan)
        return Isocline(trait=trait, kind=kind, phi=phi, zeta=zeta, resource=resource)

    valley = zero_lines(model, cost, cells, lambda at, _: at.growth_gain)
    if cost.size == 0.0:
        # D_ϕ is then (f − ζ) times the growth gain. Tracing each factor keeps close lines apart.
        trivial = zero_lines(model, cost, cells, lambda at, zeta: at.feeding_level - zeta)
        lines = [line("both", STABLE, valley), line("phi", NEUTRAL, trivial)]
    else:
        points = zero_lines(model, cost, cells, lambda at, _: at.gradient_phi)
        repelling = repels(model, cost, "phi", points)
        lines = [
            line("phi", STABLE, _stretches(points, ~repelling)),
            line("phi", REPELLING, _stretches(points, repelling)),
            line("zeta", STABLE, valley),
        ]
    lines.append(line("zeta", NEUTRAL, np.array([np.ones_like(traits), traits])))

    lowest = None
    if viable.any():
        row, column = divmod(int(np.nanargmin(cells.resource)), GRID_POINTS)
        descent = canonical_path(model, cost, phi=traits[column], zeta=traits[row])
        assert descent is not None
        lowest = float(descent.phi[-1]), float(descent.zeta[-1]), float(descent.resource[-1])
    drawn = [found for found in lines if np.isfinite(found.phi).any()]
    return Landscape(traits=traits, cells=cells, viable=viable, isoclines=drawn, lowest=lowest)


def zero_lines(model: Model, cost: Cost, cells: Selection, field: Field) -> np.ndarray:
    """Rows of ϕ and ζ: the outline of `field` on the grid, each vertex moved onto its zero."""
    values = field(cells, trait_grid()[:, None])
    signs = np.ma.array((values > 0.0).astype(float), mask=np.isnan(values))
    outliner = contourpy.contour_generator(z=signs, line_type="ChunkCombinedNan", corner_mask=False)
    vertices = outliner.lines(0.5)[0][0]
    if vertices is None:
        return np.empty((2, 0))
    first, second = (end(np.asarray(vertices).T) / (GRID_POINTS - 1) for end in (np.floor, np.ceil))
    return locate_zeros(model, cost, field, first, second)


def _stretches(points: np.ndarray, chosen: np.ndarray) -> np.ndarray:
    """The chosen points, and the one after each stretch so that the kinds join up."""
    chosen = chosen & ~np.isnan(points[0])
    return np.where(chosen | np.append(False, chosen)[:-1], points, np.nan)
