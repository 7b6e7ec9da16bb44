"""The values of K at which a pair of roots crosses the imaginary axis.

P(iω) + (K − R̃) Q(iω) = 0 has a real solution K wherever P/Q is real, so one scan along ω finds
the Hopf points of every branch. All roots are stable just above K = R̃ and none can pass through
zero, so adding up the directions of the crossings counts the unstable pairs at any K.
"""

import cmath
import dataclasses
import math

import numpy as np

from growthdash.core.parameters import declared
from growthdash.core.population.characteristic import (
    Linearisation,
    linearise,
    root_radius,
    terms,
    terms_from_lags,
)
from growthdash.core.population.equilibrium import replacement_life
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import kernel

HIGHEST_K = declared(Model)["K"].high
# Radians per day. Faster roots cross only where slower ones are unstable already.
_HIGHEST_FREQUENCY = 12.0
_SAMPLES_PER_WAVE = 8
_CLOSER_LOOK = 32
# P(0) = 0, so the scan starts this share of a step above zero.
_NEAR_ZERO = 1e-3


@dataclasses.dataclass(frozen=True, kw_only=True)
class HopfPoint:
    """A crossing, with its period (d) and the number of unstable pairs of roots just above it."""

    K: float
    period: float
    destabilising: bool
    unstable_pairs: int


def hopf_points(model: Model) -> tuple[HopfPoint, ...]:
    """Find the food supplies K at which oscillations start or stop growing.

    At such a Hopf point the characteristic equation (Croll 2022, eq. 4.48) has a root without a
    real part, det S(iω) = 0, and small oscillations have the period 2π/ω.

    Args:
        model: The consumer and its environment. Its own K is not used.

    Returns:
        The points up to the highest allowed K, by rising K (10⁶ cells/ml), with periods in days.

    Example:
        >>> first = hopf_points(Model(phi=0))[0]
        >>> round(first.K, 4), round(first.period, 1), first.destabilising
        (0.1147, 25.6, True)
    """
    c = model.constants()
    found = crossings(linearise(replacement_life(c), c), HIGHEST_K, c)
    return tuple(
        HopfPoint(K=K, period=period, destabilising=direction > 0, unstable_pairs=int(pairs))
        for (K, period, direction), pairs in zip(found.tolist(), found[:, 2].cumsum(), strict=True)
    )


@kernel
def crossings(s: Linearisation, highest_K: float, c: Constants) -> np.ndarray:
    """Rows of K, period and direction (+1 into the unstable half as K rises), by rising K."""
    excess = highest_K - s.resource
    if not excess > 0.0:
        return np.empty((0, 3))
    spacing = 2.0 * math.pi / (_SAMPLES_PER_WAVE * (c.a_max + s.age_at_maturity))
    samples = int(min(root_radius(excess, s, c), _HIGHEST_FREQUENCY) / spacing) + 3
    balances = _scan(spacing, samples, s, c)
    found = np.empty((2 * samples, 3))
    count = 0
    for i in range(1, samples - 1):
        parts = _CLOSER_LOOK if _dips(balances, i) or (i > 1 and _dips(balances, i - 1)) else 1
        start, before = max(i - 1.0, _NEAR_ZERO) * spacing, balances[i - 1]
        for part in range(1, parts + 1):
            end = (i - 1.0 + part / parts) * spacing
            after = balances[i] if part == parts else _balance(end, s, c)
            if (before.imag > 0.0) != (after.imag > 0.0) and min(before.real, after.real) < 0.0:
                frequency = _locate(start, end, before.imag, after.imag, s, c)
                p, q = terms(1j * frequency, s, c)
                needed = -(p * q.conjugate()).real / (q.real**2 + q.imag**2)
                if 0.0 < needed <= excess and count < len(found):
                    found[count, 0] = s.resource + needed
                    found[count, 1] = 2.0 * math.pi / frequency
                    # Re dλ/dK has the sign of d Im(−P/Q)/dω, by the Cauchy–Riemann equations.
                    found[count, 2] = 1.0 if before.imag > 0.0 else -1.0
                    count += 1
            start, before = end, after
    return found[np.argsort(found[:count, 0])]


@kernel
def _scan(spacing: float, samples: int, s: Linearisation, c: Constants) -> np.ndarray:
    """The balance at evenly spaced frequencies."""
    balances = np.empty(samples, dtype=np.complex128)
    balances[0] = _balance(_NEAR_ZERO * spacing, s, c)
    maturity_turn = cmath.exp(-1j * spacing * s.age_at_maturity)
    end_turn = cmath.exp(-1j * spacing * c.a_max)
    maturity_lag, end_lag = maturity_turn, end_turn
    for i in range(1, samples):
        p, q = terms_from_lags(1j * (i * spacing), maturity_lag, end_lag, s, c)
        balances[i] = p * q.conjugate()
        maturity_lag *= maturity_turn
        end_lag *= end_turn
    return balances


@kernel
def _dips(balances: np.ndarray, i: int) -> bool:
    """Whether the imaginary part turns so near zero at sample `i` that it may cross unseen."""
    left, middle, right = balances[i - 1].imag, balances[i].imag, balances[i + 1].imag
    if middle < 0.0:
        left, middle, right = -left, -middle, -right
    return middle <= min(left, right) and 4.0 * middle < left + right - 2.0 * middle


@kernel
def _balance(frequency: float, s: Linearisation, c: Constants) -> complex:
    """P times the conjugate of Q: real where P/Q is, and without its poles."""
    p, q = terms(1j * frequency, s, c)
    return p * q.conjugate()


@kernel
def _locate(a: float, b: float, at_a: float, at_b: float, s: Linearisation, c: Constants) -> float:
    """The frequency between `a` and `b` where the balance is real (Anderson–Björck method)."""
    for _ in range(40):
        x = b - at_b * (b - a) / (at_b - at_a)
        if abs(x - b) < 1e-11:
            break
        at_x = _balance(x, s, c).imag
        if (at_x > 0.0) != (at_b > 0.0):
            a, at_a = b, at_b
        else:
            shrink = 1.0 - at_x / at_b
            at_a *= shrink if shrink > 0.0 else 0.5
        b, at_b = x, at_x
    return x
