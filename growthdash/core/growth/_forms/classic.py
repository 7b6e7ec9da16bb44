"""The five classic curves with some parameters fixed, and the length at birth of any of them."""

import dataclasses

import numpy as np

from growthdash.core.growth._forms import at_age, squares
from growthdash.core.growth._forms.estimates import Estimate, Predictor, Solved, bounded
from growthdash.core.growth._forms.form import (
    ASYMPTOTE,
    BIRTH,
    OPEN_ENDED,
    ORIGIN,
    RATE,
    Fixed,
    Form,
    Term,
    Values,
    checked,
    free_keys,
    off_zero,
)
from growthdash.core.growth.curves.fit import CurveFit, expectation
from growthdash.core.growth.curves.models import CURVES, Curve, check_choice
from growthdash.core.growth.curves.sample import AgeSample

_BIRTH_AGE = np.zeros(1)
_POSITIVE_BIRTH = dataclasses.replace(BIRTH, kind="log")


def fit_fixed(
    sample: AgeSample,
    model: str,
    error: str,
    fixed: Fixed,
    age_range: tuple[float, float] | None = None,
) -> Solved:
    """Fit one of `CURVES` with the `fixed` parameters held at their values.

    L0, the length at age zero, can be fixed in place of t0. For von Bertalanffy that is

        L(t) = L∞ − (L∞ − L0) · exp(−K t)

    Args:
        sample: The fish, from `summarise`.
        model: A key of `CURVES`.
        error: "additive" or "multiplicative".
        fixed: Values by name, in the units of the sample.
        age_range: The ages of Schnute's L1 and L2; by default the youngest and the oldest.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 2)
    >>> length = 500 - 440 * np.exp(-0.3 * age) + np.tile([-3, 3], 6)
    >>> fit = fit_fixed(summarise(age, length), "von-bertalanffy", "additive", {"L0": 60}).fit
    >>> [round(each.value, 2) for each in fit.parameters.values()]
    [500.0, 0.3, -0.43]
    """
    check_choice(model, error)
    curve, (length, span) = CURVES[model], at_age.typical(sample)
    youngest, oldest = sample.ages[[0, -1]].tolist()
    terms = _terms(curve)
    held = checked(fixed, terms | {"L0": BIRTH if curve.power == 1 else _POSITIVE_BIRTH})
    form = Form(
        model=model,
        parameters=terms,
        derived={"L0": BIRTH},
        free=free_keys(terms, held, L0="t0" if curve.asymptotic else "L1"),
        fixed=held,
        length=length,
        age=span,
        **_functions(curve, age_range or (youngest, oldest)),
    )
    squares.check_size(f"The {curve.title} curve", sample, len(form.free))
    starts = form.points(
        L_inf=max(length, held.get("L0", 0)) * np.array([1.01, 1.3, 2.5]),
        K=np.array([0.3, 1, 3, 9]) / span,
        t0=youngest + span * np.array([-1, -0.3, -0.05, 0.1, 0.4]),
        b=[-1, 0.2, 1],
        L1=sample.mean_length[0],
        L2=length,
        a=np.array([-1, 1, 3, 9]) / span,
    )
    solved = squares.fit_squares(
        form, sample, error, squares.search(form, sample, error, starts, 6)
    )
    return at_age.explained(solved, youngest, oldest)


def with_uncertainty(sample: AgeSample, fit: CurveFit) -> Predictor:
    """A curve without fixed parameters, with the uncertainty of its lengths."""
    curve = CURVES[fit.model]
    expected = expectation(curve, fit.error, sample.ages, fit.age_range)
    return Predictor(
        lambda points, ages: curve.lengths(points, ages, fit.age_range),
        fit.coordinates,
        squares.uncertainty_of(expected, fit.coordinates, sample, fit.error)[0],
    )


def birth_length(sample: AgeSample, fit: CurveFit) -> Estimate:
    """L0, the length of a fitted curve at age zero."""
    curve = with_uncertainty(sample, fit)
    value, margin = curve.predict(_BIRTH_AGE)[0], curve.margin(_BIRTH_AGE)[0]
    if not np.isfinite(value + margin):
        return Estimate(BIRTH, np.nan, weak=True)
    error = float(np.linalg.norm(curve.slopes(_BIRTH_AGE) @ curve.uncertainty.errors))
    term = BIRTH if CURVES[fit.model].power == 1 else _POSITIVE_BIRTH
    return bounded(term, at_age.typical(sample)[0], value, error, value - margin, value + margin)


def _terms(curve: Curve) -> dict[str, Term]:
    """The curve's own words for its parameters, with the way in which each is fitted."""
    like = {"L_inf": ASYMPTOTE, "K": RATE, "t0": ORIGIN, "L1": ASYMPTOTE, "L2": ASYMPTOTE}
    like |= OPEN_ENDED if curve.power == 1 else {}
    return {
        key: dataclasses.replace(like.get(key, Term("", "", "", width=2.0)), **vars(parameter))
        for key, parameter in curve.parameters.items()
    }


def _functions(curve: Curve, age_range: tuple[float, float]) -> dict:
    def through(values: Values, ages: np.ndarray, ends: tuple[float, float]) -> np.ndarray:
        row = np.concatenate([values[key] for key in curve.parameters], axis=-1)
        return curve.lengths_from_parameters(row, ages, ends)

    def mean(values: Values, ages: np.ndarray) -> np.ndarray:
        if curve.power == 1:
            return at_age.von_bertalanffy(values, ages)
        return through(values, ages, age_range)

    def complete(values: Values) -> Values:
        if "L0" not in values:
            return values
        if curve.power == 1:
            return values | {"t0": at_age.origin(values)}
        if not curve.asymptotic:
            from_birth = values | {"L1": values["L0"]}
            return values | {"L1": through(from_birth, np.array(age_range[:1]), (0, age_range[1]))}
        power = off_zero(values.get("b", np.array(curve.power)))
        shortfall = -np.expm1(power * np.log(values["L0"] / values["L_inf"])) / power
        return values | {"t0": np.log(shortfall) / values["K"]}

    def derive(values: Values) -> Values:
        return values | {"L0": mean(values, _BIRTH_AGE)}

    return {"mean": mean, "complete": complete, "derive": derive}
