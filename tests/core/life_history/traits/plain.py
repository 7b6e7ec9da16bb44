"""The paper's appendix fish, and a slow fit that shares no code with the fast one."""

import itertools

import numpy as np
from scipy.optimize import minimize

APPENDIX_WEIGHTS = [0.0025, 4.0, 33.5, 143.5, 301.7, 443.3, 546.3, 614.3, 706.8, 766.5, 829.5]
FOUR_TRAITS = {
    "a": 5.47240,
    "b": 0.631464,
    "c": 0.330142,
    "t_mat": 4.28730,
    "sum_of_squares": 397.162,
}
THREE_TRAITS = {"a": 5.07382, "b": 0.47, "c": 0.413213, "t_mat": 4.25325, "sum_of_squares": 498.742}


def six_digits(values):
    return {key: float(f"{values[key]:.6g}") for key in FOUR_TRAITS}


def weight(age, a, b, c, t_mat, x=0.75, birth=0.0025):
    """Eq. 3 as printed, with a sharp switch."""
    j = 1 - x
    young = a / b - (a / b - birth**j) * np.exp(-b * j * np.minimum(age, t_mat))
    limit = a / (b + c)
    return (limit - (limit - young) * np.exp(-(b + c) * j * np.maximum(age - t_mat, 0))) ** (1 / j)


def least_sum_of_squares(ages, weights):
    """SLSQP from a grid of starts, within the paper's bounds and without shrinking."""
    scale = weights @ weights

    def room(p):
        limit = p[0] / (p[1] + p[2])
        return [limit - 400**0.25, 4000**0.25 - limit, limit - weight(p[3], *p) ** 0.25]

    fits = [
        minimize(
            lambda p: 1e3 * np.sum((weight(ages, *p) - weights) ** 2) / scale,
            [5, b, 0.9 - b, t_mat],
            method="SLSQP",
            bounds=[(0.1, 50), (1e-6, 20), (0, 20), (0.5, 8.5)],
            constraints={"type": "ineq", "fun": room},
            options={"ftol": 1e-11},
        )
        for b, t_mat in itertools.product((0.1, 0.7), np.arange(0.6, 8.5, 0.95))
    ]
    return min(fit.fun for fit in fits if min(room(fit.x)) > -1e-7) * scale / 1e3
