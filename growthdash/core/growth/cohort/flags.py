"""Say what the data cannot identify, and where the model fits badly."""

from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc

from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.design import FEWEST_FISH_FOR_SPREAD, Design
from growthdash.core.growth.cohort.estimates import WEAK_MARGIN
from growthdash.core.growth.cohort.likelihood import Likelihood
from growthdash.core.growth.cohort.results import Asymptotes, CohortFit, Flag
from growthdash.core.growth.cohort.start import bounds

_MOST_LISTED = 5
_FEW_FISH_PER_PARAMETER = 10
_NOTABLE_SHRINKING = 0.05
_NOTABLE_DISPERSION = 1.5
_NOTABLE_DAYS = 14


def raise_flags(fit: CohortFit, point: Likelihood, *, groups_settled: bool) -> tuple[Flag, ...]:
    """Every caution that applies, the gravest first."""
    findings = (
        *_search(fit, groups_settled),
        *_growth_rate(fit, point),
        *_asymptotes(fit, point),
        *_sample(fit, point.design),
        *_design(point.design.cells),
        *_misfit(fit, point.design),
    )
    return tuple(Flag(code=code, message=message) for code, message in findings)


def _search(fit: CohortFit, groups_settled: bool) -> Iterator[tuple[str, str]]:
    if not fit.converged:
        yield (
            "not-converged",
            "The search stopped short of the best fit, so the estimates are provisional. "
            "Try fewer groups, or leave out rarely caught ages.",
        )
    if not groups_settled:
        yield (
            "groups-unsettled",
            "A cohort's mean length lies so near a group boundary that it changes group with "
            "each refit. It is held on one side; move the boundary to see whether that matters.",
        )


def _growth_rate(fit: CohortFit, point: Likelihood) -> Iterator[tuple[str, str]]:
    rate, decay = fit.growth_rate, point.parameters[0]
    low, high = bounds(point.design)
    if np.isnan(rate.value):
        if decay >= high[0]:
            cause = "Growth does not slow with age in these data, so they show no asymptote"
        elif decay <= low[0]:
            cause = "These fish show no gradual approach to their final length"
        else:
            cause = "Too few cohorts grow side by side to tell the growth rate from the asymptote"
        yield (
            "growth-rate-unidentified",
            f"{cause}, and r_B cannot be estimated. Include a wider range of ages.",
        )
    elif rate.high > (1 + 2 * WEAK_MARGIN) * rate.value:
        yield (
            "growth-rate-weak",
            f"The growth rate r_B is poorly determined ({rate.low:.2g} to {rate.high:.2g} per "
            "year), and the asymptote moves with it. More young and old fish would help.",
        )


def _asymptotes(fit: CohortFit, point: Likelihood) -> Iterator[tuple[str, str]]:
    asymptotes, design = fit.asymptotes, point.design
    unknown = np.isnan(asymptotes.mean)
    if unknown.any() and not (unknown.all() and np.isnan(fit.growth_rate.value)):
        yield (
            "asymptote-unidentified",
            f"The data cannot give the asymptote{_where(asymptotes, unknown)}: "
            "no sampled cohort's growth singles it out.",
        )
    if asymptotes.weak.any():
        yield (
            "asymptote-weak",
            f"The asymptote is poorly determined{_where(asymptotes, asymptotes.weak)}: "
            f"its 95% interval is wider than ±{WEAK_MARGIN:.0%}.",
        )
    floored = (design.split(point.parameters)[2][design.asymptote] == 0) & ~unknown
    if floored.any():
        yield (
            "spread-at-floor",
            f"The spread between individuals is not measurable{_where(asymptotes, floored)} "
            "and is set to the precision of the lengths.",
        )


def _sample(fit: CohortFit, design: Design) -> Iterator[tuple[str, str]]:
    cells = design.cells
    if fit.fish < _FEW_FISH_PER_PARAMETER * fit.parameter_count:
        yield (
            "few-fish",
            f"{fit.fish:,.0f} fish are few for {fit.parameter_count} parameters: the intervals "
            "are too narrow and the test for a yearly asymptote too eager. "
            "A classic curve suits a sample of this size better.",
        )
    if design.thin_starts.any():
        years, ages = np.nonzero(design.thin_starts)
        places = [
            f"age {age} in {year}"
            for year, age in zip(cells.years[years], cells.ages[ages], strict=True)
        ]
        yield (
            "thin-cohort-start",
            f"Fewer than {FEWEST_FISH_FOR_SPREAD} fish start the cohort at {_listed(places)}. "
            "So few cannot show its spread, which is kept at or above the usual one for that age.",
        )
    missing = cells.years[~cells.sampled.any(axis=1)]
    if fit.yearly and missing.size:
        yield (
            "years-without-samples",
            f"There are no samples from {_listed(_spans(missing))}. The years of growth on both "
            "sides of a gap cannot be told apart, so they share one asymptote.",
        )


def _design(cells: Cells) -> Iterator[tuple[str, str]]:
    fish = cells.fish.sum(axis=1)
    if cells.hauls is not None and (alone := (cells.hauls.count == 1) & (fish > 0)).any():
        yield (
            "single-haul",
            f"All fish of {_listed(_spans(cells.years[alone]))} come from one haul a year, so "
            "what is special to that haul cannot be told from what is special to the year.",
        )
    if cells.time_of_year is not None:
        dates = np.sum(cells.fish * cells.time_of_year, axis=1)[fish > 0] / fish[fish > 0]
        if (days := 365 * np.ptp(dates)) > _NOTABLE_DAYS:
            yield (
                "dates-vary",
                f"The mean date of capture differs by up to {days:.0f} days between years, and "
                "fish caught later have grown for longer. The intervals and the test allow for "
                "that, but the yearly estimates still contain it.",
            )


def _misfit(fit: CohortFit, design: Design) -> Iterator[tuple[str, str]]:
    freedom = design.residual_freedom
    if fit.dispersion > _NOTABLE_DISPERSION and chdtrc(freedom, freedom * fit.dispersion) < 0.001:
        yield (
            "overdispersed",
            f"Mean lengths stray from the model {np.sqrt(fit.dispersion):.1f} times as far as "
            "independent fish would. The intervals and the test are widened to allow for that; "
            "look for a pattern in the residuals.",
        )
    mean = fit.length_at_age.mean
    shrinks = (mean[1:, 1:] < (1 - _NOTABLE_SHRINKING) * mean[:-1, :-1]).any(axis=1)
    if shrinks.any():
        yield (
            "shrinking",
            f"A cohort is predicted to shrink by more than {_NOTABLE_SHRINKING:.0%} in "
            f"{_listed(_spans(fit.asymptotes.years[shrinks]))}. If this species cannot shrink, "
            "compare with the no-shrink model.",
        )


def _where(asymptotes: Asymptotes, marked: np.ndarray) -> str:
    """The marked groups and years as a phrase, empty when it is all of them."""
    phrases = []
    for group, row in zip(asymptotes.groups, marked, strict=True):
        if row.any():
            who = f" for {group}" if len(asymptotes.groups) > 1 else ""
            when = "" if row.all() else f" in {_listed(_spans(asymptotes.years[row]))}"
            phrases.append(who + when)
    return ";".join(phrases)


def _spans(years: np.ndarray) -> list[str]:
    runs = np.split(years, np.flatnonzero(np.diff(years) > 1) + 1)
    return [f"{run[0]}–{run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs]


def _listed(items: list[str]) -> str:
    if len(items) > _MOST_LISTED + 1:
        items = [*items[:_MOST_LISTED], f"{len(items) - _MOST_LISTED} more"]
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))
