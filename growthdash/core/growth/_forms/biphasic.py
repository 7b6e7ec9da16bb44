"""Straight growth before maturity, and slowing growth after it."""

import dataclasses
import math

import numpy as np

from growthdash.core.growth._forms import at_age, squares
from growthdash.core.growth._forms.estimates import Solved, bounded
from growthdash.core.growth._forms.form import (
    BIRTH,
    OPEN_ENDED,
    Fixed,
    Form,
    Term,
    Values,
    checked,
    free_keys,
)
from growthdash.core.growth.curves._least_squares import Solutions, jacobian
from growthdash.core.growth.curves.sample import AgeSample

PARAMETERS = {
    "l0": Term("l₀", "Length of the straight line at age zero", "length", width=0.3),
    "h": Term("h", "Growth before the bend", "length/age"),
    "g": Term("g", "Yearly investment in reproduction, as a share of body weight", ""),
    "T": Term("T", "Age at which growth starts to slow", "age", width=0.25),
}
_DERIVED = {"L0": BIRTH, **OPEN_ENDED}
_BENDS = 40
NO_BEND = (
    "The data cannot place the bend: a curve without one, among the sampled ages, fits about as "
    "well. Add fish that are well below and well above the age at maturity, or fix T."
)


def fit_biphasic(
    sample: AgeSample, error: str = "additive", fixed: Fixed | None = None, year: float = 1.0
) -> Solved:
    """Fit the biphasic curve of Lester et al. (2004). With ages in years,

        L(t) = l0 + h t                                      up to the age T,
        L(t) = 3h/g − (3h/g − l0 − h T) · (1 + g/3)^−(t − T)   after it.

    The sum of squares has kinks and several dips in T, so T is profiled, and all intervals come
    from that profile. The interval of T is open where it reaches an end of the sampled ages.

    Args:
        sample: The fish, from `summarise`.
        error: "additive" or "multiplicative".
        fixed: Values by name.
        year: The length of a year in the unit of the ages. g is always for a year.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.arange(1.0, 13)
    >>> length = np.where(age < 3.5, 20 + 60 * age, 600 - 370 * 1.1 ** (3.5 - age))
    >>> fit = fit_biphasic(summarise(age, length)).fit
    >>> [round(each.value, 1) for each in fit.parameters.values()]
    [20.0, 60.0, 0.3, 3.5]
    """
    held = checked(fixed, PARAMETERS | {"g": dataclasses.replace(PARAMETERS["g"], kind="size")})
    youngest, oldest = sample.ages[[0, -1]].tolist()
    length, span = at_age.typical(sample)

    def complete(values: Values) -> Values:
        bend = values["T"] if "T" in held else np.clip(values["T"], youngest, oldest)
        investment = np.where(values["g"] == 0, 1e-30, values["g"])
        rate, limit = np.log1p(investment / 3) / year, 3 * values["h"] * year / investment
        return values | {"T": bend, "K": rate, "L_inf": limit, "L0": values["l0"]}

    form = Form(
        model="biphasic",
        parameters=PARAMETERS,
        derived=_DERIVED,
        free=free_keys(PARAMETERS, held),
        fixed=held,
        length=length,
        age=span,
        mean=_mean,
        complete=complete,
    )
    squares.check_size("Biphasic growth", sample, len(form.free) + 1)
    guesses = {
        "l0": sample.mean_length[0] * np.array([0.1, 0.8]),
        "h": length / oldest * np.array([1, 2, 4, 8]),
        "g": 3 * np.expm1(np.minimum(np.array([0.5, 2, 6]) * year / span, 3)),
    }
    if "T" in held:
        starts = squares.search(form, sample, error, form.points(**guesses), 4)
        return at_age.explained(squares.fit_squares(form, sample, error, starts), youngest, oldest)

    profile = _Profile(form, sample, error)
    bends = youngest + span * np.linspace(0, 1, _BENDS) ** 1.5
    bends = np.union1d(bends, sample.ages if sample.ages.size <= _BENDS else [])
    coarse = profile.at(form.points(**guesses, T=youngest), bends)
    solved = squares.fit_squares(form, sample, error, coarse.points[np.argsort(coarse.squares)[:4]])
    solved = profile.with_intervals(solved, coarse)
    if not is_bent(solved):
        solved = solved.noting(NO_BEND)
    return at_age.explained(solved, youngest, oldest)


def is_bent(solved: Solved) -> bool:
    """Whether the data place the bend within the sampled ages."""
    bend = solved.fit.parameters["T"]
    return math.isfinite(bend.high - bend.low)


def _mean(values: Values, ages: np.ndarray) -> np.ndarray:
    juvenile = values["l0"] + values["h"] * np.minimum(ages, values["T"])
    adult = np.maximum(ages - values["T"], 0)
    return juvenile - (values["L_inf"] - juvenile) * np.expm1(-values["K"] * adult)


class _Profile:
    """The best curve for each of many ages T, which is the last coordinate."""

    def __init__(self, form: Form, sample: AgeSample, error: str) -> None:
        self.form, self.sample = form, sample
        ages, self.means, self.weights = squares.pooled_ages(sample, error)
        self.expected = squares.expectation(form, error, ages)

    def at(self, guesses: np.ndarray, bends: np.ndarray) -> Solutions:
        """Start each bend from the guess that suits it best."""
        scaled = bends / self.form.age
        starts = np.repeat(guesses[None], bends.size, axis=0)
        starts[..., -1] = scaled[:, None]
        with np.errstate(all="ignore"):
            misfit = (self.means - self.expected(starts)) ** 2 @ self.weights
        starts = starts[np.arange(bends.size), np.argmin(np.nan_to_num(misfit, nan=np.inf), axis=1)]
        # The solver carries the number of each bend as a coordinate on which nothing depends.
        starts[:, -1] = np.arange(bends.size)

        def placed(points: np.ndarray) -> np.ndarray:
            bend = scaled[np.rint(points[..., -1:]).astype(int)]
            return np.concatenate([points[..., :-1], bend], axis=-1)

        found = squares.descend(
            lambda points: self.expected(placed(points)), starts, self.means, self.weights, 1e-5
        )
        return found._replace(points=placed(found.points))

    def with_intervals(self, solved: Solved, coarse: Solutions) -> Solved:
        """Join the intervals that hold at each plausible T, each with the likelihood left to it."""
        form, fit, uncertainty = self.form, solved.fit, solved.uncertainty
        variance = fit.sigma**2 * max(uncertainty.inflation, 1.0)
        least = float((self.means - self.expected(solved.point)) ** 2 @ self.weights)
        limit = least + uncertainty.reach**2 * variance
        bends, best = coarse.points[:, -1] * form.age, fit.parameters["T"].value
        near = np.r_[np.flatnonzero(coarse.squares <= limit), np.searchsorted(bends[:-1], best)]
        first, last = bends[max(near.min() - 1, 0)], bends[min(near.max() + 1, bends.size - 1)]
        bends = np.union1d(np.linspace(first, last, _BENDS), best)
        fine = self.at(np.vstack([solved.point, coarse.points[np.unique(near)][::3]]), bends)
        spare = np.where(bends == best, limit - least, limit - fine.squares)
        inside = np.flatnonzero(spare >= 0)
        points = fine.points[inside]

        slopes = np.nan_to_num(jacobian(self.expected, points)[..., :-1])
        information = np.swapaxes(slopes, 1, 2) * self.weights @ slopes
        # A direction that the data do not see gets a huge variance.
        sizes, axes = np.linalg.eigh(information)
        sizes = np.maximum(sizes, 1e-14 * sizes[:, -1:] + 1e-300)
        covariance = axes / sizes[:, None] @ np.swapaxes(axes, 1, 2)
        with np.errstate(all="ignore"):
            shifts = jacobian(form.reported, points)[..., :-1]
            variances = np.einsum("pti,pij,ptj->pt", shifts, covariance, shifts)
            margins = np.nan_to_num(np.sqrt(spare[inside, None] * variances), nan=np.inf)
            values = form.reported(points)
            lows, highs = np.fmin.reduce(values - margins), np.max(values + margins, axis=0)
        ends = dict(zip(form.terms, zip(lows, highs, strict=True), strict=True))
        ends["T"] = (_crossing(bends, spare, inside[0], -1), _crossing(bends, spare, inside[-1], 1))
        found = fit.estimates
        for key, each in found.items():
            if not each.fixed and math.isfinite(each.value):
                error = each.error if key != "T" or math.isfinite(np.ptp(ends[key])) else math.nan
                found[key] = bounded(each.term, form.scale(key), each.value, error, *ends[key])
        return solved.changed(
            parameters={key: found[key] for key in PARAMETERS},
            derived={key: found[key] for key in _DERIVED},
        )


def _crossing(bends: np.ndarray, spare: np.ndarray, last: int, side: int) -> float:
    """Where `spare` reaches zero, beyond the `last` bend on this side at which it is positive."""
    if not 0 <= last + side < bends.size:
        return side * math.inf
    share = spare[last] / (spare[last] - spare[last + side])
    return float(bends[last] + share * (bends[last + side] - bends[last]))
