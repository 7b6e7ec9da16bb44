"""Growth between the release and the recapture of tagged fish, whose ages are not known."""

import dataclasses
import math

import numpy as np

from growthdash.core.growth._forms.estimates import Solved, cautions
from growthdash.core.growth._forms.form import (
    OPEN_ENDED,
    Fixed,
    Form,
    Term,
    Values,
    checked,
    free_keys,
    off_zero,
)
from growthdash.core.growth._forms.likelihood import Design, fit_likelihood, normal_loss
from growthdash.core.growth._forms.seasonal import seasonal_shift
from growthdash.core.growth._forms.squares import fit_squares
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError

_SCATTER = {
    "nu": Term("ν", "Standard deviation of growth between fish ÷ its mean", "", "size", 0.5),
    "s": Term("s", "Standard deviation of the measuring error", "length", "size", 0.05),
}
_BIAS = {"m": Term("m", "Mean measuring error, such as shrinkage", "length", width=0.05)}
_SEASON = {
    "u": Term("u", "Strength of the seasons: at 1 growth stops once a year", "", "size", 1.0),
    "w": Term("w", "Time of fastest growth", "of a year", "phase", 0.25),
}


@dataclasses.dataclass(frozen=True)
class Returns:
    """Lengths at release and recapture, the years between, and any time of release in years."""

    released: np.ndarray
    recaptured: np.ndarray
    liberty: np.ndarray
    design: Design
    start: np.ndarray | None = None

    @property
    def conditions(self) -> np.ndarray:
        """What the models predict an increment from."""
        start = np.zeros_like(self.liberty) if self.start is None else self.start
        return np.array([self.released, self.liberty, start])

    def __getitem__(self, rows: slice | np.ndarray) -> "Returns":
        return Returns(*(None if each is None else each[rows] for each in vars(self).values()))  # type: ignore[arg-type]


def in_a_year(lengths: np.ndarray) -> np.ndarray:
    """The conditions of fish of these lengths that are at liberty for one year."""
    return np.array([lengths, np.ones_like(lengths), np.zeros_like(lengths)], dtype=float)


def year_over_liberty(solved: Solved, returns: Returns) -> np.ndarray:
    """How many times more each fish grows in a year than in its time at liberty."""
    at = returns.conditions
    at[0] = returns.released.min()  # The ratio is the same at every length.
    return solved.predict(in_a_year(at[0])) / solved.predict(at)


def usual_reference_lengths(released: np.ndarray) -> tuple[float, float]:
    """Round lengths near the 10th and 90th percentile of those at release."""
    low, high = np.quantile(released, [0.1, 0.9])
    low, high = (low, high) if high > low else (released.min(), released.max())
    high = high if high > low else 1.2 * low
    digits = -math.floor(math.log10((high - low) / 3))
    return round(float(low), digits), round(float(high), digits)


def fit_fabens(returns: Returns, fixed: Fixed | None = None) -> Solved:
    """Fit the von Bertalanffy increments of Fabens (1965) by least squares:

        L2 − L1 = (L∞ − L1) · (1 − exp(−K Δt))

    Args:
        returns: The fish. K is per year.
        fixed: L_inf or K, by name.

    >>> released, years = np.linspace(200, 400, 9), np.resize([0.5, 1, 2], 9)
    >>> recaptured = 500 - (500 - released) * np.exp(-0.3 * years)
    >>> fit = fit_fabens(Returns(released, recaptured, years, Design(np.ones(9)))).fit
    >>> [round(each.value, 2) for each in fit.parameters.values()]
    [500.0, 0.3]
    """
    held = checked(fixed, OPEN_ENDED)
    form = Form(
        model="fabens",
        parameters=OPEN_ENDED,
        derived={},
        free=free_keys(OPEN_ENDED, held),
        fixed=held,
        length=float(returns.recaptured.max()),
        age=max(float(returns.liberty.max()), 1.0),
        mean=lambda values, at: (at[0] - values["L_inf"]) * np.expm1(-values["K"] * at[1]),
    )
    _check(returns, form, len(held) == 0)
    design, rows = returns.design, np.arange(returns.liberty.size)
    sample = summarise(
        rows, returns.recaptured, count=design.count, weight=design.weight, haul=design.haul
    )
    # Least squares on the length at recapture is least squares on the increment.
    lengths = dataclasses.replace(form, mean=lambda values, at: at[0] + form.mean(values, at))
    starts = form.points(L_inf=1.2 * form.length, K=np.array([0.2, 2]) / form.age)
    solved = fit_squares(lengths, sample, "additive", starts, returns.conditions)
    return _explained(dataclasses.replace(solved, form=form, mean=form.predict), returns)


def fit_francis(
    returns: Returns,
    reference_lengths: tuple[float, float],
    *,
    season: bool = False,
    bias: bool = False,
    fixed: Fixed | None = None,
) -> Solved:
    """Fit the model of Francis (1988) by maximum likelihood.

    g_a and g_b are the growth in a year of fish of the lengths a and b. The expected increment is

        μ = ((b g_a − a g_b) / (g_a − g_b) − L1) · (1 − (1 + (g_a − g_b) / (a − b))^τ),

    where τ = Δt + p(T2) − p(T1) and p(T) = u sin(2π (T − w)) / 2π. An increment is normal with
    the mean μ + m and the variance (ν μ)² + s².

    Args:
        returns: The fish.
        reference_lengths: a and b.
        season: Whether the model has u and w, which need the times of release.
        bias: Whether it has m.
        fixed: Values by name. Fixing u, w or m puts it in the model.

    >>> released, years = np.repeat([200.0, 300, 400], 4), np.resize([1.0, 1, 2, 2], 12)
    >>> recaptured = 500 - (500 - released) * 0.75**years + np.resize([-2, 2], 12)
    >>> fit = fit_francis(Returns(released, recaptured, years, Design(np.ones(12))), (200, 400)).fit
    >>> [round(fit.parameters[key].value) for key in ("g_a", "g_b", "s")]
    [75, 25, 2]
    """
    a, b = reference_lengths
    growth = {
        "g_a": Term("g_a", f"Growth in a year from a length of {a:g}", "length/age", width=0.2),
        "g_b": Term("g_b", f"Growth in a year from a length of {b:g}", "length/age", width=0.2),
    }
    held = checked(fixed, growth | _SCATTER | _BIAS | _SEASON)
    if held.get("u") == 0:
        held.setdefault("w", 0.0)
    season = season or "u" in held or "w" in held
    if season and held.get("u") != 0:
        _check_seasons(returns)
    terms = growth | _SCATTER | (_BIAS if bias or "m" in held else {}) | (_SEASON if season else {})

    def complete(values: Values) -> Values:
        loss = off_zero((values["g_a"] - values["g_b"]) / (b - a))
        return values | {"K": -np.log1p(-loss), "L_inf": a + values["g_a"] / loss}

    form = Form(
        model="francis",
        parameters=terms,
        derived=OPEN_ENDED,
        free=free_keys(terms, held),
        fixed=held,
        length=float(returns.recaptured.max()),
        age=1.0,
        mean=_true_increment,
        complete=complete,
        season=("u", "w") if season else None,
    )
    _check(returns, form, {"g_a", "g_b"} <= {*form.free})
    conditions, increment = returns.conditions, returns.recaptured - returns.released
    usual = increment.sum() / returns.liberty.sum()
    noise = max(float(np.std(increment - usual * returns.liberty)), 1e-4 * form.length)
    starts = form.points(
        g_a=usual * np.array([1, 1.5]),
        g_b=usual * np.array([0.5, 1]),
        nu=0.3,
        s=noise * np.array([0.4, 0.8]),
        m=0.0,
        u=0.5,
        w=np.arange(6) / 6,
    )

    def losses(values: Values) -> np.ndarray:
        expected = _true_increment(values, conditions)
        misfit = (increment - expected - values.get("m", 0)) ** 2
        return normal_loss(misfit, (values["nu"] * expected) ** 2 + values["s"] ** 2)

    def scatter(values: Values, at: np.ndarray) -> np.ndarray:
        return np.hypot(values["nu"] * _true_increment(values, at), values["s"])

    solved = fit_likelihood(
        form, starts, losses, returns.design, scatter, error="francis", size=increment.size
    )
    if a < returns.released.min() or b > returns.released.max():
        solved = solved.noting(
            f"The fish were released at lengths of {returns.released.min():g} to "
            f"{returns.released.max():g}, so growth at a reference length outside that range is "
            "an extrapolation."
        )
    return _explained(solved, returns)


def _true_increment(values: Values, at: np.ndarray) -> np.ndarray:
    released, years, start = at
    if "u" in values:
        before, after = (
            seasonal_shift(t, values["u"], values["w"]) for t in (start, start + years)
        )
        years = years + after - before
    return (released - values["L_inf"]) * np.expm1(-values["K"] * years)


def has_seasons(returns: Returns) -> bool:
    """Whether releases and recaptures are spread over the year well enough to show seasons."""
    if returns.start is None:
        return False
    months = np.round(np.array([returns.start, returns.start + returns.liberty]) * 12) % 12
    return np.unique(months[:, months[0] != months[1]]).size >= 3


def _check_seasons(returns: Returns) -> None:
    if not has_seasons(returns):
        raise InputError(
            "Seasonal growth needs the dates of release and recapture, from at least three "
            "different months."
        )


def _check(returns: Returns, form: Form, by_length: bool) -> None:
    fish, needed = returns.design.count.sum(), len(form.free) + 2
    if fish < needed or returns.liberty.size < len(form.free):
        raise InputError(f"This model needs at least {needed} tag returns, but there are {fish:g}.")
    if not returns.liberty.any():
        raise InputError("Every fish was recaptured on the day of its release, so none has grown.")
    if by_length and np.ptp(returns.released) == 0:
        raise InputError(
            "All fish were released at one length, so they cannot show how growth slows with "
            "length. Fix a parameter, such as L_inf."
        )


def _explained(solved: Solved, returns: Returns) -> Solved:
    asymptote, notes = solved.fit.estimates["L_inf"], []
    largest = returns.recaptured.max()
    if np.sum(returns.design.mass * (returns.recaptured - returns.released)) <= 0:
        notes.append(
            "On average the fish were no longer at recapture than at release. Check that the two "
            "lengths are not swapped, and are in one unit."
        )
    elif math.isnan(asymptote.value):
        notes.append(
            "Large fish grew no slower than small ones, so this model gives no L∞ or K. The "
            "line still describes growth at the lengths that were tagged."
        )
    elif not asymptote.fixed and largest < 0.8 * asymptote.value:
        notes.append(
            f"The largest fish reached {largest / asymptote.value:.0%} of L∞, which is therefore "
            "an extrapolation."
        )
    if (longest := returns.liberty.max()) < 0.5:
        notes.append(
            f"No fish was at liberty for over {365 * longest:.0f} days. Growth in a whole year is "
            "an extrapolation, and too high or too low if growth changes with the seasons."
        )
    return solved.noting(*notes, *cautions(solved.fit))
