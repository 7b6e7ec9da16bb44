"""Whether the mean asymptote differs between years by more than a survey's noise."""

import numpy as np
from scipy.special import chdtrc, fdtrc

from growthdash.core.growth._hauls import effective_terms
from growthdash.core.growth.cohort._noise import Noise, products
from growthdash.core.growth.cohort.likelihood import Likelihood


class YearTest:
    """A score test on the means, with the second-order correction of Rao and Scott (1984).

    `at_null` is the yearly model at the parameters of the constant fit, and `noise` that of the
    yearly fit. `directions` [year, age, n] are the patterns of standardised means that yearly
    asymptotes can explain, and that a constant one and the survey's dates cannot.
    """

    def __init__(self, at_null: Likelihood, noise: Noise) -> None:
        design = at_null.design
        slopes = noise.root[..., None] * at_null.jacobians[0]
        starts = 1 + int(np.sum(design.start >= 0))
        by_group = [slopes[..., 1 + np.unique(row[row >= 0])].sum(-1) for row in design.asymptote]
        constant = noise.basis(np.dstack([slopes[..., :starts], *by_group]))
        yearly = noise.basis(slopes)
        beyond = yearly - constant @ products(constant, yearly)
        values, vectors = np.linalg.eigh(products(beyond, beyond))
        self.directions = directions = beyond @ vectors[:, values > 0.5]
        self.squares = float(np.sum(np.tensordot(noise.root * at_null.residual, directions) ** 2))
        self.independent = products(directions, noise.independent[..., None] * directions)
        self.sampling = noise.sampling_of(directions)
        self.extra = products(directions, noise.extra[..., None] * directions)
        self._noise = noise

    def p_value(self) -> float:
        """NaN if there is nothing to test."""
        covariance = self.sampling + self.extra
        if not np.trace(covariance) > 0:
            return np.nan
        terms = effective_terms(covariance)
        ratio = self.squares / max(np.trace(covariance), np.trace(self.independent))
        freedom = self._noise.freedom(self.directions, together=True)
        return float(
            fdtrc(terms, freedom, ratio) if freedom < 1e6 else chdtrc(terms, terms * ratio)
        )
