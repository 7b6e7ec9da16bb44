"""Time the classic curves on 500,000 fish, and count how often their intervals hold the truth.

python -m benchmarks.growth_curves
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import curve_fit

from benchmarks.timing import cpu_seconds
from growthdash.core.growth.curves.bootstrap import bootstrap_curve
from growthdash.core.growth.curves.comparison import rank_curves
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.models import ERRORS
from growthdash.core.growth.curves.sample import summarise

TRUTH = (400.0, 0.3, -0.5)
TRIALS = 500


def von_bertalanffy(age: np.ndarray, asymptote: float, rate: float, t0: float) -> np.ndarray:
    return asymptote * (1 - np.exp(-rate * (age - t0)))


def print_times(random: np.random.Generator) -> None:
    age = random.integers(1, 16, 500_000).astype(float)
    length = von_bertalanffy(age, *TRUTH) * random.lognormal(0, 0.1, age.size)
    sample = summarise(age, length)
    tasks: dict[str, Callable[[], object]] = {
        "sums per age": partial(summarise, age, length),
        "von Bertalanffy with standard errors": partial(fit_curve, sample),
        "five curves under both errors": partial(rank_curves, sample, errors=ERRORS),
        "1,000 bootstrap fits": partial(bootstrap_curve, sample, fit_curve(sample), sample.ages),
        "baseline: one SciPy fit from the truth": partial(
            curve_fit, von_bertalanffy, age, length, TRUTH
        ),
    }
    print("500,000 fish of 15 ages, CPU time, median of 3")
    for name, task in tasks.items():
        print(f"  {name:42}{1000 * cpu_seconds(task, 3):7.1f} ms")


def print_coverage(random: np.random.Generator) -> None:
    print(f"Coverage of 95% bootstrap intervals for L∞, K and t0 in {TRIALS} samples")
    for fish in (20, 300):
        age = np.resize(np.arange(1.0, 11), fish)
        covered = []
        for seed in range(TRIALS):
            length = von_bertalanffy(age, *TRUTH) * random.normal(1, 0.07, fish)
            sample = summarise(age, length)
            found = bootstrap_curve(sample, fit_curve(sample), [], replicates=399, seed=seed)
            low, high = np.transpose(list(found.parameters.values()))
            covered.append((low < TRUTH) & (high > TRUTH))
        print(f"  {fish:4} fish: " + ", ".join(f"{share:.1%}" for share in np.mean(covered, 0)))


if __name__ == "__main__":
    print_times(np.random.default_rng(0))
    print_coverage(np.random.default_rng(1))
