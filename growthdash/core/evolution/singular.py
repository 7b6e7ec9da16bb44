"""Where a selection gradient vanishes, and whether evolution in that trait stops there.

All residents meet through one resource, so the one that needs least of it wins. A singular point
is therefore either a minimum of that need, which attracts and cannot be invaded, or a maximum,
which repels and can be. There is no evolutionary branching.
"""

from collections.abc import Callable

import numpy as np

from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.fitness import TRAITS, Selection, selection
from growthdash.core.population.model import Model

STABLE, REPELLING, NEUTRAL = "stable", "repelling", "neutral"

# A quantity whose zeros are sought, from the residents' selection and their ζ.
Field = Callable[[Selection, np.ndarray], np.ndarray]

_HALVINGS = 30
_NUDGE = 1e-3


def locate_zeros(
    model: Model, cost: Cost, field: Field, first: np.ndarray, second: np.ndarray
) -> np.ndarray:
    """Bisect between points at which `field` differs in sign. Rows are ϕ and ζ."""

    def positive(points: np.ndarray) -> np.ndarray:
        return field(selection(model, cost, phi=points[0], zeta=points[1]), points[1]) > 0.0

    if not first.size:
        return first
    side = positive(first)
    for _ in range(_HALVINGS):
        middle = 0.5 * (first + second)
        same = positive(middle) == side
        first, second = np.where(same, middle, first), np.where(same, second, middle)
    return 0.5 * (first + second)


def repels(model: Model, cost: Cost, trait: str, points: np.ndarray) -> np.ndarray:
    """Whether the gradient on `trait` rises with that trait through each of `points`."""
    nudge = _NUDGE * np.eye(2)[TRAITS.index(trait), :, None]
    below, above = (
        selection(model, cost, phi=phi, zeta=zeta).gradient(trait)
        for phi, zeta in np.clip([points - nudge, points + nudge], 0.0, 1.0)
    )
    return above > below
