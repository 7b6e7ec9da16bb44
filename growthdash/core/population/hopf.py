"""The values of K at which a pair of roots crosses the imaginary axis.

P(iω) + (K − R̃) Q(iω) = 0 has a real solution K wherever P/Q is real, so one scan along ω finds
the Hopf points of every branch. All roots are stable just above K = R̃ and none can pass through
zero, so adding up the directions of the crossings counts the unstable pairs at any K.
"""

import dataclasses
import math

import numpy as np
from numba import njit

from growthdash.core.parameters import declared
from growthdash.core.population.characteristic import (
    Linearisation,
    linearise,
    root_radius,
    terms_from_lags,
)
from growthdash.core.population.cohorts import vectorised
from growthdash.core.population.equilibrium import replacement_life
from growthdash.core.population.model import Constants, Model
from growthdash.core.population.rates import _uncounted, kernel

HIGHEST_K = declared(Model)["K"].high
# Radians per day. Faster roots cross only where slower ones are unstable already.
_HIGHEST_FREQUENCY = 12.0
_SAMPLES_PER_WAVE = 8
_CLOSER_LOOK = 32
# P(0) = 0, so the scan starts this share of a step above zero.
_NEAR_ZERO = 1e-3
# The rows of a scan that hold real parts. Each is followed by its imaginary part.
_P, _Q, _BALANCE = 0, 2, 4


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
    scan = _scan(spacing, samples, s, c)
    heights = scan[_BALANCE + 1]
    found = np.empty((2 * samples, 3))
    count = 0
    for i in _suspects(scan, excess):
        dips = _dips(heights, i) or (i > 1 and _dips(heights, i - 1))
        parts = _CLOSER_LOOK if dips else 1
        start, before = max(i - 1.0, _NEAR_ZERO) * spacing, _sample(scan, _BALANCE, i - 1)
        for part in range(1, parts + 1):
            end = (i - 1.0 + part / parts) * spacing
            after = _sample(scan, _BALANCE, i) if part == parts else _balance(end, s, c)
            if (before.imag > 0.0) != (after.imag > 0.0) and min(before.real, after.real) < 0.0:
                frequency = _locate(start, end, before.imag, after.imag, s, c)
                p, q = _terms_at(frequency, s, c)
                needed = -(p * q.conjugate()).real / (q.real**2 + q.imag**2)
                if 0.0 < needed <= excess and count < len(found):
                    found[count, 0] = s.resource + needed
                    found[count, 1] = 2.0 * math.pi / frequency
                    # Re dλ/dK has the sign of d Im(−P/Q)/dω, by the Cauchy–Riemann equations.
                    found[count, 2] = 1.0 if before.imag > 0.0 else -1.0
                    count += 1
            start, before = end, after
    return found[np.argsort(found[:count, 0])]


@vectorised
def _scan(spacing: float, samples: int, s: Linearisation, c: Constants) -> np.ndarray:
    """P, Q and their balance at evenly spaced frequencies.

    Real and imaginary parts have rows of their own, which lets the loop use vector instructions.
    """
    lags, turns = np.empty((4, samples)), _lags(spacing, s, c)
    maturity, end = _lags(_NEAR_ZERO * spacing, s, c)
    for i in range(samples):
        _record(lags, 0, i, maturity)
        _record(lags, 2, i, end)
        maturity, end = (maturity * turns[0], end * turns[1]) if i else turns
    scan = np.empty((6, samples))
    for i in range(samples):
        root = complex(0.0, max(float(i), _NEAR_ZERO) * spacing)
        p, q = terms_from_lags(root, _sample(lags, 0, i), _sample(lags, 2, i), s, c)
        _record(scan, _P, i, p)
        _record(scan, _Q, i, q)
        _record(scan, _BALANCE, i, p * q.conjugate())
    return scan


@kernel
def _suspects(scan: np.ndarray, excess: float) -> np.ndarray:
    """The samples before which a root may cross the axis."""
    heights, samples = scan[_BALANCE + 1], scan.shape[1]
    found, count, dipped = np.empty(samples, np.intp), 0, False
    for i in range(1, samples - 1):
        dips = _dips(heights, i)
        # Without a branch, which the processor would often guess wrongly.
        found[count] = i
        count += dips | dipped | ((heights[i - 1] > 0.0) != (heights[i] > 0.0))
        dipped = dips
    kept = 0
    for k in range(count):
        found[kept] = found[k]
        kept += not _beyond(scan, found[k], excess)
    return found[:kept]


@njit(inline="always")
def _sample(rows: np.ndarray, row: int, i: int) -> complex:
    return complex(rows[row, i], rows[row + 1, i])


@njit(inline="always")
def _record(rows: np.ndarray, row: int, i: int, value: complex) -> None:
    rows[row, i], rows[row + 1, i] = value.real, value.imag


@_uncounted
def _beyond(scan: np.ndarray, i: int, excess: float) -> bool:
    """Whether P + x Q stays clear of zero from sample `i` − 1 to `i`, for each x up to `excess`.

    That sum is linear in x and nearly so along ω. So it does if its four corner values lie on one
    side of zero, by four times what its curvature can bridge.
    """
    if i < 2:
        return False
    side = (_sample(scan, _P, i - 1) + _sample(scan, _P, i)).conjugate()
    for x in (0.0, excess):
        earlier, before = _along(side, scan, i - 2, x), _along(side, scan, i - 1, x)
        here, after = _along(side, scan, i, x), _along(side, scan, i + 1, x)
        bend = max(abs(earlier - 2.0 * before + here), abs(before - 2.0 * here + after))
        if not min(before, here) > 0.5 * bend:
            return False
    return True


@kernel
def _along(side: complex, scan: np.ndarray, i: int, x: float) -> float:
    return (side * (_sample(scan, _P, i) + x * _sample(scan, _Q, i))).real


@njit(inline="always")
def _dips(heights: np.ndarray, i: int) -> bool:
    """Whether the imaginary part turns so near zero at sample `i` that it may cross unseen."""
    sign = math.copysign(1.0, heights[i])
    left, middle, right = sign * heights[i - 1], sign * heights[i], sign * heights[i + 1]
    return (middle <= min(left, right)) & (4.0 * middle < left + right - 2.0 * middle)


@kernel
def _lags(frequency: float, s: Linearisation, c: Constants) -> tuple[complex, complex]:
    """e^(−iω a_J) and e^(−iω a_max)."""
    maturity, end = frequency * s.age_at_maturity, frequency * c.a_max
    return complex(math.cos(maturity), -math.sin(maturity)), complex(math.cos(end), -math.sin(end))


@kernel
def _terms_at(frequency: float, s: Linearisation, c: Constants) -> tuple[complex, complex]:
    maturity, end = _lags(frequency, s, c)
    return terms_from_lags(complex(0.0, frequency), maturity, end, s, c)


@kernel
def _balance(frequency: float, s: Linearisation, c: Constants) -> complex:
    """P times the conjugate of Q: real where P/Q is, and without its poles."""
    p, q = _terms_at(frequency, s, c)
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
