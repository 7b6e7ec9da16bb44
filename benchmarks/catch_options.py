"""The speed of catch options. With `accuracy` after the name, how often their claims are true."""

import dataclasses
import sys
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.timing import cpu_seconds
from data.simulate_assessment import SLOPE, simulate
from growthdash.core.catch_options._crowding import fit_crowding
from growthdash.core.catch_options._long_term import long_term
from growthdash.core.catch_options._projection import Plan, futures, project
from growthdash.core.catch_options._recruitment import fit_recruitment
from growthdash.core.catch_options._stock import Assessment, present_stock

_PAST = np.interp(np.arange(40), [0, 20, 39], [0.2, 0.55, 0.35]).tolist()
_F_AGES, _NEW_F, _AHEAD, _START_ERROR = (2, 6), 0.25, 10, 0.2


def as_assessment(table: pd.DataFrame) -> Assessment:
    """A simulated table, without the detour through a file."""
    own = {str(name): table[name].to_numpy().reshape(-1, table["age"].max()) for name in table}
    caught = own["landings_n"] + own["discards_n"]
    return Assessment(
        years=own["year"][:, 0],
        ages=own["age"][0],
        numbers=own["stock_n_thousands"],
        f=own["F"],
        m=own["M"],
        maturity=own["maturity"],
        weight=own["stock_weight_kg"],
        caught=caught,
        landed=own["landings_n"] / caught,
        landings_weight=own["landings_weight_kg"],
        discards_weight=own["discards_weight_kg"],
        f_before=0 * caught,
        m_before=0 * caught,
    )


def coverage(stocks: int, *, crowded: bool, autocorrelation: float = 0.0) -> dict[str, float]:
    """How often the 90% bands hold what a simulated stock goes on to do, 2 and 10 years ahead."""
    held: dict[str, list[bool]] = {}
    for seed in range(stocks):
        table = simulate(
            _PAST + [_NEW_F] * _AHEAD,
            seed,
            slope=SLOPE * crowded,
            autocorrelation=autocorrelation,
        )
        truth = as_assessment(table).history(_F_AGES)
        past = as_assessment(table[table["year"] <= table["year"].max() - _AHEAD])
        error = np.random.default_rng([seed, 9]).lognormal(0, np.sqrt(np.log1p(_START_ERROR**2)))
        stock = present_stock(past, _F_AGES)
        stock = dataclasses.replace(
            stock, numbers=stock.numbers * error, recent_biomass=stock.recent_biomass * error
        )
        chance = futures(
            fit_recruitment(past, "recent"),
            fit_crowding(past, past.weight > 0) if crowded else None,
            years=_AHEAD,
            replicates=400,
            start_error=_START_ERROR,
            seed=seed,
        )
        paths = project(stock, Plan(f=_NEW_F), chance)
        for name in ("ssb", "landings"):
            for year in (2, _AHEAD):
                low, high = np.percentile(paths[name][year - 1], [5, 95])
                inside = low <= truth[name][len(_PAST) + year - 1] <= high
                held.setdefault(f"{name} in year {year}", []).append(inside)
    return {name: float(np.mean(own)) for name, own in held.items()}


def crowding_found(stocks: int, *, slope: float) -> float:
    """The share of simulated stocks whose headline would say that crowding slows growth."""
    pasts = (as_assessment(simulate(_PAST, seed, slope=slope)) for seed in range(stocks))
    return float(np.mean([fit_crowding(past, past.weight > 0).slows_growth for past in pasts]))


def _speed() -> None:
    past = as_assessment(simulate(_PAST, 0))
    stock, recruitment = present_stock(past, _F_AGES), fit_recruitment(past, "beverton-holt")
    crowding = fit_crowding(past, past.weight > 0)

    def one_option(plan: Plan) -> None:
        chance = futures(recruitment, crowding, years=20, replicates=1000, start_error=0.2)
        project(stock, plan, chance)

    plans = {"an F": Plan(f=0.3), "the rule": Plan(f=0.3, trigger=1e5), "a catch": Plan(catch=4e4)}
    for name, plan in plans.items():
        seconds = cpu_seconds(partial(one_option, plan), 15)
        print(f"1,000 futures of 20 years with crowding, {name}: {1e3 * seconds:.1f} ms")
    curve = partial(long_term, stock, recruitment, crowding, limit=6e4, replicates=1000)
    print(f"The long-term curve with risk: {cpu_seconds(curve, 5):.2f} s")
    fit = partial(fit_crowding, past, past.weight > 0)
    print(f"The growth slope with its interval: {cpu_seconds(fit, 3):.2f} s")


def _accuracy() -> None:
    trials = {
        "1,000 stocks without crowding": partial(coverage, 1000, crowded=False),
        "200 stocks with crowding": partial(coverage, 200, crowded=True),
        "1,000 with runs of recruits": partial(coverage, 1000, crowded=False, autocorrelation=0.5),
    }
    for name, trial in trials.items():
        print(f"{name}:", ", ".join(f"{key} {share:.0%}" for key, share in trial().items()))
    for slope in (0, SLOPE):
        print(f"Crowding claimed at a slope of {slope:g}: {crowding_found(100, slope=slope):.0%}")


if __name__ == "__main__":
    _accuracy() if sys.argv[1:] == ["accuracy"] else _speed()
