"""A von Bertalanffy curve for each fish that was measured several times."""

import dataclasses
import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from growthdash.core.growth._forms import at_age, squares
from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth._forms.form import (
    ASYMPTOTE,
    BIRTH,
    ORIGIN,
    RATE,
    Fixed,
    Form,
    Term,
    Values,
    checked,
    free_keys,
)
from growthdash.core.growth._forms.likelihood import Design, fit_likelihood, normal_loss
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError

_SIGMA = Term("σ", "Standard deviation around a fish's own curve", "length", "log")
_OWN_ASYMPTOTE = {
    "L_inf": dataclasses.replace(ASYMPTOTE, meaning="Mean of the fish's own asymptotes"),
    "K": RATE,
    "t0": ORIGIN,
    "sd_L_inf": Term("s.d. of L∞", "Standard deviation between fish", "length", "size", 0.2),
    "sigma": _SIGMA,
}
_OWN_RATE_TOO = {
    "L_inf": dataclasses.replace(ASYMPTOTE, meaning="Median of the fish's own asymptotes"),
    "K": dataclasses.replace(RATE, meaning="Median of the fish's own K"),
    "t0": ORIGIN,
    "sd_L_inf": Term("s.d. of ln L∞", "Standard deviation between fish", "", "log"),
    "sd_K": Term("s.d. of ln K", "Standard deviation between fish", "", "log"),
    "correlation": Term("ρ", "Correlation of ln L∞ and ln K", "", "correlation", 0.7),
    "sigma": _SIGMA,
}
_FEWEST_FISH = 5
# The least share of its expected curvature that the likelihood of a fish may have at its mode.
_FLATTEST = 0.05
_FLAT_FISH = (
    "The lengths of some fish suit two different curves equally well, which defeats Laplace's "
    "approximation. The likelihood is the rougher first-order one, with expected curvatures."
)


class Individuals(NamedTuple):
    """The fit, and for each fish its first row and its own likeliest L∞ and K."""

    solved: Solved
    row: np.ndarray
    asymptote: np.ndarray
    rate: np.ndarray


def fit_individuals(
    age: np.ndarray,
    length: np.ndarray,
    fish: np.ndarray,
    design: Design,
    *,
    own_rate: bool = False,
    fixed: Fixed | None = None,
) -> Individuals:
    """Fit L = L∞ᵢ (1 − exp(−Kᵢ (t − t0))) + ε to repeated sizes, by maximum likelihood.

    Each fish i has a normal L∞ᵢ and all share K, which has an exact likelihood. With `own_rate`,
    ln L∞ᵢ and ln Kᵢ are bivariate normal and are integrated out by Laplace's approximation.

    Args:
        age: One value a row, like `length` and `fish`.
        length: In any one unit.
        fish: A number that the rows of one fish share.
        design: The count, weight and haul of each row. A fish has those of its first row.
        own_rate: Whether each fish has its own K too.
        fixed: Values by name. L0, which is that of the typical fish, can stand in for t0.

    >>> fish, age = np.indices((6, 5)).reshape(2, -1) + 1
    >>> length = (430 + 20 * fish) * (1 - np.exp(-0.3 * age)) + np.resize([-1, 1], 30)
    >>> fit_individuals(age, length, fish, Design(np.ones(30))).asymptote.round(-1).tolist()
    [450.0, 470.0, 490.0, 510.0, 530.0, 550.0]
    """
    series = _Series(age, length, fish)
    repeated = int(np.sum(series.sizes > 1 + own_rate))
    if repeated < _FEWEST_FISH:
        raise InputError(
            f"A curve for each fish needs at least {_FEWEST_FISH} fish with {2 + own_rate} or "
            f"more lengths each, but there are {repeated}."
        )
    sample = summarise(age, length)
    squares.check_size("A curve for each fish", sample, 3)
    terms = _OWN_RATE_TOO if own_rate else _OWN_ASYMPTOTE
    held = checked(fixed, terms | {"L0": BIRTH})
    scale, span = at_age.typical(sample)
    form = Form(
        model="individual",
        parameters=terms,
        derived={"L0": BIRTH},
        free=free_keys(terms, held, L0="t0"),
        fixed=held,
        length=scale,
        age=span,
        mean=at_age.von_bertalanffy,
        complete=lambda values: values | ({"t0": at_age.origin(values)} if "L0" in held else {}),
        derive=lambda values: values | {"L0": at_age.von_bertalanffy(values, np.zeros(1))},
    )
    rough = fit_curve(sample)
    guesses = rough.parameters
    if not (math.isfinite(sum(guesses.values())) and 0 < guesses["L_inf"] < 3 * scale):
        guesses = {"L_inf": 2 * scale, "K": 0.7 / sample.ages[-1], "t0": 0.0}
    noise = max(rough.sigma, 1e-3 * scale)
    starts = form.points(
        **guesses,
        sd_L_inf=0.15 if own_rate else 1.5 * noise,
        sd_K=0.2,
        correlation=-0.5,
        sigma=noise / 2,
    )
    model = _OwnCurves(series) if own_rate else _OwnAsymptotes(series)

    def fit(starts: np.ndarray) -> Solved:
        units = design[series.rows]
        return fit_likelihood(
            form, starts, model.losses, units, model.scatter, error="additive", size=age.size
        )

    solved = fit(starts)
    if isinstance(model, _OwnCurves):
        model.sharpen()
        exact = fit(solved.point[None])
        solved = exact if model.holds(form.values(exact.point)) else solved.noting(_FLAT_FISH)
    own = model.likeliest(form.values(solved.point))
    solved = at_age.explained(solved, *sample.ages[[0, -1]])
    return Individuals(solved, series.rows, *np.broadcast_arrays(*own))


def consistency_p_value(expected: np.ndarray, length: np.ndarray, fish: np.ndarray) -> float:
    """Test whether the lengths of a fish keep to one side of the curve that is `expected` of all.

    This is the score test of no spread in L∞, with the variance that the residuals themselves
    give. The likelihood ratio would take scatter that grows with length for such a spread.
    `fish` numbers the fish from zero.
    """
    pulls = (length - expected) * expected
    first, second, fourth = (np.bincount(fish, pulls**power) for power in (1, 2, 4))
    variance = 2 * np.sum(second**2 - fourth)
    return float(ndtr(-np.sum(first**2 - second) / math.sqrt(variance))) if variance > 0 else 1.0


class _Series:
    """The rows, sorted by fish. `rows` has the first of each, as they were given."""

    def __init__(self, age: np.ndarray, length: np.ndarray, fish: np.ndarray) -> None:
        order = np.argsort(fish, kind="stable")
        self.age, self.length = age[order], length[order]
        _, self.starts, self.sizes = np.unique(fish[order], return_index=True, return_counts=True)
        self.rows = order[self.starts]

    def sums(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self.starts, axis=-1)

    def spread(self, values: np.ndarray) -> np.ndarray:
        return np.repeat(values, self.sizes, axis=-1)


@dataclasses.dataclass
class _OwnAsymptotes:
    """Length is linear in L∞, so a fish's lengths are jointly normal."""

    series: _Series

    def _parts(self, values: Values) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
        series = self.series
        shape = -np.expm1(-values["K"] * (series.age - values["t0"]))
        residual = series.length - values["L_inf"] * shape
        ratio = (values["sd_L_inf"] / values["sigma"]) ** 2
        pull, widening = series.sums(shape * residual), 1 + ratio * series.sums(shape**2)
        return series.sums(residual**2), pull, ratio * pull / widening, widening

    def losses(self, values: Values) -> np.ndarray:
        misfit, pull, shift, widening = self._parts(values)
        within = normal_loss(misfit - pull * shift, values["sigma"] ** 2, self.series.sizes)
        return within + 0.5 * np.log(widening)

    def likeliest(self, values: Values) -> tuple[np.ndarray, np.ndarray]:
        return values["L_inf"] + self._parts(values)[2], values["K"]

    @staticmethod
    def scatter(values: Values, ages: np.ndarray) -> np.ndarray:
        share = at_age.von_bertalanffy(values, ages) / values["L_inf"]
        return np.hypot(share * values["sd_L_inf"], values["sigma"])


class _OwnCurves:
    """A fish is two standard normal numbers (y, z), whose mode Newton's method finds.

    ln L∞ lies a·y above its mean and ln K lies b·y + c·z above its own. Laplace's approximation
    has a bottomless pit wherever the mode of one fish turns flat, and a search from afar falls
    into those. So until `sharpen` the curvature is the expected one, which is never flat.
    """

    def __init__(self, series: _Series) -> None:
        self.series = series
        self._modes, self._least = np.zeros((2, series.sizes.size)), math.inf
        self._sharp = False

    def sharpen(self) -> None:
        self._sharp, self._least = True, math.inf

    def losses(self, values: Values) -> np.ndarray:
        return self._solve(values)[0]

    def holds(self, values: Values) -> bool:
        """Whether every fish has a clear mode."""
        return bool(self._solve(values)[2].min() > 2 * _FLATTEST)

    def likeliest(self, values: Values) -> tuple[np.ndarray, np.ndarray]:
        return self._own(values, *self._solve(values)[1])

    @classmethod
    def scatter(cls, values: Values, ages: np.ndarray) -> np.ndarray:
        nodes, weights = np.polynomial.hermite_e.hermegauss(7)
        y, z = (each.reshape(-1, 1) for each in np.meshgrid(nodes, nodes))
        asymptote, rate = cls._own(values, y, z)
        lengths = at_age.von_bertalanffy(values | {"L_inf": asymptote, "K": rate}, ages)
        shares = np.outer(weights, weights).ravel() / weights.sum() ** 2
        return np.sqrt(shares @ (lengths - shares @ lengths) ** 2 + values["sigma"] ** 2)

    @staticmethod
    def _loadings(values: Values) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        spread, correlation = values["sd_K"], values["correlation"]
        return values["sd_L_inf"], spread * correlation, spread * np.sqrt(1 - correlation**2)

    @classmethod
    def _own(cls, values: Values, y: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        a, b, c = cls._loadings(values)
        return values["L_inf"] * np.exp(a * y), values["K"] * np.exp(b * y + c * z)

    def _solve(self, values: Values) -> tuple[np.ndarray, tuple[np.ndarray, ...], np.ndarray]:
        """Each fish's −log L, its mode, and its curvature there as a share of that expected."""
        series, (y, z) = self.series, self._modes
        a, b, c = self._loadings(values)
        since, variance = series.age - values["t0"], values["sigma"] ** 2

        def hessian(ll: np.ndarray, lk: np.ndarray, kk: np.ndarray) -> np.ndarray:
            """With respect to y and z, from that with respect to ln L∞ and ln K."""
            yy, yz = a * a * ll + 2 * a * b * lk + b * b * kk, c * (a * lk + b * kk)
            return np.array([1 + yy, yz, 1 + c * c * kk])

        for _ in range(60):
            asymptote, rate = map(series.spread, self._own(values, y, z))
            elapsed = rate * since
            to_come = asymptote * np.exp(-elapsed)
            by_l, by_k = asymptote - to_come, to_come * elapsed  # slopes to ln L∞ and to ln K
            residual = series.length - by_l
            pull_k = residual * by_k
            products = (by_l * by_l, by_l * by_k, by_k * by_k, residual * by_l, pull_k)
            ll, lk, kk, rl, rk, bend = (
                series.sums(each) / variance for each in (*products, pull_k * elapsed)
            )
            exact = hessian(ll - rl, lk - rk, kk - rk + bend)
            determinant = exact[0] * exact[2] - exact[1] ** 2
            # Far from the mode the exact Hessian may point uphill, and Gauss–Newton's never does.
            expected = hessian(ll, lk, kk)
            yy, yz, zz = np.where((exact[0] > 0) & (determinant > 0.1), exact, expected)
            down_y, down_z = a * rl + b * rk - y, c * rk - z
            steps = np.array([zz * down_y - yz * down_z, yy * down_z - yz * down_y])
            steps /= yy * zz - yz**2
            longest = np.abs(steps).max(axis=0)
            if not np.any(longest > 1e-10):
                break
            y, z = y + steps[0] / np.maximum(longest, 1), z + steps[1] / np.maximum(longest, 1)
        losses = normal_loss(series.sums(residual**2), variance, series.sizes)
        usual = expected[0] * expected[2] - expected[1] ** 2
        curvature = np.maximum(determinant, _FLATTEST * usual) if self._sharp else usual
        losses += 0.5 * (y**2 + z**2 + np.log(curvature))
        # The next search starts from the modes of the best parameters so far.
        if (total := losses.reshape(-1, series.sizes.size)[0].sum()) < self._least:
            first = [each.reshape(-1, series.sizes.size)[0] for each in (y, z)]
            self._modes, self._least = np.array(first), total
        return losses, (y, z), determinant / usual
