"""What the curves and the cohort model share in allowing for fish that were caught together."""

import numpy as np
from numpy.typing import ArrayLike

from growthdash.errors import InputError


def haul_numbers(haul: ArrayLike, rows: int) -> np.ndarray:
    """The haul of each row as a whole number, which is the same in every subset of the rows."""
    numbers = np.asarray(haul)
    if numbers.shape != (rows,):
        raise InputError(f"There are {rows} lengths but {numbers.size} values of haul.")
    if numbers.dtype.kind not in "iuf" or not np.all(np.isfinite(numbers) & (numbers % 1 == 0)):
        raise InputError("Give each haul a whole number of its own.")
    return numbers.astype(np.int64)


def effective_terms(covariance: np.ndarray) -> float:
    """The degrees of freedom of a sum of squares of variables with this covariance.

    It is (Σλ)² / Σλ² over the eigenvalues (Satterthwaite 1946), as in the second-order
    correction of Rao and Scott (1984).
    """
    return float(np.trace(covariance) ** 2 / np.sum(covariance * covariance.T))
