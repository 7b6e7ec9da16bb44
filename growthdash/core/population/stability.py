"""Whether the equilibrium is stable, from the roots of its characteristic equation."""

import cmath
import dataclasses
import math

import numpy as np

from growthdash.core.population.characteristic import Linearisation, linearise, root_radius, terms
from growthdash.core.population.equilibrium import equilibrium_of, replacement_life
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel

_DENSE_SEARCH_LIMIT = 12.0


@dataclasses.dataclass(frozen=True, kw_only=True)
class Stability:
    """`leading_root` is (re, im) per day; `period` is 2π/im, which large cycles need not have.

    Without consumers there is no root, and the resource is stable at K.
    """

    stable: bool
    leading_root: tuple[float, float] | None
    period: float | None


def stability(model: Model) -> Stability:
    """Judge whether the population returns to its equilibrium after a small disturbance.

    A disturbance grows or fades as e^(λt), where λ solves the characteristic equation

        det S(λ) = 0    (Croll 2022, eqs. 4.47 and 4.48)

    The equilibrium is stable if every root has a negative real part. The maturation term of s₁₂
    here has the factor ñ(0), which the printed equation lacks.

    Args:
        model: The consumer and its environment.

    Returns:
        The verdict, the rightmost root (per day) and the period (days) of small oscillations.

    Example:
        >>> found = stability(Model(phi=0.5))
        >>> found.stable, [round(part, 4) for part in found.leading_root]
        (True, [-0.0227, 0.1696])
    """
    found = roots(model)
    if not found.size:
        return Stability(stable=True, leading_root=None, period=None)
    growth, frequency = float(found[0].real), float(found[0].imag)
    period = 2.0 * math.pi / frequency if frequency else None
    return Stability(stable=growth < 0.0, leading_root=(growth, frequency), period=period)


def roots(model: Model) -> np.ndarray:
    """The rightmost roots (per day) with Im λ ≥ 0, by falling real part. Empty if extinct."""
    return rightmost_roots(model.constants())


def rightmost_roots(c: Constants) -> np.ndarray:
    """The same for constants that no `Model` need allow, such as those of a costly genotype."""
    if not equilibrium_of(c).persists:
        return np.empty(0, dtype=complex)
    s = linearise(replacement_life(c), c)
    found = _search(_starts(s, c), s, c)
    return found[np.argsort(-found.real)]


def _starts(s: Linearisation, c: Constants) -> np.ndarray:
    """Points along both axes, closer than roots can lie, and on rays into the unstable half.

    The rays find the one far root that a nearly step-like maturation brings.
    """
    radius = root_radius(c.K - s.resource, s, c)
    height = min(max(1.5 * radius, 2.0), _DENSE_SEARCH_LIMIT)
    axis = 1j * np.arange(0.003, height, math.pi / (c.a_max + s.age_at_maturity))
    rays = np.outer(np.geomspace(0.02, radius + 0.1, 24), np.exp([0.7j, 1.05j, 1.35j]))
    real = -np.geomspace(1e-4, 0.7, 12)
    return np.concatenate([real, axis + 1.0 / c.a_max, axis - 3.0 / c.a_max, rays.ravel()])


@kernel
def _search(starts: np.ndarray, s: Linearisation, c: Constants) -> np.ndarray:
    found = np.empty_like(starts)
    count = 0
    for start in starts:
        root = _polish(start, s, c)
        if cmath.isnan(root):
            continue
        tolerance = 1e-7 * (0.01 + abs(root))
        root = complex(root.real, abs(root.imag) if abs(root.imag) > tolerance else 0.0)
        for known in found[:count][::-1]:
            if abs(known.real - root.real) + abs(known.imag - root.imag) < tolerance:
                break
        else:
            found[count] = root
            count += 1
    return found[:count]


@kernel
def _polish(root: complex, s: Linearisation, c: Constants) -> complex:
    """Newton's method on det S; NaN if it does not converge."""
    for _ in range(40):
        scale = 0.01 + abs(root)
        value = _determinant(root, s, c)
        slope = (_determinant(root + 1e-7 * scale, s, c) - value) / (1e-7 * scale)
        if not 0.0 < abs(slope) < math.inf:
            break
        step = value / slope
        if abs(step) < 1e-11 * scale:
            return root - step
        root -= step * min(1.0, (2.0 / c.a_max + 0.5 * abs(root.real)) / abs(step))
    return complex(math.nan, math.nan)


@kernel
def _determinant(root: complex, s: Linearisation, c: Constants) -> complex:
    p, q = terms(root, s, c)
    return p + (c.K - s.resource) * q
