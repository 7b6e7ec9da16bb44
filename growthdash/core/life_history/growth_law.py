"""The biphasic growth law dw/dt = a w^x − b w − c w^ρ, whose last term acts only in adults.

Each function is compiled, so it can be called from Python or from another kernel. Weights are in g,
and time is in the unit of the rates. With ρ = 1 the law is linear in the reduced weight
v = w^(1−x): dv/dt = (1 − x)(a − loss·v), where `loss` is b in juveniles and b + c in adults.
Functions of ln w take any x; the other closed forms need x < 1.
"""

import math

import numpy as np
from numba import njit

kernel = njit(cache=True, nogil=True, error_model="numpy")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


@kernel
def growth_rate(weight: float, a: float, b: float, c: float, x: float, rho: float) -> float:
    """dw/dt of an adult, or with c = 0 of a juvenile."""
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
    """(a / loss)^(1/(1−x)), which is infinite without any loss."""
    return full_weight(a / loss, x) if loss > 0.0 else math.inf


@kernel
def weight_at_age(
    age: float, birth_weight: float, a: float, b: float, c: float, t_mat: float, x: float
) -> float:
    """Weight of an animal that starts to invest in reproduction at the age `t_mat`, with ρ = 1."""
    reduced = reduced_after(reduced_weight(birth_weight, x), min(age, t_mat), a, b, x)
    if age > t_mat:
        reduced = reduced_after(reduced, age - t_mat, a, b + c, x)
    return full_weight(reduced, x)


@kernel
def reproductive_investment(
    weight: float, duration: float, a: float, b: float, c: float, x: float
) -> float:
    """∫ c w dt over `duration` of adult life that starts at `weight`, with ρ = 1.

    Where n = 1/(1−x) is whole, the integrals I_m of v^m obey
    (b + c) I_m = a I_(m−1) − (n/m) Δv^m. For x = 3/4 that is eq. A2 of Mollet et al. (2010).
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
