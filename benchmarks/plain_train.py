"""A textbook Escalator Boxcar Train in NumPy and SciPy, to time and check the compiled one.

The two share no numerical code. The rates are taken straight from Croll (2022, Table 4.1)
and an adaptive solver finds its own way past maturation and starvation.
"""

import numpy as np
from scipy.integrate import solve_ivp

from growthdash.core.population.model import Model
from growthdash.core.population.run import Floats, State

MORTALITY_CAP = 1000.0


def _derivatives(_: float, y: Floats, m: Model) -> Floats:
    resource, (length, density) = y[0], y[1:].reshape(2, -1)
    f = resource / (m.R_h + resource)
    F_g = (m.phi * f + (1 - m.phi) * m.zeta) * m.kappa * m.l_max - length
    F_t = f * m.l_max - length
    F_r = F_t - F_g
    severe, demand, supply = F_t <= 0, F_r <= 0, F_g <= 0
    growth = m.r_B * np.where(severe | supply, 0, np.where(demand, F_t, F_g))
    fecundity = m.r_F * length**2 * np.where(severe | demand, 0, np.where(supply, F_t, F_r))
    deficit = np.where(demand, -F_r, np.where(supply, -F_g, 0))
    starvation = np.minimum(m.q_s * deficit / np.maximum(F_t, 1e-300), MORTALITY_CAP)
    change = -(m.mu_b + starvation) * density
    change[0] += (fecundity * density)[length > m.l_mature].sum()
    # Newborns arrive all through the interval, so their mean length grows at half the rate.
    growth[0] /= 2
    grazing = m.I_max * f * (density * length**2).sum()
    return np.concatenate([[m.nu * (m.K - resource) - grazing], growth, change])


def plain_resource(model: Model, start: State, days: float) -> Floats:
    """The resource at the start and after each cohort interval."""
    interval = start.ages[1] - start.ages[0]
    resource, length, density = [start.resource], start.lengths, start.densities
    for _ in range(round(days / interval)):
        y = np.concatenate([[resource[-1], model.l_birth], length, [0.0], density])
        # The oldest cohort reaches the maximum age halfway through the interval.
        for _half in range(2):
            solution = solve_ivp(
                _derivatives, (0, interval / 2), y, args=(model,), rtol=1e-6, atol=1e-10
            )
            y = solution.y[:, -1]
            y[-1] = 0.0
        resource.append(y[0])
        length, density = y[1:].reshape(2, -1)[:, :-1]
    return np.array(resource)
