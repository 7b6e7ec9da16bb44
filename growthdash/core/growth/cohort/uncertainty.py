"""Standard errors by the delta method, and which quantities the data identify at all."""

from typing import Protocol

import numpy as np
from scipy.special import ndtri

from growthdash.core.growth.cohort.likelihood import Likelihood

_SINGULAR = 1e-11  # an eigenvalue of the information, scaled to a unit diagonal, that counts as 0
_LEAK = 1e-5  # the share of a gradient that may lie along unidentified directions
_LEAST_CURVATURE = 0.1  # observed over expected information, in the flattest direction


class _Errors(Protocol):
    """A source of standard errors and intervals."""

    def standard_error(self, gradient: np.ndarray) -> np.ndarray: ...

    def quantile(self, gradient: np.ndarray) -> np.ndarray: ...


class Uncertainty:
    """The inverse information, or with sampling weights the sandwich estimator.

    Fish count as independent. The observed information is used where the optimum is a proper peak.
    At the no-shrink corner, or where a bound has stopped the search on a slope, the expected
    information stands in.
    `rank` counts the identified parameters. `effective_parameters` equals it without weights.
    """

    def __init__(self, point: Likelihood) -> None:
        diagonal = np.diag(point.information)
        self._uninformed = diagonal == 0
        self._scale = 1 / np.sqrt(np.where(self._uninformed, 1, diagonal))
        scales = np.outer(self._scale, self._scale)
        values, vectors = np.linalg.eigh(point.information * scales)
        identified = values > _SINGULAR
        self._flat = vectors[:, ~identified]
        self.rank = int(identified.sum())
        self.effective_parameters = float(self.rank)

        # In this basis the expected information is the identity.
        basis = vectors[:, identified] / np.sqrt(values[identified])
        self._covariance = basis @ basis.T
        if point.corner is None:
            ratios, axes = np.linalg.eigh(basis.T @ (point.hessian * scales) @ basis)
            if ratios[0] > _LEAST_CURVATURE:
                self._covariance = (basis @ axes / ratios) @ (basis @ axes).T
        self.inverse_information = self._covariance * scales
        if point.design.cells.weighted:
            scores = point.score_covariance * scales
            self._covariance = self._covariance @ scores @ self._covariance
            self.effective_parameters = float(np.trace(basis.T @ scores @ basis))

    def standard_error(self, gradient: np.ndarray) -> np.ndarray:
        """Errors of quantities with these gradients (last axis); NaN where not identified."""
        scaled = gradient * self._scale
        variance = ((scaled @ self._covariance) * scaled).sum(axis=-1)
        leak = np.linalg.norm(scaled @ self._flat, axis=-1)
        identified = leak <= _LEAK * np.linalg.norm(scaled, axis=-1)
        identified &= ~gradient[..., self._uninformed].any(axis=-1)
        return np.where(identified, np.sqrt(np.maximum(variance, 0)), np.nan)

    def quantile(self, gradient: np.ndarray) -> np.ndarray:
        """How many standard errors a 95% interval reaches."""
        return np.full(gradient.shape[:-1], ndtri(0.975))
