"""Standard errors by the delta method, and which quantities the data identify at all."""

import numpy as np

from growthdash.core.growth.cohort.likelihood import Likelihood

_SINGULAR = 1e-11  # an eigenvalue of the information, scaled to a unit diagonal, that counts as 0
_LEAK = 1e-5  # the share of a gradient that may lie along unidentified directions


class Uncertainty:
    """The inverse information, or with sampling weights the sandwich estimator.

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
        self._covariance = (vectors[:, identified] / values[identified]) @ vectors[:, identified].T
        self.rank = int(identified.sum())
        self.effective_parameters = float(self.rank)
        if point.design.cells.weighted:
            design_effects = self._covariance @ (point.score_covariance * scales)
            self._covariance = design_effects @ self._covariance
            self.effective_parameters = float(np.trace(design_effects))

    def standard_error(self, gradient: np.ndarray) -> np.ndarray:
        """Errors of quantities with these gradients (last axis); NaN where not identified."""
        scaled = gradient * self._scale
        variance = ((scaled @ self._covariance) * scaled).sum(axis=-1)
        leak = np.linalg.norm(scaled @ self._flat, axis=-1)
        identified = leak <= _LEAK * np.linalg.norm(scaled, axis=-1)
        identified &= ~gradient[..., self._uninformed].any(axis=-1)
        return np.where(identified, np.sqrt(np.maximum(variance, 0)), np.nan)
