"""A fit's numbers, for the page, the terminal and downloads alike."""

import math

import pandas as pd

from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth._words import unit_label
from growthdash.analyses.growth.fit import Growth

_LIKELIHOODS = ("−log L", "AIC", "AICc", "ΔAIC", "ΔAICc", "Statistic")


def length_unit(result: Growth) -> str:
    """The unit of lengths, for a label."""
    return unit_label(result.unit)


def parameter_table(result: Growth) -> pd.DataFrame:
    """Every estimate, with its standard error and any interval."""
    return kind_of(result.request).parameters(result)


def prediction_table(result: Growth) -> pd.DataFrame:
    """Predicted length at each whole age, by group or by year."""
    return kind_of(result.request).predictions(result)


def comparison_tables(result: Growth) -> dict[str, pd.DataFrame]:
    """Rankings and tests, by title."""
    return kind_of(result.request).comparisons(result)


def table_notes(result: Growth) -> list[str]:
    """What a reader needs to know about the rankings and tests."""
    return kind_of(result.request).notes(result)


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """The table as text for reading, without its empty columns."""
    text = pd.DataFrame({name: [_cell(name, value) for value in table[name]] for name in table})
    return text.loc[:, (text != "").any()]


def _cell(column: str, value: str | float | None) -> str:
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return "none" if column == "Estimate" else ""
    if math.isinf(value):
        return "no limit"
    if column in _LIKELIHOODS:
        return f"{value:.2f}"
    if column in ("p", "Akaike weight", "Share of the average") or column.startswith("p if"):
        return "< 0.001" if value < 0.001 else f"{value:.3f}"
    return f"{value:.5g}" if column == "Estimate" else f"{value:.4g}"
