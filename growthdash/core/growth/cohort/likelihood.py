"""The Gaussian likelihood of the cohort model (Croll 2022, eq. 2.7) and its exact derivatives."""

from functools import cached_property

import numpy as np

from growthdash.core.growth.cohort.design import Design


class Likelihood:
    """The model at one parameter vector; derivatives are computed when first asked for.

    `value` is the negative log-likelihood. A cell with weight w, observed mean m and observed
    variance s², for which eq. 2.7 of Croll (2022) predicts the mean E and the variance V, adds

        w · (ln(2πV) + (s² + (m − E)²) / V) / 2

    Args:
        design: The sample and which parameter governs which cell, from `lay_out`.
        parameters: exp(−r_B), then the terms in the unit of length, then those in its square.
        corner: None when cohorts may shrink. Otherwise growth is max(growth, 0), with the kink
            rounded over that length so that Newton's method can cross it.

    One cohort starts at 100 and grows to 0.5 · 100 + 150:

    >>> from growthdash.core.growth.cohort.cells import tabulate
    >>> from growthdash.core.growth.cohort.design import lay_out
    >>> cells = tabulate(age=[1, 2], length=[100, 200], year=[2001, 2002], class_width=1)
    >>> design = lay_out(cells, np.zeros((2, 2), dtype=int), 1, yearly=False)
    >>> point = Likelihood(design, np.array([0.5, 100, 150, 100, 75]), corner=None)
    >>> print(point.mean[1, 1], round(point.value, 2))
    200.0 6.44
    """

    def __init__(self, design: Design, parameters: np.ndarray, corner: float | None) -> None:
        self.design, self.parameters, self.corner = design, parameters, corner
        self._decay, lengths, variances = design.split(parameters)
        # The appended zero is what index −1, "no term", picks.
        lengths, variances = np.append(lengths, 0), np.append(variances, 0)
        self.mean, self._excess = lengths[design.start], variances[design.start]
        gain, variance_gain = lengths[design.gain], variances[design.gain]
        self._grows = design.gain >= 0
        self._slope = self._grows.astype(float)
        self._bend = np.zeros(gain.shape)
        for age in range(gain.shape[1]):
            grows, before = self._grows[:, age], self.mean[:-1, age]
            growth = (self._decay - 1) * before + gain[:, age]
            if corner is not None:
                radius = np.hypot(growth, corner)
                growth = (growth + radius) / 2
                # Far below the corner a cohort says nothing of the asymptote: make that exact.
                grows_at_all = grows & (growth > 1e-9 * radius)
                self._slope[:, age] = grows_at_all * growth / radius
                self._bend[:, age] = grows_at_all * corner**2 / (2 * radius**3)
            self.mean[1:, age + 1] += grows * (before + growth)
            carried = self._decay**2 * self._excess[:-1, age]
            self._excess[1:, age + 1] += grows * (carried + variance_gain[:, age])

        cells = design.cells
        self.variance = self._excess + design.variance_floor
        self.residual = cells.mean - self.mean
        self._misfit = (cells.variance + self.residual**2) / self.variance
        per_fish = (np.log(2 * np.pi * self.variance) + self._misfit) / 2
        self.value = float((cells.weight * per_fish).sum())

    @cached_property
    def _carry(self) -> tuple[np.ndarray, np.ndarray]:
        """How much of a change in a cell's mean, and in its variance, reaches the next cell."""
        return self._grows + self._slope * (self._decay - 1), self._grows * self._decay**2

    @cached_property
    def jacobians(self) -> tuple[np.ndarray, np.ndarray]:
        """Derivatives of means and of variances: [year, age, decay and then their own terms]."""
        by_decay = (
            self._slope * self.mean[:-1, :-1],
            self._grows * 2 * self._decay * self._excess[:-1, :-1],
        )
        return (
            self._forward(self._carry[0], by_decay[0], self._slope),
            self._forward(self._carry[1], by_decay[1], self._grows),
        )

    def _forward(self, carry: np.ndarray, by_decay: np.ndarray, by_gain: np.ndarray) -> np.ndarray:
        design = self.design
        jacobian = np.zeros((*design.start.shape, design.terms + 1))
        starts = design.start >= 0
        jacobian[starts, design.start[starts] + 1] = 1
        jacobian[1:, 1:][self._grows, design.gain[self._grows] + 1] = by_gain[self._grows]
        jacobian[1:, 1:, 0] = by_decay
        for age in range(carry.shape[1]):
            jacobian[1:, age + 1] += carry[:, age, None] * jacobian[:-1, age]
        return jacobian

    @cached_property
    def _scores(self) -> tuple[np.ndarray, np.ndarray]:
        """Derivatives of the value by each cell's mean and variance."""
        precision = self.design.cells.weight / self.variance
        return -precision * self.residual, precision * (1 - self._misfit) / 2

    @cached_property
    def gradient(self) -> np.ndarray:
        """The gradient of the negative log-likelihood."""
        by_mean, by_variance = map(np.tensordot, self._scores, self.jacobians)
        return np.concatenate([[by_mean[0] + by_variance[0]], by_mean[1:], by_variance[1:]])

    @cached_property
    def information(self) -> np.ndarray:
        """Fisher's expected information."""
        precision = self.design.cells.weight / self.variance
        return self._chain(precision, None, precision / (2 * self.variance))

    @cached_property
    def hessian(self) -> np.ndarray:
        """The second derivatives of the negative log-likelihood."""
        precision = self.design.cells.weight / self.variance
        hessian = self._chain(
            precision,
            precision * self.residual / self.variance,
            precision * (self._misfit - 0.5) / self.variance,
        )
        # The recursion itself curves: through its products with the decay, and at the corner.
        on_mean, on_variance = map(_backward, self._scores, self._carry)
        of_mean, of_variance = (jacobian[:-1, :-1] for jacobian in self.jacobians)
        through_mean = np.tensordot(on_mean * self._slope, of_mean)
        on_variance = on_variance * self._grows
        through_variance = 2 * self._decay * np.tensordot(on_variance, of_variance)
        own = through_mean[0] + through_variance[0] + (on_variance * self._excess[:-1, :-1]).sum()
        row = np.concatenate([[own], through_mean[1:], through_variance[1:]])
        hessian[0] += row
        hessian[:, 0] += row
        if self.corner is not None:
            grows = self._grows
            of_growth = (self._decay - 1) * of_mean[grows]
            of_growth[:, 0] += self.mean[:-1, :-1][grows]
            of_growth[np.arange(len(of_growth)), self.design.gain[grows] + 1] += 1
            size = self.design.terms + 1
            hessian[:size, :size] += (of_growth.T * (on_mean * self._bend)[grows]) @ of_growth
        return hessian

    @cached_property
    def score_covariance(self) -> np.ndarray:
        """The sum over fish of the outer product of their weighted scores."""
        s0, s1, s2, s3, s4 = self.design.cells.squared_weight_moments
        d, v = self.residual, self.variance
        first = s1 + d * s0
        second = s2 + 2 * d * s1 + d**2 * s0
        third = s3 + 3 * d * s2 + 3 * d**2 * s1 + d**3 * s0
        fourth = s4 + 4 * d * s3 + 6 * d**2 * s2 + 4 * d**3 * s1 + d**4 * s0
        return self._chain(
            second / v**2,
            (third - v * first) / (2 * v**3),
            (fourth - 2 * v * second + v**2 * s0) / (4 * v**4),
        )

    def _chain(
        self, by_means: np.ndarray, mixed: np.ndarray | None, by_variances: np.ndarray
    ) -> np.ndarray:
        """Carry each cell's 2 × 2 matrix over (mean, variance) to the parameters and sum."""
        sampled, size = self.design.cells.sampled, self.design.terms + 1
        of_mean, of_variance = (jacobian[sampled] for jacobian in self.jacobians)
        both = np.zeros((2 * size, 2 * size))
        both[:size, :size] = (of_mean.T * by_means[sampled]) @ of_mean
        both[size:, size:] = (of_variance.T * by_variances[sampled]) @ of_variance
        if mixed is not None:
            both[:size, size:] = (of_mean.T * mixed[sampled]) @ of_variance
            both[size:, :size] = both[:size, size:].T
        # The decay heads both halves: fold its second row and column into the first.
        both[0] += both[size]
        both[:, 0] += both[:, size]
        return np.delete(np.delete(both, size, axis=0), size, axis=1)


def _backward(score: np.ndarray, carry: np.ndarray) -> np.ndarray:
    """The effect on the value of the cell where each step ends, through all later cells."""
    total = score.copy()
    for age in reversed(range(carry.shape[1])):
        total[:-1, age] += carry[:, age] * total[1:, age + 1]
    return total[1:, 1:]
