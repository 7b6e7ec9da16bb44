"""The traits as tables of numbers, for the page, the command and downloads."""

import numpy as np
import pandas as pd

from growthdash.analyses.life_history.traits import statistics
from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.analyses.life_history.traits.performance import Trial
from growthdash.analyses.life_history.traits.reproduction import first_spawning
from growthdash.analyses.life_history.traits.summary import FLAGS, TRAIT_NAMES, flag_key, unit
from growthdash.core.life_history.traits.fit import TRAITS, Flag


def individuals(result: Traits) -> pd.DataFrame:
    """A row for each fish. Weights are in g; `flags` are separated by spaces."""
    estimates, sizes = result.estimates, result.sizes
    words = {value: " ".join(map(flag_key, Flag(int(value)))) for value in set(estimates.flags)}
    return pd.DataFrame(
        {
            "id": sizes.names,
            "group": sizes.groups,
            "cohort": sizes.cohorts,
            "observations": result.fish.counts,
            **{name: estimates[name] for name in TRAITS},
            "sum_of_squares": estimates.sum_of_squares,
            "asymptotic_weight": estimates.asymptote,
            "weight_at_maturation": estimates.weight(
                np.arange(len(sizes.names)), estimates["t_mat"]
            ),
            "age_at_first_spawning": first_spawning(result),
            "flags": [words[value] for value in estimates.flags],
        }
    )


def flag_table(result: Traits) -> pd.DataFrame:
    """The flags that occur, with their numbers of fish and what to do."""
    rows = [
        (words, result.estimates.flagged(flag).sum(), why) for flag, (words, why) in FLAGS.items()
    ]
    return pd.DataFrame([row for row in rows if row[1]], columns=["Flag", "Fish", "What to do"])


def spread_table(result: Traits) -> pd.DataFrame:
    """Each trait's mean, coefficient of variation and quantiles."""
    rows = []
    for name in statistics.correlations(result) if len(result.included) else ():
        values = result.estimates[name][result.included]
        variation = pd.Series(values).std() / values.mean() if values.any() else np.nan
        quantiles = np.quantile(values, (0.05, 0.5, 0.95))
        rows.append((_label(result, name), values.mean(), variation, *quantiles))
    return pd.DataFrame(rows, columns=["Trait", "Mean", "CV", "5%", "Median", "95%"])


def group_table(result: Traits) -> pd.DataFrame:
    """Each group's means with their 95% margins, and the test of a difference, at a common age."""
    result = result.by_group
    groups, names = statistics.groups(result), statistics.estimated(result.estimates)
    rows = [
        (group, len(fish), *(statistics.mean(result.estimates[name][fish]) for name in names))
        for group, fish in groups.items()
    ]
    if len(groups) > 1:
        rows.append(("p (Kruskal–Wallis)", "", *statistics._difference_ps(result).values()))
    return pd.DataFrame(rows, columns=["Group", "Fish", *(_label(result, n) for n in names)])


def trend_table(result: Traits) -> pd.DataFrame:
    """Each group's change in each trait over ten cohorts, with its 95% margin, at a common age."""
    result = result.compared
    names, rows = statistics.estimated(result.estimates), []
    for group, fish in statistics.groups(result).items():
        if len(cohorts := statistics.cohorts(result, fish)) >= 3:
            trends = (statistics.trend_per_decade(cohorts, result.estimates[n]) for n in names)
            rows.append((group, len(cohorts), *trends))
    return pd.DataFrame(rows, columns=["Group", "Cohorts", *(_label(result, n) for n in names)])


def bias_table(trials: dict[int, Trial]) -> pd.DataFrame:
    """Errors relative to the true values, in percent."""
    rows = []
    for count, trial in trials.items():
        for name in TRAIT_NAMES if count == 4 else statistics.estimated(trial.estimates):
            errors = (100 * trial.errors(name)).round(3) + 0.0
            rows.append(
                (count, name, errors.mean().round(3), *np.quantile(errors, (0.5, 0.05, 0.95)))
            )
    columns = ["Traits fitted", "Trait", "Mean (%)", "Median (%)", "5%", "95%"]
    return pd.DataFrame(rows, columns=columns)


def as_text(table: pd.DataFrame) -> pd.DataFrame:
    """A table's cells rounded for reading."""
    return table.astype(object).map(_cell)


def _label(result: Traits, name: str) -> str:
    return f"{TRAIT_NAMES[name]} ({unit(name, result.request.exponent)})"


def _cell(value: object) -> str:
    if isinstance(value, statistics.Mean):
        return _cell(value.value) + ("" if np.isnan(value.margin) else f" ± {value.margin:.2g}")
    if isinstance(value, float):
        return "–" if np.isnan(value) else f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int | np.integer) else str(value)
