"""Fit a form by maximum likelihood, with errors that allow for weights and hauls."""

import dataclasses
from collections.abc import Callable

import numpy as np

from growthdash.core._progress import checkpoint
from growthdash.core.growth._forms.estimates import Solved, Uncertainty, assemble, squared_up
from growthdash.core.growth._forms.form import Form, Values
from growthdash.core.growth.curves._clusters import FEW_HAULS, FEWEST_HAULS
from growthdash.core.growth.curves._least_squares import jacobian
from growthdash.errors import InputError

Loss = Callable[[Values], np.ndarray]

_STEP = 1e-4
_MOST_STEPS = 60
# Points are evaluated together while their arrays still fit the processor's cache.
_NUMBERS_AT_ONCE = 16_000


@dataclasses.dataclass(frozen=True)
class Design:
    """How units were sampled: each stands for `count` fish of a `weight`, from a `haul`."""

    count: np.ndarray
    weight: np.ndarray | None = None
    haul: np.ndarray | None = None

    @property
    def mass(self) -> np.ndarray:
        """Count times weight, scaled to sum to the number of fish."""
        mass = self.count if self.weight is None else self.count * self.weight
        return mass * (self.count.sum() / mass.sum())

    def __getitem__(self, units: slice | np.ndarray) -> "Design":
        return Design(*(None if each is None else each[units] for each in vars(self).values()))  # type: ignore[arg-type]


def normal_loss(
    squares: np.ndarray, variance: np.ndarray, mass: np.ndarray | int = 1
) -> np.ndarray:
    """−log L of `mass` normal values whose squared residuals sum to `squares`."""
    return 0.5 * (mass * np.log(2 * np.pi * variance) + squares / variance)


def fit_likelihood(
    form: Form,
    starts: np.ndarray,
    losses: Loss,
    design: Design,
    scatter: Callable[[Values, np.ndarray], np.ndarray],
    *,
    error: str,
    size: int,
    total: Loss | None = None,
) -> Solved:
    """Maximise the likelihood from the best of `starts`.

    `losses` gives each unit's −log L on a last axis, and `total` their weighted sum, if there is
    a quicker way to it. `size` is the length of the arrays on which that sum works.
    """
    mass = design.mass
    summed = total or (lambda values: losses(values) @ mass)

    def loss(points: np.ndarray) -> np.ndarray:
        batch = max(_NUMBERS_AT_ONCE // size, 1)
        with np.errstate(all="ignore"):
            parts = [
                summed(form.values(points[i : i + batch])) for i in range(0, len(points), batch)
            ]
        return np.nan_to_num(np.concatenate(parts), nan=np.inf, posinf=np.inf, neginf=np.inf)

    first = loss(starts)
    if not np.isfinite(first.min()):
        raise InputError("The fixed values give no curve for these fish. Free one of them.")
    point, converged = _newton(loss, starts[np.argmin(first)])
    point = form.tidied(point)
    least, _, curvature = _derivatives(loss, point)
    fish = float(design.count.sum())
    root = _inverse_root(curvature)
    uncertainty = Uncertainty(errors=root, spread=root, freedom=max(fish - point.size, 1))
    hauls = 0 if design.haul is None else np.unique(design.haul).size
    if hauls >= FEWEST_HAULS or (design.weight is not None and np.ptp(design.weight) > 0):
        scores = jacobian(lambda points: losses(form.values(points)), point)
        uncertainty = _sandwich(uncertainty, np.nan_to_num(scores), design, hauls >= FEWEST_HAULS)
    values = form.values(point)
    return assemble(
        form,
        point,
        uncertainty,
        lambda where: scatter(values, where),
        error=error,
        fish=fish,
        sigma=float(values["sigma"][0]) if "sigma" in values else np.nan,
        negative_log_likelihood=least,
        parameter_count=point.size,
        converged=converged,
        notes=(FEW_HAULS,) if 0 < hauls < FEWEST_HAULS else (),
    )


def _sandwich(plain: Uncertainty, scores: np.ndarray, design: Design, by_haul: bool) -> Uncertainty:
    mass, freedom, clusters = design.mass, plain.freedom, 0
    pulls = mass[:, None] * scores @ plain.errors
    if by_haul and design.haul is not None:
        place = np.unique(design.haul, return_inverse=True)[1]
        pulls = np.stack([np.bincount(place, column) for column in pulls.T], axis=-1)
        shares = np.bincount(place, mass) / mass.sum()
        # A haul pulls the fit towards itself, and so hides its share of its own difference.
        pulls /= np.sqrt(np.maximum(1 - shares, 0.01))[:, None]
        freedom, clusters = max(1 / float(shares @ shares) - 1, 1.0), shares.size
    else:
        pulls *= np.sqrt(design.count.sum() / freedom / design.count)[:, None]
    spread = plain.errors @ squared_up(pulls.T)
    inflation = float(np.sum(pulls**2) / pulls.shape[1])
    return Uncertainty(
        errors=spread, spread=spread, freedom=freedom, clusters=clusters, inflation=inflation
    )


def _newton(loss: Callable[[np.ndarray], np.ndarray], point: np.ndarray) -> tuple[np.ndarray, bool]:
    for _ in range(_MOST_STEPS):
        checkpoint()
        value, slope, curvature = _derivatives(loss, point)
        root = _inverse_root(curvature)
        step = -root @ (root.T @ slope)
        promised = -float(slope @ step)
        step /= max(np.abs(step).max(), 1.0)
        for _ in range(20):
            if loss((point + step)[None])[0] < value:
                break
            step /= 3
        else:
            return point, promised < 1e-3
        point = point + step
        if promised < 1e-6:
            return point, True
    return point, False


def _derivatives(
    loss: Callable[[np.ndarray], np.ndarray], point: np.ndarray
) -> tuple[float, np.ndarray, np.ndarray]:
    """The loss with its gradient and Hessian, by central differences."""
    size, axes = point.size, _STEP * np.eye(point.size)
    rows, columns = np.triu_indices(size, 1)
    shifts = np.vstack([axes, axes[rows] + axes[columns]])
    values = loss(np.vstack([point, point + shifts, point - shifts]))
    with np.errstate(all="ignore"):
        up, down = (values[1:] - values[0]).reshape(2, -1)
        bends = (up + down) / _STEP**2
        curvature = np.diag(bends[:size])
        mixed = (bends[size:] - bends[rows] - bends[columns]) / 2
        curvature[rows, columns] = curvature[columns, rows] = mixed
        slope = (up - down)[:size] / (2 * _STEP)
    slope, curvature = (np.nan_to_num(each, posinf=0, neginf=0) for each in (slope, curvature))
    return float(values[0]), slope, curvature


def _inverse_root(curvature: np.ndarray) -> np.ndarray:
    """Times its transpose, the inverse. A direction that curves the wrong way is turned over."""
    sizes, axes = np.linalg.eigh(curvature)
    return axes / np.sqrt(np.maximum(np.abs(sizes), 1e-6))
