"""The von Bertalanffy curve in the form that stock assessments take."""

import numpy as np

from growthdash.core.growth._forms import at_age, squares
from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth._forms.form import (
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
)
from growthdash.core.growth._forms.likelihood import Design, fit_likelihood, normal_loss
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError

_DERIVED = {"L_inf": OPEN_ENDED["L_inf"], "t0": ORIGIN, "L0": BIRTH}


def fit_assessment(
    age: np.ndarray,
    length: np.ndarray,
    design: Design,
    reference_ages: tuple[float, float],
    fixed: Fixed | None = None,
) -> Solved:
    """Fit the form of Stock Synthesis (Methot and Wetzel 2013) by maximum likelihood.

        u = (1 − exp(−K (t − A1))) / (1 − exp(−K (A2 − A1)))
        mean = L1 + (L2 − L1) u,   standard deviation = mean · (CV1 + (CV2 − CV1) u)

    Lengths are normal, and the CV is constant below A1 and above A2.

    Args:
        age: One value a row, like `length`.
        length: In any one unit.
        design: The count, weight and haul of each row.
        reference_ages: A1 and A2.
        fixed: Values by name. L0 or t0 can stand in for L1, and L_inf for L2.

    >>> age = np.repeat([1.0, 2, 3, 4, 6, 8], 2)
    >>> length = 500 * (1 - np.exp(-0.3 * age)) * np.tile([0.9, 1.1], 6)
    >>> fit = fit_assessment(age, length, Design(np.full(12, 10.0)), (1, 8)).fit
    >>> [round(fit.parameters[key].value, 2) for key in ("K", "CV1", "CV2")]
    [0.3, 0.1, 0.1]
    """
    first, last = reference_ages
    sample = summarise(age, length, count=design.count, weight=design.weight)
    if not (first < sample.ages[-1] and last > sample.ages[0]) and sample.ages.size > 1:
        raise InputError(
            f"The reference ages {first:g} and {last:g} must overlap those of the fish, which run "
            f"from {sample.ages[0]:g} to {sample.ages[-1]:g}."
        )
    parameters = {
        "L1": Term("L₁", f"Mean length at age {first:g}", "length", width=0.3),
        "L2": Term("L₂", f"Mean length at age {last:g}", "length", "log"),
        "K": Term(RATE.symbol, RATE.meaning, RATE.unit),
        "CV1": Term("CV₁", f"Standard deviation ÷ mean length at age {first:g}", "", "log"),
        "CV2": Term("CV₂", f"Standard deviation ÷ mean length at age {last:g}", "", "log"),
    }
    held = checked(fixed, parameters | {"K": RATE} | _DERIVED)

    def progress(values: Values, ages: np.ndarray) -> np.ndarray:
        return np.expm1(-values["K"] * (ages - first)) / np.expm1(-values["K"] * (last - first))

    def mean(values: Values, ages: np.ndarray) -> np.ndarray:
        return values["L1"] + (values["L2"] - values["L1"]) * progress(values, ages)

    def deviation(values: Values, ages: np.ndarray) -> np.ndarray:
        share = np.clip(progress(values, ages), 0, 1)
        lengths = np.where((lengths := mean(values, ages)) > 0, lengths, np.nan)
        return lengths * (values["CV1"] + (values["CV2"] - values["CV1"]) * share)

    def complete(values: Values) -> Values:
        """The curve is a straight line against `progress`, through any two known points."""
        young = (progress(values, values.get("t0", np.zeros(1))), values.get("L0", 0))
        low, start = (0, values["L1"]) if "L1" in values else young
        endless = -1 / np.expm1(-values["K"] * (last - first))
        high, end = (1, values["L2"]) if "L2" in values else (endless, values["L_inf"])
        slope = (end - start) / (high - low)
        return values | {"L1": start - slope * low, "L2": start + slope * (1 - low)}

    def derive(values: Values) -> Values:
        gain = (values["L1"] - values["L2"]) / np.expm1(-values["K"] * (last - first))
        values = values | {"L_inf": values["L1"] + gain, "L0": mean(values, np.zeros(1))}
        return values | {"t0": at_age.origin(values)}

    scale, span = at_age.typical(sample)
    form = Form(
        model="von-bertalanffy",
        parameters=parameters,
        derived=_DERIVED,
        free=free_keys(parameters, held, L0="L1", t0="L1", L_inf="L2"),
        fixed=held,
        length=scale,
        age=span,
        mean=mean,
        complete=complete,
        derive=derive,
    )
    squares.check_size("A curve with a changing CV", sample, 3)
    rough = fit_curve(sample, error="multiplicative")
    starts = form.points(
        L1=[float(rough.predict(first)), sample.mean_length[0]],
        L2=[max(float(rough.predict(last)), 0.1 * scale)],
        K=np.array([rough.coordinates[2], 1, 3]) / span,
        CV1=max(rough.sigma, 1e-3) * np.array([1, 2]),
        CV2=max(rough.sigma, 1e-3) * np.array([1, 2]),
    )
    moments = sample.moments["additive"]

    def total(values: Values) -> np.ndarray:
        misfit = moments.squares_around(mean(values, sample.ages))
        return normal_loss(misfit, deviation(values, sample.ages) ** 2, moments.weight).sum(axis=-1)

    def losses(values: Values) -> np.ndarray:
        return normal_loss((length - mean(values, age)) ** 2, deviation(values, age) ** 2)

    solved = fit_likelihood(
        form, starts, losses, design, deviation, error="cv", size=sample.ages.size, total=total
    )
    if first < sample.ages[0] or last > sample.ages[-1]:
        solved = solved.noting(
            f"The fish are aged {sample.ages[0]:g} to {sample.ages[-1]:g}, so the length and CV "
            "at a reference age outside that range are extrapolations."
        )
    return at_age.explained(solved, *sample.ages[[0, -1]])
