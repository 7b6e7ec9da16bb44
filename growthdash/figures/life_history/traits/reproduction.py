"""Investment, age at first spawning and the maturation reaction norm, by group at a common age."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from growthdash.analyses.life_history.traits import reproduction, statistics
from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.core.life_history.traits.maturation import FEWEST_FISH
from growthdash.figures import theme
from growthdash.figures.life_history.traits import marks


def _groups(result: Traits) -> Iterator[tuple[str, np.ndarray, str]]:
    for (name, fish), colour in zip(statistics.groups(result).items(), theme.SERIES, strict=False):
        yield theme.plain(name), fish, colour


def _or_message(figure: theme.Figure, text: str = marks.NO_FISH) -> theme.Figure:
    return figure if figure["data"] else theme.message_figure(text)


def investment_figure(result: Traits) -> theme.Figure:
    """The mean and quartiles of what a fish spends on reproduction in a year."""
    result, traces = result.by_group, []
    for name, fish, colour in _groups(result):
        spent = reproduction.yearly_investment(result, fish)
        low, high = spent.quartiles
        traces.append(marks.band(spent.ages, low, high, f"{name}, quartiles", colour))
        shares = {
            "customdata": (spent.means / spent.mean_weights).tolist(),
            "hovertemplate": "Age %{x}: %{y:.3g} g, or %{customdata:.0%} of body weight",
        }
        traces.append(marks.joined(spent.ages, spent.means, name, colour) | shares)
    return _or_message(theme.figure(traces, "In the year up to age", "Investment (g)"))


def spawning_figure(result: Traits) -> theme.Figure:
    """The share of each group that first spawns at each age."""
    result, traces = result.by_group, []
    for name, fish, colour in _groups(result):
        ages, counts = np.unique(reproduction.first_spawning(result)[fish], return_counts=True)
        bars = {"type": "bar", "x": ages.tolist(), "y": (100 * counts / len(fish)).tolist()}
        traces.append(bars | {"name": name, "marker": {"color": colour}})
    return _or_message(theme.figure(traces, "Age at first spawning (years)", "Fish (%)"))


def reaction_norm_figure(result: Traits) -> theme.Figure:
    """The sizes with a 25, 50 and 75% chance of a first spawning, and the mean size (Fig. 8)."""
    compared = result.by_group
    traces = [trace for group in _groups(compared) for trace in _norm_traces(compared, *group)]
    if not traces and compared is not result:  # at their common age the groups tell too little
        traces = _norm_traces(result, "All fish together", result.included, theme.BLUE)
    return _or_message(
        theme.figure(traces, "Age (years)", marks.size_title(result)),
        f"No norm can be estimated. It needs {FEWEST_FISH} fish,<br>of which the larger ones are "
        "clearly likelier to spawn.<br>Try three traits, or pool the groups.",
    )


def _norm_traces(result: Traits, name: str, fish: np.ndarray, colour: str) -> list[dict[str, Any]]:
    norm = reproduction.reaction_norm(result, fish)
    if np.isnan(norm.midpoints).all():
        return []
    grown = reproduction.yearly_investment(result, fish)
    near = grown.ages <= norm.ages.max() + 1
    ages, mean = grown.ages[near], result.as_measured(grown.mean_weights[near])
    return [
        marks.band(norm.ages, norm.sizes[0], norm.sizes[2], f"{name}, 25–75%", colour),
        marks.joined(norm.ages, norm.midpoints, name, colour),
        theme.line(ages, mean, f"{name}, mean size", colour, dash="dot", width=1.5),
    ]


def cohort_norm_figure(result: Traits) -> theme.Figure:
    """Each cohort's midpoint at the commonest age of first spawning."""
    result = result.compared
    if not len(result.included):
        return theme.message_figure(marks.NO_FISH)
    ages, counts = np.unique(
        reproduction.first_spawning(result)[result.included], return_counts=True
    )
    age, traces = ages[counts.argmax()], []
    for name, fish, colour in _groups(result):
        cohorts = statistics.cohorts(result, fish, FEWEST_FISH)
        norms = (reproduction.reaction_norm(result, born) for born in cohorts.values())
        midpoints = [next(iter(norm.midpoints[norm.ages == age]), np.nan) for norm in norms]
        if not np.isnan(midpoints).all():
            traces.append(marks.joined(list(cohorts), midpoints, name, colour))
    title = f"{marks.size_title(result)} at age {age:g}"
    return _or_message(
        theme.figure(traces, "Year of birth", title, xaxis={"tickformat": "d"}),
        f"No cohort has a norm of its own. That needs<br>{FEWEST_FISH} fish of one group, and a "
        "clear effect of size.",
    )
