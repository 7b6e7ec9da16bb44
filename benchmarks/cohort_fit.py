"""Time the yearly cohort fit with standard errors, beside a plain NumPy/SciPy version.

    python -m benchmarks.cohort_fit [FILE]

FILE is a CSV with the columns Year, Age, Length_mm and N, of which ages 1 to 10 are fitted. It must
have fish of every age in every year. Without it, a survey of 30 years and 45,000 fish is simulated.
"""

import sys
import time
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from threadpoolctl import threadpool_limits

from benchmarks.timing import cpu_seconds
from growthdash.core.growth.cohort.cells import Cells, tabulate
from growthdash.core.growth.cohort.fit import fit_cohorts, jackknife
from growthdash.core.growth.cohort.options import CohortOptions


def simulated_survey(years: int = 30, ages: int = 10, fish: int = 150) -> dict[str, Any]:
    random = np.random.default_rng(0)
    mean = np.tile(450 - 290 * np.exp(-0.27 * np.arange(ages)), (years, 1))
    for year, asymptote in enumerate(random.normal(np.linspace(460, 370, years - 1), 20)):
        mean[year + 1, 1:] = asymptote + (mean[year, :-1] - asymptote) * np.exp(-0.27)
    row, column = (index.ravel().repeat(fish) for index in np.indices(mean.shape))
    length = random.normal(mean[row, column], 25 + 2 * column).round()
    return {"age": column + 1, "length": length, "year": row + 1990}


def read_survey(path: str) -> dict[str, Any]:
    table = pd.read_csv(path).query("1 <= Age <= 10")
    headers = {"age": "Age", "length": "Length_mm", "year": "Year", "count": "N"}
    return {role: table[header].to_numpy() for role, header in headers.items()}


@threadpool_limits.wrap(limits=1, user_api="blas")
def plain_fit(cells: Cells) -> tuple[float, float, float]:
    """−log L, r_B and its error: BFGS on log parameters, all derivatives by differences."""
    years, ages = cells.fish.shape

    def objective(logs: np.ndarray) -> float:
        values = np.exp(logs)
        decay = np.exp(-values[0])
        carry = np.array([[decay], [decay**2]])
        young, old, limit = np.split(values[1:].reshape(2, -1), [years, years + ages - 1], axis=1)
        grid = np.empty((2, years, ages))
        grid[:, :, 0], grid[:, 0, 1:] = young, old
        for age in range(1, ages):
            grid[:, 1:, age] = limit + (grid[:, :-1, age - 1] - limit) * carry
        misfit = (cells.variance + (cells.mean - grid[0]) ** 2) / grid[1]
        return float((cells.fish * (np.log(2 * np.pi * grid[1]) + misfit)).sum() / 2)

    start = [0.3]
    for seen in (cells.mean, cells.variance):
        start += [*seen[:, 0], *seen[0, 1:], *[seen[:, -1].mean()] * (years - 1)]
    # Per fish, so that the first step of the line search is of a sensible size.
    fish = cells.fish.sum()
    best = minimize(lambda x: objective(x) / fish, np.log(start), options={"gtol": 1e-6}).x
    steps = 1e-4 * np.eye(best.size)
    value, single = objective(best), np.array([objective(best + step) for step in steps])
    hessian = np.empty(steps.shape)
    for i, j in zip(*np.triu_indices(best.size), strict=True):
        both = objective(best + steps[i] + steps[j])
        hessian[i, j] = hessian[j, i] = (both - single[i] - single[j] + value) / 1e-8
    rate = np.exp(best[0])
    return value, rate, rate * np.sqrt(np.linalg.inv(hessian)[0, 0])


def report(name: str, seconds: float, value: float, rate: float, error: float) -> None:
    print(f"{name:24}{seconds:7.3f} s   -log L {value:.3f}   r_B {rate:.6f} (s.e. {error:.5f})")


def main() -> None:
    rows = read_survey(sys.argv[1]) if len(sys.argv) > 1 else simulated_survey()
    cells = tabulate(**rows)
    print(f"{cells.fish.sum():,.0f} fish; CPU time from rows to standard errors")
    variants = {
        "yearly fit": CohortOptions(),
        "  no-shrink": CohortOptions(no_shrink=True),
        "  three age groups": CohortOptions(age_breaks=(4, 7)),
    }
    for name, options in variants.items():

        def task(options: CohortOptions = options) -> Any:
            return fit_cohorts(tabulate(**rows), options, yearly=True)

        fit = task()
        rate, seconds = fit.growth_rate, cpu_seconds(task, 7)
        report(name, seconds, fit.negative_log_likelihood, rate.value, rate.standard_error)
    print(f"{'  jackknife':24}{cpu_seconds(lambda: jackknife(cells), 1):7.3f} s")
    began = time.process_time()
    baseline = plain_fit(tabulate(**rows))
    report("plain NumPy/SciPy fit", time.process_time() - began, *baseline)


if __name__ == "__main__":
    main()
