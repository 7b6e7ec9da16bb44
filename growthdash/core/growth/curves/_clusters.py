"""Errors of a curve from the differences between hauls: the cluster sandwich.

Each haul's pull on the curve is enlarged for the part of it that the fit has absorbed, and
intervals use Student's t for the effective number of hauls (Bell and McCaffrey 2002).
"""

from typing import NamedTuple

import numpy as np

from growthdash.core.growth.curves.sample import AgeSample

FEWEST_HAULS = 5
FEW_HAULS = (
    f"The fish come from fewer than {FEWEST_HAULS} hauls, too few to measure how hauls differ. "
    "The errors treat the fish as independent, and are probably too small."
)


class Pulls(NamedTuple):
    """`shifts` [coordinate, haul] is how far each of `hauls` moves the fit.

    The covariance of the coordinates is shifts·shiftsᵀ, with `freedom` degrees of freedom. For
    independent fish of unit variance it would be plain·plainᵀ.
    """

    hauls: np.ndarray
    shifts: np.ndarray
    plain: np.ndarray
    freedom: float

    @property
    def inflation(self) -> float:
        """The mean variance of the coordinates, in units of that for such independent fish."""
        return float(np.sum(np.linalg.solve(self.plain, self.shifts) ** 2) / len(self.plain))


def haul_pulls(
    sample: AgeSample, error: str, fitted: np.ndarray, slopes: np.ndarray
) -> Pulls | None:
    """`fitted` and `slopes` are the curve and its derivatives at the sample's ages.

    None if the sample has too few hauls to measure their differences.
    """
    if (sums := sample.hauls) is None:
        return None
    hauls, place = np.unique(sums.haul, return_inverse=True)
    if hauls.size < FEWEST_HAULS:
        return None
    roots = np.sqrt(sample.moments[error].weight)[:, None]
    slopes = np.nan_to_num(roots * slopes, posinf=0, neginf=0)
    left, singular, right = np.linalg.svd(slopes, full_matrices=False)
    plain = right.T / np.maximum(singular, 1e-14 * singular[0])
    rows = (left / roots)[sums.age]

    def by_haul(values: np.ndarray) -> np.ndarray:
        return np.stack([np.bincount(place, values * column) for column in rows.T], axis=-1)

    scores = by_haul(sums.totals[error] - sums.weight * fitted[sums.age])
    shares, axes = np.linalg.eigh(np.stack([by_haul(sums.weight * c) for c in rows.T], axis=-1))
    along = np.einsum("hij,hi->hj", axes, scores) / np.sqrt(np.maximum(1 - shares, 0.01))
    sizes = shares.sum(axis=1)
    return Pulls(
        hauls=hauls,
        shifts=plain @ np.einsum("hij,hj->ih", axes, along),
        plain=plain,
        freedom=max(float(sizes.sum() ** 2 / (sizes @ sizes)) - 1, 1.0),
    )
