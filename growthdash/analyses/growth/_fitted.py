"""The result of a model with named parameters, for all fish and for each group."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

import numpy as np

from growthdash.analyses.growth._sampling import Sampling, clusters, counted_in
from growthdash.analyses.growth.curves import ResidualMap, _group_rows, _grouped, _held
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import MOST_POINTS, Scatter
from growthdash.core._progress import counted
from growthdash.core.growth._forms.estimates import FormFit, Solved
from growthdash.core.growth._forms.groups import compare_fits
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.rivals import Rivals
from growthdash.core.growth.curves.comparison import GroupTest
from growthdash.errors import InputError
from growthdash.tables.fish import Fish

Rows = slice | np.ndarray


@dataclass(frozen=True, kw_only=True)
class FittedForm:
    """One fit with its fish. `x` is the age, or for tag returns the length at release.

    `low` and `high` are the 95% interval of `mean`, and `fish_low` and `fish_high` two standard
    deviations between fish. `residuals` are in standard deviations. `p_value` tests what the
    model adds, such as seasons, and is NaN if there is no such test. `counted` is the sample of
    a group in words.
    """

    fit: FormFit
    x: np.ndarray
    mean: np.ndarray
    low: np.ndarray
    high: np.ndarray
    fish_low: np.ndarray
    fish_high: np.ndarray
    scatter: Scatter
    residuals: Scatter
    rivals: Rivals
    p_value: float
    counted: str = ""


_Fitted = TypeVar("_Fitted", bound=FittedForm)


@dataclass(frozen=True, kw_only=True)
class FormGrowth(Generic[_Fitted]):
    """`groups` and `tests` are empty unless the request compares groups."""

    request: GrowthRequest
    unit: str | None
    sampling: Sampling
    pooled: _Fitted
    groups: dict[str, _Fitted]
    tests: tuple[GroupTest, ...]
    warnings: tuple[str, ...]
    residual_map: ResidualMap | None = None


def design_of(fish: Fish, rows: Rows) -> Design:
    """How these records were sampled."""
    return Design(fish.count, fish.weight, clusters(fish))[rows]


def bands(solved: Solved, where: np.ndarray) -> dict[str, Any]:
    """The curve and its two bands, by their names in `FittedForm`."""
    mean, margin, spread = solved.predict(where), solved.margin(where), 2 * solved.scatter(where)
    if solved.fit.error == "multiplicative":
        below, above = mean * np.exp(-spread), mean * np.exp(spread)
    else:
        below, above = mean - spread, mean + spread
    ends = {"low": mean - margin, "high": mean + margin}
    return {"mean": mean, **ends, "fish_low": below, "fish_high": above}


def by_groups(
    request: GrowthRequest,
    fit: Callable[[Fish, Rows, int], tuple[Solved, _Fitted]],
    pooled: Solved,
    where: np.ndarray,
    tested: Callable[[Fish, Rows], Solved] | None = None,
) -> tuple[dict[str, _Fitted], tuple[GroupTest, ...], list[str]]:
    """Each group's fit, the tests between them at the conditions `where`, and any cautions.

    `fit` takes the fish, the rows of a group, and the most points that its figure may have.
    The tests are of those fits, unless `tested` makes others for them.
    """
    if not request.compare:
        return {}, (), []
    fish, labels = _grouped(request, request.compare)
    try:
        rows = _group_rows(request, fish, labels)
    except InputError as reason:
        return {}, (), [f"The groups were not compared. {reason}"]
    solved, groups, notes = [], {}, []
    for name in counted(list(rows), "Fitting the groups"):
        chosen = rows[name] & _held(fish)
        try:
            own, fitted = fit(fish, chosen, MOST_POINTS // len(rows))
            solved.append(tested(fish, chosen) if tested else own)
        except InputError as reason:
            notes.append(f"Group {name} is left out. {reason}")
        else:
            groups[name] = replace(fitted, counted=counted_in(fish, chosen))
            notes += [f"Group {name}: {note}" for note in own.fit.notes]
    if len(groups) < 2:
        reason_text = "The groups were not compared. That needs two groups that can be fitted."
        return {}, (), [reason_text, *(note for note in notes if " is left out." in note)]
    common = tested(fish, _held(fish)) if tested else pooled
    return groups, tuple(compare_fits(solved, common, where)), notes
