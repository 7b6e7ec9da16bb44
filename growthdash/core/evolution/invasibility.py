"""Pairwise invasibility in one trait while the other is held (Figs. 5.6 and 5.7)."""

import dataclasses

import numpy as np

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import invasion_fitness, selection
from growthdash.core.evolution.landscape import trait_grid
from growthdash.core.evolution.singular import REPELLING, STABLE, locate_zeros
from growthdash.core.population.model import Model

_SEARCH_POINTS = 501
# Rounding leaves a neutral trait with gradients of about 1e-15 of the growth gain.
_NEUTRAL_BELOW = 1e-12


@dataclasses.dataclass(frozen=True, kw_only=True)
class SingularPoint:
    """A trait value without selection. Its `kind` is one of those in `singular`."""

    value: float
    kind: str


@dataclasses.dataclass(frozen=True, kw_only=True)
class Invasibility:
    """`fitness` has a row for each mutant and a column for each resident in `values`.

    If `neutral`, the trait has no effect and every value is singular. `rises` is whether it is
    selected upwards at its lowest viable value, or None if no value is viable.
    """

    trait: str
    values: np.ndarray
    fitness: np.ndarray
    singular_points: list[SingularPoint]
    neutral: bool
    rises: bool | None


def pairwise_invasibility(model: Model, cost: Cost, trait: str) -> Invasibility:
    """Find which mutants invade which residents, in one trait while the other is held.

    Each entry is the invasion fitness ln(LRO) / T_r (Croll 2022, eq. 5.6, Figs. 5.6 and 5.7).

    Args:
        model: The consumer and its environment, with the value of the trait that is held.
        cost: What plasticity costs.
        trait: The trait that varies from 0 to 1, "phi" or "zeta".

    Returns:
        The fitness per day, and the values of the trait at which selection vanishes.

    Example:
        >>> (point,) = pairwise_invasibility(Model(phi=0.5), Cost(), "zeta").singular_points
        >>> round(point.value, 4), point.kind
        (0.7703, 'stable')
    """

    def along(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        held = np.full_like(values, model.zeta if trait == "phi" else model.phi)
        return (values, held) if trait == "phi" else (held, values)

    searched = np.linspace(0.0, 1.0, _SEARCH_POINTS)
    points = np.array(along(searched))
    at = selection(model, cost, phi=points[0], zeta=points[1])
    viable, gradient = at.resource < model.K, at.gradient(trait)
    noise = _NEUTRAL_BELOW * (1.0 + np.abs(at.growth_gain))
    neutral = bool(viable.any() and (np.abs(gradient) < noise)[viable].all())
    rises = gradient > 0.0
    turns = np.flatnonzero((rises[:-1] != rises[1:]) & viable[:-1] & viable[1:] & (not neutral))
    zeros = locate_zeros(
        model, cost, lambda at, _: at.gradient(trait), points[:, turns], points[:, turns + 1]
    )
    values = trait_grid()
    fitness = invasion_fitness(model, cost, resident=along(values[:, None]), mutant=along(values)).T
    np.fill_diagonal(fitness, 0.0 * fitness.diagonal())
    return Invasibility(
        trait=trait,
        values=values,
        fitness=0.0 * fitness if neutral else fitness,
        singular_points=[
            SingularPoint(value=float(value), kind=STABLE if rises[turn] else REPELLING)
            for value, turn in zip(zeros[int(trait == "zeta")], turns, strict=True)
        ],
        neutral=neutral,
        rises=bool(rises[viable][0]) if viable.any() else None,
    )
