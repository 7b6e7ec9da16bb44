"""Extinct, stable or cycling, for many settings at once, and where one turns into another."""

import dataclasses
import math
from collections.abc import Callable, Mapping

import numpy as np
from numba.np.unsafe.ndarray import to_fixed_tuple

from growthdash.core._progress import counted
from growthdash.core.population.characteristic import linearise
from growthdash.core.population.equilibrium import growth_limits, replacement_life
from growthdash.core.population.hopf import crossings
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel

Settings = Mapping[str, np.ndarray]

_FIELDS = len(Constants._fields)
_K = Constants._fields.index("K")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Regimes:
    """One entry per setting. `cycles` means that the equilibrium exists and is unstable.

    `hopf_K` and `hopf_period` (d) belong to the last Hopf point that changed the stability as K
    rose to its value, and are NaN if none did.
    """

    persists: np.ndarray
    cycles: np.ndarray
    growth_limited: np.ndarray
    hopf_K: np.ndarray
    hopf_period: np.ndarray


def regimes(model: Model, settings: Settings) -> Regimes:
    """Tell for many settings at once whether consumers die out, settle or cycle.

    They persist where the resource that they need is below K, and cycle where a root of
    det S(λ) = 0 has a positive real part. Growth limits them where ∂LRO/∂F_g∞ > ∂LRO/∂F_r. These
    are the three boundaries of Fig. 4.2 in Croll (2022, eqs. 4.33, 4.48 and 4.35a).

    Args:
        model: The values of the parameters that stay fixed.
        settings: Arrays that broadcast together, by parameter name and in the units of `Model`.
            Neighbours that differ only in K share their work, so let K vary along the last axis.

    Example:
        >>> found = regimes(Model(phi=0), {"K": np.array([0.05, 0.1, 0.5])})
        >>> found.persists.tolist(), found.cycles.tolist()
        ([False, True, True], [False, False, True])
    """
    columns = np.broadcast_arrays(*(model.constants()._asdict() | dict(settings)).values())
    grid = np.atleast_2d(np.stack(columns, axis=-1))
    lines = grid.reshape(math.prod(grid.shape[:-2]), *grid.shape[-2:])
    found = np.hstack([_classify(line) for line in counted(lines, "Mapping the outcomes")])
    persists, cycles, growth_limited, hopf_K, hopf_period = found.reshape(5, *columns[0].shape)
    return Regimes(
        persists=persists > 0,
        cycles=cycles > 0,
        growth_limited=growth_limited > 0,
        hopf_K=hopf_K,
        hopf_period=hopf_period,
    )


def locate_change(
    model: Model,
    first: Settings,
    second: Settings,
    test: Callable[[Regimes], np.ndarray],
    *,
    halvings: int,
) -> tuple[Settings, np.ndarray]:
    """Bisect between pairs of settings on which `test` differs.

    Returns the settings at the change, and the period (d) of the Hopf point if it is one.
    """
    at_first = test(regimes(model, first))
    for _ in range(halvings):
        middle = _midpoint(first, second)
        same = test(regimes(model, middle)) == at_first
        first = {key: np.where(same, middle[key], first[key]) for key in first}
        second = {key: np.where(same, second[key], middle[key]) for key in first}
    one, other = regimes(model, first), regimes(model, second)
    # The side that has just passed the Hopf point is the one that knows its period.
    passed = np.nan_to_num(one.hopf_K) > np.nan_to_num(other.hopf_K)
    return _midpoint(first, second), np.where(passed, one.hopf_period, other.hopf_period)


def _midpoint(first: Settings, second: Settings) -> Settings:
    return {key: 0.5 * (first[key] + second[key]) for key in first}


@kernel
def _classify(rows: np.ndarray) -> np.ndarray:
    """The fields of `Regimes` for each row of constants."""
    found = np.zeros((5, len(rows)))
    found[3:] = math.nan
    start = 0
    while start < len(rows):
        end = start + 1
        while end < len(rows) and _differ_only_in_K(rows[start], rows[end]):
            end += 1
        c = Constants(*to_fixed_tuple(rows[start], _FIELDS))  # type: ignore[call-arg]
        life = replacement_life(c)
        s = linearise(life, c)
        points = crossings(s, rows[start:end, _K].max(), c)
        found[2, start:end] = growth_limits(life, c)
        for i in range(start, end):
            found[0, i] = s.resource < rows[i, _K]
            pairs = 0.0
            for j in range(np.searchsorted(points[:, 0], rows[i, _K])):
                pairs += points[j, 2]
                if (pairs > 0.0) != found[1, i]:
                    found[1, i], found[3, i], found[4, i] = pairs > 0.0, points[j, 0], points[j, 1]
        start = end
    return found


@kernel
def _differ_only_in_K(one: np.ndarray, other: np.ndarray) -> bool:
    same = True
    for i in range(_FIELDS):
        same &= i == _K or one[i] == other[i]
    return same
