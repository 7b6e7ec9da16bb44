"""A simulated assessment as the core takes it, and a plain twin of the projection."""

import dataclasses
import math

import numpy as np

from benchmarks.catch_options import as_assessment
from data.simulate_assessment import simulate
from growthdash.core.catch_options._stock import present_stock

ASSESSMENT = as_assessment(simulate(np.linspace(0.5, 0.3, 30).tolist(), seed=1))
STOCK = present_stock(ASSESSMENT, (2, 6))


def changed(**values):
    return dataclasses.replace(STOCK, **values)


def plain_projection(stock, f_of_year, recruits_of, years, rate=1.0, slope=0.0):
    """Age by age. `f_of_year(t)` is the mean F, and `recruits_of(ssb)` follows last year's."""
    ages, numbers = range(stock.ages.size), list(stock.numbers)
    shift, ssb, rows = [0.0] * len(ages), stock.earlier_ssb[-1], []
    for year in range(years):
        numbers[0] = recruits_of(ssb)
        ssb = biomass = landings = discards = 0.0
        left = []
        for a in ages:
            f, m = stock.f[a] * f_of_year(year) / stock.f_status_quo, stock.m[a]
            heavy = numbers[a] * (1 + shift[a] / (1000 * stock.weight[a]) ** (1 / 3)) ** 3
            before = math.exp(-f * stock.f_before[a] - m * stock.m_before[a])
            caught = heavy * f / (f + m) * (1 - math.exp(-f - m))
            biomass += heavy * stock.weight[a]
            ssb += heavy * stock.weight[a] * stock.maturity[a] * before
            landings += caught * stock.landed[a] * stock.landings_weight[a]
            discards += caught * (1 - stock.landed[a]) * stock.discards_weight[a]
            left.append(numbers[a] * math.exp(-f - m))
        rows.append((ssb, landings, discards))
        push = (1 - math.exp(-rate)) * slope * (biomass - stock.recent_biomass) / 1e6
        shift = [0.0, *(math.exp(-rate) * d + push for d in shift[:-1])]
        numbers = [0.0, *left[:-2], left[-2] + left[-1]]
    return np.array(rows)
