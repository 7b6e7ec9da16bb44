"""A fit's numbers, for the page, the terminal and downloads alike."""

import math

import numpy as np
import pandas as pd

from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth, FittedCurve
from growthdash.analyses.growth.fit import Growth
from growthdash.core.growth.cohort.results import Asymptotes
from growthdash.core.growth.curves.models import CURVES

_ESTIMATE = ["Estimate", "Standard error", "95% low", "95% high"]
_TEST = ["Statistic", "Degrees of freedom", "p"]
_LIKELIHOODS = ("−log L", "AIC", "AICc", "ΔAIC", "ΔAICc", "Statistic")
_UNCERTAIN, _MISSING = "poorly determined", "cannot be estimated"


def length_unit(result: Growth) -> str:
    """The unit of lengths, for a label."""
    return result.unit or "file's unit"


def parameter_table(result: Growth) -> pd.DataFrame:
    """Every estimate, with its standard error and any interval."""
    if isinstance(result, CohortGrowth):
        return _cohort_parameters(result)
    return _by_group(result, {name: _curve_parameters(c, result) for name, c in _curves(result)})


def prediction_table(result: Growth) -> pd.DataFrame:
    """Predicted length at each whole age, by group or by year."""
    unit = length_unit(result)
    if isinstance(result, CurveGrowth):
        return _by_group(result, {name: _predictions(c, unit) for name, c in _curves(result)})
    lengths = result.fit.length_at_age
    year, age = np.meshgrid(lengths.years, lengths.ages, indexing="ij")
    columns = {
        "Year": year,
        "Age": age,
        "Cohort": year - age,
        f"Predicted length ({unit})": lengths.mean,
        "Standard error": lengths.standard_error,
        "Standard deviation between fish": lengths.standard_deviation,
        "Fish": lengths.fish,
        f"Observed mean ({unit})": lengths.observed_mean,
    }
    known = np.isfinite(lengths.mean)
    return pd.DataFrame({name: values[known] for name, values in columns.items()})


def comparison_tables(result: Growth) -> dict[str, pd.DataFrame]:
    """Rankings and tests, by title."""
    if isinstance(result, CohortGrowth):
        test = {"Constant against yearly asymptote": _asymptote_test(result)}
        return test | _jackknife(result)
    tests = [(t.hypothesis, t.statistic, t.degrees_of_freedom, t.p_value) for t in result.tests]
    ranks = [
        {
            "Curve": CURVES[row.fit.model].title,
            "Error": row.fit.error,
            "Parameters": row.fit.parameter_count,
            "−log L": row.fit.negative_log_likelihood,
            "AICc": row.fit.aicc,
            "ΔAICc": row.delta_aicc,
            "Akaike weight": row.akaike_weight,
        }
        for row in result.ranking.rows
    ]
    tables = {
        "Likelihood-ratio tests of the groups": pd.DataFrame(tests, columns=["Hypothesis", *_TEST]),
        "Curves ranked by AICc": pd.DataFrame(ranks),
    }
    return {title: table for title, table in tables.items() if not table.empty}


def table_notes(result: Growth) -> list[str]:
    """What a reader needs to know about the rankings and tests."""
    if isinstance(result, CurveGrowth):
        skipped = result.ranking.skipped.items()
        return [*result.ranking.notes, *(f"{CURVES[key].title}: {why}" for key, why in skipped)]
    corrected = "AIC and the test are corrected for the sampling weights, unlike −log L."
    return [corrected] if result.fit.weighted else []


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """The table as text for reading, without its empty columns."""
    text = pd.DataFrame({name: [_cell(name, value) for value in table[name]] for name in table})
    return text.loc[:, (text != "").any()]


def _cell(column: str, value: str | float | None) -> str:
    if isinstance(value, str):
        return value
    if value is None or pd.isna(value):
        return "none" if column == "Estimate" else ""
    if math.isinf(value):
        return "no limit"
    if column in _LIKELIHOODS:
        return f"{value:.2f}"
    if column in ("p", "Akaike weight"):
        return "< 0.001" if value < 0.001 else f"{value:.3f}"
    return f"{value:.5g}" if column == "Estimate" else f"{value:.4g}"


def _curves(result: CurveGrowth) -> list[tuple[str, FittedCurve]]:
    return [("(all fish)", result.pooled), *result.groups.items()]


def _by_group(result: CurveGrowth, tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(tables, names=["Group", None]).reset_index("Group").reset_index(drop=True)
    return table if result.groups else table.drop(columns="Group")


def _curve_parameters(curve: FittedCurve, result: CurveGrowth) -> pd.DataFrame:
    fit = curve.fit
    units = {"length": length_unit(result), "age": "years", "1/age": "per year", "": ""}
    rows: list[tuple[object, ...]] = []
    for key, parameter in CURVES[fit.model].parameters.items():
        ends = curve.intervals.parameters[key] if curve.intervals else (np.nan, np.nan)
        estimate = (fit.parameters[key], fit.standard_errors[key], *ends)
        note = _UNCERTAIN if key in fit.unidentified else ""
        rows.append((parameter.symbol, parameter.meaning, units[parameter.unit], *estimate, note))
    scale = units["length"] if fit.error == "additive" else "log length"
    rows.append(("σ", "Standard deviation around the curve", scale, fit.sigma, *[np.nan] * 3, ""))
    return pd.DataFrame(rows, columns=["Parameter", "Meaning", "Unit", *_ESTIMATE, "Note"])


def _predictions(curve: FittedCurve, unit: str) -> pd.DataFrame:
    whole = curve.ages % 1 == 0
    shown = whole if whole.sum() > 1 else np.ones_like(whole)
    columns = {"Age": curve.ages, f"Predicted length ({unit})": curve.fit.predict(curve.ages)}
    if curve.intervals:
        columns |= {"95% low": curve.intervals.lower, "95% high": curve.intervals.upper}
    return pd.DataFrame(columns)[shown]


def _cohort_parameters(result: CohortGrowth) -> pd.DataFrame:
    fit, rate = result.fit, result.fit.growth_rate
    estimate = (rate.value, rate.standard_error, rate.low, rate.high)
    weak = any(flag.code.startswith("growth-rate") for flag in fit.flags)
    note = _MISSING if np.isnan(rate.value) else _UNCERTAIN * weak
    first = ["Growth rate r_B", "", np.nan, "per year", *estimate, np.nan, note]
    names = ["Parameter", "Group", "Year", "Unit", *_ESTIMATE, "Spread between fish", "Note"]
    parts = [
        pd.DataFrame([first], columns=names),
        _asymptote_rows("Asymptotic length", length_unit(result), fit.asymptotes, fit.yearly),
    ]
    if limitation := result.limitation:
        name = "Environmental limitation"
        parts.append(_asymptote_rows(name, "of maximum length", limitation, fit.yearly))
    table = pd.concat(parts, ignore_index=True).astype({"Year": "Int64"})
    unused = ["Year"] * (not fit.yearly) + ["Group"] * (len(fit.asymptotes.groups) == 1)
    return table.drop(columns=unused)


def _asymptote_rows(name: str, unit: str, asymptotes: Asymptotes, yearly: bool) -> pd.DataFrame:
    group, year = np.meshgrid(asymptotes.groups, asymptotes.years, indexing="ij")
    estimate = (asymptotes.mean, asymptotes.standard_error, asymptotes.low, asymptotes.high)
    columns = {"Group": group, "Year": year, **dict(zip(_ESTIMATE, estimate, strict=True))}
    columns["Spread between fish"] = asymptotes.spread
    columns["Note"] = np.where(asymptotes.weak, _UNCERTAIN, "")
    missing = np.isnan(asymptotes.mean)
    if missing.all():
        return pd.DataFrame([{"Parameter": name, "Group": "", "Unit": unit, "Note": _MISSING}])
    columns["Note"] = np.where(missing, _MISSING, columns["Note"])
    years = slice(None if yearly else 1)
    rows = {key: values[:, years].ravel() for key, values in columns.items()}
    return pd.DataFrame({"Parameter": name, "Unit": unit, **rows})


def _asymptote_test(result: CohortGrowth) -> pd.DataFrame:
    test = result.comparison
    fits = (test.constant, test.yearly)
    values = (test.statistic, test.degrees_of_freedom, test.p_value)
    return pd.DataFrame(
        {
            "Asymptote": ["constant", "yearly"],
            "Parameters": [fit.parameter_count for fit in fits],
            "−log L": [fit.negative_log_likelihood for fit in fits],
            "AIC": [fit.aic for fit in fits],
            "ΔAIC": [fit.aic - min(other.aic for other in fits) for fit in fits],
        }
        | {name: [np.nan, value] for name, value in zip(_TEST, values, strict=True)}
    )


def _jackknife(result: CohortGrowth) -> dict[str, pd.DataFrame]:
    if (refits := result.jackknife) is None:
        return {}
    shifts = np.abs(refits.asymptote - result.fit.asymptotes.mean).reshape(
        len(refits.asymptote), -1
    )
    columns = {
        "Year left out": refits.omitted_years,
        "Growth rate r_B (per year)": refits.growth_rate,
        f"Largest shift of an asymptote ({length_unit(result)})": np.fmax.reduce(shifts, axis=1),
    }
    return {"Jackknife": pd.DataFrame(columns)}
