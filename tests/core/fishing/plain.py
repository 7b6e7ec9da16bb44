"""Table 6.1 of Croll (2022) as differential equations in age, sharing no code with the kernels."""

from itertools import pairwise

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import expit


def plain_life(stock, phi, effort, f):
    """Per settler: offspring, intake (GJ), landings, undersized (t), spawning mass (t days)."""
    s = stock
    asymptote = (phi * f + (1 - phi) * s.zeta) * s.l_inf
    energy = (phi * (1 - s.kappa) * f + (1 - phi) * (f - s.kappa * s.zeta)) / s.kappa

    def length_at(year):
        return asymptote + (s.l_settle - asymptote) * np.exp(-s.r_B * year)

    def age_at(length):
        if length <= s.l_settle:
            return 0
        if length >= length_at(s.a_max):
            return s.a_max
        return np.log((asymptote - s.l_settle) / (asymptote - length)) / s.r_B

    def change(year, state, adult, legal):
        length, alive = length_at(year), np.exp(-max(state[0], 0))
        fishing = effort * expit(s.steepness * (length - s.l_gear))
        volume = length**3 * alive
        return [
            s.mu_b + fishing,
            adult * length**2 * alive,
            length**2 * alive,
            legal * fishing * volume,
            (not legal) * fishing * volume,
            adult * volume,
        ]

    matures, lands = age_at(s.l_mature), age_at(s.l_landing)
    ages = sorted({0, matures, lands, s.a_max})
    state = np.zeros(6)
    for start, end in pairwise(ages):
        stage = (start >= matures, start >= lands)
        options = {"method": "DOP853", "rtol": 1e-10, "atol": 1e-14, "args": stage}
        state = solve_ivp(change, (start, end), state, **options).y[:, -1]
    mass = s.density * 1e-9 * s.shape**3
    fecundity = 0.365 * s.r_F * energy * s.l_inf
    return state[1:] * [fecundity, 365e-9 * s.I_max * f, mass, mass, 365 * mass]
