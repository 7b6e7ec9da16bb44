"""The groups of a fit side by side, in a headline and in a table."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from growthdash.analyses.growth._age_units import age_text
from growthdash.analyses.growth._words import SIGNIFICANCE, length_text, listed, p_text
from growthdash.analyses.growth.scatter import Scatter
from growthdash.core.growth.curves.comparison import GroupTest

MOST_NAMED = 4
_WELL_SAMPLED = 0.9  # Few fish are older than this share of them.


class Group(NamedTuple):
    """The curve `mean` at `x` as it is drawn, and its parameters in the field's `terms`."""

    counted: str
    x: np.ndarray
    mean: np.ndarray
    scatter: Scatter
    terms: str


def group_name(name: str, column: str | None) -> str:
    """A code such as 2 or F means little without its column."""
    return f"{column} {name}" if len(name) < 3 or not name[0].isalpha() else name


def each_group(values: Mapping[str, tuple[float, str]], column: str | None) -> str:
    """Each group's text, or of many groups those with the least and the greatest value."""
    said = {
        name: text.replace("{}", group_name(name, column), 1) for name, (_, text) in values.items()
    }
    if len(said) <= MOST_NAMED:
        return listed(list(said.values()))
    order = sorted(values, key=lambda name: values[name][0])
    return f"from {said[order[0]]} to {said[order[-1]]}"


def at_one_age(
    groups: Mapping[str, Group], column: str | None, unit: str | None, age_unit: str
) -> str:
    """Each group's length at an age that all of them reach, or else at an age of its own."""
    shared, values = _shared_age(groups), {}
    for name, group in groups.items():
        age = _old_age(group) if shared is None else shared
        length = float(np.interp(age, group.x, group.mean))
        own = f" at age {age_text(age, age_unit)}" * (shared is None)
        values[name] = length, f"{length_text(length, unit)}{own} for {{}} ({group.counted})"
    opening = "The" if shared is None else f"At age {age_text(shared, age_unit)} the"
    return f"{opening} typical length is {each_group(values, column)}."


def in_one_year(
    groups: Mapping[str, Group], column: str | None, unit: str | None, length: float
) -> str:
    """What a tagged fish of this length grows in each group."""
    values = {}
    for name, group in groups.items():
        gain = float(f"{np.interp(length, group.x, group.mean):.2g}")
        amount = length_text(gain, unit) if gain > 0 else "nothing"
        beyond = ", by extrapolation" * (
            not group.scatter.age.min() <= length <= group.scatter.age.max()
        )
        values[name] = gain, f"{amount} for {{}} ({group.counted}{beyond})"
    gains = each_group(values, column)
    return f"In a year a fish that measures {length_text(length, unit)} grows {gains}."


def difference(tests: Sequence[GroupTest], column: str | None) -> tuple[str, str]:
    """Whether the groups differ, in everyday words and as the test."""
    if not tests or np.isnan(p := tests[0].p_value):
        return "", ""
    differs = "differs" if p < SIGNIFICANCE else "does not clearly differ"
    return f"Growth {differs} by {column}.", f"Test of one curve for all: {p_text(p)}."


def parameters_by_group(groups: Mapping[str, Group]) -> str:
    """For the line of terms, which has no room for many groups."""
    if len(groups) > MOST_NAMED:
        return f"The table of groups has all {len(groups)}."
    return " ".join(f"{name}: {group.terms}." for name, group in groups.items() if group.terms)


def group_table(groups: Mapping[str, Group]) -> pd.DataFrame:
    """Empty if the headline names every group."""
    rows = [(name, group.counted, group.terms) for name, group in groups.items()]
    return pd.DataFrame(rows * (len(rows) > MOST_NAMED), columns=["Group", "Sample", "Curve"])


def _shared_age(groups: Mapping[str, Group]) -> float | None:
    youngest = max(group.x[0] for group in groups.values())
    age = max(youngest, min(map(_old_age, groups.values())))
    return float(age) if age <= min(group.x[-1] for group in groups.values()) else None


def _old_age(group: Group) -> float:
    """A round age among the older fish of a group."""
    points = group.scatter
    age = np.quantile(points.age, _WELL_SAMPLED, weights=points.fish, method="inverted_cdf")
    rounded = np.floor(age) if age >= max(3, group.x[0] + 1) else float(f"{age:.2g}")
    return float(np.clip(rounded, group.x[0], group.x[-1]))
