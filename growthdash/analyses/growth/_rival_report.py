"""The AICc table and the model-averaged curve, in words, tables and JSON."""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses.growth._age_units import age_heading
from growthdash.analyses.growth._estimate_report import by_group, tabulated
from growthdash.analyses.growth._words import unit_label
from growthdash.analyses.growth.request import _TITLES
from growthdash.core.growth._forms.rivals import Average, Rival, Rivals

_CLEARLY_BETTER_AICC = 2
_NAMES = _TITLES | {
    "individual": "Each fish its own L∞",
    "individual-K": "Each fish its own L∞ and K",
    "fabens": "Fabens",
    "francis": "Francis",
    "francis-season": "Francis with seasons",
    "francis-bias": "Francis with a measuring bias",
    "francis-season-bias": "Francis with seasons and a measuring bias",
}
_ERRORS = {"cv": "changing CV", "francis": "grows with the increment"}


def curve_name(model: str, fixed: Mapping[str, float] | None = None) -> str:
    """A curve as the AICc table calls it."""
    if model == "individual" and fixed and fixed.get("sd_L_inf") == 0:
        return "One curve for all fish"
    return ", ".join([_NAMES[model], *(f"{key} = {x:g}" for key, x in (fixed or {}).items())])


def rival_name(rival: Rival) -> str:
    """A curve and its scatter, within a sentence."""
    name = curve_name(rival.model, rival.fixed)
    if rival.model.startswith(("seasonal", "biphasic", "individual")):
        name = name[0].lower() + name[1:]
    if not rival.model.startswith(("individual", "fabens", "francis")):
        name += f" with {rival.error} error"
    return name


def clearly_better(curves: Sequence[Any], inflation: float) -> Rival | None:
    """The best rival of the drawn `curves`, if it is clearly better than their own fit.

    A rival's AICc is summed over the groups, and its `delta_aicc` is its lead. Likelihoods are
    discounted for the `inflation` of variances by weights and hauls (quasi-AIC).
    """
    if not (rows := _in_every_group(curves)):
        return None
    best = min(rows, key=lambda row: round(row.aicc, 4))
    gap = sum(curve.fit.aicc for curve in curves) - best.aicc
    gain = sum(c.fit.negative_log_likelihood for c in curves) - best.negative_log_likelihood
    if gap - 2 * gain * (1 - 1 / max(inflation, 1)) <= _CLEARLY_BETTER_AICC:
        return None
    return dataclasses.replace(best, delta_aicc=gap)


def verdict(curves: Sequence[Any], best: Rival | None) -> str:
    """What `clearly_better` found; empty if AICc cannot say."""
    if best:
        return f"A better fit is {rival_name(best)} (AICc {best.delta_aicc:,.1f} lower)."
    return "No other curve fits clearly better." * (
        len(curves) == 1 and bool(_in_every_group(curves))
    )


def _in_every_group(curves: Sequence[Any]) -> list[Rival]:
    """The fits that all groups have, summed. Empty if there is nothing to compare."""
    if not all(math.isfinite(curve.fit.aicc) for curve in curves):
        return []
    tables = [
        {(row.model, row.error, *sorted(row.fixed.items())): row for row in curve.rivals.rows}
        for curve in curves
    ]
    rows = [
        dataclasses.replace(
            row,
            aicc=sum(table[key].aicc for table in tables),
            negative_log_likelihood=sum(table[key].negative_log_likelihood for table in tables),
        )
        for key, row in tables[0].items()
        if all(key in table for table in tables)
    ]
    return rows * (len(rows) > 1)


def ranking_table(rivals: Rivals) -> pd.DataFrame:
    """Empty if there is nothing to rank."""
    shares = rivals.average is not None
    return pd.DataFrame(
        {
            "Curve": curve_name(row.model, row.fixed),
            "Error": _ERRORS.get(row.error, row.error),
            "Parameters": row.parameter_count,
            "−log L": row.negative_log_likelihood,
            "AICc": row.aicc,
            "ΔAICc": row.delta_aicc,
            "Akaike weight": row.akaike_weight,
        }
        | ({"Share of the average": row.share} if shares else {})
        for row in rivals.rows
    )


def average_table(rivals: Mapping[str, Rivals], unit: str | None, age_unit: str) -> pd.DataFrame:
    """The averaged length at each whole age, by group. Empty if no curves were averaged."""
    names = (age_heading(age_unit), f"Averaged length ({unit_label(unit)})", "95% low", "95% high")
    tables = {
        group: pd.DataFrame(dict(zip(names, _columns(own.average), strict=True)))
        for group, own in rivals.items()
        if own.average
    }
    return by_group(tables) if tables else pd.DataFrame()


def rival_notes(rivals: Rivals) -> list[str]:
    """The footnotes of both tables."""
    text = (
        "The average is of the curves with the chosen scatter and fixed values, each weighted by "
        "its AICc and counted once. Its interval includes the doubt about which curve is right."
    )
    return [*rivals.notes, *[text] * (rivals.average is not None)]


def ranking_values(rivals: Rivals) -> list[dict[str, Any]]:
    """The AICc table as JSON."""

    def entry(row: Rival) -> dict[str, Any]:
        keys = ("model", "error", "aicc", "delta_aicc", "akaike_weight")
        return {key: getattr(row, key) for key in keys} | (
            {"fixed": row.fixed} if row.fixed else {}
        )

    return list(map(entry, rivals.rows))


def average_values(rivals: Rivals) -> dict[str, Any] | None:
    """The averaged curve as JSON."""
    if not (average := rivals.average):
        return None
    columns = zip(("ages", "mean", "low", "high"), _columns(average), strict=True)
    return {"shares": average.shares, **dict(columns)}


def _columns(average: Average) -> np.ndarray:
    columns = np.array([average.ages, average.mean, average.low, average.high])
    return columns[:, tabulated(average.ages)]
