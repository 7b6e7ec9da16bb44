"""Two extras of a cohort fit: whether lengths are normal, and a plan for the next survey."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.analyses.growth._words import unit_label
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.core.growth._normality import FEWEST_FISH, Normality, check_normality
from growthdash.core.growth.cohort._planning import POWER, SELECTIONS, SurveyPlan
from growthdash.errors import InputError
from growthdash.tables.fish import Fish

_BARS = 24
_ROUND_SIZES = (1, 2, 5)


@dataclass(frozen=True, kw_only=True)
class Shapes:
    """The tests, and for each of their cells the share of its fish in bars between `edges`."""

    tests: Normality
    edges: tuple[np.ndarray, ...]
    shares: tuple[np.ndarray, ...]


def length_shapes(fish: Fish) -> Shapes:
    """The distribution of length in each year and age that has enough fish."""
    if fish.rows == "means" or fish.year is None:
        raise InputError("A table of means does not show the shape of the lengths.")
    weight = np.ones(fish.age.size) if fish.weight is None else fish.weight
    tests = check_normality(
        age=fish.age,
        length=fish.length,
        year=fish.year,
        count=fish.count,
        weight=weight,
        class_width=fish.class_width,
    )
    if not tests.year.size:
        raise InputError(f"No year and age has {FEWEST_FISH} fish over several length classes.")
    edges, shares = [], []
    for year, age, mean, spread in zip(
        tests.year, tests.age, tests.mean, tests.standard_deviation, strict=True
    ):
        own = (fish.year == year) & (fish.age == age)
        # A bar is a whole number of length classes, or some would hold more classes than others.
        step = fish.class_width or spread / 100
        width = step * max(round(spread / 2.5 / step), 1)
        nearest = fish.length[own][np.abs(fish.length[own] - mean).argmin()]
        edges.append(nearest - step / 2 + width * np.arange(-_BARS // 2, _BARS // 2 + 1))
        mass = fish.count[own] * weight[own]
        shares.append(np.histogram(fish.length[own], edges[-1], weights=mass / mass.sum())[0])
    return Shapes(tests=tests, edges=tuple(edges), shares=tuple(shares))


def describe_shapes(tests: Normality) -> str:
    cells, odd = tests.departs.size, int(tests.departs.sum())
    if not odd:
        return f"Lengths are not clearly unlike a bell curve in any of {cells:,} years and ages."
    skewness = tests.skewness[tests.departs]
    text = f"Lengths are clearly not normal in {odd:,} of {cells:,} years and ages"
    for sign, end in ((1, "long"), (-1, "short")):
        if np.mean(sign * skewness > 0.5) > 0.5:
            text += f", {'mostly ' * (odd > 1)}with a tail of {end} fish"
    return f"{text}."


def shape_table(tests: Normality, unit: str | None) -> pd.DataFrame:
    unit = unit_label(unit)
    return pd.DataFrame(
        {
            "Year": tests.year,
            "Age": tests.age,
            "Effective fish": tests.fish.round(),
            f"Mean ({unit})": tests.mean,
            f"Standard deviation ({unit})": tests.standard_deviation,
            "Skewness": tests.skewness.round(2),
            "Excess kurtosis": tests.kurtosis.round(2),
            "p": tests.p_value,
            "Note": np.where(tests.departs, "not normal", ""),
        }
    )


def describe_plan(plan: SurveyPlan, request: GrowthRequest, hauls: bool) -> str:
    """`hauls` says whether the plan could measure how alike the fish of one haul are."""
    years = "year" if request.plan_years == 1 else f"{request.plan_years} years"
    fall = f"a fall of {request.plan_change:g}% in the asymptote over the last {years}"
    if math.isinf(plan.needed):
        need = f"even {_about(plan.fish[-1])} fish a year are too few"
    else:
        need = f"age about {_about(plan.needed)} fish a year"
        need += ", the fewest that the model takes" * bool(plan.power[0] >= POWER)
        need += ", or more if fish of one haul are alike" * (not hauls)
    chance = f"about {round(20 * plan.present_power) / 20:.0%}"
    chance = "over 95%" if plan.present_power > 0.95 else chance
    return (
        f"To see {fall} in {POWER:.0%} of surveys like this one, {need}. With the present "
        f"{plan.present:,.0f} the chance is {chance}."
    )


def _about(fish: float) -> str:
    return f"{float(f'{fish:.2g}'):,.0f}"


def plan_tables(plan: SurveyPlan) -> dict[str, pd.DataFrame]:
    sizes = np.outer(10 ** np.arange(1, 8), _ROUND_SIZES).ravel()
    sizes = sizes[(sizes >= plan.fish[0]) & (sizes <= plan.fish[-1])]

    def percent(shares: np.ndarray, digits: int) -> np.ndarray:
        return 100 * np.interp(np.log(sizes), np.log(plan.fish), shares).round(digits + 2)

    by_size = {
        "Fish a year": [f"{size:,}" for size in sizes],
        "Chance of seeing the change (%)": percent(plan.power, 0),
        "A year's asymptote is known to (±%)": percent(plan.margin, 1),
        "Its spread is known to (±%)": percent(plan.spread_margin, 0),
    }
    by_gear = {
        "Oldest fish caught this many times as readily as youngest": np.round(SELECTIONS, 2),
        "Error of the asymptote (%)": (100 * plan.asymptote_bias).round(1) + 0,
        "Error of its spread (%)": (100 * plan.spread_bias).round(1) + 0,
        "Error of the growth rate (%)": (100 * plan.rate_bias).round(1) + 0,
    }
    return {
        "Plan: number of fish": pd.DataFrame(by_size),
        "Plan: a gear that selects by length": pd.DataFrame(by_gear),
    }
