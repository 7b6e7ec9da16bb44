"""`growthdash traits`: life-history traits from the growth trajectories of single fish."""

import dataclasses
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses._request import FILE, Request
from growthdash.analyses.life_history.traits import (
    _accuracy,
    reproduction,
    statistics,
    summary,
    tables,
)
from growthdash.analyses.life_history.traits.fit import Traits, fit_traits
from growthdash.analyses.life_history.traits.performance import PerformanceRequest, trials
from growthdash.analyses.life_history.traits.request import (
    EXAMPLE,
    TraitsRequest,
)
from growthdash.commands._command import Command, Findings
from growthdash.commands._output import write_output
from growthdash.commands._warnings import (
    with_answers,
)
from growthdash.core._options import Option, switch
from growthdash.core.life_history.traits.fit import TRAITS, Flag
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.figures.life_history.traits import performance, population
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.export import csv_text

_MOST_FISH_LISTED = 20


@dataclasses.dataclass(frozen=True, kw_only=True)
class _Either(Request):
    """A fit to a file or, with `performance`, to simulated fish. The two share the exponent."""

    fit: TraitsRequest = dataclasses.field(default_factory=TraitsRequest)
    performance: bool = switch(
        "Performance analysis",
        "In place of a file, simulates fish and refits them. The options that follow go with it.",
    )
    trial: PerformanceRequest = dataclasses.field(default_factory=PerformanceRequest)


def _check(request: _Either, given: Collection[str]) -> list[str]:
    if request.performance:
        if {FILE, "output"} & {*given} or request.fit.to_query().keys() - {"exponent"}:
            raise InputError("--performance simulates its own fish: give no FILE or its options.")
    elif changed := request.trial.changed():
        raise InputError(f"{flag(next(iter(changed)))} goes with --performance.")
    elif FILE not in given:
        raise InputError(f"Give a FILE of trajectories, the example {EXAMPLE}, or --performance.")
    return []


def _run(request: _Either, output: str | None = None) -> Findings:
    """Estimate each fish's life-history traits from its sizes at several ages.

    A fish grows in weight w (g, per year) as

        dw/dt = a w^x − b w − c w,

    where a is its intake and b its maintenance, and its investment c in reproduction starts at the
    age t_mat (years). One fish's growth hardly shows how b + c is split, so give `maintenance` if
    you can, or estimate the fish `together`. Source: Mollet et al. (2010).

    >>> found = gd.traits("simulated_trajectories", maintenance=0.47)
    >>> round(float(found.table("fish")["a"].mean()), 1)
    5.3
    """
    if request.performance:
        return _performance(request.trial)
    try:
        result = fit_traits(request.fit)
    except AmbiguityError as error:
        raise InputError(f"{error} The option is {flag(error.question.field)}.") from error
    individuals = tables.individuals(result)
    if output:
        write_output(Path(output), csv_text(individuals).encode("utf-8-sig"), replace=False)
    warnings = with_answers(result.sizes.warnings, result.sizes.questions)
    return Findings(
        _text(result, individuals),
        _values(result, individuals),
        [*warnings, *summary.fit_warnings(result)],
        summary=summary.describe(result),
        tables={
            "traits": lambda: tables.spread_table(result),
            "fish": individuals.copy,
            "groups": lambda: tables.group_table(result),
            "flags": lambda: tables.flag_table(result),
        },
        figures={
            "distributions": lambda: population.distribution_figure(result),
            "correlations": lambda: population.correlation_figure(result),
            "groups": lambda: population.group_figure(result),
        },
    )


def _text(result: Traits, individuals: pd.DataFrame) -> str:
    parts = [
        f"{result.name}: {' '.join(summary.describe_reading(result))}",
        summary.describe(result),
    ]
    shown = [("", tables.spread_table(result)), ("", tables.flag_table(result).iloc[:, :2])]
    if len(statistics.groups(result)) > 1:
        shown.insert(1, (summary._describe_comparison(result), tables.group_table(result)))
    parts += [
        "\n".join(filter(None, [lead, tables.as_text(table).to_string(index=False)]))
        for lead, table in shown
        if len(table)
    ]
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
        "groups": _groups(result),
        "comparison": {
            "common_age": result.common_age,
            "groups": _groups(result.by_group),
            "p_values": statistics._difference_ps(result.by_group),
        },
        "columns": result.sizes.columns,
        "unit": result.sizes.unit,
        "left_out": result.sizes.left_out,
    }


def _groups(result: Traits) -> dict[str, Any]:
    return {name: _group(result, fish) for name, fish in statistics.groups(result).items()}


def _group(result: Traits, fish: np.ndarray) -> dict[str, Any]:
    norm = reproduction.reaction_norm(result, fish)
    investment = reproduction.yearly_investment(result, fish)
    return {
        "fish": len(fish),
        "means": {name: result.estimates[name][fish].mean() for name in TRAITS},
        "investment": {"ages": investment.ages, "means": investment.means},
        "reaction_norm": {"ages": norm.ages, "midpoints": norm.midpoints},
    }


def _performance(request: PerformanceRequest) -> Findings:
    results, every = trials(request), _accuracy.every_trial(request)
    table, together = tables.bias_table(results), every["together"]
    values = {
        "bias_percent": _records(table),
        "overall_bias": {method: trial.overall_bias for method, trial in every.items()},
        "false_mode_share": results[4].false_mode_share,
        "together": {
            "bias_percent": _records(tables.bias_table({4: together})),
            "false_mode_share": together.false_mode_share,
        },
        "error_correlations": {
            method: _accuracy.error_correlations(trial).to_dict() for method, trial in every.items()
        },
        "first_spawning_percent": {
            method: _accuracy.spawning_ages(trial).rename(index=str, columns=str).to_dict("index")
            for method, trial in every.items()
        },
    }
    everyday = summary._performance_in_everyday_words(results)
    sentence = f"{everyday} {summary.describe_performance(request, results, together)}"
    titled = _accuracy.titled_tables(every) | {"Errors of the fish one by one": table}
    parts = [
        f"{key}\n{tables.as_text(each).to_string(index=False)}" for key, each in titled.items()
    ]
    return Findings(
        "\n\n".join([sentence, *parts]),
        values,
        summary=sentence,
        tables={
            "bias": table.copy,
            "methods": lambda: _accuracy.method_table(every),
            "error correlations": lambda: _accuracy.correlation_table(every),
            "first spawning": lambda: _accuracy.spawning_table(every),
        },
        figures={"recovery": lambda: performance.recovery_figure(results)},
    )


def _records(bias: pd.DataFrame) -> list[Any]:
    keys = ["traits_fitted", "trait", "mean", "median", "low", "high"]
    return bias.set_axis(keys, axis=1).to_dict("records")


_COMMAND = Command(
    _Either(),
    _run,
    extras=[
        Option(
            key="output",
            label="Output",
            meaning="Also writes a row for each fish to this new file.",
            metavar="CSV",
        )
    ],
    check=_check,
    needs_file=False,
)
