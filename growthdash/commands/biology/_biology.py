"""`growthdash biology`: maturity, weight, mortality, ages and readers from one file."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._results import Biology, LifeHistory
from growthdash.analyses.biology._specimens import load_any
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.biology._summary import describe_biology
from growthdash.analyses.biology._tables import (
    detail_tables,
    growth_estimates,
    life_history_table,
    readable,
)
from growthdash.commands._command import Command, Findings
from growthdash.commands._warnings import dataset_warnings
from growthdash.core.biology._estimate import Estimate
from growthdash.figures import theme
from growthdash.figures.biology._figures import figures


def _run(request: BiologyRequest) -> Findings:
    """Find all that a table of fish tells of their life history. No starting values are needed.

    Each part is given if the table has its columns, and is None otherwise:

        weight           W = a Lᵇ, fitted to the logarithms, and condition W / (a Lᵇ)
        maturity         P(x) = 1 / (1 + exp(−ln 19 (x − x50) / (x95 − x50))), at length and age
        total mortality  N(t) = N₀ exp(−Z t), by the catch curve

    with von Bertalanffy's curve, natural mortality M, the age-length key applied to unaged fish,
    and the agreement of two age readers. Z and M are per year.

    Source: Chapman and Robson (1960), Quinn and Deriso (1999), Then et al. (2015), and Hamel and
    Cope (2022).

    >>> found = gd.biology("simulated_biology", compare="Sex").to_dict()
    >>> {sex: round(own["maturity"]["L50"]) for sex, own in found["groups"].items()}
    {'F': 36, 'M': 30}
    """
    result, fish = study_biology(request), load_any(request.dataset)
    summary = describe_biology(result)
    tables = {"Life history": life_history_table(result)} | detail_tables(result)
    parts = [f"Biology: {request.dataset.name}\n{summary}"]
    for title, table in tables.items():
        # The reasons why a part has no result are among the warnings.
        known = table.dropna(subset="Estimate") if "Note" in table else table
        parts += [f"{title}\n{readable(known).to_string(index=False)}"] if len(known) else []
    if fish.left_out:
        reasons = (f"  {rows:,}: {reason}" for reason, rows in fish.left_out.items())
        parts.append("\n".join(["Rows left out", *reasons]))
    stages = [result.stages.description] if result.stages else []
    parts.append("\n".join([result.reading, *stages, *fish.notes]))
    values = {
        "unit": result.unit,
        "weight_unit": result.weight_unit,
        "age_unit": result.age_unit,
        "columns": result.columns,
        "left_out": fish.left_out,
        **_values(result, result.pooled),
    }
    if result.groups:
        values["groups"] = {name: _values(result, own) for name, own in result.groups.items()}
    return Findings(
        "\n\n".join(parts),
        values,
        [*dataset_warnings(fish), *result.warnings],
        summary=summary,
        tables={title.lower(): table.copy for title, table in tables.items()},
        figures=figures(result) or {"none": lambda: theme.message_figure("Nothing can be drawn.")},
    )


def _values(result: Biology, found: LifeHistory) -> dict[str, Any]:
    values: dict[str, Any] = {"fish": found.fish} | dict.fromkeys(
        ("growth", "weight_length", "catch_curve", "natural_mortality", "readers", "age_key")
    )
    values["maturity"] = _maturity(result, found)
    if fit := found.growth:
        values["growth"] = _estimates(growth_estimates(fit)) | {
            "fish": fit.fish,
            "unidentified": fit.unidentified,
            "raised": "growth" in result.raised,
        }
    if line := found.weight_length:
        condition = {"condition": found.condition} if found.condition else {}
        values["weight_length"] = _estimates(line.estimates | condition) | {
            "sigma": line.sigma,
            "correction": line.correction,
            "fish": line.fish,
            "condition_by_year": {year: vars(e) for year, e in found.yearly_condition.items()},
        }
    if curve := found.catch_curve:
        values["catch_curve"] = _estimates({"Z": curve.total_mortality} | curve.estimates) | {
            "method": curve.method,
            "ages": curve.span,
            "fish": curve.fish,
            "raised": "catch_curve" in result.raised,
        }
    if natural := found.natural_mortality:
        ends = {"low": natural.low, "high": natural.high, "maximum_age": natural.maximum_age}
        values["natural_mortality"] = natural.estimates | ends
    if readers := found.readers:
        names = ("agreement", "acv", "ape", "difference")
        values["readers"] = _estimates({name: getattr(readers, name) for name in names}) | {
            "fish": readers.fish,
            "tests": {name: dataclasses.asdict(test) for name, test in readers.tests.items()},
        }
    if key := found.age_key:
        values["age_key"] = {
            f"{age:g}": _estimates({"share": share, "mean_length": length}) | {"aged": aged}
            for age, aged, share, length in zip(
                key.ages, key.aged, key.share, key.mean_length, strict=True
            )
        }
    return values | {"reasons": found.reasons}


def _maturity(result: Biology, found: LifeHistory) -> dict[str, Any] | None:
    if not (stages := result.stages):
        return None
    ogives = {"L": found.length_ogive, "A": found.age_ogive}
    points = {
        f"{sign}{percent}": ogive.reaches(percent / 100) if ogive else Estimate(float("nan"))
        for sign, ogive in ogives.items()
        for percent in (50, 95)
    }
    return _estimates(points) | {
        "fish": {f"{sign}50": ogive and ogive.fish for sign, ogive in ogives.items()},
        "mature_stages": stages.mature,
        "immature_stages": stages.immature,
    }


def _estimates(named: Mapping[str, Estimate]) -> dict[str, Any]:
    return {name: each.value for name, each in named.items()} | {
        "standard_errors": {name: each.standard_error for name, each in named.items()},
        "intervals": {name: (each.low, each.high) for name, each in named.items()},
    }


_COMMAND = Command(BiologyRequest(), _run)
