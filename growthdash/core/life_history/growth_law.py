"""The biphasic growth law dw/dt = a w^x − b w − c w^ρ, whose last term acts only in adults.

It is eq. 1 of Mollet et al. (2010), who have ρ = 1, and eqs. 1 and 2 of Vassor (2019). Each
function is compiled, so it can be called from Python or from another kernel. Weights are in g, and
ages and durations are in the unit of time of the rates. The functions share these arguments:

    a: intake, in g^(1−x) per unit of time.
    b: maintenance, per unit of time.
    c: investment in reproduction, in g^(1−ρ) per unit of time.
    x, rho: the exponents of intake and of investment, without a unit.
    loss: b in juveniles and b + c in adults.

With ρ = 1 the law is linear in the reduced weight v = w^(1−x): dv/dt = (1 − x)(a − loss·v).
Functions of ln w take any x; the other closed forms need x < 1.
"""

import math

import numpy as np
from numba import njit

kernel = njit(cache=True, nogil=True, error_model="numpy")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@kernel
def growth_rate(weight: float, a: float, b: float, c: float, x: float, rho: float) -> float:
    """Growth in g per unit of time of an adult, or with c = 0 of a juvenile.

        dw/dt = a w^x − b w − c w^ρ    (Mollet et al. 2010, eq. 1; Vassor 2019, eq. 2)

    Args:
        weight: w, in g.
        a: Intake, in g^(1−x) per unit of time.
        b: Maintenance, per unit of time.
        c: Investment in reproduction, in g^(1−ρ) per unit of time.
        x: The exponent of intake.
        rho: The exponent ρ of investment.

    Example:
        >>> growth_rate(256.0, a=5.0, b=0.5, c=0.25, x=0.75, rho=1.0)
        128.0
    """
    return a * weight**x - b * weight - c * weight**rho


@kernel
def relative_growth_rate(
    log_weight: float, a: float, b: float, c: float, x: float, rho: float
) -> float:
    """d ln w / dt, which stays finite where w^ρ would overflow."""
    return a * math.exp((x - 1.0) * log_weight) - b - c * math.exp((rho - 1.0) * log_weight)


@kernel
def reduced_weight(weight: float, x: float) -> float:
    """v = w^(1−x)."""
    return math.sqrt(math.sqrt(weight)) if x == 0.75 else weight ** (1.0 - x)


@kernel
def full_weight(reduced: float, x: float) -> float:
    """w = v^(1/(1−x)), the inverse of `reduced_weight`."""
    return (reduced * reduced) ** 2 if x == 0.75 else reduced ** (1.0 / (1.0 - x))


@kernel
def reduced_after(reduced: float, duration: float, a: float, loss: float, x: float) -> float:
    """v after `duration` of one phase with ρ = 1. It keeps its digits as `loss` goes to 0."""
    time = (1.0 - x) * duration
    decay = loss * time
    return reduced + (a - loss * reduced) * (-math.expm1(-decay) / loss if decay else time)


@kernel
def weight_after(weight: float, duration: float, a: float, loss: float, x: float) -> float:
    """Weight after `duration` of one phase with ρ = 1. Above the asymptote it falls."""
    return full_weight(reduced_after(reduced_weight(weight, x), duration, a, loss, x), x)


@kernel
def log_weight_after(log_weight: float, duration: float, a: float, loss: float, x: float) -> float:
    """ln of `weight_after`, for any x. With x > 1 growth reaches infinity in a finite time."""
    rate = relative_growth_rate(log_weight, a, loss, 0.0, x, 1.0)
    if x == 1.0 or rate == 0.0:
        return log_weight + rate * duration
    relative_change = rate * reduced_after(0.0, duration, 1.0, loss, x)
    return log_weight + math.log1p(max(relative_change, -1.0)) / (1.0 - x)


@kernel
def asymptotic_weight(a: float, loss: float, x: float) -> float:
    """The weight in g at which intake `a` (g^(1−x) per unit of time) only just covers the `loss`.

        w∞ = (a / loss)^(1/(1−x))    (Mollet et al. 2010, eq. 3.2)

    The loss is b, or b + c in adults, per unit of time. Without any, the weight is infinite.

    >>> asymptotic_weight(a=5.0, loss=1.0, x=0.75)
    625.0
    """
    return full_weight(a / loss, x) if loss > 0.0 else math.inf


@kernel
def weight_at_age(
    age: float, birth_weight: float, a: float, b: float, c: float, t_mat: float, x: float
) -> float:
    """The weight in g of an animal that grows first as a juvenile and then as an adult, with ρ = 1.

    After the time t in a phase that starts at the weight w₀, with k = b before maturation and
    k = b + c after it,

        w^(1−x) = a/k − (a/k − w₀^(1−x)) e^(−k (1−x) t)

    This is eq. 3 of Mollet et al. (2010), with a sharp switch in place of their smooth one.

    Args:
        age: The age, in the unit of time of the rates.
        birth_weight: The weight at age 0, in g.
        a: Intake, in g^(1−x) per unit of time.
        b: Maintenance, per unit of time.
        c: Investment in reproduction, per unit of time.
        t_mat: The age at which that investment starts.
        x: The exponent of intake, below 1.

    Example:
        A plaice of ten years:

        >>> round(weight_at_age(10.0, 0.0025, a=5.47, b=0.63, c=0.33, t_mat=4.29, x=0.75))
        827
    """
    reduced = reduced_after(reduced_weight(birth_weight, x), min(age, t_mat), a, b, x)
    if age > t_mat:
        reduced = reduced_after(reduced, age - t_mat, a, b + c, x)
    return full_weight(reduced, x)


@kernel
def reproductive_investment(
    weight: float, duration: float, a: float, b: float, c: float, x: float
) -> float:
    """The grams that an adult spends on reproduction over a stretch of its life, with ρ = 1.

        R = ∫ c w dt    (Mollet et al. 2010, eq. 4)

    Where n = 1/(1−x) is whole, the integrals I_m of v^m obey
    (b + c) I_m = a I_(m−1) − (n/m) Δv^m. For x = 3/4 that is their eq. A2.

    Args:
        weight: The weight at the start, in g.
        duration: The length of the stretch, in the unit of time of the rates.
        a: Intake, in g^(1−x) per unit of time.
        b: Maintenance, per unit of time.
        c: Investment in reproduction, per unit of time.
        x: The exponent of intake, below 1.

    Example:
        At its asymptotic weight of 625 g, this fish spends c × 625 g a year.

        >>> round(reproductive_investment(625.0, 1.0, a=5.0, b=0.6, c=0.4, x=0.75), 6)
        250.0
    """
    loss = b + c
    start = reduced_weight(weight, x)
    end = reduced_after(start, duration, a, loss, x)
    power = round(1.0 / (1.0 - x))
    whole = power <= 5 and abs(power * (1.0 - x) - 1.0) < 1e-14
    # Far below the asymptote, or over a moment, the recurrence cancels its own digits.
    if not (whole and loss * end > 0.1 * a and loss * duration > 0.01):
        return c * _integrated_weight(start, duration, a, loss, x)
    integral, start_power, end_power = duration, 1.0, 1.0
    for m in range(1, power + 1):
        start_power *= start
        end_power *= end
        integral = (a * integral - power / m * (end_power - start_power)) / loss
    return c * integral


@kernel
def investment_between(
    start: float,
    end: float,
    birth_weight: float,
    a: float,
    b: float,
    c: float,
    t_mat: float,
    x: float,
) -> float:
    """Reproductive investment between two ages, of which only the adult part counts."""
    start = max(start, t_mat)
    if end <= start:
        return 0.0
    weight = weight_at_age(start, birth_weight, a, b, c, t_mat, x)
    return reproductive_investment(weight, end - start, a, b, c, x)


@kernel
def _integrated_weight(reduced: float, duration: float, a: float, loss: float, x: float) -> float:
    """∫ w dt by Gauss–Legendre quadrature, on panels short beside the time 1 / loss."""
    panels = 1 + int(min(loss * duration / 4.0, 1000.0))
    width = duration / panels
    total = 0.0
    for panel in range(panels):
        for node in range(_NODES.size):
            time = width * (panel + 0.5 + 0.5 * _NODES[node])
            total += _WEIGHTS[node] * full_weight(reduced_after(reduced, time, a, loss, x), x)
    return 0.5 * width * total
