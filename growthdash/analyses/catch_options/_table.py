"""The table of catch options, and the other tables of a projection."""

import dataclasses
from collections.abc import Callable

import numpy as np
import pandas as pd

from growthdash.analyses.catch_options._known import RELATIVE, figures
from growthdash.analyses.catch_options._outlook import (
    HIGH,
    LOW,
    CatchOptions,
    Comparison,
    Outlook,
    catch_options,
    default_trigger,
)
from growthdash.analyses.catch_options._request import CatchRequest
from growthdash.analyses.catch_options._words import chance, limit_words, option_words, rate, signed
from growthdash.core._progress import counted
from growthdash.core.catch_options._projection import QUANTITIES, Plan
from growthdash.runtime.cache import cached

STATUS_QUO = "Status quo"
GROWTHS = {"recent": "recent weights", "density": "density-dependent growth"}
_EFFORTS = (-100, -50, -20, 20, 50, 100)


@dataclasses.dataclass(frozen=True)
class Row:
    """An option under each assumption about growth, the chosen assumption first."""

    label: str
    plan: Plan
    comparisons: list[Comparison]
    chosen: bool

    @property
    def main(self) -> Comparison:
        return self.comparisons[0]


def option_rows(result: CatchOptions) -> list[Row]:
    """The chosen option, status quo, and the usual others with the same timing."""
    usual = result.known.stock.f_status_quo
    plans = {
        "No fishing" if change == -100 else f"Effort {signed(change / 100)}": Plan(
            f=usual * (1 + change / 100)
        )
        for change in _EFFORTS
    }
    if f_msy := result.long_term(present_gear=True).f_msy:
        plans["F_MSY"] = Plan(f=f_msy)
        plans["F_MSY rule"] = Plan(f=f_msy, trigger=default_trigger(result.setting))
    if assessment := result.known.assessment:
        past = assessment.history(result.known.stock.f_ages)
        catch = float(past["landings"][-1] + past["discards"][-1])
        plans[f"Catch as in {assessment.years[-1]}"] = Plan(catch=catch)
    plans["10% longer fish"] = Plan(f=usual, mesh=0.1, landing_size=0.1)
    plans = {STATUS_QUO: result.status_quo} | {k: result.timed(plan) for k, plan in plans.items()}
    same = (label for label, plan in plans.items() if plan == result.plan)
    words = option_words(result)
    label = next(same, words[:1].upper() + words[1:] or STATUS_QUO)
    plans = {label: result.plan} | {k: plan for k, plan in plans.items() if k != label}
    return [
        Row(label, plan, [result.comparison(g, plan) for g in result.growths], plan == result.plan)
        for label, plan in counted(plans.items(), "Projecting each option")
    ]


@cached
def shared_rows(request: CatchRequest) -> list[Row]:
    """`option_rows` of an upload or example, in the cache, where a job can leave them."""
    return option_rows(catch_options(request))


def option_values(result: CatchOptions, row: Row) -> dict[str, object]:
    """A row as `--json` has it. Changes are fractions of status quo."""
    year, own = result.advice_year, row.main.chosen
    return {
        "option": row.label,
        **{name: own[name][year] for name in ("f", "catch", "landings", "discards")},
        "catch_change": row.main.change("catch", year),
        "ssb_after": own["ssb"][year + 1],
        "ssb_change": row.main.change("ssb", year + 1),
        "risk_after": None if own.risk is None else own.risk[year + 1],
        "highest_risk": None if own.risk is None else own.risk[year + 1 :].max(),
        **{
            f"final_change_{growth}": each.change("ssb", -1)
            for growth, each in zip(result.growths, row.comparisons, strict=True)
        },
    }


def options_table(result: CatchOptions, rows: list[Row]) -> pd.DataFrame:
    """The table for a meeting, as text."""
    known, at = result.known, result.advice_year
    year, after, last = known.year(at), known.year(at + 1), known.year(result.setting.years - 1)
    unit = "%" if known.units["catch"] == RELATIVE else "t"
    columns = {
        "f": (f"F in {year}", rate),
        "catch": (f"Catch in {year} ({unit})", figures),
        "discards": (f"Of it discards ({unit})", figures),
        "catch_change": ("Catch against status quo", signed),
        "ssb_after": (f"SSB in {after} ({unit})", figures),
        "ssb_change": ("SSB against status quo", signed),
        **{
            f"final_change_{growth}": (
                f"The same in {last}" + f", {GROWTHS[growth]}" * bool(result.crowding),
                signed,
            )
            for growth in sorted(result.growths, reverse=True)
        },
        "risk_after": (f"Risk in {after}", chance),
        "highest_risk": (f"Highest risk to {last}", chance),
    }
    values = pd.DataFrame([option_values(result, row) for row in rows])
    table = {"Option": [row.label for row in rows]}
    for key, (heading, write) in columns.items():
        if values[key].notna().any() and (key != "discards" or values[key].any()):
            table[heading] = list(map(write, values[key]))
    return pd.DataFrame(table)


def caption(result: CatchOptions) -> str:
    """What the table of options leaves unsaid."""
    text = "The first row is your option. SSB is spawning biomass, and a catch includes discards."
    if result.setting.replicates:
        text += f" Risk is the chance that SSB is below {limit_words(result)} in a year."
    trigger = result.known.amount(default_trigger(result.setting))
    return f"{text} F_MSY is this model's own, and its rule lowers F below {trigger}."


def tables(result: CatchOptions) -> dict[str, Callable[[], pd.DataFrame]]:
    """What can be saved of a result, by name."""

    def by_year(values: dict[int, dict[str, float]]) -> pd.DataFrame:
        return pd.DataFrame([{"year": year} | own for year, own in values.items()])

    header, *sources = result.known.sources
    return {
        "options": lambda: pd.DataFrame([option_values(result, r) for r in option_rows(result)]),
        "years": lambda: by_year(yearly_values(result, result.comparison().chosen)),
        "status quo": lambda: by_year(yearly_values(result, result.comparison().status_quo)),
        "history": lambda: by_year(history_values(result)),
        "reference points": lambda: reference_points(result),
        "at age": lambda: at_age(result),
        "sources": lambda: pd.DataFrame(sources, columns=list(header)),
    }


def yearly_values(result: CatchOptions, own: Outlook) -> dict[int, dict[str, float]]:
    """The medians by year, with the 90% band and the risk if there is chance."""
    years = {}
    for at in range(int(result.request.years)):
        values = {name: own[name][at] for name in QUANTITIES}
        if own.risk is not None:
            for name in QUANTITIES:
                low, high = own.bands[name][[LOW, HIGH], at]
                values |= {f"{name}_low": low, f"{name}_high": high}
            values["risk"] = own.risk[at]
        years[result.known.stock.first_year + at] = values
    return years


def history_values(result: CatchOptions) -> dict[int, dict[str, float]]:
    """The assessed years' totals; none for a stock from aged fish."""
    if (assessment := result.known.assessment) is None:
        return {}
    past = assessment.history(result.known.stock.f_ages)
    return {
        int(year): {name: values[at] for name, values in past.items()}
        for at, year in enumerate(assessment.years)
    }


def reference_points(result: CatchOptions) -> pd.DataFrame:
    """F_MSY and its kin under each assumption about growth, as text."""
    rows = []
    for growth in sorted(result.growths, reverse=True):
        own = result.long_term(growth)
        low, high = own.good_range or (None, None)
        row = {
            "Growth": GROWTHS[growth].capitalize(),
            "F now": rate(result.known.stock.f_status_quo),
            "F_MSY": rate(own.f_msy),
            "F for 95% of MSY": f"{rate(low)} {f'to {rate(high)}' if high else 'or more'}"
            if low
            else "–",
            "MSY, landed": result.known.amount(own.msy, "landings") if own.msy else "–",
            "F_max": rate(result.f_max(growth)),
        }
        if own.risk is not None:
            beyond = own.f_safe == np.inf
            row["Largest F with 5% risk"] = f"above {own.f[-1]:.2f}" if beyond else rate(own.f_safe)
        rows.append(row)
    return pd.DataFrame(rows)


def at_age(result: CatchOptions) -> pd.DataFrame:
    """The values at age from which the projection starts."""
    stock = result.known.stock
    columns = {"Age": stock.ages, "F": stock.f, "M": stock.m, "Mature": stock.maturity}
    if result.known.assessment:
        numbers = stock.numbers.copy()
        parents = stock.earlier_ssb[0] if stock.ages[0] else stock.spawning_biomass
        numbers[0] = result.setting.recruitment.median(parents)
        columns |= {
            f"Thousands in {stock.first_year}": numbers,
            "Weight in the stock (kg)": stock.weight,
            "Share landed": stock.landed,
            "Weight landed (kg)": stock.landings_weight,
            "Weight discarded (kg)": stock.discards_weight,
        }
    else:
        columns["Weight, as a share of the oldest's"] = stock.weight / stock.weight[-1]
    return pd.DataFrame(columns)
