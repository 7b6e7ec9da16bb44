"""`growthdash stocks`: compare growth across species and areas."""

import argparse
import dataclasses
from pathlib import Path
from typing import Any

import numpy as np

from growthdash.analyses.stocks import tables
from growthdash.analyses.stocks.clusters import Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.parallel import analyse_in_parallel
from growthdash.analyses.stocks.request import EXAMPLE_CPUE, PAIR_KEYS, StocksRequest
from growthdash.analyses.stocks.summary import describe_stocks
from growthdash.analyses.stocks.trends import PREDICTORS, Trend
from growthdash.commands.dataset_options import add_dataset_options, dataset_from, with_answers
from growthdash.commands.report import Report
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.tables.choices import AmbiguityError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_dataset_options(parser, weights=False)
    add = parser.add_argument_group("comparing stocks").add_argument
    add("--cpue", metavar="FILE", help=f"catch per unit effort at length, or {EXAMPLE_CPUE}")
    for key, content in zip(PAIR_KEYS, ("species", "areas"), strict=True):
        add(flag(key), metavar="HEADER", help=f"the column of {content}")
    add(
        "--length-weight",
        action="append",
        metavar="SPECIES=A,B",
        help="mass in g = A · (length in cm)^B; repeat for more species",
    )
    add("--workbook", metavar="FILE", type=Path, help="also write every result to an xlsx file")


def run(arguments: argparse.Namespace) -> Report:
    own = {key: [value] for key in PAIR_KEYS if (value := getattr(arguments, key))}
    own["length_weight"] = arguments.length_weight or []
    request = StocksRequest.from_dataset(dataset_from(arguments), own)
    if arguments.workbook:
        _check_target(arguments.workbook, request)
    try:
        comparison, clusterings = analyse_in_parallel(request)
    except AmbiguityError as error:
        raise InputError(with_answers((), [error.question])[0]) from error
    if arguments.workbook:
        _write(arguments.workbook, tables.stocks_workbook(comparison, clusterings))

    shown = {f"Trends with {key}": tables.overall_table(comparison, key) for key in PREDICTORS}
    shown["Clusters"] = tables.cluster_table(clusterings, ["upgma"])
    parts = [describe_stocks(comparison, clusterings)]
    parts += [
        f"{title}\n{tables.readable(table).to_string(index=False)}"
        for title, table in shown.items()
        if len(table)
    ]
    skipped = tables.skipped_table(comparison).to_numpy()
    lines = [f"{name} in area {area} {status}: {reason}" for name, area, status, reason in skipped]
    parts += ["\n".join(lines), "\n".join(comparison.notes)]
    warnings = [
        *with_answers(comparison.warnings, comparison.survey.questions),
        *(text for clustering in clusterings for text in clustering.warnings),
    ]
    return Report("\n\n".join(filter(None, parts)), _values(comparison, clusterings), warnings)


def _check_target(path: Path, request: StocksRequest) -> None:
    sources = [Path(source) for source in (request.sample.dataset.source, request.cpue) if source]
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError(f"The workbook would replace “{path}”, which is being read.")


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {error.strerror or error}.") from error


def _values(comparison: Comparison, clusterings: tuple[Clustering, ...]) -> dict[str, Any]:
    survey = comparison.survey
    return {
        "quarter": survey.quarter,
        "unit": survey.unit,
        "left_out": survey.left_out,
        "fits": _fits(comparison),
        "skipped": [
            {"species": each.pair.species, "area": each.pair.area}
            | {"status": each.status, "reason": each.reason}
            for each in comparison.outcomes
            if each.fit is None
        ],
        "trends": list(map(_trend, comparison.trends)),
        "clusters": {each.kind: _clusters(each) for each in clusterings},
    }


def _fits(comparison: Comparison) -> list[dict[str, Any]]:
    series = {
        "asymptotic_length": comparison.raw,
        "masked": comparison.masked,
        "corrected": comparison.corrected,
        "normalised": comparison.normalised,
        "biomass": comparison.biomass,
    }

    def by_year(values: np.ndarray) -> dict[str, float]:
        known = ~np.isnan(values)
        return dict(zip(map(str, comparison.years[known]), values[known], strict=True))

    fits = []
    places = np.ndindex(comparison.raw.shape[:2])
    for (species, area), outcome in zip(places, comparison.outcomes, strict=True):
        if (fit := outcome.fit) and (cells := outcome.pair.cells):
            fits.append(
                {
                    "species": outcome.pair.species,
                    "area": outcome.pair.area,
                    "fish": cells.fish.sum(),
                    "years": cells.years[[0, -1]],
                    "ages": cells.ages[[0, -1]],
                    "r_B": fit.growth_rate.value,
                    "negative_log_likelihood": fit.negative_log_likelihood,
                    "flags": [found.code for found in fit.flags],
                    "level": comparison.conditions[species].level[area],
                    "scale": comparison.conditions[species].scale[area],
                }
                | {key: by_year(values[species, area]) for key, values in series.items()}
            )
    return fits


def _trend(trend: Trend) -> dict[str, Any]:
    values = dataclasses.asdict(trend)
    line = values.pop("line")
    return values | line


def _clusters(clustering: Clustering) -> dict[str, Any]:
    values = dataclasses.asdict(clustering)
    del values["kind"]
    return values
