"""Estimates and curves as rows of a table and as JSON, for all fish and by group."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses.growth._age_units import per
from growthdash.analyses.growth._words import ESTIMATE, MISSING, UNCERTAIN, unit_label
from growthdash.core.growth._forms.estimates import Estimate
from growthdash.core.growth._forms.form import BIRTH

PARAMETER_COLUMNS = ["Parameter", "Meaning", "Unit", *ESTIMATE, "Note"]


def estimate_row(estimate: Estimate, unit: str | None, age_unit: str) -> tuple[Any, ...]:
    """The cells under `PARAMETER_COLUMNS`."""
    term, length = estimate.term, unit_label(unit)
    units = {"length": length, "age": age_unit, "1/age": per(age_unit)}
    units["length/age"] = f"{length} {per(age_unit)}"
    note = "fixed" if estimate.fixed else UNCERTAIN * estimate.weak
    if term.symbol == BIRTH.symbol and estimate.value < 0 and not estimate.fixed:
        note = "below zero: the curve does not hold at birth"
    numbers = (estimate.value, estimate.error, estimate.low, estimate.high)
    words = (term.symbol, term.meaning, units.get(term.unit, term.unit))
    return (*words, *numbers, MISSING if np.isnan(estimate.value) else note)


def estimate_values(estimates: Mapping[str, Estimate], prefix: str = "") -> dict[str, Any]:
    """The JSON of some parameters, or with the `prefix` "derived" of what follows from them."""
    own = estimates.items()
    return {
        prefix or "parameters": {key: each.value for key, each in own},
        f"{prefix}_standard_errors".lstrip("_"): {key: each.error for key, each in own},
        f"{prefix}_intervals".lstrip("_"): {key: (each.low, each.high) for key, each in own},
    }


def by_group(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """One table below the other, with a column of their names if there are several."""
    table = pd.concat(tables, names=["Group", None]).reset_index("Group").reset_index(drop=True)
    return table if len(tables) > 1 else table.drop(columns="Group")


def tabulated(ages: np.ndarray) -> np.ndarray:
    """Which of the ages of a drawn curve go in a table: the whole ones, if there are several."""
    whole = ages % 1 == 0
    return whole if whole.sum() > 1 else np.ones_like(whole)
