"""A fit of the smooth cohort model in tables and JSON."""

import dataclasses
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from growthdash.analyses._thesis import THESIS
from growthdash.analyses.growth._kind import Kind, Method
from growthdash.analyses.growth._smooth import SmoothGrowth, SmoothStock, smooth_growth
from growthdash.analyses.growth._smooth_summary import WINNERS, better, describe, is_clear
from growthdash.analyses.growth._words import ESTIMATE, unit_label
from growthdash.analyses.growth.request import SMOOTH, GrowthRequest
from growthdash.core.growth._smooth.fit import Band
from growthdash.core.growth._smooth.hindcast import Score, three_year_mean

_EQUATIONS = r"""
From year $t$ to the next, the mean length $m$ of a cohort grows at the rate $r_B$ towards that
year's **asymptotic length** $L_t$ (Croll 2022, eq. 2.7):

$$m_{a+1,\,t+1} = m_{a,t}\,e^{-r_B} + L_t\,(1 - e^{-r_B})$$

$$L_t = \bar L + \beta\,z_t + u_t, \qquad u_{t+1} = \rho\,u_t + \text{noise}$$

$z_t$ is the **driver**, if there is one, and $\beta$ its **slope**. The **autocorrelation** $\rho$
says how much of a good or bad year carries over to the next. The mean length at the youngest age
wanders around $\bar S$ in the same way. A sampled mean of $n$ fish differs from $m$ with variance

$$s_a^2 / n + (\mathrm{cv} \cdot \bar y_a)^2,$$

where $s_a$ is the spread between fish of that age and $\bar y_a$ their usual length.
"""
_METHOD = (
    "The mean length of each year and age is followed with a Kalman filter, in which the asymptote "
    "and the length at the youngest age change from year to year as random series. Estimates are "
    "by maximum likelihood. Intervals average over all the values of the other parameters that the "
    "data leave plausible, and allow for an error that a whole year's survey shares. To try the "
    "forecast, the model is refitted to what was known in each of up to 17 past years."
)
_CAVEATS = (
    "The samples must come from the same season in each year, and a forecast is for that season.",
    "A forecast supposes that growth goes on changing as it has in these years. Its interval is "
    "for the mean of a large sample, not for one fish.",
    "The slope of a driver is an association. Two things that both drift over the same decades go "
    "together whatever the cause, and of twenty unrelated drivers one will seem to matter.",
    "A lasting change of ship, gear, area or date looks like a change in growth.",
    "Fishing that removes the larger fish of a cohort lowers the asymptote, as slower growth does.",
    "Ages are taken as exact. Gear that misses small fish biases length at the youngest ages.",
)
# The name and unit of each parameter; None stands for the unit of length.
_NAMES = {
    "r_B": ("Growth rate r_B", "per year"),
    "mean_asymptote": ("Long-run asymptotic length", None),
    "sd_asymptote": ("Its s.d. between years", None),
    "ar_asymptote": ("Its autocorrelation", ""),
    "mean_start": ("Long-run length at the youngest age", None),
    "sd_start": ("Its s.d. between years", None),
    "ar_start": ("Its autocorrelation", ""),
    "cv": ("Scatter of the means beyond sampling (CV)", ""),
}


def _by_group(result: SmoothGrowth, table: Callable[[SmoothStock], Any]) -> pd.DataFrame:
    if not result.groups:
        return pd.DataFrame(table(result.pooled))
    stocks = [*result.groups.items(), ("all together", result.pooled)]
    parts = [pd.DataFrame(table(stock)).assign(Group=name) for name, stock in stocks]
    whole = pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)
    return whole[["Group", *whole.columns.drop("Group")]]


def _parameters(result: SmoothGrowth) -> pd.DataFrame:
    unit = unit_label(result.unit)

    def table(stock: SmoothStock) -> pd.DataFrame:
        fit, names = stock.fit, dict(_NAMES)
        estimates = dict(fit.parameters)
        if fit.slope:
            names["mean_asymptote"] = ("Asymptotic length at a driver of 0", None)
            names = {"slope": (f"Slope with {stock.driver_name}", f"{unit} per unit")} | names
            estimates["slope"] = fit.slope
        rows = [
            [name, unit if own is None else own, *dataclasses.astuple(estimates[key])]
            for key, (name, own) in names.items()
        ]
        return pd.DataFrame(rows, columns=["Parameter", "Unit", *ESTIMATE])

    return _by_group(result, table)


def _grid(stock: SmoothStock, years: np.ndarray, columns: dict[str, np.ndarray]) -> pd.DataFrame:
    year, age = np.meshgrid(years, stock.fit.sizes.ages, indexing="ij")
    named = {"Year": year, "Age": age} | columns
    return pd.DataFrame({name: np.broadcast_to(x, year.shape).ravel() for name, x in named.items()})


def _band(name: str, band: Band, prefix: str = "") -> dict[str, np.ndarray]:
    return {name: band.mean, f"{prefix}95% low": band.low, f"{prefix}95% high": band.high}


def _forecast(stock: SmoothStock, unit: str, name: str = "Length") -> pd.DataFrame:
    columns = _band(f"{name} ({unit})", stock.fit.forecast)
    columns[f"Three-year mean ({unit})"] = three_year_mean(stock.fit.sizes)
    if stock.weight and stock.weighing:
        columns |= _band(f"Weight ({unit_label(stock.weighing.unit)})", stock.weight, "Weight, ")
    return _grid(stock, stock.fit.forecast_years, columns)


def _predictions(result: SmoothGrowth) -> pd.DataFrame:
    unit = unit_label(result.unit)

    def table(stock: SmoothStock) -> pd.DataFrame:
        fit, columns = stock.fit, _band(f"Predicted length ({unit})", stock.fit.size)
        columns |= {"Fish": stock.fish, f"Observed mean ({unit})": fit.sizes.mean}
        past = _grid(stock, fit.sizes.years, columns)
        if not result.request.forecast:
            return past
        return pd.concat([past, _forecast(stock, unit, "Predicted length")], ignore_index=True)

    return _by_group(result, table)


def _hindcast(stock: SmoothStock) -> list[dict[str, Any]]:
    return [
        {
            "Years ahead": score.years_ahead,
            "Years tried": score.years,
            "Miss of the model (%)": round(100 * score.model, 2),
            "Miss of the three-year mean (%)": round(100 * score.three_year_mean, 2),
            "Better": WINNERS[better(score)],
            "p": score.p_value,
            "Within the 95% interval (%)": round(100 * score.coverage),
        }
        for score in (stock.hindcast.scores() if stock.hindcast else [])
    ]


def _comparisons(result: SmoothGrowth) -> dict[str, pd.DataFrame]:
    unit = unit_label(result.unit)

    def asymptotes(stock: SmoothStock) -> pd.DataFrame:
        band = _band(f"Asymptotic length ({unit})", stock.fit.asymptote)
        table = pd.DataFrame({"Year": stock.fit.sizes.years} | band)[:-1]
        if stock.free:
            table[f"Each year on its own ({unit})"] = stock.free.mean[0]
        if stock.driver:
            table["Driver"] = stock.driver.at(stock.fit.sizes.years[:-1])
        return table

    tables = {}
    if result.request.forecast:
        tables["Forecast"] = _by_group(result, lambda stock: _forecast(stock, unit))
        tables["Hindcast"] = _by_group(result, _hindcast)
    tables["Asymptote by year"] = _by_group(result, asymptotes)
    return {title: table for title, table in tables.items() if len(table)}


def _notes(result: SmoothGrowth) -> list[str]:
    notes, pooled = [], result.pooled
    if checks := pooled.hindcast:
        cells = f" with {checks.fewest_fish} or more fish" * bool(checks.fewest_fish)
        notes.append(
            f"A miss is the root mean square error of log length, over the years and ages{cells}. "
            "p tests whether the two misses differ by more than chance."
        )
    if pooled.driver and (result.request.forecast or 0) > 1:
        last = min(pooled.driver.years[-1], pooled.fit.forecast_years[-2])
        held = ", and holds it there" * bool(last < pooled.fit.forecast_years[-2])
        notes.append(
            f"The forecast takes the driver as given up to {last}{held}. Its intervals leave out "
            "what else the driver may do."
        )
    for name, stock in result.shown.items():
        shared = (all(text in each.notes for each in result.shown.values()) for text in stock.notes)
        notes += [
            t if same else f"Group {name}: {t}" for t, same in zip(stock.notes, shared, strict=True)
        ]
    return list(dict.fromkeys(notes))


def _values(result: SmoothGrowth) -> dict[str, Any]:
    groups = {name: _stock_values(stock) for name, stock in result.groups.items()}
    return _stock_values(result.pooled) | ({"groups": groups} if groups else {})


def _stock_values(stock: SmoothStock) -> dict[str, Any]:
    fit, band = stock.fit, stock.fit.asymptote

    def with_asymptotes(own: Callable[..., Any], yearly: np.ndarray) -> dict[str, Any]:
        by_year = dict(zip(map(str, fit.sizes.years[:-1]), yearly, strict=False))
        return {key: own(fit.parameters[key]) for key in _NAMES} | {"asymptotic_length": by_year}

    def by_year_and_age(band: Band, **more: np.ndarray) -> dict[str, Any]:
        return {
            str(year): {
                str(age): {key: values[row, column] for key, values in vars(band).items()}
                | {key: values[column] for key, values in more.items()}
                for column, age in enumerate(fit.sizes.ages)
            }
            for row, year in enumerate(fit.forecast_years)
        }

    def scored(score: Score) -> dict[str, Any]:
        return dataclasses.asdict(score) | {"better": better(score)}

    values = {
        "fish": float(stock.fish.sum()),
        "cells": int(fit.sizes.sampled.sum()),
        "negative_log_likelihood": fit.negative_log_likelihood,
        "parameter_count": fit.parameter_count,
        "aic": 2 * (fit.negative_log_likelihood + fit.parameter_count),
        "converged": fit.converged,
        "parameters": with_asymptotes(lambda each: each.value, band.mean),
        "standard_errors": {key: fit.parameters[key].standard_error for key in _NAMES},
        "intervals": with_asymptotes(
            lambda each: (each.low, each.high), np.column_stack([band.low, band.high])
        ),
        "forecast": by_year_and_age(fit.forecast, three_year_mean=three_year_mean(fit.sizes))
        or None,
        "weight_forecast": stock.weight and by_year_and_age(stock.weight),
        "weight_unit": stock.weighing and stock.weighing.unit,
        "hindcast": None,
        "driver": None,
    }
    if stock.hindcast:
        scores = [scored(score) for score in stock.hindcast.scores()]
        values["hindcast"] = scores[0] | {"origins": stock.hindcast.origins, "further": scores[1:]}
    if slope := fit.slope:
        values["driver"] = {
            "name": stock.driver_name,
            "slope": slope.value,
            "low": slope.low,
            "high": slope.high,
            "standard_error": slope.standard_error,
            "significant": is_clear(slope),
        }
    return values


def _method(_request: GrowthRequest) -> Method:
    source = f"{THESIS} Chapter 2 gives the growth of a cohort; the random series are not in it."
    return Method(_METHOD, _CAVEATS, [source])


KIND = Kind(
    takes=lambda request: request.model == SMOOTH,
    fit=smooth_growth,
    describe=describe,
    parameters=_parameters,
    predictions=_predictions,
    comparisons=_comparisons,
    notes=_notes,
    values=_values,
    equations=lambda _request: _EQUATIONS,
    method=_method,
)
