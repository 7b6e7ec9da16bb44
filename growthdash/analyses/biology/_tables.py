"""A study's numbers, for the page, the terminal and downloads alike."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import pandas as pd

from growthdash.analyses.biology._results import PARTS, Biology, LifeHistory
from growthdash.analyses.growth._age_units import per
from growthdash.analyses.growth._words import ESTIMATE, TEST, UNCERTAIN, unit_label
from growthdash.core.biology._catch_curve import METHODS
from growthdash.core.biology._estimate import Estimate, estimate
from growthdash.core.biology._natural_mortality import ESTIMATORS
from growthdash.core.biology._readers import TESTS
from growthdash.core.growth.curves.fit import CurveFit
from growthdash.tables._description import unit_sign

Row = tuple[Any, ...]
_GROWTH = {"L_inf": "Asymptotic length L∞", "K": "Growth rate K", "t0": "Age at length zero t₀"}


def length_unit(result: Biology) -> str:
    return unit_sign(unit_label(result.unit))


def life_history_table(result: Biology) -> pd.DataFrame:
    """The one table of the stock's life history. A part without a result has its reason."""

    def rows(found: LifeHistory) -> Iterator[Row]:
        for part in result.offered:
            if part in found.reasons:
                yield PARTS[part], *[math.nan] * 4, "", math.nan, found.reasons[part]
            for name, each, unit, fish, note in _quantities(result, found, part):
                notes = [note, "raised to the catch" * (part in result.raised)]
                yield name, *_cells(each), unit, fish, "; ".join(filter(None, notes))

    return _by_group(result, rows, ["Quantity", *ESTIMATE, "Unit", "Fish", "Note"])


def detail_tables(result: Biology) -> dict[str, pd.DataFrame]:
    """The further tables that have rows, by title."""
    mean, limits = f"Mean length ({length_unit(result)})", ["95% low", "95% high"]
    tables = {
        "Condition by year": _by_group(result, _condition, ["Year", *ESTIMATE]),
        "Total mortality by each method": _by_group(result, _methods, ["Method", *ESTIMATE]),
        "Natural mortality by each estimator": _by_group(
            result, _estimators, ["Estimator", "Estimate"]
        ),
        "Shares and mean lengths by age": _by_group(
            result,
            _key,
            ["Age", "Fish aged", "Share", *(f"Share, {each}" for each in limits), mean]
            + [f"Length, {each}" for each in limits],
        ),
        "Tests of bias between readers": _by_group(result, _tests, ["Test", *TEST]),
    }
    return {title: table for title, table in tables.items() if len(table)}


def growth_estimates(fit: CurveFit) -> dict[str, Estimate]:
    """The curve's parameters with their intervals."""
    freedom = fit.hauls - 1 if fit.hauls else fit.fish - len(fit.parameters)
    return {
        key: estimate(value, fit.standard_errors[key], freedom)
        for key, value in fit.parameters.items()
    }


def _quantities(
    result: Biology, found: LifeHistory, part: str
) -> Iterator[tuple[str, Estimate, str, float, str]]:
    """Each quantity's name, estimate, unit, fish and note."""
    length, age = length_unit(result), result.age_unit
    if part == "growth" and (fit := found.growth):
        units = {"L_inf": length, "K": per(age), "t0": age}
        for key, each in growth_estimates(fit).items():
            yield _GROWTH[key], each, units[key], fit.fish, UNCERTAIN * (key in fit.unidentified)
    if part.endswith("ogive") and (ogive := getattr(found, part)):
        what, unit = ("Length", length) if part == "length_ogive" else ("Age", age)
        for percent in (50, 95):
            each = ogive.reaches(percent / 100)
            outside = not ogive.span[0] <= each.value <= ogive.span[1]
            name = f"{what} at {percent}% maturity {what[0]}{percent}"
            yield name, each, unit, ogive.fish, "extrapolated" * outside
    if part == "weight_length" and (line := found.weight_length):
        unit = f"{unit_label(result.weight_unit)}, {length}" if result.unit else length
        yield "Weight factor a", line.estimates["a"], unit, line.fish, ""
        yield "Weight exponent b", line.estimates["b"], "", line.fish, ""
        if found.condition:
            yield "Relative condition", found.condition, "", line.fish, "all fish have 1"
    if part == "catch_curve" and (curve := found.catch_curve):
        note = f"ages {curve.span[0]} to {curve.span[1]}; {METHODS[curve.method]}"
        yield "Total mortality Z", curve.total_mortality, "per year", curve.fish, note
    if part == "natural_mortality" and (natural := found.natural_mortality):
        if natural.maximum_age is not None:
            yield "Oldest age", Estimate(natural.maximum_age), "years", math.nan, ""
        note = f"of {len(natural.estimates)} estimators"
        for end, value in (("lowest", natural.low), ("highest", natural.high)):
            yield f"Natural mortality M, {end}", Estimate(value), "per year", math.nan, note
    if part == "readers" and (readers := found.readers):
        yield "Agreement of readers", readers.agreement, "%", readers.fish, ""
        yield "Average coefficient of variation ACV", readers.acv, "%", readers.fish, ""
        yield "Average percent error APE", readers.ape, "%", readers.fish, ""
        yield "Second reading minus first", readers.difference, age, readers.fish, ""


def _by_group(
    result: Biology, rows: Callable[[LifeHistory], Iterator[Row]], columns: list[str]
) -> pd.DataFrame:
    own = [(name, *row) for name, found in result.everyone.items() for row in rows(found)]
    table = pd.DataFrame(own, columns=["Group", *columns])
    return table if result.groups else table.drop(columns="Group")


def _cells(each: Estimate) -> Row:
    return each.value, each.standard_error, each.low, each.high


def _condition(found: LifeHistory) -> Iterator[Row]:
    return ((str(year), *_cells(each)) for year, each in found.yearly_condition.items())


def _methods(found: LifeHistory) -> Iterator[Row]:
    estimates = found.catch_curve.estimates if found.catch_curve else {}
    return ((METHODS[key], *_cells(each)) for key, each in estimates.items())


def _estimators(found: LifeHistory) -> Iterator[Row]:
    estimates = found.natural_mortality.estimates if found.natural_mortality else {}
    return ((ESTIMATORS[key], value) for key, value in estimates.items())


def _key(found: LifeHistory) -> Iterator[Row]:
    if key := found.age_key:
        for age, aged, share, size in zip(
            key.ages, key.aged, key.share, key.mean_length, strict=True
        ):
            yield age, aged, share.value, share.low, share.high, size.value, size.low, size.high


def _tests(found: LifeHistory) -> Iterator[Row]:
    tests = found.readers.tests if found.readers else {}
    return ((TESTS[key], t.statistic, t.degrees_of_freedom, t.p_value) for key, t in tests.items())


def readable(table: pd.DataFrame) -> pd.DataFrame:
    """The table as text for reading, without its empty columns."""
    text = pd.DataFrame({name: [_cell(name, value) for value in table[name]] for name in table})
    return text.loc[:, (text != "").any()]


def _cell(column: str, value: str | float) -> str:
    if isinstance(value, str):
        return value
    if not math.isfinite(value):
        return ""
    if column == "p":
        return "< 0.001" if value < 0.001 else f"{value:.3f}"
    if column.startswith("Fish") or abs(value) >= 1000:
        return f"{value:,.0f}"
    return f"{value:.2g}" if column == "Standard error" and value < 10 else f"{value:.4g}"
