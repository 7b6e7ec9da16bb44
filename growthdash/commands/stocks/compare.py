"""`growthdash stocks`: compare growth across species and areas."""

import dataclasses
import functools
from pathlib import Path
from typing import Any

import numpy as np

from growthdash.analyses.stocks import tables
from growthdash.analyses.stocks._everyday import growth_trends
from growthdash.analyses.stocks.clusters import Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.parallel import analyse_in_parallel
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.summary import _OWN_TEST, _THESIS_TEST, describe_stocks
from growthdash.analyses.stocks.trends import PREDICTORS, Trend
from growthdash.commands._command import Command, Findings
from growthdash.commands._output import write_output
from growthdash.commands._warnings import (
    with_answers,
)
from growthdash.core._options import Option
from growthdash.errors import InputError
from growthdash.figures.stocks.clusters import dendrogram
from growthdash.figures.stocks.series import series_figure
from growthdash.figures.stocks.trends import trend_figure
from growthdash.tables.choices import AmbiguityError


def _run(request: StocksRequest, workbook: str | None = None) -> Findings:
    """Compare growth across the species and areas of a survey, with trends and clusters.

    The cohort model gives each species in each area a growth rate r_B (per year) and an asymptotic
    length L for each year. The two trade off, so areas are compared by the growth condition

        C = (L − (α + β / r_B)) / (γ + δ / r_B),

    which has no unit. Its trends are with time and, given a CPUE table, with the species' biomass.
    Source: Croll (2022), chapter 3.

    >>> found = gd.stocks("simulated_stocks", cpue="simulated_stocks_cpue")
    >>> sorted(found.to_dict()["clusters"])
    ['areas', 'species']
    """
    if workbook:
        _check_target(Path(workbook), request)
    try:
        comparison, clusterings = analyse_in_parallel(request)
    except AmbiguityError as error:
        raise InputError(with_answers((), [error.question])[0]) from error
    if workbook:
        write_output(Path(workbook), tables.stocks_workbook(comparison, clusterings), replace=True)

    halves = {key: tables._split(tables.overall_table(comparison, key)) for key in PREDICTORS}
    shown = {f"Trends with {key}": own for key, (own, _) in halves.items()}
    shown |= {f"Pooled trends with {key}": thesis for key, (_, thesis) in halves.items()}
    shown["Clusters"] = tables.cluster_table(clusterings, ["upgma"])
    parts = [f"{growth_trends(comparison)} {describe_stocks(comparison, clusterings)}"]
    parts += [
        f"{title}\n{tables.readable(table).to_string(index=False)}"
        for title, table in shown.items()
        if len(table)
    ]
    if comparison.trends:
        parts.insert(1, f"{_OWN_TEST} {_THESIS_TEST}")
    skipped = tables.skipped_table(comparison).to_numpy()
    lines = [f"{name} in area {area} {status}: {reason}" for name, area, status, reason in skipped]
    parts += ["\n".join(lines), "\n".join(comparison.notes)]
    warnings = [
        *with_answers(comparison.warnings, comparison.survey.questions),
        *(text for clustering in clusterings for text in clustering.warnings),
    ]
    figures = {"series": functools.partial(series_figure, comparison, "normalised", lambda _: "")}
    for key in PREDICTORS:
        figures[f"trends with {key}"] = functools.partial(trend_figure, comparison, key)
    for each in clusterings:
        figures[f"clusters of {each.kind}"] = functools.partial(dendrogram, each, "upgma")
    return Findings(
        "\n\n".join(filter(None, parts)),
        _values(comparison, clusterings),
        warnings,
        summary=parts[0],
        tables={title.lower(): table.copy for title, table in shown.items()}
        | {
            "fits": lambda: tables.fit_table(comparison),
            "series": lambda: tables.series_table(comparison),
            "skipped": lambda: tables.skipped_table(comparison),
        },
        figures=figures,
    )


def _check_target(path: Path, request: StocksRequest) -> None:
    sources = [Path(source) for source in (request.sample.dataset.source, request.cpue) if source]
    if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
        raise InputError(f"The workbook would replace “{path}”, which is being read.")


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
    """The summary's test comes first, and the figures of the thesis after it."""
    values: dict[str, Any] = {key: getattr(trend, key) for key in ("predictor", "species", "area")}
    values |= {"holds": trend.holds, "within_areas": None}
    if test := trend.within_areas:
        values["within_areas"] = {"p_value": test.p_value, "p_alone": test.p_alone}
        values["within_areas"] |= dict(
            zip(("slope", "low", "high"), (test.slope, *test.interval), strict=True)
        )
    return (
        values | vars(trend.line) | {"p_adjusted": trend.p_adjusted, "p_by_year": trend.p_by_year}
    )


def _clusters(clustering: Clustering) -> dict[str, Any]:
    values = dataclasses.asdict(clustering)
    del values["kind"]
    return values


_COMMAND = Command(
    StocksRequest(cpue=None),
    _run,
    extras=[
        Option(
            key="workbook",
            label="Workbook",
            meaning="Also writes every result to this xlsx file.",
            metavar="FILE",
        )
    ],
)
