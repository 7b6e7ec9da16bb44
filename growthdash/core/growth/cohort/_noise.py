"""How far the mean lengths of a real survey stray, which is further than independent fish do.

The covariance of the means has three parts. Sampling is measured between the hauls of each year,
or else between fish. The scatter that the residuals show beyond that is given to every cell
independently. A shift in the survey's date moves the means along the growth curve.

Everything here is standardised: a cell's mean is multiplied by √(weight / variance), with the
usual variance for its age. The fitted variance would not do, since it grows with the cell's misfit.
"""

import numpy as np
from scipy.special import stdtrit

from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.start import _typical_excess
from growthdash.core.growth.cohort.uncertainty import Uncertainty

_SINGULAR = 1e-10
_SAME_DATE = 3 / 365


class Noise:
    """The covariance of the standardised means around a fit.

    `independent` [year, age] is their variance if fish are independent. `sampling` [year, age, age]
    allows for hauls, and `extra` [year, age] is the variance beyond it. More fish would not remove
    the `lasting` part of that. `season` [year, age] is what the differences in date add if growth
    is even through the year, and `season_variance` the mean square of the factor by which the real
    effect differs from that. `slopes` and `scores` [year, age, n] say how the means answer to the
    parameters, and the likelihood to the means.
    """

    def __init__(self, point: Likelihood) -> None:
        cells = self._cells = point.design.cells
        usual = _typical_excess(point.design) + point.design.variance_floor
        self.root = np.sqrt(cells.weight / usual)
        self.independent = _independent(point) / usual
        self.sampling = _diagonal(self.independent)
        if cells.hauls is not None:
            measured = cells.hauls.covariance * self.root[:, :, None] * self.root[:, None, :]
            self.sampling = measured + _diagonal(self.independent * ~cells.hauls.replicated)
        self.season = self.root * _season(point)
        self.slopes = self.root[..., None] * point.jacobians[0]
        self.scores = self.slopes * (usual / point.variance)[..., None]

        basis = self.basis(self.slopes)
        residual = self.root * point.residual
        self._residual_freedom = int(cells.sampled.sum()) - basis.shape[-1]
        self.extra = self.lasting = np.zeros(residual.shape)
        if self._residual_freedom > 0:
            self.extra, self.lasting = self._unexplained(_outside(basis, residual), basis)
        self.season_variance = self._season_variance(residual) if self.season.any() else 0.0

    def basis(self, slopes: np.ndarray) -> np.ndarray:
        """Orthonormal columns for what these slopes and the survey's dates can explain."""
        return orthonormal(np.dstack([slopes, self.season]))

    def sampling_of(self, columns: np.ndarray) -> np.ndarray:
        """The covariance from sampling of the sums of means that `columns` [year, age, n] give."""
        return products(columns, self.sampling @ columns)

    def freedom(self, columns: np.ndarray, *, together: bool = False) -> np.ndarray:
        """The degrees of freedom with which the variance of each sum, or their total, is known."""
        by_year = np.sum(columns * (self.sampling @ columns), axis=1)
        extra = np.tensordot(self.extra, columns**2)
        if together:
            by_year, extra = by_year.sum(axis=-1), extra.sum()
        total = by_year.sum(axis=0) + extra
        doubt = extra * total / max(self._residual_freedom, 1)
        if self._cells.hauls is not None:
            doubt += (1 / np.maximum(self._cells.hauls.effective - 1, 1)) @ by_year**2
        return np.divide(total**2, doubt, out=np.full(total.shape, np.inf), where=doubt > 0)

    def _unexplained(self, residual: np.ndarray, basis: np.ndarray) -> np.ndarray:
        """Match the squared residuals with a part that falls with more fish and one that stays."""
        cells = self._cells
        falling = cells.weight / np.where(cells.sampled, cells.effective_fish, 1)
        shapes = np.array([falling, cells.weight / cells.weight[cells.sampled].mean()])
        each = np.dstack([_left_over(basis, shape, shape[..., None] * basis) for shape in shapes])
        known = _left_over(basis, np.einsum("yaa->ya", self.sampling), self.sampling @ basis)
        used = each[..., 0] > 1e-6 * falling
        if not used.any():
            return np.zeros((2, *falling.shape))
        each, known, excess = each[used], known[used], (residual**2 - known)[used]
        # A squared residual is as uncertain as it is expected to be large, and counts by how free
        # it is. The expectation is a smooth one, or large residuals would count for less.
        free = np.sqrt(np.maximum(1 - np.sum(basis**2, axis=-1)[used], 0))
        least = each[:, 0] * max(np.mean(known / each[:, 0]), 1)
        amounts = np.zeros(2)
        for _ in range(2):
            scale = free / (least + np.maximum(each @ amounts, 0))
            amounts = np.linalg.lstsq(each * scale[:, None], excess * scale, rcond=0.02)[0]
        extra = np.maximum(np.tensordot(amounts, shapes, 1), 0)
        # An excess that chance can give is no reason to expect one that stays.
        clear = np.mean(each @ amounts / least) > 2 * np.sqrt(2 / self._residual_freedom)
        return np.array([extra, clear * np.clip(amounts[1] * shapes[1], 0, extra)])

    def _season_variance(self, residual: np.ndarray) -> float:
        """Before the data are seen the factor is 1 ± 1, since growth has a season of its own."""
        own = _outside(orthonormal(self.slopes), self.season)[..., None]
        squares = float(np.sum(own**2))
        if squares < _SINGULAR * np.sum(self.season**2):
            return 2.0
        variance = self.sampling_of(own).item() + np.sum(self.extra * own[..., 0] ** 2)
        precision = squares**2 / max(variance, _SINGULAR * squares)
        estimate = np.sum(own[..., 0] * residual) / squares
        return float(((precision * estimate + 1) / (precision + 1)) ** 2 + 1 / (precision + 1))


class SurveyUncertainty:
    """Errors and intervals under `Noise`. They are never below those for independent fish."""

    def __init__(self, independent: Uncertainty, noise: Noise) -> None:
        self._independent, self._noise = independent, noise
        # How each parameter answers to each standardised mean.
        self._influence = noise.scores @ independent.inverse_information[: noise.slopes.shape[-1]]
        influence = self._influence
        shift = np.tensordot(noise.season, influence)
        self._added = (
            noise.sampling_of(influence)
            + products(influence, (noise.extra - noise.independent)[..., None] * influence)
            + noise.season_variance * np.outer(shift, shift)
        )

    def standard_error(self, gradient: np.ndarray) -> np.ndarray:
        """Errors of quantities with these gradients (last axis); NaN where not identified."""
        added = np.sum((gradient @ self._added) * gradient, axis=-1)
        return np.sqrt(self._independent.standard_error(gradient) ** 2 + np.maximum(added, 0))

    def quantile(self, gradient: np.ndarray) -> np.ndarray:
        """How many standard errors a 95% interval reaches: Student's t."""
        columns = self._influence @ gradient.reshape(-1, gradient.shape[-1]).T
        return stdtrit(self._noise.freedom(columns), 0.975).reshape(gradient.shape[:-1])


def products(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """The inner products over all cells of two sets of columns [year, age, n]."""
    return np.tensordot(left, right, axes=((0, 1), (0, 1)))


def orthonormal(columns: np.ndarray) -> np.ndarray:
    """Orthonormal columns that span the same space."""
    squares = products(columns, columns)
    norms = np.sqrt(np.diag(squares))
    scale = np.divide(1, norms, out=np.zeros(norms.size), where=norms > 0)
    values, vectors = np.linalg.eigh(squares * np.outer(scale, scale))
    kept = values > _SINGULAR
    return columns @ (scale[:, None] * vectors[:, kept] / np.sqrt(values[kept]))


def _outside(basis: np.ndarray, values: np.ndarray) -> np.ndarray:
    return values - basis @ np.tensordot(values, basis)


def _diagonal(variance: np.ndarray) -> np.ndarray:
    return variance[..., None] * np.eye(variance.shape[-1])


def _left_over(basis: np.ndarray, variance: np.ndarray, carried: np.ndarray) -> np.ndarray:
    """The expected squared residuals under a covariance Σ with this diagonal and Σ·basis."""
    absorbed = (2 * carried - basis @ products(basis, carried)) * basis
    return np.maximum(variance - absorbed.sum(axis=-1), 0)


def _independent(point: Likelihood) -> np.ndarray:
    """The variance of each mean, times its weight, if the fish are independent."""
    cells = point.design.cells
    if not cells.weighted:
        return cells.sampled * point.variance
    s0, s1, s2 = cells.squared_weight_moments[:3]
    squares = s2 + 2 * point.residual * s1 + point.residual**2 * s0
    return squares / np.where(cells.sampled, cells.weight, 1)


def _season(point: Likelihood) -> np.ndarray:
    """The growth between the survey's usual date and each cell's own."""
    cells, design = point.design.cells, point.design
    if cells.time_of_year is None or np.ptp(cells.time_of_year[cells.sampled]) < _SAME_DATE:
        return np.zeros(cells.fish.shape)
    decay, gains, _ = design.split(point.parameters)
    yearly = np.median(gains[design.gain[design.gain >= 0]]) - (1 - decay) * point.mean
    later = cells.time_of_year - np.average(cells.time_of_year, weights=cells.fish)
    return later * np.maximum(yearly, 0) * -np.log(decay) / (1 - decay)
