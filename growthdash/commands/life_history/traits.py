"""`growthdash traits`: life-history traits from the growth trajectories of single fish."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses.dataset import NO_COLUMN
from growthdash.analyses.life_history.traits import reproduction, statistics, summary, tables
from growthdash.analyses.life_history.traits.fit import Traits, fit_traits
from growthdash.analyses.life_history.traits.performance import PerformanceRequest, trials
from growthdash.analyses.life_history.traits.request import (
    EXAMPLE,
    INCLUDED,
    QUERY_KEYS,
    TraitsRequest,
)
from growthdash.commands.dataset_options import with_answers
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.core.life_history.traits.fit import TRAITS, Flag
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings
from growthdash.core.life_history.traits.trajectories import LengthWeight
from growthdash.core.parameters import declared, flag
from growthdash.errors import InputError
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.export import csv_text
from growthdash.tables.trajectories.choices import ALLOWED

_MOST_FISH_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add: Any = parser.add_argument
    add("data", nargs="?", metavar="FILE", help=f"repeated sizes of fish, or {EXAMPLE}")
    add(
        "--maintenance",
        metavar="B",
        help="fit three traits with this b (per year), or with “estimate” the population's",
    )
    add("--investment", metavar="'AGE=GRAMS …'", help="mean yearly investment, to estimate b from")
    add("--exponent", choices=tuple(EXPONENTS), default="3/4", help="of energy acquisition")
    add("--include", choices=tuple(INCLUDED), help="the fish in the summaries (default: fitted)")
    add("--output", metavar="CSV", help="also write a row for each fish to this new file")
    add_parameter_options(parser, TraitsRequest)
    add_parameter_options(parser, LengthWeight)

    add = parser.add_argument_group("bounds", "By default these follow the data.").add_argument
    for key, declaration in declared(Settings).items():
        add(flag(key), metavar="X", help=f"{declaration.name.lower()} ({declaration.unit})")

    add = parser.add_argument_group(
        "reading the file", f"Columns are guessed. The header “{NO_COLUMN}” says there is none."
    ).add_argument
    add("--where", action="append", metavar="COLUMN=VALUE", help="keep only these rows; repeatable")
    add("--id-column", action="append", metavar="HEADER", help="repeat for an id of several")
    add("--size-column", action="append", metavar="HEADER", help="repeat for a wide table")
    for role in ("age", "group", "cohort", "investment"):
        add(flag(f"{role}_column"), metavar="HEADER")
    for key, allowed in ALLOWED.items():
        add(flag(key), choices=allowed)
    add("--sheet", help="a workbook's sheet, or a file in a zip")
    add("--encoding", help="such as utf-8 or cp1252")

    group = parser.add_argument_group("performance analysis, in place of FILE")
    group.add_argument("--performance", action="store_true", help="simulate fish and refit them")
    add_parameter_options(group, PerformanceRequest)


def run(arguments: argparse.Namespace) -> Report:
    trial = PerformanceRequest(
        exponent=arguments.exponent, **parameter_values(arguments, PerformanceRequest)
    )
    request = _request(arguments)
    if arguments.performance:
        if arguments.data or arguments.output or request.to_query().keys() - {"exponent"}:
            raise InputError("--performance simulates its own fish: give no FILE or its options.")
        return _performance(trial)
    if trial.changed():
        raise InputError(f"{flag(next(iter(trial.changed())))} goes with --performance.")
    if not arguments.data:
        raise InputError(f"Give a FILE of trajectories, the example {EXAMPLE}, or --performance.")
    try:
        result = fit_traits(request)
    except AmbiguityError as error:
        raise InputError(f"{error} The option is {flag(error.question.field)}.") from error
    individuals = tables.individuals(result)
    if arguments.output:
        _write(individuals, Path(arguments.output))
    warnings = with_answers(result.sizes.warnings, result.sizes.questions)
    return Report(
        _text(result, individuals),
        _values(result, individuals),
        [*warnings, *summary.fit_warnings(result)],
    )


def _request(arguments: argparse.Namespace) -> TraitsRequest:
    given = {key: value for key in QUERY_KEYS if (value := getattr(arguments, key)) is not None}
    if "data" in given and (given["data"] != EXAMPLE or Path(EXAMPLE).exists()):
        given["data"] = Path(given["data"]).expanduser().absolute()
    query = {k: value if isinstance(value, list) else [str(value)] for k, value in given.items()}
    return TraitsRequest.from_query(query, paths=True)


def _write(table: pd.DataFrame, path: Path) -> None:
    try:
        with path.open("x", encoding="utf-8-sig", newline="") as file:
            file.write(csv_text(table))
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {error.strerror}.") from error


def _text(result: Traits, individuals: pd.DataFrame) -> str:
    parts = [
        f"{result.name}: {' '.join(summary.describe_reading(result))}",
        summary.describe(result),
    ]
    shown = [tables.spread_table(result), tables.flag_table(result).iloc[:, :2]]
    if len(statistics.groups(result)) > 1:
        shown.insert(1, tables.group_table(result))
    parts += [tables.as_text(table).to_string(index=False) for table in shown if len(table)]
    if len(individuals) > _MOST_FISH_LISTED:
        return "\n\n".join([*parts, "For each fish's traits, add --json or --output FILE.csv."])
    listed = individuals[["id", *TRAITS, "sum_of_squares", "flags"]]
    return "\n\n".join([*parts, listed.to_string(index=False, na_rep="–", float_format="%.6g")])


def _values(result: Traits, individuals: pd.DataFrame) -> dict[str, Any]:
    estimates, population = result.estimates, result.population
    return {
        "individuals": [
            fish | {"flags": fish["flags"].split(), "group": fish["group"] or None}
            for fish in individuals.to_dict("records")
        ],
        "fish": len(individuals),
        "fitted": estimates.fitted.sum(),
        "flags": {summary.flag_key(mark): estimates.flagged(mark).sum() for mark in Flag},
        "settings": vars(estimates.settings),
        "population": population and dict(zip(TRAITS, population.traits, strict=True)),
        "correlations": statistics.correlations(result).to_dict(),
        "groups": {name: _group(result, fish) for name, fish in statistics.groups(result).items()},
        "columns": result.sizes.columns,
        "unit": result.sizes.unit,
        "left_out": result.sizes.left_out,
    }


def _group(result: Traits, fish: np.ndarray) -> dict[str, Any]:
    norm = reproduction.reaction_norm(result, fish)
    investment = reproduction.yearly_investment(result, fish)
    return {
        "fish": len(fish),
        "means": {name: result.estimates[name][fish].mean() for name in TRAITS},
        "investment": {"ages": investment.ages, "means": investment.means},
        "reaction_norm": {"ages": norm.ages, "midpoints": norm.midpoints},
    }


def _performance(request: PerformanceRequest) -> Report:
    results = trials(request)
    table = tables.bias_table(results)
    text = tables.as_text(table).to_string(index=False)
    keys = ["traits_fitted", "trait", "mean", "median", "low", "high"]
    values = {
        "bias_percent": table.set_axis(keys, axis=1).to_dict("records"),
        "overall_bias": {"four": results[4].overall_bias, "three": results[3].overall_bias},
        "false_mode_share": results[4].false_mode_share,
    }
    return Report(f"{summary.describe_performance(request, results)}\n\n{text}", values)
