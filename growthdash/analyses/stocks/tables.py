"""The comparison as tables, and all of them as one workbook."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from growthdash import __version__
from growthdash.analyses.stocks import summary
from growthdash.analyses.stocks.clusters import Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.trends import LEVEL, PREDICTORS, Trend
from growthdash.core.stocks.clustering import LINKAGES
from growthdash.tables.export import workbook_bytes

_THESIS_COLUMNS = [
    f"Thesis: {name}" for name in ("slope", "95% low", "95% high", "p", "p adjusted", "p by year")
]


def stocks_workbook(comparison: Comparison, clusterings: Sequence[Clustering]) -> bytes:
    """Every result, with how it was made."""
    sheets = {
        "About": _about(comparison, clusterings),
        "Fits": fit_table(comparison),
        "Skipped": skipped_table(comparison),
        "Series": series_table(comparison),
    }
    for predictor in PREDICTORS:
        sheets[f"Overall with {predictor}"] = overall_table(comparison, predictor)
        sheets[f"Trends with {predictor}"] = trend_table(comparison, predictor)
    sheets["Clusters"] = cluster_table(clusterings, LINKAGES)
    sheets |= {f"Dissimilarity of {each.kind}": _dissimilarities(each) for each in clusterings}
    sheets["Length-weight"] = constants_table(comparison.request)
    return workbook_bytes(sheets)


def fit_table(comparison: Comparison) -> pd.DataFrame:
    """A row for each fitted pair. The correction subtracts the level and divides by the scale."""
    unit = _unit(comparison)
    levels = np.ravel([condition.level for condition in comparison.conditions])
    scales = np.ravel([condition.scale for condition in comparison.conditions])
    used = np.isfinite(comparison.raw).sum(axis=2).ravel()
    rows = []
    for outcome, years, level, scale in zip(comparison.outcomes, used, levels, scales, strict=True):
        if (fit := outcome.fit) and (cells := outcome.pair.cells):
            place = short_name(outcome.pair.species), outcome.pair.area, round(cells.fish.sum())
            spans = (f"{axis[0]}–{axis[-1]}" for axis in (cells.years, cells.ages))
            rate = fit.growth_rate.value, fit.growth_rate.low, fit.growth_rate.high
            cautions = " ".join(flag.message for flag in fit.flags)
            rows.append((*place, *spans, years, *rate, level, scale, cautions))
    columns = ["Species", "Area", "Fish", "Years", "Ages", "Years used", "r_B (per year)"]
    columns += ["95% low", "95% high", f"Level{unit}", f"Scale{unit}", "Cautions"]
    return pd.DataFrame(rows, columns=columns)


def skipped_table(comparison: Comparison) -> pd.DataFrame:
    """A row for each pair that was skipped or failed."""
    rows = [
        (short_name(outcome.pair.species), outcome.pair.area, outcome.status, outcome.reason)
        for outcome in comparison.outcomes
        if outcome.fit is None
    ]
    return pd.DataFrame(rows, columns=["Species", "Area", "Status", "Reason"])


def series_table(comparison: Comparison) -> pd.DataFrame:
    """A row for each species, area and year that has an asymptote or a biomass."""
    survey, unit = comparison.survey, _unit(comparison)
    errors = np.full((len(survey.pairs), comparison.years.size), np.nan)
    for row, outcome in zip(errors, comparison.outcomes, strict=True):
        if outcome.fit:
            asymptotes = outcome.fit.asymptotes
            row[asymptotes.years - comparison.years[0]] = asymptotes.standard_error[0]
    series = {
        f"Asymptotic length{unit}": comparison.raw,
        f"Masked asymptotic length{unit}": comparison.masked,
        f"Standard error{unit}": errors,
        "Corrected condition": comparison.corrected,
        "Normalised condition": comparison.normalised,
        "Biomass (kg/hour)": comparison.biomass,
    }
    places = pd.MultiIndex.from_product(
        [list(map(short_name, survey.species)), survey.areas, comparison.years],
        names=["Species", "Area", "Year"],
    )
    table = pd.DataFrame({name: values.ravel() for name, values in series.items()}, places)
    return table.dropna(how="all").reset_index()


def overall_table(comparison: Comparison, predictor: str) -> pd.DataFrame:
    """Each species' trend and the areas with one, then the same as in Tables 3.2 and 3.3."""
    trends = [trend for trend in comparison.trends if trend.predictor == predictor]
    rows = []
    for pooled in (trend for trend in trends if trend.area is None):
        areas = [t for t in trends if t.species == pooled.species and t.area is not None]
        held = _areas({t.area: t.falls for t in areas if t.holds}, len(areas))
        plain = _areas(
            {t.area: t.line.slope < 0 for t in areas if t.line.p_value < LEVEL}, len(areas)
        )
        rows.append((short_name(pooled.species), *_test(pooled), held, *_thesis(pooled), plain))
    columns = ["Species", *_test_columns(predictor), "Areas with a trend", *_THESIS_COLUMNS]
    return pd.DataFrame(rows, columns=[*columns, f"Thesis: areas with p < {LEVEL}"])


def trend_table(comparison: Comparison, predictor: str) -> pd.DataFrame:
    """Every trend with one predictor, by the summary's test and then by that of the thesis."""
    rows = [
        (short_name(t.species), t.area or "overall", t.line.points, *_test(t), *_thesis(t))
        for t in comparison.trends
        if t.predictor == predictor
    ]
    columns = ["Species", "Area", "Points", *_test_columns(predictor), *_THESIS_COLUMNS]
    return pd.DataFrame(rows, columns=columns)


def _split(table: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A table of trends as two: the summary's test, and that of the thesis."""
    thesis = [name for name in table if str(name).startswith("Thesis: ")]
    places = [name for name in table if name in ("Species", "Area")]
    return table.drop(columns=thesis), table[places + thesis]


def cluster_table(clusterings: Sequence[Clustering], linkages: Iterable[str]) -> pd.DataFrame:
    """A row for each branch of the trees of `linkages`."""
    rows = [
        (
            clustering.kind,
            LINKAGES[linkage],
            ", ".join(map(clustering.name, cluster.members)),
            cluster.height,
            cluster.bootstrap_probability,
            cluster.approximately_unbiased,
            "yes" if cluster.in_all_methods else "no",
        )
        for linkage in linkages
        for clustering in clusterings
        for cluster in clustering.trees.get(linkage, ())[:-1]
    ]
    columns = ["Of", "Method", "Cluster", "Dissimilarity", "BP", "AU", "In all three methods"]
    return pd.DataFrame(rows, columns=columns)


def constants_table(request: StocksRequest) -> pd.DataFrame:
    """The length-weight constants, which take cm and give g."""
    rows = [(name, each.a, each.b) for name, each in request.constants().values()]
    return pd.DataFrame(rows, columns=["Species", "a", "b"])


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """The table as text, with three significant digits."""
    return pd.DataFrame({name: [_text(name, cell) for cell in table[name]] for name in table})


def _text(column: str, cell: Any) -> str:
    if not isinstance(cell, float):
        return str(cell)
    if np.isnan(cell):
        return ""
    if column in ("BP", "AU"):
        return f"{cell:.2f}"
    if column.removeprefix("Thesis: ").split()[0] == "p":
        return "< 0.001" if cell < 0.001 else f"{cell:.3f}"
    return f"{cell:.0f}" if abs(cell) >= 1000 else f"{cell:.3g}"


def _unit(comparison: Comparison) -> str:
    return f" ({comparison.survey.unit})" if comparison.survey.unit else ""


def _test_columns(predictor: str) -> list[str]:
    return ["p", f"Slope ({PREDICTORS[predictor]})", "95% low alone", "95% high alone", "p alone"]


def _test(trend: Trend) -> tuple[float, ...]:
    test = trend.within_areas
    return (test.p_value, test.slope, *test.interval, test.p_alone) if test else (np.nan,) * 5


def _thesis(trend: Trend) -> tuple[float, ...]:
    line = trend.line
    return line.slope, line.low, line.high, line.p_value, trend.p_adjusted, trend.p_by_year


def _areas(falling: dict[str | None, bool], tested: int) -> str:
    signs = []
    for word, falls in (("falls", True), ("rises", False)):
        if areas := [str(area) for area in falling if falling[area] == falls]:
            signs.append(f"{word} in {', '.join(areas)}")
    return f"{len(falling)}/{tested}" + (f" ({'; '.join(signs)})" if signs else "")


def _dissimilarities(clustering: Clustering) -> pd.DataFrame:
    names = list(map(clustering.name, clustering.labels))
    rows = [
        (
            names[first],
            names[second],
            clustering.dissimilarity[first, second],
            clustering.overlap[first, second],
            "yes" if clustering.imputed[first, second] else "no",
        )
        for first, second in zip(*np.triu_indices(len(names), 1), strict=True)
    ]
    columns = ["One", "Other", "Dissimilarity", "Shared values", "Set to the mean"]
    return pd.DataFrame(rows, columns=columns)


def _about(comparison: Comparison, clusterings: Sequence[Clustering]) -> pd.DataFrame:
    topics = {
        "Summary": [summary.describe_stocks(comparison, clusterings)],
        "Made by": [f"growthdash {__version__}", comparison.request.command()],
        "Warning": [*comparison.warnings, *(n for each in clusterings for n in each.warnings)],
        "Note": comparison.notes,
        "Rows left out": [f"{n:,}: {reason}" for reason, n in comparison.survey.left_out.items()],
        "Method": [summary.METHOD, summary._OWN_TEST, summary._THESIS_TEST],
        "Caveat": summary.CAVEATS,
        "Source": summary.SOURCES,
    }
    rows = [(topic, text) for topic, texts in topics.items() for text in texts]
    return pd.DataFrame(rows, columns=["Topic", "Text"])
