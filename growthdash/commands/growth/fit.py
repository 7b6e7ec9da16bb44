"""`growthdash fit`: fit a growth model to a file of ages and lengths."""

import dataclasses
import functools
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from growthdash.analyses.dataset import load
from growthdash.analyses.growth import tables
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve
from growthdash.analyses.growth.fit import Growth, fit_growth
from growthdash.analyses.growth.request import (
    AUTOMATIC,
    MODELS,
    GrowthRequest,
)
from growthdash.analyses.growth.summary import describe_growth
from growthdash.commands._command import Command, Findings
from growthdash.commands._warnings import (
    dataset_warnings,
)
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.figures.growth import cohorts, curves

_LIKELIHOOD = ("fish", "negative_log_likelihood", "parameter_count", "aic", "converged")


def _run(request: GrowthRequest) -> Findings:
    """Fit a growth model to the ages and lengths in a table. No starting values are needed.

    The default is the curve of von Bertalanffy (1938), fitted by maximum likelihood:

        L(t) = L∞ (1 − exp(−K (t − t₀)))

    L∞ is in the unit of the lengths, t₀ in that of the ages, and K per unit of age. In the cohort
    models of Croll (2022, eq. 2.7), a cohort's mean length E grows from year T to the next as

        E' = E exp(−r_B) + L_T (1 − exp(−r_B)),

    with an asymptote L_T that is constant or differs between years.

    >>> fit = gd.fit("simulated_sample", model="gompertz", compare="Sex")
    >>> sorted(fit.to_dict()["groups"])
    ['F', 'M']
    """
    result = fit_growth(request)
    fish = load(request.dataset)
    values = {"model": result.request.model, "unit": result.unit, "left_out": fish.left_out}
    shown = {"Parameters": tables.parameter_table(result)} | tables.comparison_tables(result)
    values |= _cohort_values(result) if isinstance(result, CohortGrowth) else _curve_values(result)
    summary = describe_growth(result)
    parts = [f"{MODELS[result.request.model]}: {request.dataset.name}\n{summary}"]
    parts += [
        f"{title}\n{tables.rounded(table).to_string(index=False)}" for title, table in shown.items()
    ]
    if fish.left_out:
        reasons = (f"  {rows:,}: {reason}" for reason, rows in fish.left_out.items())
        parts.append("\n".join(["Rows left out", *reasons]))
    if notes := [*tables.table_notes(result), *fish.notes]:
        parts.append("\n".join(notes))
    return Findings(
        "\n\n".join(parts),
        values,
        [*dataset_warnings(fish), *result.warnings],
        summary=summary,
        tables={title.lower(): table.copy for title, table in shown.items()}
        | {"length at age": lambda: tables.prediction_table(result)},
        figures={name: functools.partial(draw, result) for name, draw in _figures(result).items()},
    )


def _check(request: GrowthRequest, _given: Collection[str]) -> list[str]:
    if request.model != AUTOMATIC:
        taken = request.for_model(request.model).changed_options()
        for key in request.changed_options():
            if key not in taken:
                raise InputError(f"{flag(key)} does not apply to the model {request.model}.")
    return []


def _figures(result: Growth) -> dict[str, Callable]:
    if isinstance(result, CurveGrowth):
        return {"length at age": curves.curve_figure, "residuals": curves.residual_figure}
    return {
        "asymptote": cohorts.asymptote_figure,
        "length at age": cohorts.length_figure,
        "cohorts": cohorts.cohort_figure,
        "residuals": cohorts.residual_figure,
    } | ({"jackknife": cohorts.jackknife_figure} if result.jackknife else {})


def _curve_values(result: CurveGrowth) -> dict[str, Any]:
    values = {"error": result.request.error} | _one_curve(result.pooled)
    values["ranking"] = [
        {key: getattr(row.fit, key) for key in ("model", "error", "aicc")}
        | {"delta_aicc": row.delta_aicc, "akaike_weight": row.akaike_weight}
        for row in result.ranking.rows
    ]
    if result.groups:
        values["groups"] = {name: _one_curve(curve) for name, curve in result.groups.items()}
        values["tests"] = [dataclasses.asdict(test) for test in result.tests]
    return values


def _one_curve(curve: FittedCurve) -> dict[str, Any]:
    keys = (*_LIKELIHOOD, "aicc", "parameters", "standard_errors", "sigma", "unidentified")
    values = {key: getattr(curve.fit, key) for key in keys}
    return values | ({"intervals": curve.intervals.parameters} if curve.intervals else {})


def _cohort_values(result: CohortGrowth) -> dict[str, Any]:
    fit, test = result.fit, result.comparison
    rate, asymptotes = fit.growth_rate, fit.asymptotes

    def labelled(array: np.ndarray) -> Any:
        """Keyed by group if there are groups, and then by year if the asymptote is yearly."""
        years = list(map(str, asymptotes.years))
        rows = [dict(zip(years, row, strict=True)) if fit.yearly else row[0] for row in array]
        return rows[0] if len(rows) == 1 else dict(zip(asymptotes.groups, rows, strict=True))

    def estimates(growth_rate: Any, asymptote: np.ndarray) -> dict[str, Any]:
        return {"r_B": growth_rate, "asymptotic_length": labelled(asymptote)}

    values = {key: getattr(fit, key) for key in _LIKELIHOOD} | {
        "parameters": estimates(rate.value, asymptotes.mean),
        "standard_errors": estimates(rate.standard_error, asymptotes.standard_error),
        "intervals": estimates((rate.low, rate.high), np.dstack([asymptotes.low, asymptotes.high])),
        "spread": labelled(asymptotes.spread),
        "flags": [found.code for found in fit.flags],
        "yearly_against_constant": {
            "delta_aic": test.yearly.aic - test.constant.aic,
            **{key: getattr(test, key) for key in ("statistic", "degrees_of_freedom", "p_value")},
        },
    }
    if limitation := result.limitation:
        values["environmental_limitation"] = labelled(limitation.mean)
    if refits := result.jackknife:
        values["jackknife"] = {
            str(year): estimates(refits.growth_rate[row], refits.asymptote[row])
            for row, year in enumerate(refits.omitted_years)
        }
    return values


_COMMAND = Command(GrowthRequest(model="von-bertalanffy"), _run, check=_check)
