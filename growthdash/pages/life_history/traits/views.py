"""Each view's figures and text, under the names of the tab's outputs."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from dash import html

from growthdash.analyses.life_history.traits import _accuracy, statistics, summary, tables
from growthdash.analyses.life_history.traits.fit import (
    MOST_SHARED_WORK,
    Traits,
    find_fish,
    fit_traits,
)
from growthdash.analyses.life_history.traits.performance import (
    PerformanceRequest,
    trials,
    trials_by_noise,
)
from growthdash.analyses.life_history.traits.request import _NO_COMMON_AGE
from growthdash.core.life_history.traits.fit import Flag
from growthdash.figures.life_history.traits import fish as fish_figures
from growthdash.figures.life_history.traits import performance, population, reproduction
from growthdash.pages import widgets
from growthdash.pages._heavy import heavy
from growthdash.pages.life_history.traits.state import BROWSED, State

FIGURES = (
    *("fish", "budget", "distribution", "correlation", "scatter", "group", "cohort", "mean"),
    *("confounding", "profile", "norm", "spawning", "investment", "shift"),
    *("bias", "recovery", "artefact"),
)
TEXTS = (
    *("fish", "flags", "spread", "correlation", "group", "cohort", "confounding", "reproduction"),
    "bias",
)
Shown = dict[str, Any]


def browsed(result: Traits, kind: str) -> np.ndarray:
    """The fish of one of `BROWSED`."""
    flags = result.estimates.flags
    kinds = {"fitted": result.estimates.fitted, "all": flags >= 0, "unflagged": flags == 0}
    return np.flatnonzero(kinds[kind] if kind in kinds else flags & Flag[kind.upper()].value)


def current_fish(result: Traits, state: State) -> int:
    """The fish named, if there is such a one, or else the first browsed that has no flag."""
    if (named := find_fish(result, state.fish)) is not None:
        return named
    among = browsed(result, state.menus["browse"])
    return int(min(among, key=lambda fish: result.estimates.flags[fish] != 0, default=0))


def show_performance(request: PerformanceRequest) -> Shown:
    """The one view that needs no file."""
    every, by_noise = heavy(_accuracy.every_trial, request), heavy(trials_by_noise, request)
    results = heavy(trials, request)
    title = f"Errors at {100 * request.noise:g}% noise of the fish fitted one by one"
    methods, *others = _accuracy.titled_tables(every).items()
    titled = [methods, (title, tables.bias_table(results)), *others]
    return {
        "summary": widgets._headline(
            summary._performance_in_everyday_words(results),
            summary.describe_performance(request, results, every["together"]),
        ),
        "bias-figure": performance.bias_figure(by_noise),
        "recovery-figure": performance.recovery_figure(results),
        "artefact-figure": performance.artefact_figure(results[4]),
        "bias-text": [card for each in titled for card in _table(*each)],
    }


def _fish(result: Traits, state: State) -> Shown:
    fish, kind = current_fish(result, state), state.menus["browse"]
    among = browsed(result, kind)
    place = f"{np.searchsorted(among, fish) + 1:,} of" if fish in among else "not among the"
    lead = f"Fish {result.sizes.names[fish]} ({place} {len(among):,}: {BROWSED[kind].lower()}). "
    text: list[Any] = [html.P([html.B(lead), html.Span(summary.describe_fish(result, fish))])]
    if state.fish and find_fish(result, state.fish) is None:
        text.insert(0, widgets.notice(f"There is no fish “{state.fish}” in this selection."))
    return {
        "fish-figure": fish_figures.fish_figure(result, fish),
        "budget-figure": fish_figures.fish_investment_figure(result, fish),
        "fish-text": text,
        "flags-text": _table("Flags", tables.flag_table(result)),
    }


def _distributions(result: Traits, state: State) -> Shown:
    return {
        "distribution-figure": population.distribution_figure(result),
        "spread-text": _table(f"Over {len(result.included):,} fish", tables.spread_table(result)),
    }


def _correlations(result: Traits, state: State) -> Shown:
    return {
        "correlation-figure": population.correlation_figure(result),
        "scatter-figure": population.scatter_figure(result, state.menus["x"], state.menus["y"]),
        "correlation-text": html.Small(
            f"The correlations use all {len(result.included):,} fish; of very many, some are "
            "drawn. Errors of estimation alone make b fall with c, and a rise with b + c."
        ),
    }


def _groups(result: Traits, state: State) -> Shown:
    text = _compared(result) + _table("Means with their 95% margins", tables.group_table(result))
    count = len(np.unique(result.sizes.groups[result.included]))
    if count > statistics.MOST_GROUPS:
        text.append(
            widgets.notice(
                f"Only the {statistics.MOST_GROUPS} largest of {count:,} groups are shown."
            )
        )
    elif count == 1:
        text.append(html.Small("To compare groups, choose a column under “Compare fish by”."))
    return {
        "group-figure": population.group_figure(result),
        "cohort-figure": population.cohort_figure(result),
        "group-text": text,
        "cohort-text": _table(
            "Change over ten cohorts, with its 95% margin", tables.trend_table(result)
        ),
    }


def _confounding(result: Traits, state: State) -> Shown:
    singly = replace(result.request, maintenance=None, together=False, common_age=_NO_COMMON_AGE)
    four = heavy(fit_traits, singly, most_work=MOST_SHARED_WORK)
    fish = current_fish(four, state)
    if not four.estimates.fitted[fish]:
        fish = int(four.estimates.fitted.argmax())
    shown = {
        "confounding-figure": population.confounding_figure(four),
        "profile-figure": fish_figures.profile_figure(four, fish),
        "confounding-text": html.P(summary.describe_confounding(four)),
    }
    if result.population:
        shown["mean-figure"] = population.mean_fish_figure(result)
    return shown


def _reproduction(result: Traits, state: State) -> Shown:
    return {
        "norm-figure": reproduction.reaction_norm_figure(result),
        "spawning-figure": reproduction.spawning_figure(result),
        "investment-figure": reproduction.investment_figure(result),
        "shift-figure": reproduction.cohort_norm_figure(result),
        "reproduction-text": [
            *_compared(result),
            html.Small(
                "On the norm's solid line half the immature fish spawn for the first time; its "
                "band runs from 25% to 75%. It is left out where size does not clearly raise that "
                "chance. Investment is the mean, with quartiles, over all fish of an age, "
                "juveniles included."
            ),
        ],
    }


def _compared(result: Traits) -> list[Any]:
    text = summary._describe_comparison(result)
    return [html.P(text)] if text else []


def _table(title: str, table: pd.DataFrame) -> list[Any]:
    return [] if table.empty else [widgets.table_card(title, tables.as_text(table))]


OF_A_FIT: dict[str, Callable[[Traits, State], Shown]] = {
    "fish": _fish,
    "distributions": _distributions,
    "correlations": _correlations,
    "groups": _groups,
    "confounding": _confounding,
    "reproduction": _reproduction,
}
