"""Bounded Levenberg–Marquardt fits of the growth law, one bracket of t_mat at a time.

The unknowns are (u, b, c, t_mat) with u = (b + c)/a, the inverse of the reduced asymptote. Every
bound is then a box, and the valley along which a stays the same is flat, not curved.
"""

import numpy as np

from growthdash.core.life_history.growth_law import (
    full_weight,
    kernel,
    reduced_after,
    reduced_weight,
)

_MOST_BRACKETS = 24
_MOST_STEPS = 300
_TOLERANCE = 1e-11
# A fish that would shrink as an adult misses one more observation, this many times as badly.
_SHRINK_PENALTY = 300.0
# Starts, as the share of b in b + c: one for the true mode and one for the false mode at b = 0.
_MAINTENANCE_SHARES = (0.65, 0.05)


@kernel
def fit_each(
    ages: np.ndarray,
    weights: np.ndarray,
    starts: np.ndarray,
    birth_weight: float,
    x: float,
    lower: np.ndarray,
    upper: np.ndarray,
) -> np.ndarray:
    """For each fish u, b, c, t_mat, the sum of squares, and 1 if the search converged.

    `lower` and `upper` have a row of bounds for each fish. An empty range of t_mat gives NaN.
    """
    found = np.full((len(starts) - 1, 6), np.nan)
    birth = reduced_weight(birth_weight, x)
    work = np.zeros((24, 4))
    low, high, point = np.zeros(4), np.zeros(4), np.zeros(4)
    for fish in range(len(starts) - 1):
        age, weight = (
            ages[starts[fish] : starts[fish + 1]],
            weights[starts[fish] : starts[fish + 1]],
        )
        if not lower[fish, 3] <= upper[fish, 3]:
            continue
        heaviest = 0.0
        for value in weight:
            heaviest = max(heaviest, value)
        for i in range(4):
            low[i], high[i] = lower[fish, i], upper[fish, i]
        stride = 1 + len(age) // _MOST_BRACKETS
        best, edge = np.inf, 0
        while True:
            # The sum of squares has a kink wherever t_mat passes an observed age.
            while edge < len(age) and age[edge] <= low[3]:
                edge += stride
            high[3] = min(age[edge], upper[fish, 3]) if edge < len(age) else upper[fish, 3]
            for share in _MAINTENANCE_SHARES:
                _start(point, age[-1], heaviest, birth, x, share, low, high)
                squares, converged = _descend(
                    point, age, weight, heaviest, birth, x, low, high, work
                )
                # Of equally good fits the earliest maturation is kept, whatever the rounding.
                if squares < best * (1.0 - 1e-7) - 1e-20 * heaviest**2:
                    best = squares
                    for i in range(4):
                        found[fish, i] = point[i]
                    found[fish, 4], found[fish, 5] = squares, converged
            if high[3] >= upper[fish, 3]:
                break
            low[3] = high[3]
    return found


@kernel
def _start(
    point: np.ndarray,
    last_age: float,
    heaviest: float,
    birth: float,
    x: float,
    share: float,
    low: np.ndarray,
    high: np.ndarray,
) -> None:
    """A fish that has come most of the way to its asymptote, on the data's own scales."""
    loss = 1.6 / ((1.0 - x) * last_age)
    point[0] = 0.85 / max(reduced_weight(heaviest, x), birth)
    point[1] = min(max(share * loss, low[1]), high[1])
    point[2] = (1.0 - share) * loss
    point[3] = 0.5 * (low[3] + high[3])
    for i in range(4):
        point[i] = min(max(point[i], low[i]), high[i])


@kernel
def _phase(reduced: float, duration: float, a: float, loss: float, x: float) -> tuple[float, ...]:
    """v at the end of a phase, and its derivatives to v at the start, to a and to the loss."""
    gain = reduced_after(0.0, duration, 1.0, loss, x)
    kept, time, surplus = 1.0 - loss * gain, (1.0 - x) * duration, a - loss * reduced
    slope = (time * kept - gain) / loss if loss * time > 1e-6 else -0.5 * time * time
    return reduced + surplus * gain, kept, gain, surplus * slope - reduced * gain


@kernel
def _linearise(
    point: np.ndarray,
    age: np.ndarray,
    weight: np.ndarray,
    heaviest: float,
    birth: float,
    x: float,
    latest: float,
    normal: np.ndarray,
) -> float:
    """The sum of squares. JᵀJ goes to the first four rows of `normal`, and Jᵀr to the fifth."""
    u, b, c, t_mat = point[0], point[1], point[2], point[3]
    loss = b + c
    if loss == 0.0:  # then a = 0 too, and the fish has no asymptote
        return np.inf
    a = loss / u
    mature, _, mature_a, mature_b = _phase(birth, t_mat, a, b, x)
    for i in range(5):
        for j in range(4):
            normal[i, j] = 0.0
    squares = 0.0
    for row in range(len(age) + 1):
        if row == len(age):
            if u * mature <= 1.0:
                break
            scale = _SHRINK_PENALTY * heaviest
            residual = scale * (1.0 - u * mature)
            by_u, by_a, by_b, by_c = mature, u * mature_a, u * mature_b, 0.0
            by_t = u * (1.0 - x) * (a - b * mature)
        else:
            # At the bracket's upper end the derivative is the one from inside the bracket.
            if age[row] > t_mat or age[row] >= latest:
                reduced, kept, by_a, by_c = _phase(mature, age[row] - t_mat, a, loss, x)
                by_a += kept * mature_a
                by_b, by_t = by_c + kept * mature_b, kept * (1.0 - x) * c * mature
            else:
                reduced, _, by_a, by_b = _phase(birth, age[row], a, b, x)
                by_c = by_t = 0.0
            fitted = full_weight(reduced, x)
            scale, residual, by_u = fitted / ((1.0 - x) * reduced), weight[row] - fitted, 0.0
        slopes = (by_u - by_a * a / u, by_b + by_a / u, by_c + by_a / u, by_t)
        squares += residual * residual
        for i in range(4):
            normal[4, i] += scale * slopes[i] * residual
            for j in range(4):
                normal[i, j] += scale * scale * slopes[i] * slopes[j]
    return squares


@kernel
def _descend(
    point: np.ndarray,
    age: np.ndarray,
    weight: np.ndarray,
    heaviest: float,
    birth: float,
    x: float,
    low: np.ndarray,
    high: np.ndarray,
    work: np.ndarray,
) -> tuple[float, float]:
    """Move `point` to a minimum within the box; return its sum of squares, and 1 on convergence."""
    normal, tried, system, trial, free = work[:5], work[5:10], work[10:15], work[15], work[16]
    squares = _linearise(point, age, weight, heaviest, birth, x, high[3], normal)
    damping, growth = 1e-3, 2.0
    for _ in range(_MOST_STEPS):
        _bounded_step(point, normal, damping, low, high, system, trial, free)
        expected = 0.0
        for i in range(4):
            curvature = 0.0
            for j in range(4):
                curvature += normal[i, j] * (trial[j] - point[j])
            expected += (trial[i] - point[i]) * (2.0 * normal[4, i] - curvature)
        if expected <= _TOLERANCE * squares + 1e-26 * heaviest**2:
            return squares, 1.0
        reached = _linearise(trial, age, weight, heaviest, birth, x, high[3], tried)
        if reached < squares:
            # Nielsen's rule.
            damping *= max(0.1, 1.0 - (2.0 * (squares - reached) / expected - 1.0) ** 3)
            damping, growth = max(damping, 1e-13), 2.0
            normal, tried, squares = tried, normal, reached
            for i in range(4):
                point[i] = trial[i]
        else:
            damping *= growth
            growth *= 2.0
    return squares, 0.0


@kernel
def _bounded_step(
    point: np.ndarray,
    normal: np.ndarray,
    damping: float,
    low: np.ndarray,
    high: np.ndarray,
    system: np.ndarray,
    trial: np.ndarray,
    free: np.ndarray,
) -> None:
    """Put the damped step's end in `trial`. An unknown that meets a bound stays; the rest go on."""
    step = system[4]
    for i in range(4):
        trial[i] = point[i]
        held = point[i] <= low[i] if normal[4, i] < 0.0 else point[i] >= high[i]
        free[i] = 0.0 if held or low[i] == high[i] or normal[i, i] <= 0.0 else 1.0
    for _ in range(4):
        for i in range(4):
            pull = normal[4, i] - damping * normal[i, i] * (trial[i] - point[i])
            for j in range(4):
                pull -= normal[i, j] * (trial[j] - point[j])
                system[i, j] = normal[i, j] * free[i] * free[j]
            system[i, i] = normal[i, i] * (1.0 + damping) if free[i] else 1.0
            step[i] = pull * free[i]
        _solve(system, step)
        fraction, blocked = 1.0, -1
        for i in range(4):
            room = (high[i] if step[i] > 0.0 else low[i]) - trial[i]
            if abs(room) < fraction * abs(step[i]):
                fraction, blocked = room / step[i], i
        for i in range(4):
            trial[i] = min(max(trial[i] + fraction * step[i], low[i]), high[i])
        if blocked < 0:
            return
        trial[blocked] = high[blocked] if step[blocked] > 0.0 else low[blocked]
        free[blocked] = 0.0


@kernel
def _solve(matrix: np.ndarray, vector: np.ndarray) -> None:
    """Solve a positive definite 4 × 4 system in place; a call to LAPACK would cost more."""
    for i in range(4):
        for row in range(i + 1, 4):
            factor = matrix[row, i] / matrix[i, i]
            for j in range(i + 1, 4):
                matrix[row, j] -= factor * matrix[i, j]
            vector[row] -= factor * vector[i]
    for i in range(3, -1, -1):
        for j in range(i + 1, 4):
            vector[i] -= matrix[i, j] * vector[j]
        vector[i] /= matrix[i, i]
