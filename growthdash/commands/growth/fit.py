"""`growthdash fit`: fit a growth model to a file of ages and lengths."""

import argparse
import dataclasses
from typing import Any

import numpy as np

from growthdash.analyses.dataset import load
from growthdash.analyses.growth import tables
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import (
    MODELS,
    OPTIONS,
    SWITCHES,
    GrowthRequest,
    parse_option,
)
from growthdash.analyses.growth.summary import describe_growth
from growthdash.commands.dataset_options import add_dataset_options, dataset_from, dataset_warnings
from growthdash.commands.report import Report
from growthdash.core.growth.curves.models import ERRORS
from growthdash.core.parameters import flag
from growthdash.errors import InputError

_LIKELIHOOD = ("fish", "negative_log_likelihood", "parameter_count", "aic", "converged")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_dataset_options(parser)
    parser.add_argument(
        "--model", choices=MODELS, default="von-bertalanffy", help="default: %(default)s"
    )
    curve = parser.add_argument_group("classic curves").add_argument
    curve("--error", choices=ERRORS, help="default: additive")
    curve("--compare", metavar="COLUMN", help="fit each group in a column and test the difference")
    curve("--bootstrap", action="store_true", help="add 95%% bootstrap intervals")
    cohort = parser.add_argument_group("cohort models").add_argument
    cohort("--no-shrink", action="store_true", help="a cohort above the asymptote keeps its mean")
    cohort("--age-breaks", metavar="4,7", help="ages at which a new group starts")
    cohort("--length-breaks", metavar="200,300", help="mean lengths at which a new group starts")
    cohort("--maximum-length", metavar="X", help="also give asymptotes as fractions of this length")
    cohort("--jackknife", action="store_true", help="refit without each year in turn")


def run(arguments: argparse.Namespace) -> Report:
    request = _request(arguments)
    result = fit_growth(request)
    fish = load(request.dataset)
    values = {"model": request.model, "unit": result.unit, "left_out": fish.left_out}
    shown = {"Parameters": tables.parameter_table(result)} | tables.comparison_tables(result)
    values |= _cohort_values(result) if isinstance(result, CohortGrowth) else _curve_values(result)
    parts = [f"{MODELS[request.model]}: {request.dataset.name}\n{describe_growth(result)}"]
    parts += [
        f"{title}\n{tables.rounded(table).to_string(index=False)}" for title, table in shown.items()
    ]
    if fish.left_out:
        reasons = (f"  {rows:,}: {reason}" for reason, rows in fish.left_out.items())
        parts.append("\n".join(["Rows left out", *reasons]))
    if notes := [*tables.table_notes(result), *fish.notes]:
        parts.append("\n".join(notes))
    return Report("\n\n".join(parts), values, [*dataset_warnings(fish), *result.warnings])


def _request(arguments: argparse.Namespace) -> GrowthRequest:
    given = {key: value for key in OPTIONS if (value := getattr(arguments, key))}
    options = {
        key: word if key in SWITCHES else parse_option(key, word) for key, word in given.items()
    }
    request = GrowthRequest(dataset=dataset_from(arguments), **options)
    taken = request.for_model(request.model).changed_options()
    for key in request.changed_options():
        if key not in taken:
            raise InputError(f"{flag(key)} does not apply to the model {request.model}.")
    return request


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
