"""How likely a fish's sizes are, given its traits, when its years differ and sizes have errors.

The growth law is linear in the reduced weight v = w^(1−x). A good or bad spell changes a by a share
that is AR(1) over the years, and its effect on v fades as any deviation from the curve does. A
measurement adds an error in proportion to v. A Kalman filter turns the sizes into independent
residuals.

A fish's point is (ln u, ln(b + c), b/(b + c), ln t_mat) with u = (b + c)/a, in which the traits of
a population are close to normal.
"""

import math

import numpy as np

from growthdash.core.life_history.growth_law import kernel, reduced_after

# Weighs the share by which an adult's v would lie above its asymptote, as one more residual.
_SHRINK_PENALTY = 300.0


@kernel
def log_likelihoods(
    points: np.ndarray,
    ages: np.ndarray,
    reduced: np.ndarray,
    starts: np.ndarray,
    birth: float,
    x: float,
    bounds: np.ndarray,
    noise: np.ndarray,
    standardised: np.ndarray,
) -> np.ndarray:
    """Each fish's log-likelihood, up to a constant. Its residuals go into `standardised`.

    `noise` is the CV of a between years, its autocorrelation, and the CV of a measured v. The
    likelihood is zero outside the `bounds` [(u, b, c, t_mat), (lower, upper)].
    """
    likelihood = np.empty(len(points))
    for fish in range(len(points)):
        u, loss = math.exp(points[fish, 0]), math.exp(points[fish, 1])
        a, b, t_mat = loss / u, loss * points[fish, 2], math.exp(points[fish, 3])
        yearly = (noise[0] * a) ** 2
        # The expected v and the spell's change in a, with their variances and covariance.
        size, spell, size_variance, covariance, spell_variance = birth, 0.0, 0.0, 0.0, yearly
        age, step, squares, log_variances, variances = 0.0, -1.0, 0.0, 0.0, 1.0
        memory = juvenile = adult = 0.0
        for row in range(starts[fish], starts[fish + 1]):
            if ages[row] - age != step:
                step = ages[row] - age
                memory = noise[1] if step == 1.0 else noise[1] ** step
                juvenile, adult = _gain(step, b, x), _gain(step, loss, x)
            if ages[row] <= t_mat:
                gain, kept = juvenile, 1.0 - b * juvenile
            elif age >= t_mat:
                gain, kept = adult, 1.0 - loss * adult
            else:
                before, after = _gain(t_mat - age, b, x), _gain(ages[row] - t_mat, loss, x)
                gain = before * (1.0 - loss * after) + after
                kept = (1.0 - b * before) * (1.0 - loss * after)
            spell, covariance = memory * spell, memory * covariance
            spell_variance = yearly + memory**2 * (spell_variance - yearly)
            size = kept * size + gain * (a + spell)
            size_variance = kept * (kept * size_variance + 2.0 * gain * covariance)
            size_variance += gain**2 * spell_variance
            covariance = kept * covariance + gain * spell_variance

            error = (noise[2] * reduced[row]) ** 2
            miss, precision = reduced[row] - size, 1.0 / (size_variance + error)
            standardised[row] = miss * math.sqrt(precision)
            squares += miss**2 * precision
            variances *= size_variance + error
            if not 1e-100 < variances < 1e100:  # one logarithm serves many sizes
                log_variances, variances = log_variances + math.log(variances), 1.0
            size += size_variance * precision * miss
            spell += covariance * precision * miss
            spell_variance -= covariance**2 * precision
            size_variance *= error * precision
            covariance *= error * precision
            age = ages[row]
        excess = u * (birth + (a - b * birth) * _gain(t_mat, b, x)) - 1.0
        squares += (_SHRINK_PENALTY * max(excess, 0.0)) ** 2
        likelihood[fish] = -0.5 * (squares + log_variances + math.log(variances))
        if not _inside((u, b, loss - b, t_mat), bounds):
            likelihood[fish] = -np.inf
    return likelihood


@kernel
def _gain(duration: float, loss: float, x: float) -> float:
    """What a unit of a adds to v in `duration`."""
    return reduced_after(0.0, duration, 1.0, loss, x)


@kernel
def _inside(values: tuple[float, float, float, float], bounds: np.ndarray) -> bool:
    """A fit that starts on a bound may lie beyond it by rounding."""
    for i in range(4):
        if not bounds[i, 0] * (1 - 1e-9) - 1e-12 <= values[i] <= bounds[i, 1] * (1 + 1e-9) + 1e-12:
            return False
    return True
