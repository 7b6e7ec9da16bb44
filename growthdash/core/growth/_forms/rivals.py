"""Rank every curve that suits a sample by AICc, and average those that share a scatter."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy.special import stdtrit

from growthdash.core.growth._forms import biphasic, seasonal
from growthdash.core.growth._forms.classic import fit_fixed, with_uncertainty
from growthdash.core.growth._forms.estimates import FormFit, Predictor, Solved
from growthdash.core.growth._forms.form import Fixed
from growthdash.core.growth.curves.comparison import _akaike
from growthdash.core.growth.curves.fit import CurveFit
from growthdash.core.growth.curves.sample import AgeSample
from growthdash.errors import InputError

# These mean the same in every curve that has them.
_SHARED_KEYS = {"L0", "L_inf"}
_ASYMPTOTIC = ("von-bertalanffy", "gompertz", "logistic")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Rival:
    """A row of the AICc table. `share` is its part in the average, or NaN if it has none."""

    model: str
    error: str
    fixed: dict[str, float]
    parameter_count: int
    negative_log_likelihood: float
    aicc: float
    delta_aicc: float
    akaike_weight: float
    share: float = math.nan


@dataclasses.dataclass(frozen=True, kw_only=True)
class Average:
    """The weighted mean of several curves at `ages`, with its 95% interval.

    `curves` has the lengths of each member by model, and `shares` its weight.
    """

    ages: np.ndarray
    mean: np.ndarray
    low: np.ndarray
    high: np.ndarray
    curves: dict[str, np.ndarray]
    shares: dict[str, float]


@dataclasses.dataclass(frozen=True)
class Rivals:
    """The fits from best to worst, their average, and why some curves are not among them."""

    rows: tuple[Rival, ...]
    average: Average | None = None
    notes: tuple[str, ...] = ()


def weigh_rivals(
    sample: AgeSample,
    classic: Sequence[CurveFit],
    own: Solved | CurveFit,
    ages: np.ndarray,
    *,
    errors: Iterable[str],
    year: float = 1.0,
) -> Rivals:
    """Add seasonal and biphasic growth to the `classic` fits where the sample suits them.

    The average is of the curves that have the error and the fixed values of the `own` fit, each
    with its Akaike weight w. Its variance is Σ w (variance of a curve + (curve − average)²)
    (Burnham and Anderson 2002).

    Args:
        sample: The fish, from `summarise`.
        classic: Their curves without fixed parameters.
        own: The fit that was asked for, which may be one of those.
        ages: Where the average is wanted.
        errors: The kinds of scatter under which further curves are tried.
        year: The length of a year in the unit of the ages.

    >>> from growthdash.core.growth.curves.fit import fit_curve
    >>> from growthdash.core.growth.curves.sample import summarise
    >>> age = np.repeat([1, 2, 3, 4, 6, 8], 4)
    >>> sample = summarise(age, 500 * (1 - np.exp(-0.3 * age)) + np.tile([-40, -9, 9, 40], 6))
    >>> fits = [fit_curve(sample, model) for model in ("von-bertalanffy", "gompertz")]
    >>> found = weigh_rivals(sample, fits, fits[0], np.array([5]), errors=["additive"])
    >>> {model: round(share, 1) for model, share in found.average.shares.items()}
    {'von-bertalanffy': 0.6, 'gompertz': 0.4}
    """
    forms = [own] if isinstance(own, Solved) else []
    chosen = _numbers(own)
    fixed = _fixed(chosen)
    if fixed and fixed.keys() <= _SHARED_KEYS and chosen.model in _ASYMPTOTIC:
        others = (model for model in _ASYMPTOTIC if model != chosen.model and chosen.error != "cv")
        forms += filter(None, (_tried(fit_fixed, sample, m, chosen.error, fixed) for m in others))
    further, notes = _further(sample, errors, year, chosen)
    entries: list[Solved | CurveFit] = [*classic, *forms, *further]
    entries = [entry for entry in entries if math.isfinite(_numbers(entry).aicc)]
    # Schnute's curve is that of Richards, and one curve has one vote.
    members = [
        (fit, entry if isinstance(entry, Solved) else with_uncertainty(sample, entry))
        for entry in entries
        if (fit := _numbers(entry)).error == chosen.error
        if _fixed(fit) == fixed and fit.model != "schnute"
    ]
    average = _average(members, ages) if len(members) > 1 else None
    rows = ranked(list(map(_numbers, entries)))
    if average:
        rows = tuple(
            dataclasses.replace(row, share=average.shares.get(row.model, math.nan))
            if (row.error, row.fixed) == (chosen.error, fixed)
            else row
            for row in rows
        )
    return Rivals(rows, average, tuple(notes))


def ranked(fits: Sequence[FormFit | CurveFit]) -> tuple[Rival, ...]:
    """Fits to the same records, from the lowest AICc to the highest."""
    fits = sorted((fit for fit in fits if math.isfinite(fit.aicc)), key=lambda f: round(f.aicc, 4))
    return tuple(
        Rival(
            model=fit.model,
            error=fit.error,
            fixed=_fixed(fit),
            parameter_count=fit.parameter_count,
            negative_log_likelihood=fit.negative_log_likelihood,
            aicc=fit.aicc,
            delta_aicc=delta,
            akaike_weight=weight,
        )
        for fit, delta, weight in zip(fits, *_akaike([fit.aicc for fit in fits]), strict=True)
    )


def _numbers(entry: Solved | CurveFit) -> FormFit | CurveFit:
    return entry.fit if isinstance(entry, Solved) else entry


def _fixed(fit: FormFit | CurveFit) -> dict[str, float]:
    return fit.fixed if isinstance(fit, FormFit) else {}


def _tried(fit: Callable[..., Solved], *arguments: object) -> Solved | None:
    try:
        return fit(*arguments)
    except (InputError, np.linalg.LinAlgError):  # A rival must not stop the fit that was asked for.
        return None


def _further(
    sample: AgeSample, errors: Iterable[str], year: float, chosen: FormFit | CurveFit
) -> tuple[list[Solved], list[str]]:
    """Without a bend among the fish, the biphasic curve is von Bertalanffy's over again."""
    free: Fixed = {}
    found, notes = [], []
    for model, fit in (("seasonal", seasonal.fit_seasonal), ("biphasic", biphasic.fit_biphasic)):
        fitted = [
            solved
            for error in errors
            if (model, error, free) != (chosen.model, chosen.error, _fixed(chosen))
            if (solved := _tried(fit, sample, error, free, year))
        ]
        kept = [each for each in fitted if model == "seasonal" or biphasic.is_bent(each)]
        if fitted and not kept and chosen.model != model:
            notes.append("Biphasic growth is not ranked, because the data show no clear bend.")
        found += kept
    return found, notes


def _average(
    members: Sequence[tuple[FormFit | CurveFit, Predictor]], ages: np.ndarray
) -> Average | None:
    """With weights or hauls the likelihood overstates the evidence, so this uses QAICc."""
    curves = np.array([curve.predict(ages) for _, curve in members])
    variances = np.array([np.sum(curve.spread(ages) ** 2, axis=-1) for _, curve in members])
    usable = np.isfinite(curves + variances).all(axis=1)
    members = [member for member, kept in zip(members, usable, strict=True) if kept]
    if len(members) < 2:
        return None
    curves, variances = curves[usable], variances[usable]
    best = min(members, key=lambda member: member[0].aicc)[1].uncertainty
    discount = 2 * (1 - 1 / max(best.inflation, 1.0))
    scores = [fit.aicc - discount * fit.negative_log_likelihood for fit, _ in members]
    shares = np.array(_akaike(scores)[1])
    mean = shares @ curves
    margin = stdtrit(best.freedom, 0.975) * np.sqrt(shares @ (variances + (curves - mean) ** 2))
    names = [fit.model for fit, _ in members]
    return Average(
        ages=ages,
        mean=mean,
        low=mean - margin,
        high=mean + margin,
        curves=dict(zip(names, curves, strict=True)),
        shares=dict(zip(names, shares.tolist(), strict=True)),
    )
