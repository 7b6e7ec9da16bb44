"""Growth that speeds up and slows down with the seasons."""

import math

import numpy as np
from scipy.special import fdtrc

from growthdash.core.growth._forms import at_age, squares
from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth._forms.form import (
    BIRTH,
    OPEN_ENDED,
    ORIGIN,
    Fixed,
    Form,
    Term,
    Values,
    checked,
    free_keys,
)
from growthdash.core.growth.curves.sample import AgeSample
from growthdash.errors import InputError

PARAMETERS = OPEN_ENDED | {
    "t0": ORIGIN,
    "C": Term("C", "Strength of the seasons: at 1 growth stops once a year", "", "size", 1.0),
    "ts": Term("tₛ", "Time of fastest growth, after the birthday", "of a year", "phase", 0.25),
}
_FEWEST_MONTHS = 3


def unsuited(ages: np.ndarray, year: float) -> str | None:
    """Why fish of these ages cannot show seasons, where a year is `year` units of age."""
    if np.unique(np.round(ages / year * 12) % 12).size < _FEWEST_MONTHS:
        return (
            "Seasonal growth needs ages that include the fraction of the year, from at least "
            f"{_FEWEST_MONTHS} different months."
        )
    if np.ptp(ages) < year:
        return "Seasonal growth needs ages that span a year, to tell the seasons from ageing."
    return None


def fit_seasonal(
    sample: AgeSample, error: str = "additive", fixed: Fixed | None = None, year: float = 1.0
) -> Solved:
    """Fit the seasonal von Bertalanffy curve of Somers (1988). With ages in years,

        L(t) = L∞ · (1 − exp(−K (t − t0) − S(t) + S(t0))),  S(t) = C K sin(2π (t − ts)) / 2π

    Args:
        sample: The fish, from `summarise`, with ages that include the fraction of the year.
        error: "additive" or "multiplicative".
        fixed: Values by name; L0 can stand in for t0.
        year: The length of a year in the unit of the ages. ts is always a fraction of a year.

    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.arange(0.25, 5, 0.125)
    >>> clock = age + 0.8 * np.sin(2 * np.pi * (age - 0.5)) / (2 * np.pi)
    >>> fit = fit_seasonal(summarise(age, 300 * (1 - np.exp(-0.5 * clock)))).fit
    >>> [round(fit.parameters[key].value, 2) for key in ("L_inf", "K", "C", "ts")]
    [300.0, 0.5, 0.8, 0.5]
    """
    if reason := unsuited(sample.ages, year):
        raise InputError(reason)
    held = checked(fixed, PARAMETERS | {"L0": BIRTH})
    if held.get("C") == 0:
        held.setdefault("ts", 0.0)

    def clock(values: Values, ages: np.ndarray) -> np.ndarray:
        return ages + year * seasonal_shift(ages / year, values["C"], values["ts"])

    def mean(values: Values, ages: np.ndarray) -> np.ndarray:
        start, length = (values["t0"], 0) if "t0" in held else (np.zeros(1), values["L0"])
        elapsed = clock(values, ages) - clock(values, start)
        return length - (values["L_inf"] - length) * np.expm1(-values["K"] * elapsed)

    def derive(values: Values) -> Values:
        if "t0" in held:
            return values | {"L0": mean(values, np.zeros(1))}
        reading = (clock(values, np.zeros(1)) + at_age.origin(values)) / year
        return values | {"t0": year * _last_time(reading, values["C"], values["ts"])}

    length, span = at_age.typical(sample)
    # L0 is fitted in place of t0, which jumps from one season to another when C is above 1.
    form = Form(
        model="seasonal",
        parameters=PARAMETERS,
        derived={"L0": BIRTH},
        free=free_keys(("L_inf", "K", "L0", "C", "ts"), held, t0="L0"),
        fixed=held,
        length=length,
        age=span,
        mean=mean,
        derive=derive,
        season=("C", "ts"),
    )
    squares.check_size("Seasonal growth", sample, len(form.free) + 1)
    starts = form.points(
        L_inf=length * np.array([1.0, 1.4]),
        K=np.array([1, 3, 9]) / span,
        L0=sample.mean_length[0] * np.array([0.1, 0.8]),
        C=0.7,
        ts=np.arange(4) / 4,
    )
    solved = squares.fit_squares(
        form, sample, error, squares.search(form, sample, error, starts, 8)
    )
    if solved.fit.parameters["C"].low > 1:
        solved = solved.noting(
            "C is above 1, so the curve shrinks in the poor season. Fish rarely do; the larger "
            "ones may have died or left. Fix C at 1 for a curve that only pauses."
        )
    return at_age.explained(solved, *sample.ages[[0, -1]])


def seasonal_shift(years: np.ndarray, amplitude: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """How far growth is ahead of the calendar, in years."""
    return amplitude * np.sin(2 * np.pi * (years - phase)) / (2 * np.pi)


def season_p_value(solved: Solved) -> float:
    """The Wald test of no seasons; NaN if their strength was not estimated.

    A free phase finds some season in any noise, so it counts as a second degree of freedom.
    """
    form, uncertainty = solved.form, solved.uncertainty
    if form.season is None or form.season[0] not in form.free:
        return math.nan
    place, terms = form.free.index(form.season[0]), 1 + (form.season[1] in form.free)
    ratio = solved.point[place] / max(np.linalg.norm(uncertainty.spread[place]), 1e-30)
    return float(fdtrc(terms, uncertainty.freedom, ratio**2 / terms))


def _last_time(reading: np.ndarray, amplitude: np.ndarray, phase: np.ndarray) -> np.ndarray:
    """The last time at which the seasonal clock shows `reading`."""

    def ahead(times: np.ndarray) -> np.ndarray:
        return times + seasonal_shift(times, amplitude, phase) - reading

    step = (np.abs(amplitude) / np.pi + 0.01) / 32
    times = reading + step * np.arange(16, -17, -1)
    time = np.take_along_axis(times, np.argmax(ahead(times) <= 0, axis=-1)[..., None], axis=-1)
    for _ in range(24):
        step = step / 2
        time = np.where(ahead(time + step) <= 0, time + step, time)
    below, above = ahead(time), ahead(time + step)
    return time + step * np.nan_to_num(below / (below - above))
