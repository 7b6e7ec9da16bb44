"""From the best coordinates and their covariance to estimates with 95% intervals."""

import dataclasses
import math
from collections.abc import Callable

import numpy as np
from scipy.special import stdtrit

from growthdash.core.growth._forms.form import Form, Term
from growthdash.core.growth.curves._least_squares import Model, jacobian
from growthdash.core.growth.curves._notes import few_fish, says_little


@dataclasses.dataclass(frozen=True)
class Estimate:
    """What does not exist is NaN, and an open end of the 95% interval is infinite."""

    term: Term
    value: float
    error: float = math.nan
    low: float = math.nan
    high: float = math.nan
    fixed: bool = False
    weak: bool = False


@dataclasses.dataclass(frozen=True, kw_only=True)
class FormFit:
    """The numbers of a fit. `parameter_count` is of those estimated, the scatter's included.

    `sigma` is NaN if the scatter is no single number. `clusters` is the number of hauls or fish
    on whose differences the errors rest, or 0 if the records are taken as independent.
    `inflation` is the mean factor by which those and sampling weights enlarge the variances.
    """

    model: str
    error: str
    fish: float
    parameters: dict[str, Estimate]
    derived: dict[str, Estimate]
    sigma: float
    negative_log_likelihood: float
    parameter_count: int
    converged: bool
    clusters: int
    inflation: float
    notes: tuple[str, ...]

    @property
    def estimates(self) -> dict[str, Estimate]:
        return self.parameters | self.derived

    @property
    def fixed(self) -> dict[str, float]:
        return {key: each.value for key, each in self.estimates.items() if each.fixed}

    @property
    def aic(self) -> float:
        return 2 * (self.negative_log_likelihood + self.parameter_count)

    @property
    def aicc(self) -> float:
        spare = self.fish - self.parameter_count - 1
        penalty = self.parameter_count * self.fish / spare if spare > 0 else math.inf
        return 2 * (self.negative_log_likelihood + penalty)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Each of `errors` and `spread` times its transpose is a covariance of the coordinates.

    The first gives standard errors, and the second intervals, with Student's t for `freedom`.
    `inflation` is the mean factor by which weights and hauls enlarge the variances.
    """

    errors: np.ndarray
    spread: np.ndarray
    freedom: float
    clusters: int = 0
    inflation: float = 1.0

    @property
    def reach(self) -> float:
        """The half width of a 95% interval, in standard errors."""
        return float(stdtrit(self.freedom, 0.975))


def squared_up(spread: np.ndarray) -> np.ndarray:
    """A matrix with the same product with its transpose, and no more columns than rows."""
    return np.asarray(np.linalg.qr(spread.T, mode="r")).T


@dataclasses.dataclass(frozen=True)
class Predictor:
    """A curve at its best coordinates. `mean` takes coordinates, and ages or other conditions."""

    mean: Callable[[np.ndarray, np.ndarray], np.ndarray]
    point: np.ndarray
    uncertainty: Uncertainty

    def predict(self, where: np.ndarray) -> np.ndarray:
        return self.mean(self.point, where)

    def slopes(self, where: np.ndarray) -> np.ndarray:
        """How each prediction changes with each coordinate."""
        return jacobian(lambda points: self.mean(points, where), self.point)

    def spread(self, where: np.ndarray) -> np.ndarray:
        """Times its transpose, the covariance of the predictions."""
        with np.errstate(all="ignore"):
            return self.slopes(where) @ self.uncertainty.spread

    def margin(self, where: np.ndarray) -> np.ndarray:
        """Half the width of each prediction's 95% interval."""
        return self.uncertainty.reach * np.linalg.norm(self.spread(where), axis=-1)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Solved(Predictor):
    """A fit that can still predict. `scatter` gives the standard deviation between fish."""

    fit: FormFit
    form: Form
    scatter: Callable[[np.ndarray], np.ndarray]

    def changed(self, **changes: object) -> "Solved":
        """The same with other numbers in `fit`."""
        return dataclasses.replace(self, fit=dataclasses.replace(self.fit, **changes))  # type: ignore[arg-type]

    def noting(self, *notes: str) -> "Solved":
        return self.changed(notes=(*notes, *self.fit.notes))


def estimate(form: Form, point: np.ndarray, uncertainty: Uncertainty) -> dict[str, Estimate]:
    """Every one of the form's terms, with its delta-method error and its interval."""
    values = form.reported(point)
    with np.errstate(all="ignore"):
        errors = np.linalg.norm(jacobian(form.reported, point) @ uncertainty.errors, axis=-1)
        ends = _extremes(form.reported, point, uncertainty.spread * uncertainty.reach)
    endless = "L_inf" in form.terms and np.isinf(values[list(form.terms).index("L_inf")])
    found = {}
    for key, value, error, low, high in zip(form.terms, values, errors, *ends, strict=True):
        term = form.terms[key]
        if key in form.fixed:
            found[key] = Estimate(term, form.fixed[key], fixed=True)
        elif not np.isfinite(value) or (endless and (key == "t0" or term.kind == "positive")):
            found[key] = Estimate(term, math.nan, weak=True)
        else:
            found[key] = bounded(term, form.scale(key), value, error, low, high)
    return found


def bounded(
    term: Term, scale: float, value: float, error: float, low: float, high: float
) -> Estimate:
    """An estimate whose interval keeps to its range, marked if that is too wide to say anything."""
    weak = not (high - low) / 2 < (term.width * scale if term.width else abs(value))
    lowest, highest = (value - 0.5, value + 0.5) if term.kind == "phase" else term.range
    low = max(low, lowest) if value >= lowest else low
    value, error, low, high = map(float, (value, error, low, min(high, highest)))
    return Estimate(term, value, error, low, high, weak=bool(weak))


def _extremes(quantities: Model, point: np.ndarray, radius: np.ndarray) -> np.ndarray:
    """The lowest and highest value of each quantity on the ellipsoid point + radius·z, |z| = 1.

    For a ratio such as L∞ this is the interval of Fieller (1954): lopsided, and open if need be.
    """
    centre = quantities(point)
    each, signs = np.arange(centre.size), np.array([[-1.0], [1.0]])
    points = np.broadcast_to(point, (2, centre.size, point.size))
    best = signs * centre
    for _ in range(3):
        slopes = np.nan_to_num(jacobian(quantities, points)[:, each, each], posinf=0, neginf=0)
        uphill = signs[..., None] * slopes @ radius
        uphill /= np.maximum(np.linalg.norm(uphill, axis=-1, keepdims=True), 1e-300)
        points = point + uphill @ radius.T
        reached = signs * quantities(points)[:, each, each]
        best = np.maximum(best, np.where(np.isfinite(reached), reached, np.inf))
    return signs * best


def cautions(fit: FormFit) -> tuple[str, ...]:
    """What any fit should say about its sample and its estimates."""
    weak = [e.term.symbol for e in fit.parameters.values() if e.weak and math.isfinite(e.value)]
    notes = few_fish(fit.fish) + says_little(weak, "Rely on the curve where there are fish.")
    if not fit.converged:
        notes.append("The fit was still creeping when it stopped. Fix a parameter that you know.")
    return tuple(notes)


def assemble(
    form: Form,
    point: np.ndarray,
    uncertainty: Uncertainty,
    scatter: Callable[[np.ndarray], np.ndarray],
    **numbers: object,
) -> Solved:
    """`numbers` are those fields of `FormFit` that do not follow from the other arguments."""
    found = estimate(form, point, uncertainty)
    fit = FormFit(
        model=form.model,
        parameters={key: found[key] for key in form.parameters},
        derived={key: found[key] for key in form.derived},
        clusters=uncertainty.clusters,
        inflation=uncertainty.inflation,
        **numbers,  # type: ignore[arg-type]
    )
    return Solved(form.predict, point, uncertainty, fit=fit, form=form, scatter=scatter)
