"""A fit of the cohort model in words, tables and JSON."""

import math
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses._thesis import THESIS
from growthdash.analyses.growth import _checks
from growthdash.analyses.growth._kind import Kind, Method
from growthdash.analyses.growth._words import (
    ESTIMATE,
    INDEPENDENT,
    LIKELIHOOD_KEYS,
    MISSING,
    SAMPLING,
    SIGNIFICANCE,
    TEST,
    UNCERTAIN,
    length_text,
    p_text,
    rate_text,
    unit_label,
    with_convergence,
)
from growthdash.analyses.growth.cohorts import CohortGrowth, cohort_growth
from growthdash.analyses.growth.request import COHORT_MODELS, GrowthRequest
from growthdash.core.growth.cohort._planning import SELECTIONS
from growthdash.core.growth.cohort.results import Asymptotes, Estimate

_EQUATIONS = r"""
Each fish grows at the rate $r_B$ towards an asymptotic length that its environment sets. Lengths
in a cohort are then Gaussian, and from year $T$ to the next their mean and variance follow

$$E_{T+1,\,a+1} = E_{T,a}\,e^{-r_B} + L_T\,(1 - e^{-r_B})$$

$$V_{T+1,\,a+1} = V_{T,a}\,e^{-2r_B} + S_T^2\,(1 - e^{-2r_B})$$

$L_T = \mu_T\,\ell_\infty$ is the **asymptotic length** of that year. Divided by the species'
maximum length $\ell_\infty$ it is the **environmental limitation** $\mu_T$.
$S_T = \sigma_T\,\ell_\infty\sqrt{r_B/2}$ is the **spread between fish**: the standard deviation of
length that a cohort would reach if the year's conditions lasted. The constant model has one $L$
and one $S$ for all years. Each cohort's mean and variance when first sampled are fitted too, all
by maximum likelihood (Croll 2022, eqs. 2.7 and 2.8).
"""
_METHOD = (
    "Each year class is followed through the samples as a Gaussian distribution of lengths that "
    "grows towards an asymptote. The growth rate, the asymptotes and each cohort's start are "
    "fitted together by maximum likelihood. The intervals, and the test of a yearly against a "
    "constant asymptote, allow for how far mean lengths scatter around the model, and for the "
    "hauls and dates if the file has them. The figures for independent fish are in the tables."
)
_CAVEATS = (
    "The samples must come from the same season in each year.",
    "A change in the asymptote does not say what caused it. Fishing that removes the larger fish "
    "of a cohort lowers it too.",
)


def shows_yearly_growth(result: CohortGrowth) -> bool:
    """Whether following the years found anything that one curve would not."""
    return result.comparison.p_value < SIGNIFICANCE and not _is_thin(result)


def _is_thin(result: CohortGrowth) -> bool:
    """Whether most of the asymptotes that are drawn are missing or poorly determined."""
    asymptotes = result.fit.asymptotes
    return bool(np.mean(asymptotes.weak | np.isnan(asymptotes.mean)) > 0.5)


def _size(result: CohortGrowth) -> str:
    """How large the fish grow, or where the model cannot say, how long they were."""
    overall, lengths = result.comparison.constant.asymptotes, result.fit.length_at_age
    level = overall.mean[0, 0]
    if not (_is_thin(result) or overall.weak.any() or len(overall.groups) > 1 or np.isnan(level)):
        return f"Over all years, the fish grow towards about {length_text(level, result.unit)}."
    fish = lengths.fish.sum(axis=0)
    totals = np.nansum(lengths.fish * lengths.observed_mean, axis=0)
    ends = np.unique(np.flatnonzero(fish >= fish.max() / 10)[[0, -1]])
    means = (
        f"{length_text(totals[i] / fish[i], result.unit)} at age {lengths.ages[i]}" for i in ends
    )
    text = f"The fish average {' and '.join(means)}"
    if _is_thin(result):
        whose = "each year's" if result.fit.yearly else "their"
        text += f", but are too few or too young to show {whose} final length"
    return f"{text}."


def _describe(result: CohortGrowth) -> str:
    p = result.comparison.p_value
    if math.isnan(p):
        finding, test = "These data cannot test whether growth changes between years.", ""
    elif p >= SIGNIFICANCE:
        finding = "Growth shows no clear change between years."
        test = f" A yearly asymptote fits no better than a constant one ({p_text(p)})."
    else:
        finding = _change(result)
        test = f" A yearly asymptote fits better than a constant one ({p_text(p)})."
    terms = f"{_estimates(result)}.{test}"
    if result.shapes:
        terms += f" {_checks.describe_shapes(result.shapes.tests)}"
    if result.plan:
        terms += f" {_checks.describe_plan(result.plan, result.request, result.hauls_compared)}"
    return with_convergence(f"{_size(result)} {finding}\n{terms}", result.fit.converged)


def _change(result: CohortGrowth) -> str:
    """Hauls that are alike, and a survey that comes late, both look like a good or a bad year."""
    fit, dated = result.fit, result.sampling.dated
    if not fit.hauls:
        lack = "names no hauls" if dated else "names no hauls or dates"
    elif not result.hauls_compared:
        lack = "mostly has one haul a year"
    elif not dated:
        lack = "gives no dates"
    else:
        return "Growth differed between years."
    return (
        f"Growth seems to differ between years, but the file {lack}, so a year's effect may come "
        "from sampling."
    )


def _estimates(result: CohortGrowth) -> str:
    fit = result.fit
    asymptotes = fit.asymptotes
    firm = np.where(asymptotes.weak, np.nan, asymptotes.mean)
    text = f"In {result.sampling.counted} the asymptotic length "
    if np.isnan(firm).all():
        text += "cannot be pinned down"
    else:
        ends = []
        for index in dict.fromkeys((np.nanargmin(firm), np.nanargmax(firm))):
            group, year = np.unravel_index(index, firm.shape)
            where = [str(asymptotes.years[year])] if fit.yearly else []
            where += [asymptotes.groups[group]] if len(asymptotes.groups) > 1 else []
            label = f" ({', '.join(where)})" if where else ""
            ends.append(length_text(firm[group, year], result.unit) + label)
        text += f"is {ends[0]}" if len(ends) == 1 else f"ranges from {ends[0]} to {ends[1]}"
        if fit.yearly and np.isnan(firm).any():
            text += " where it is well determined"
    if math.isfinite((rate := fit.growth_rate).value):
        text += f", with a growth rate of {rate_text(rate.value, rate.standard_error)} per year"
    return text


def _parameters(result: CohortGrowth) -> pd.DataFrame:
    fit, rate = result.fit, result.fit.growth_rate
    estimate = (rate.value, rate.standard_error, rate.low, rate.high)
    weak = any(flag.code.startswith("growth-rate") for flag in fit.flags)
    note = MISSING if np.isnan(rate.value) else UNCERTAIN * weak
    alone = fit.independent or fit
    rest = {"Spread between fish": np.nan, INDEPENDENT: alone.growth_rate.standard_error}
    first = ["Growth rate r_B", "", np.nan, "per year", *estimate, *rest.values(), note]
    names = ["Parameter", "Group", "Year", "Unit", *ESTIMATE, *rest, "Note"]
    errors, unit = alone.asymptotes.standard_error, unit_label(result.unit)
    parts = [
        pd.DataFrame([first], columns=names),
        _asymptote_rows("Asymptotic length", unit, fit.asymptotes, errors, fit.yearly),
    ]
    if limitation := result.limitation:
        name, errors = "Environmental limitation", errors / (result.request.maximum_length or 1)
        parts.append(_asymptote_rows(name, "of maximum length", limitation, errors, fit.yearly))
    table = pd.concat(parts, ignore_index=True).astype({"Year": "Int64"})
    unused = ["Year"] * (not fit.yearly) + ["Group"] * (len(fit.asymptotes.groups) == 1)
    return table.drop(columns=unused)


def _asymptote_rows(
    name: str, unit: str, asymptotes: Asymptotes, independent: np.ndarray, yearly: bool
) -> pd.DataFrame:
    group, year = np.meshgrid(asymptotes.groups, asymptotes.years, indexing="ij")
    estimate = (asymptotes.mean, asymptotes.standard_error, asymptotes.low, asymptotes.high)
    columns = {"Group": group, "Year": year, **dict(zip(ESTIMATE, estimate, strict=True))}
    columns["Spread between fish"] = asymptotes.spread
    columns[INDEPENDENT] = independent
    columns["Note"] = np.where(asymptotes.weak, UNCERTAIN, "")
    missing = np.isnan(asymptotes.mean)
    if missing.all():
        return pd.DataFrame([{"Parameter": name, "Group": "", "Unit": unit, "Note": MISSING}])
    columns["Note"] = np.where(missing, MISSING, columns["Note"])
    years = slice(None if yearly else 1)
    rows = {key: values[:, years].ravel() for key, values in columns.items()}
    return pd.DataFrame({"Parameter": name, "Unit": unit, **rows})


def _predictions(result: CohortGrowth) -> pd.DataFrame:
    unit = unit_label(result.unit)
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


def _comparisons(result: CohortGrowth) -> dict[str, pd.DataFrame]:
    tables = {"Constant against yearly asymptote": _asymptote_test(result)} | _jackknife(result)
    if result.shapes:
        tables["Normality"] = _checks.shape_table(result.shapes.tests, result.unit)
    return tables | (_checks.plan_tables(result.plan) if result.plan else {})


def _asymptote_test(result: CohortGrowth) -> pd.DataFrame:
    test = result.comparison
    fits = (test.constant, test.yearly)
    ratio = (test.statistic, test.degrees_of_freedom, test.independent_p_value)
    headings = (*TEST[:2], INDEPENDENT.replace("S.e.", "p"))
    return pd.DataFrame(
        {
            "Asymptote": ["constant", "yearly"],
            "Parameters": [fit.parameter_count for fit in fits],
            "−log L": [fit.negative_log_likelihood for fit in fits],
            "AIC": [fit.aic for fit in fits],
            "ΔAIC": [fit.aic - min(other.aic for other in fits) for fit in fits],
            "p": [np.nan, test.p_value],
        }
        | {name: [np.nan, value] for name, value in zip(headings, ratio, strict=True)}
    )


def _jackknife(result: CohortGrowth) -> dict[str, pd.DataFrame]:
    if (refits := result.jackknife) is None:
        return {}
    unit = unit_label(result.unit)
    shifts = np.abs(refits.asymptote - result.fit.asymptotes.mean).reshape(
        len(refits.asymptote), -1
    )
    columns = {
        "Year left out": refits.omitted_years,
        "Growth rate r_B (per year)": refits.growth_rate,
        f"Largest shift of an asymptote ({unit})": np.fmax.reduce(shifts, axis=1),
    }
    return {"Jackknife": pd.DataFrame(columns)}


def _notes(result: CohortGrowth) -> list[str]:
    fit, sampling = result.fit, result.sampling
    allowed = ["the scatter of mean lengths around the model"]
    allowed += [f"{fit.hauls:,} hauls (“{sampling.haul_column}”)"] * bool(fit.hauls)
    allowed += ["the dates of capture"] * sampling.dated
    notes = [
        f"The standard errors, the intervals and p allow for {', and for '.join(allowed)}. AIC and "
        "the likelihood-ratio statistic treat all fish as independent, as Croll (2022) does, and "
        "so overstate the evidence in most surveys."
    ]
    corrected = "AIC and the test are corrected for the sampling weights, unlike −log L."
    return notes + [corrected] * fit.weighted


def _values(result: CohortGrowth) -> dict[str, Any]:
    fit, test = result.fit, result.comparison
    rate, asymptotes = fit.growth_rate, fit.asymptotes

    def labelled(array: np.ndarray) -> Any:
        """Keyed by group if there are groups, and then by year if the asymptote is yearly."""
        years = list(map(str, asymptotes.years))
        rows = [dict(zip(years, row, strict=True)) if fit.yearly else row[0] for row in array]
        return rows[0] if len(rows) == 1 else dict(zip(asymptotes.groups, rows, strict=True))

    def estimates(growth_rate: Any, asymptote: np.ndarray) -> dict[str, Any]:
        return {"r_B": growth_rate, "asymptotic_length": labelled(asymptote)}

    def errors(rate: Estimate, of: Asymptotes) -> dict[str, Any]:
        return {
            "standard_errors": estimates(rate.standard_error, of.standard_error),
            "intervals": estimates((rate.low, rate.high), np.dstack([of.low, of.high])),
        }

    alone = fit.independent or fit
    values = {key: getattr(fit, key) for key in (*LIKELIHOOD_KEYS, "dispersion", "hauls")} | {
        "parameters": estimates(rate.value, asymptotes.mean),
        **errors(rate, asymptotes),
        "independent": errors(alone.growth_rate, alone.asymptotes),
        "spread": labelled(asymptotes.spread),
        "flags": [found.code for found in fit.flags],
        "yearly_against_constant": {
            "delta_aic": test.yearly.aic - test.constant.aic,
            **{key: getattr(test, key) for key in ("statistic", "degrees_of_freedom", "p_value")},
            "independent_p_value": test.independent_p_value,
        },
    }
    if limitation := result.limitation:
        values["environmental_limitation"] = labelled(limitation.mean)
    if result.shapes:
        values["normality"] = pd.DataFrame(vars(result.shapes.tests)).to_dict("records")
    if result.plan:
        values["plan"] = vars(result.plan) | {"selection": SELECTIONS}
    if refits := result.jackknife:
        values["jackknife"] = {
            str(year): estimates(refits.growth_rate[row], refits.asymptote[row])
            for row, year in enumerate(refits.omitted_years)
        }
    return values


def _method(_request: GrowthRequest) -> Method:
    return Method(_METHOD, _CAVEATS + SAMPLING, [f"{THESIS} Chapter 2."])


KIND = Kind(
    takes=lambda request: request.model in COHORT_MODELS,
    fit=cohort_growth,
    describe=_describe,
    parameters=_parameters,
    predictions=_predictions,
    comparisons=_comparisons,
    notes=_notes,
    values=_values,
    equations=lambda _request: _EQUATIONS,
    method=_method,
)
