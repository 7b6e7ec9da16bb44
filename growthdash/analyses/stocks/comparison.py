"""From the fits of all pairs to growth conditions, biomass and trends."""

from dataclasses import dataclass

import numpy as np

from growthdash.analyses.stocks.biomass import survey_biomass
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.species import published_constants, short_name, species_key
from growthdash.analyses.stocks.steps import PairFit, fit_pair
from growthdash.analyses.stocks.survey import Pair, Survey, read_survey
from growthdash.analyses.stocks.trends import Trend, find_trends
from growthdash.core._progress import counted
from growthdash.core.stocks.condition import FEWEST_AREAS, Condition, growth_condition
from growthdash.core.stocks.trimming import THIN_FISH_PER_AGE, thin_years


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of a pair: its `status` is "fitted", or for a `reason` "skipped" or "failed"."""

    pair: Pair
    status: str
    reason: str = ""
    fit: PairFit | None = None


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """`outcomes` follow the survey's pairs, and `conditions` its species.

    The series are indexed [species, area, year], for growth from each of `years` to the next.
    `masked` has the asymptotes of thin years, which `raw` and all that follows from it lack.
    """

    request: StocksRequest
    survey: Survey
    outcomes: tuple[Outcome, ...]
    years: np.ndarray
    raw: np.ndarray
    masked: np.ndarray
    conditions: tuple[Condition, ...]
    biomass: np.ndarray
    trends: tuple[Trend, ...]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def corrected(self) -> np.ndarray:
        return np.array([condition.corrected for condition in self.conditions])

    @property
    def normalised(self) -> np.ndarray:
        return np.array([condition.normalised for condition in self.conditions])


def compare_stocks(request: StocksRequest) -> Comparison:
    """Fit the pairs that no job has put in the cache, and compare them all."""
    survey = read_survey(request.sample)
    outcomes = tuple(map(_outcome, counted(survey.pairs, "Fitting each species in each area")))
    spans = [outcome.fit.asymptotes.years for outcome in outcomes if outcome.fit]
    years = np.arange(min(map(min, spans), default=0), max(map(max, spans), default=-1) + 1)
    shape = len(survey.species), len(survey.areas)
    raw, masked = np.full((2, *shape, years.size), np.nan)
    rates = np.full(shape, np.nan)
    for place, outcome in zip(np.ndindex(shape), outcomes, strict=True):
        if outcome.fit and outcome.pair.cells:
            asymptotes, thin = outcome.fit.asymptotes, thin_years(outcome.pair.cells)
            for series, taken in ((raw, ~thin), (masked, thin)):
                series[place][asymptotes.years[taken] - years[0]] = asymptotes.mean[0, taken]
            rates[place] = outcome.fit.growth_rate.value

    conditions = tuple(map(growth_condition, raw, rates))
    corrected = np.array([condition.corrected for condition in conditions])
    biomass = survey_biomass(request, survey, years)
    predictors = {"time": np.broadcast_to(years, raw.shape), "biomass": biomass.values}
    predictors = {name: x for name, x in predictors.items() if np.isfinite(x + corrected).any()}
    trends = [
        trend
        for name, x in predictors.items()
        for trend in find_trends(survey, name, x, corrected, len(predictors))
    ]
    unused = [
        f"The length-weight constants of “{name}” are not used: these fish have no such species."
        for name, _ in request.length_weight
        if species_key(name) not in map(species_key, (*survey.species, *published_constants()))
    ]
    return Comparison(
        request=request,
        survey=survey,
        outcomes=outcomes,
        years=years,
        raw=raw,
        masked=masked,
        conditions=conditions,
        biomass=biomass.values,
        trends=tuple(trends),
        warnings=(
            *_bias(request, survey),
            *biomass.warnings,
            *_correction_notes(survey, conditions),
            *survey.warnings,
            *unused,
        ),
        notes=(*biomass.notes, *survey.notes),
    )


def _bias(request: StocksRequest, survey: Survey) -> list[str]:
    """The caution for fish picked by length, with the weighting that answers it."""
    if (bias := survey.bias) is None:
        return []
    if bias.field == "weighting":
        return [f"{bias.text} Choose the weighting {bias.options[0][0]}."]
    step = "Choose" if request.cpue else "Add that file, and choose"
    return [f"{bias.text} {step} the weighting raise-to-catch."]


def _outcome(pair: Pair) -> Outcome:
    if pair.cells is None:
        return Outcome(pair=pair, status="skipped", reason=pair.reason)
    fit = fit_pair(pair.cells)
    if isinstance(fit, str):
        return Outcome(pair=pair, status="failed", reason=fit)
    if thin_years(pair.cells).all():
        reason = f"No two years in a row have more than {THIN_FISH_PER_AGE} fish per age."
        return Outcome(pair=pair, status="skipped", reason=reason)
    return Outcome(pair=pair, status="fitted", fit=fit)


def _correction_notes(survey: Survey, conditions: tuple[Condition, ...]) -> list[str]:
    """Each departure from the usual correction once, with the species that it concerns."""
    concerned: dict[str, list[str]] = {}
    for species, condition in zip(survey.species, conditions, strict=True):
        if note := _correction_note(condition):
            concerned.setdefault(note, []).append(short_name(species))
    return [f"{', '.join(names)}: {note}" for note, names in concerned.items()]


def _correction_note(condition: Condition) -> str | None:
    if not condition.areas:
        return "no growth condition, which needs an area with two usable years."
    if condition.proportional:
        return (
            "the line of spread against 1/r_B comes near zero in some area, so the spread is "
            "taken as proportional to 1/r_B."
        )
    if condition.areas < FEWEST_AREAS:
        return (
            f"a series in only {('one area', 'two areas')[condition.areas - 1]}, too few to tell "
            "the effect of 1/r_B from that of the area. Each series is centred on its own mean "
            "and divided by its own standard deviation, so only its changes count."
        )
    return None
