"""Growth from tag returns, by Fabens or by Francis."""

import contextlib
import dataclasses
import functools

import numpy as np

from growthdash.analyses.dataset import load_records
from growthdash.analyses.growth._fitted import (
    FittedForm,
    FormGrowth,
    Rows,
    bands,
    by_groups,
    design_of,
)
from growthdash.analyses.growth._sampling import Sampling
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import MOST_POINTS, Scatter, scatter
from growthdash.core.growth._forms import tags
from growthdash.core.growth._forms.estimates import FormFit, Solved
from growthdash.core.growth._forms.rivals import Rivals, ranked
from growthdash.core.growth._forms.seasonal import season_p_value
from growthdash.errors import InputError
from growthdash.tables._description import counted
from growthdash.tables._tags import Tags
from growthdash.tables.fish import Fish

# In years. A year's growth worked out from a shorter time is mostly measuring error.
_LONG_ENOUGH = 0.25
_MOST_TRACKS = 300


@dataclasses.dataclass(frozen=True, kw_only=True)
class FittedTags(FittedForm):
    """`mean` is the growth in a year, and `scatter` that of the fish out for `shortest` years.

    `tracks` has the length at release, that at recapture and the years between, for a bounded
    number of fish. `by_liberty` has the residuals against those years.
    """

    shortest: float
    tracks: np.ndarray
    by_liberty: Scatter


@dataclasses.dataclass(frozen=True, kw_only=True)
class TagGrowth(FormGrowth[FittedTags]):
    """The `reference_lengths` are among the `x` of every fit.

    If the returns are `dated`, their year is that of the calendar.
    """

    reference_lengths: tuple[float, float]
    dated: bool


def tag_growth(request: GrowthRequest) -> TagGrowth:
    """Fit the model that the request names, and rank the others that the returns allow."""
    fish = load_records(request.dataset)
    assert isinstance(fish, Tags)
    a, b = request.reference_lengths or tags.usual_reference_lengths(fish.released)
    fit = functools.partial(_fit, request, (a, b))
    solved, pooled = fit(fish, slice(None), MOST_POINTS)
    groups, tests, notes = by_groups(request, fit, solved, tags.in_a_year(pooled.x))
    return TagGrowth(
        request=request,
        unit=fish.unit,
        sampling=Sampling(counted=counted(fish), rows=fish.rows, haul_column=fish.haul_column),
        pooled=pooled,
        groups=groups,
        tests=tests,
        warnings=(*solved.fit.notes, *notes),
        reference_lengths=(a, b),
        dated=fish.start is not None and bool(fish.start.min() > 1600),
    )


def _fit(
    request: GrowthRequest, ends: tuple[float, float], fish: Fish, rows: Rows, most: int
) -> tuple[Solved, FittedTags]:
    assert isinstance(fish, Tags)
    design = design_of(fish, slice(None))
    returns = tags.Returns(fish.released, fish.length, fish.age, design, fish.start)[rows]
    if request.model == "fabens":
        solved = tags.fit_fabens(returns, request._fixed())
    else:
        more = {"season": request.seasonal_growth, "bias": request.measuring_bias}
        solved = tags.fit_francis(returns, ends, fixed=request._fixed(), **more)
    released, years, count = returns.released, returns.liberty, returns.design.count
    bias = solved.fit.parameters["m"].value if "m" in solved.fit.parameters else 0.0
    grown, expected = returns.recaptured - released - bias, solved.predict(returns.conditions)
    residual = (grown - expected) / solved.scatter(returns.conditions)
    shortest = min(_LONG_ENOUGH, float(np.median(years[years > 0])))
    shown = years >= shortest
    lengths = np.union1d(np.linspace(released.min(), released.max(), 60), ends)
    yearly = grown[shown] * tags.year_over_liberty(solved, returns[shown])
    every = slice(None, None, 1 + years.size * MOST_POINTS // most // _MOST_TRACKS)
    return solved, FittedTags(
        fit=solved.fit,
        x=lengths,
        **bands(solved, tags.in_a_year(lengths)),
        scatter=scatter(released[shown], yearly, count[shown], most),
        residuals=scatter(released, residual, count, most),
        by_liberty=scatter(years, residual, count, most),
        shortest=shortest,
        tracks=np.array([released, returns.recaptured, years])[:, every],
        rivals=Rivals(ranked(_rivals(returns, ends, solved.fit)) if most == MOST_POINTS else ()),
        p_value=season_p_value(solved),
    )


def _rivals(returns: tags.Returns, ends: tuple[float, float], own: FormFit) -> list[FormFit]:
    """Fabens, and Francis with and without seasons and a bias. All explain the same increments."""
    fits = [functools.partial(tags.fit_fabens, returns)] + [
        functools.partial(tags.fit_francis, returns, ends, season=season, bias=bias)
        for season in (False, True)
        for bias in (False, True)
    ]
    found = [own] if own.fixed else []
    for fit in fits:
        with contextlib.suppress(InputError):
            if (rival := fit().fit).converged:
                found.append(rival)
    return [dataclasses.replace(fit, model=_variant(fit)) for fit in found]


def _variant(fit: FormFit) -> str:
    return fit.model + "-season" * ("u" in fit.parameters) + "-bias" * ("m" in fit.parameters)
