"""Adult growth and lifetime output R₀ for one allocation (Vassor 2019, eqs. 2 and 4).

Adult mass moves one way only, so y = ln m can replace time as the variable of integration. With
g = dy/dt, the time since maturity is τ = ∫ dy / g, and integrating eq. 4 by parts gives

    R₀ = survival · c m_α^ρ / δ · (1 + ρ ∫ exp(ρ (y − y_α) − δ τ) dy),    δ = κ + Z.

Unlike the equation in time, this is not stiff near the asymptote and has no lifespan to cut off.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from growthdash.core.life_history.allocation.model import LOG_MASS_LIMIT, Adult
from growthdash.core.life_history.growth_law import kernel, relative_growth_rate

_ORDER = 10
_NODES, _WEIGHTS = legendre.leggauss(_ORDER)
# Row i integrates the polynomial through a panel's nodes from the panel's start to node i.
_RUNNING = legendre.legvander(_NODES, _ORDER) @ legendre.legint(
    np.linalg.inv(legendre.legvander(_NODES, _ORDER - 1)), lbnd=-1
)
_ROUNDING = 1e-11  # in ln c: this near the no-shrink boundary counts as on it
_ARRIVED = 1e-4  # in ln m: the rest of the way to the asymptote is taken as linear
_NEGLIGIBLE = 1e-11
_CURVE_POINTS = 200


@kernel
def log_largest_c(adult: Adult, rho: float) -> float:
    """ln c on the no-shrink boundary, where reproduction takes the whole surplus at maturity."""
    return adult.log_surplus - rho * adult.log_mass


@kernel
def growth_sign(adult: Adult, c: float, rho: float) -> int:
    """1 if the adult grows, 0 if it keeps its mass at maturity and −1 if it shrinks."""
    margin = log_largest_c(adult, rho) - math.log(c)
    return 1 if margin > _ROUNDING else 0 if margin >= -_ROUNDING else -1


@kernel
def lifetime_output(adult: Adult, c: float, rho: float) -> float:
    """The mass of offspring that a newborn can expect to produce, if it invests c m^ρ as an adult.

        dm/dt = a m^x − b m − c m^ρ
        R₀ = e^(−Zα) ∫ c m^ρ e^(−(κ+Z)(t−α)) dt,  from the age at maturity α on

    These are eqs. 2 and 4 of Vassor (2019), with the survival to maturity in place of the printed
    integral of survival. Z is mortality and κ is senescence, both per day.

    Args:
        adult: The animal at maturity, from `mature`.
        c: The investment in reproduction, in g^(1−ρ) per day.
        rho: Its exponent ρ. Above 1, large mothers invest more per gram.

    Returns:
        R₀ in g. It is NaN if the adult shrinks, and infinite if its growth runs away.

    Example:
        >>> from growthdash.core.life_history.allocation.model import Animal, mature
        >>> round(lifetime_output(mature(Animal()), c=0.1, rho=0.1), 4)
        1.8217
    """
    sign = growth_sign(adult, c, rho)
    if sign < 0:
        return math.nan
    without_growth = adult.survival * c * math.exp(rho * adult.log_mass) / adult.discount
    return without_growth * _gain_from_growth(adult, c, rho) if sign else without_growth


@kernel
def output_map(adult: Adult, cs: np.ndarray, rhos: np.ndarray) -> np.ndarray:
    """`lifetime_output` with a row for each ρ and a column for each c."""
    outputs = np.empty((rhos.size, cs.size))
    for row in range(rhos.size):
        for column in range(cs.size):
            outputs[row, column] = lifetime_output(adult, cs[column], rhos[row])
    return outputs


@kernel
def final_log_mass(adult: Adult, c: float, rho: float) -> float:
    """ln of the mass that the adult tends to: ∞ without an asymptote, −∞ if it wastes away."""
    sign = growth_sign(adult, c, rho)
    y = adult.log_mass
    while abs(y) < LOG_MASS_LIMIT:
        rate, slope, reach = _look_ahead(adult, c, rho, y, sign)
        if sign * rate <= 0.0:
            return y
        if abs(rate) < -slope * _ARRIVED:
            return y - rate / slope
        y += sign * min(reach, LOG_MASS_LIMIT)
    return sign * math.inf


@kernel
def adult_growth(
    adult: Adult, c: float, rho: float, days: float, lowest: float, highest: float
) -> tuple[np.ndarray, np.ndarray]:
    """Days since maturity and ln m, until `days` or until ln m leaves `lowest` to `highest`."""
    sign = growth_sign(adult, c, rho)
    times, log_masses = [0.0], [adult.log_mass]
    paces = np.empty(_ORDER)
    while times[-1] < days and lowest < log_masses[-1] < highest:
        y = log_masses[-1]
        rate, slope, reach = _look_ahead(adult, c, rho, y, sign)
        if sign * rate <= 1e-13 * adult.b or abs(rate) < -slope * 1e-8:
            times.append(days)
            log_masses.append(y)
        else:
            width = sign * min(0.3 * reach, abs(rate) * days / _CURVE_POINTS, 0.5)
            times.append(times[-1] + _cross_panel(adult, c, rho, y, width, paces))
            log_masses.append(y + width)
    return np.array(times), np.array(log_masses)


@kernel
def _gain_from_growth(adult: Adult, c: float, rho: float) -> float:
    """The bracket in R₀: how many times more a growing adult yields than one that stays put."""
    x, discount = adult.x, adult.discount
    if x == 1.0 and rho <= 1.0 and rho * (adult.a - adult.b - c * (rho == 1.0)) >= discount:
        return math.inf  # exponential growth outruns death and senescence
    y, exponent, gain = adult.log_mass, 0.0, 1.0
    paces = np.empty(_ORDER)
    while True:
        rate, slope, reach = _look_ahead(adult, c, rho, y, 1)
        if rate <= 0.0:
            return gain
        if x > 1.0 and (y > LOG_MASS_LIMIT or (rho <= x and slope > 0.0)):
            return math.inf  # growth that speeds up for ever reaches infinity in a finite time
        integrand = rho * math.exp(exponent)
        if rate < -slope * _ARRIVED or y > LOG_MASS_LIMIT:
            decay = discount - slope - rho * rate
            return gain + integrand * rate / decay if decay > 0.0 else math.inf
        # Unless x > 1, the animal will never again grow faster than it could now as a juvenile.
        fastest = relative_growth_rate(y, adult.a, adult.b, 0.0, x, rho)
        if x <= 1.0 and integrand * fastest < _NEGLIGIBLE * gain * (discount - rho * fastest):
            return gain
        # A panel spans few e-folds of the integrand, unless that is too small to count.
        folds = 6.0 + max(0.0, math.log(gain) - exponent - 16.0)
        width = min(reach, folds / (rho + discount / rate), LOG_MASS_LIMIT)
        duration = _cross_panel(adult, c, rho, y, width, paces)
        for node in range(_ORDER):
            time = 0.0
            for other in range(_ORDER):
                time += _RUNNING[node, other] * paces[other]
            change = rho * 0.5 * width * (1.0 + _NODES[node]) - discount * time
            gain += rho * 0.5 * width * _WEIGHTS[node] * math.exp(exponent + change)
        y += width
        exponent += rho * width - discount * duration


@kernel
def _look_ahead(
    adult: Adult, c: float, rho: float, y: float, sign: int
) -> tuple[float, float, float]:
    """g, dg/dy, and how far y can move in the direction `sign` with g staying well clear of 0."""
    x = adult.x
    intake = relative_growth_rate(y, adult.a, 0.0, 0.0, x, rho)
    investment = -relative_growth_rate(y, 0.0, 0.0, c, x, rho)
    rate = intake - adult.b - investment
    slope = (x - 1.0) * intake - (rho - 1.0) * investment
    bend = (x - 1.0) ** 2 * intake + (rho - 1.0) ** 2 * investment
    swelling = max(sign * (x - 1.0), sign * (rho - 1.0), 0.0)
    return rate, slope, 1.0 / (1.5 * abs(slope / rate) + math.sqrt(bend / abs(rate)) + swelling)


@kernel
def _cross_panel(
    adult: Adult, c: float, rho: float, y: float, width: float, paces: np.ndarray
) -> float:
    """The days that it takes from y to y + `width`. Fills `paces` with width / 2g at the nodes."""
    duration = 0.0
    for node in range(_ORDER):
        at = y + 0.5 * width * (1.0 + _NODES[node])
        paces[node] = 0.5 * width / relative_growth_rate(at, adult.a, adult.b, c, adult.x, rho)
        duration += _WEIGHTS[node] * paces[node]
    return duration
