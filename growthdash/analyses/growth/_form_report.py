"""The further curves and the fits to tag returns, in tables and JSON."""

import dataclasses
import functools
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses.growth import _form_accounts
from growthdash.analyses.growth._age_units import age_heading
from growthdash.analyses.growth._comparison import group_table
from growthdash.analyses.growth._estimate_report import (
    PARAMETER_COLUMNS,
    by_group,
    estimate_row,
    estimate_values,
    tabulated,
)
from growthdash.analyses.growth._fitted import FittedForm, FormGrowth
from growthdash.analyses.growth._form_summary import describe_form, groups_of
from growthdash.analyses.growth._forms import form_growth
from growthdash.analyses.growth._individuals import FittedFish, individual_growth
from growthdash.analyses.growth._kind import Kind
from growthdash.analyses.growth._rival_report import (
    average_table,
    average_values,
    ranking_table,
    ranking_values,
    rival_notes,
)
from growthdash.analyses.growth._tags import TagGrowth, tag_growth
from growthdash.analyses.growth._words import (
    ESTIMATE,
    LIKELIHOOD_KEYS,
    TEST,
    unit_label,
)
from growthdash.analyses.growth.request import _FORMS, _TAG_MODELS
from growthdash.core.growth.curves.models import CURVES


def _fits(result: FormGrowth) -> dict[str, FittedForm]:
    return {"(all fish)": result.pooled, **result.groups}


def _parameters(result: FormGrowth) -> pd.DataFrame:
    sampling, tables = result.sampling, {}
    for name, curve in _fits(result).items():
        fit = curve.fit
        rows = [estimate_row(e, result.unit, sampling.age_unit) for e in fit.estimates.values()]
        if np.isfinite(fit.sigma) and "sigma" not in fit.parameters:
            scale = unit_label(result.unit) if fit.error == "additive" else "log length"
            meaning = f"Standard deviation {'of the means ' * sampling.means_only}around the curve"
            rows.append(("σ", meaning, scale, fit.sigma, *[np.nan] * 3, ""))
        tables[name] = pd.DataFrame(rows, columns=PARAMETER_COLUMNS)
    return by_group(tables)


def _predictions(result: FormGrowth) -> pd.DataFrame:
    unit, tagged = unit_label(result.unit), isinstance(result, TagGrowth)
    names = [age_heading(result.sampling.age_unit), f"Predicted length ({unit})"]
    if tagged:
        names = [f"Length ({unit})", f"Growth in a year ({unit})"]
    tables = {}
    for name, curve in _fits(result).items():
        table = pd.DataFrame(np.array([curve.x, curve.mean, curve.low, curve.high]).T)
        table.columns = pd.Index([*names, *ESTIMATE[2:]])
        whole = not tagged and result.request.model != "seasonal"
        tables[name] = table[tabulated(curve.x)] if whole else table
    return by_group(tables)


def _comparisons(result: FormGrowth) -> dict[str, pd.DataFrame]:
    tests = [(t.hypothesis, t.statistic, t.degrees_of_freedom, t.p_value) for t in result.tests]
    rivals = {name: curve.rivals for name, curve in _fits(result).items()}
    tables = {
        "Groups": group_table(groups_of(result)),
        "Wald tests of the groups": pd.DataFrame(tests, columns=["Hypothesis", *TEST]),
        "Curves ranked by AICc": ranking_table(result.pooled.rivals),
        "Model-averaged length at age": average_table(
            rivals, result.unit, result.sampling.age_unit
        ),
    }
    return {title: table for title, table in tables.items() if not table.empty}


def _notes(result: FormGrowth) -> list[str]:
    notes = rival_notes(result.pooled.rivals)
    if result.tests and result.request.model == "biphasic":
        notes.insert(0, "For the tests, all groups have the T of the curve for all fish.")
    if clusters := result.pooled.fit.clusters:
        column = result.sampling.haul_column
        units = f"values of “{column}”" if column else "fish"
        notes.insert(0, f"Errors, intervals and tests rest on how the {clusters:,} {units} differ.")
    return notes


def _values(result: FormGrowth) -> dict[str, Any]:
    values = {"error": result.pooled.fit.error} | _one_fit(result.pooled)
    values["ranking"] = ranking_values(result.pooled.rivals)
    if isinstance(result, TagGrowth):
        values["reference_lengths"] = result.reference_lengths
    elif result.request.error == "cv":
        values["reference_ages"] = result.request.reference_ages or result.pooled.x[[0, -1]]
    if result.groups:
        values["groups"] = {name: _one_fit(curve) for name, curve in result.groups.items()}
        values["tests"] = [dataclasses.asdict(test) for test in result.tests]
    return values


def _one_fit(curve: FittedForm) -> dict[str, Any]:
    fit = curve.fit
    values = {key: getattr(fit, key) for key in (*LIKELIHOOD_KEYS, "aicc", "sigma", "fixed")}
    values |= estimate_values(fit.parameters) | estimate_values(fit.derived, "derived")
    values["unidentified"] = [key for key, each in fit.estimates.items() if each.weak]
    values |= {"hauls": fit.clusters, "p_value": curve.p_value}
    values["averaged"] = average_values(curve.rivals)
    if isinstance(curve, FittedFish):
        own = {"id": curve.ids, "row": curve.row, "L_inf": curve.asymptote, "K": curve.rate}
        values["individuals"] = own
    return values


_kind = functools.partial(
    Kind,
    describe=describe_form,
    parameters=_parameters,
    predictions=_predictions,
    comparisons=_comparisons,
    notes=_notes,
    values=_values,
    equations=_form_accounts.equations,
    method=_form_accounts.method,
)
KINDS = (
    _kind(
        takes=lambda request: request.model in _TAG_MODELS,
        fit=tag_growth,
        predicted="Growth in a year",
    ),
    _kind(takes=lambda request: request.model == "individual", fit=individual_growth),
    _kind(
        takes=lambda request: (
            request.model in _FORMS
            or (request.model in CURVES and (bool(request.fix) or request.error == "cv"))
        ),
        fit=form_growth,
    ),
)
