"""Curves of length at age beyond the classic ones: fixed, with a CV, seasonal, biphasic."""

import dataclasses
import functools
from collections.abc import Callable

import numpy as np

from growthdash.analyses.dataset import load
from growthdash.analyses.growth._fitted import (
    FittedForm,
    FormGrowth,
    Rows,
    bands,
    by_groups,
    design_of,
)
from growthdash.analyses.growth._sampling import _has_whole_years, age_sample, points, sampling_of
from growthdash.analyses.growth.curves import _drawn_ages, _held, _residual_map, _rivals
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import MOST_POINTS
from growthdash.core.growth._forms import seasonal
from growthdash.core.growth._forms.assessment import fit_assessment
from growthdash.core.growth._forms.biphasic import fit_biphasic
from growthdash.core.growth._forms.classic import fit_fixed
from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth.curves.comparison import rank_curves
from growthdash.core.growth.curves.models import ERRORS, on_error_scale
from growthdash.errors import InputError
from growthdash.tables._units import YEARS
from growthdash.tables.fish import Fish

Fit = Callable[[GrowthRequest, Fish, Rows, int], tuple[Solved, FittedForm]]

# A seasonal curve is drawn through this many points a year, up to a limit.
_POINTS_A_YEAR, _MOST_AGES = 24, 600


def form_growth(request: GrowthRequest, fit: Fit | None = None) -> FormGrowth:
    """Fit the curve that the request names, or the one that `fit` makes of some records."""
    request, notes = _with_dates(request)
    fish, sampling = load(request.dataset), sampling_of(request.dataset)
    own = functools.partial(fit or _fit, request)
    solved, pooled = own(fish, _held(fish), MOST_POINTS)
    groups, tests, of_groups = by_groups(request, own, solved, pooled.x, _one_bend(request, solved))
    if request.bootstrap:
        notes.append("This fit has 95% intervals of its own, so no bootstrap was run.")
    return FormGrowth(
        request=request,
        unit=fish.unit,
        sampling=sampling,
        pooled=pooled,
        groups=groups,
        tests=tests,
        residual_map=_residual_map(fish, solved),
        warnings=tuple(dict.fromkeys([*sampling.cautions, *solved.fit.notes, *notes, *of_groups])),
    )


def dates_give_seasons(fish: Fish) -> bool:
    """Whether the ages are whole years, but dates could put them in several seasons."""
    if fish.time_of_year is None or not _has_whole_years(fish):
        return False
    return not seasonal.unsuited((fish.age + fish.time_of_year)[~np.isnan(fish.time_of_year)], 1)


def reference_ages(request: GrowthRequest) -> tuple[float, float]:
    """Those that were asked for, or else the youngest and the oldest age of all the fish."""
    fish = load(request.dataset)
    ages = fish.age[_held(fish)]
    first, last = request.reference_ages or (ages.min(), ages.max())
    return float(first), float(last)


def at_ages(solved: Solved, fish: Fish, rows: Rows, most: int, ages: np.ndarray) -> dict:
    """The fields of `FittedForm` that any curve of length at age has."""
    shown, error = points(fish, rows, most), solved.fit.error
    misfit = on_error_scale(shown.length, error) - on_error_scale(solved.predict(shown.age), error)
    residuals = dataclasses.replace(shown, length=misfit / solved.scatter(shown.age), spread=None)
    drawn = {"x": ages, "scatter": shown, "residuals": residuals}
    return {"fit": solved.fit, **drawn, **bands(solved, ages)}


def _one_bend(request: GrowthRequest, pooled: Solved) -> Callable[[Fish, Rows], Solved] | None:
    """The likelihood is too rough in T for a test by its curvature, so tested groups share T."""
    if request.model != "biphasic":
        return None
    fixed = pooled.fit.fixed | {"T": pooled.fit.parameters["T"].value}
    if len(fixed) == len(pooled.fit.parameters):
        return None
    return lambda fish, rows: fit_biphasic(
        age_sample(fish, rows), request.error, fixed, 1 / YEARS[fish.age_unit]
    )


def _with_dates(request: GrowthRequest) -> tuple[GrowthRequest, list[str]]:
    """Seasonal growth takes the fraction of the year from the dates, unless told not to."""
    dataset, fish = request.dataset, load(request.dataset)
    if request.model != "seasonal" or dataset.choices.year_fraction or not dates_give_seasons(fish):
        return request, []
    choices = dataclasses.replace(dataset.choices, year_fraction="add")
    note = (
        f"The time from 1 January to the date in “{fish.date_column}” was added to each age. If "
        "the ages go up by one on another day, give that as the birthday."
    )
    return dataclasses.replace(request, dataset=dataclasses.replace(dataset, choices=choices)), [
        note
    ]


def _fit(request: GrowthRequest, fish: Fish, rows: Rows, most: int) -> tuple[Solved, FittedForm]:
    sample, year, fixed = age_sample(fish, rows), 1 / YEARS[fish.age_unit], request._fixed()
    youngest, oldest = sample.ages[[0, -1]]
    ages = _drawn_ages(youngest, oldest)
    if request.error == "cv":
        _check_cv(request)
        design, ends = design_of(fish, rows), reference_ages(request)
        solved = fit_assessment(fish.age[rows], fish.length[rows], design, ends, fixed)
    elif request.model == "seasonal":
        solved = seasonal.fit_seasonal(sample, request.error, fixed, year)
        steps = min(int((oldest - youngest) / year * _POINTS_A_YEAR), _MOST_AGES)
        ages = np.union1d(ages, np.linspace(youngest, oldest, steps))
    elif request.model == "biphasic":
        solved = fit_biphasic(sample, request.error, fixed, year)
    else:
        solved = fit_fixed(sample, request.model, request.error, fixed, reference_ages(request))
    ranking = rank_curves(sample, errors=ERRORS) if most == MOST_POINTS else None
    return solved, FittedForm(
        **at_ages(solved, fish, rows, most, ages),
        rivals=_rivals(request, sample, solved, ages, ranking),
        p_value=seasonal.season_p_value(solved),
    )


def _check_cv(request: GrowthRequest) -> None:
    if request.model != "von-bertalanffy":
        raise InputError(
            "A CV that changes with length goes only with the von Bertalanffy curve. Choose that "
            "curve, or additive or multiplicative scatter."
        )
    if sampling_of(request.dataset).means_only:
        raise InputError(
            "A CV needs the lengths of single fish, or each mean with its standard deviation. "
            "These are means alone."
        )
