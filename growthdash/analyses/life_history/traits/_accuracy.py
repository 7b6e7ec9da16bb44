"""The performance analysis as tables: the methods side by side, and Tables 1 and 4 of the paper."""

import numpy as np
import pandas as pd

from growthdash.analyses.life_history.traits.performance import (
    PerformanceRequest,
    Trial,
    _trial_together,
    trials,
)
from growthdash.analyses.life_history.traits.statistics import estimated
from growthdash.analyses.life_history.traits.summary import TRAIT_NAMES
from growthdash.core.life_history.traits.maturation import age_at_first_spawning

METHODS = {
    "four": "Four traits, one by one",
    "together": "Four traits, together",
    "three": "Three traits, b fixed",
}


def every_trial(request: PerformanceRequest) -> dict[str, Trial]:
    """A trial for each of `METHODS`."""
    single = trials(request)
    return {"four": single[4], "together": _trial_together(request), "three": single[3]}


def method_table(results: dict[str, Trial]) -> pd.DataFrame:
    """Each method's median error in each trait, mean absolute error and false mode, in percent."""
    rows = []
    for method, trial in results.items():
        free = [*estimated(trial.estimates), "b+c"]
        medians = [np.median(trial.errors(n)) if n in free else np.nan for n in TRAIT_NAMES]
        shares = np.array([*medians, trial.overall_bias, trial.false_mode_share])
        rows.append((METHODS[method], *((100 * shares).round(1) + 0.0)))
    biases = [f"Bias in {name.replace('+', ' + ')}" for name in TRAIT_NAMES]
    return pd.DataFrame(rows, columns=["Method", *biases, "Mean error", "False mode"])


def error_correlations(trial: Trial) -> pd.DataFrame:
    """Pearson's r between the relative errors of the traits (Table 1 of the paper)."""
    names = TRAIT_NAMES if trial.estimates.settings.traits == 4 else estimated(trial.estimates)
    return pd.DataFrame({name: trial.errors(name) for name in names}).corr()


def spawning_ages(trial: Trial) -> pd.DataFrame:
    """For each true age at first spawning, the percentage estimated at each age (Table 4)."""
    true, found = (
        age_at_first_spawning(each["t_mat"]).astype(int) for each in (trial.truth, trial.estimates)
    )
    return 100 * pd.crosstab(true, found, normalize="index")


def correlation_table(results: dict[str, Trial]) -> pd.DataFrame:
    """`error_correlations` of every method, one below the other."""
    parts = {key: error_correlations(trial).round(2) + 0.0 for key, trial in results.items()}
    return _stacked(parts, "Error in")


def spawning_table(results: dict[str, Trial]) -> pd.DataFrame:
    """`spawning_ages` of every method, one below the other."""
    parts = {key: spawning_ages(trial).round() for key, trial in results.items()}
    ages = sorted({age for part in parts.values() for age in part})
    parts = {key: part.reindex(columns=ages, fill_value=0.0) for key, part in parts.items()}
    return _stacked({key: part.add_prefix("At ") for key, part in parts.items()}, "True age")


def _stacked(parts: dict[str, pd.DataFrame], rows: str) -> pd.DataFrame:
    table = pd.concat({METHODS[key]: part for key, part in parts.items()}, names=["Method", rows])
    return table.rename_axis(columns=None).reset_index()


def titled_tables(results: dict[str, Trial]) -> dict[str, pd.DataFrame]:
    """The three tables under their titles."""
    return {
        "The methods compared (%); bias is the median error": method_table(results),
        "Correlations between the errors (Table 1 of the paper)": correlation_table(results),
        "Estimated age at first spawning (% of each true age; Table 4)": spawning_table(results),
    }
