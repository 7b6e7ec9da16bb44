"""How often the intervals of the smooth cohort model hold the truth, on simulated surveys.

    python -m benchmarks.smooth_surveys [RUNS]

Every survey has a driver that is autocorrelated and has no effect, so the share of slope intervals
that miss zero is the rate of false alarms.
"""

import sys
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from growthdash.core.growth._smooth.fit import Band, fit_smooth
from growthdash.core.growth._smooth.series import Driver, mean_sizes
from growthdash.core.growth.cohort.cells import tabulate
from growthdash.runtime import kernels

AHEAD = 5
_BURN_IN = 60


@dataclass(frozen=True, kw_only=True)
class Design:
    """`fish` are sampled at the youngest age, and a share `thinning` of that at each next one.

    `year_cv` is an error that all ages of a year share, and `misfit` a lasting one of each age.
    The fitted model has neither. A share `gaps` of the years has no survey.
    """

    years: int = 30
    ages: int = 10
    fish: float = 150
    thinning: float = 0.9
    r_B: float = 0.3
    mean_asymptote: float = 400
    sd_asymptote: float = 35
    ar_asymptote: float = 0.85
    mean_start: float = 180
    sd_start: float = 12
    ar_start: float = 0.7
    cv: float = 0.02
    slope: float = 0
    ar_driver: float = 0.9
    year_cv: float = 0
    misfit: float = 0
    gaps: float = 0


DESIGNS = {
    "30 years": Design(),
    "30 years, very slow changes": Design(ar_asymptote=0.96, sd_asymptote=43, ar_driver=0.97),
    "12 years, few fish": Design(years=12, ages=6, fish=40, thinning=0.6, ar_asymptote=0.7),
    "20 untidy years": Design(
        years=20, ages=8, thinning=0.55, year_cv=0.02, misfit=0.01, gaps=0.15
    ),
}


class Survey(NamedTuple):
    """Rows for `tabulate`, and the truth. `coming` holds the means of the next years."""

    rows: dict[str, Any]
    driver: Driver
    asymptote: np.ndarray
    coming: np.ndarray


def simulate(design: Design, seed: int) -> Survey:
    """Fish of one age and year differ with a CV of 10%."""
    random, span = np.random.default_rng(seed), _BURN_IN + design.years + AHEAD

    def series(sd: float, memory: float) -> np.ndarray:
        values = random.normal(0, sd, span)
        for year in range(1, span):
            values[year] = memory * values[year - 1] + np.sqrt(1 - memory**2) * values[year]
        return values

    driver = series(1, design.ar_driver)
    asymptote = design.mean_asymptote + series(design.sd_asymptote, design.ar_asymptote)
    asymptote += design.slope * driver
    mean = np.zeros((span, design.ages))
    mean[:, 0] = design.mean_start + series(design.sd_start, design.ar_start)
    for age in range(1, design.ages):
        mean[1:, age] = asymptote[:-1] + (mean[:-1, age - 1] - asymptote[:-1]) * np.exp(-design.r_B)
    mean = mean[_BURN_IN:]
    errors = random.normal(0, design.cv, mean.shape) + random.normal(0, design.misfit, design.ages)
    mean += mean.mean(axis=0) * (errors + random.normal(0, design.year_cv, (len(mean), 1)))

    expected = design.fish * design.thinning ** np.arange(design.ages)
    numbers = random.poisson(expected, (design.years, design.ages))
    numbers[1:-1] *= random.random((design.years - 2, 1)) >= design.gaps
    row, column = np.divmod(np.arange(numbers.size).repeat(numbers.ravel()), design.ages)
    length = random.normal(mean[row, column], 0.1 * mean.mean(axis=0)[column]).round().clip(1)
    return Survey(
        rows={"age": column + 1, "length": length, "year": row + 1990},
        driver=Driver(years=np.arange(span) + 1990 - _BURN_IN, values=driver),
        asymptote=asymptote[_BURN_IN:-AHEAD],
        coming=mean[-AHEAD:],
    )


def _holds(band: Band, truth: np.ndarray) -> np.ndarray:
    return (band.low <= truth) & (truth <= band.high)


def coverage(design: Design, runs: int) -> dict[str, float]:
    """The share of 95% intervals that hold the truth, for each thing that the model estimates."""
    held = defaultdict(list)
    for seed in range(runs):
        survey = simulate(design, seed)
        sizes = mean_sizes(tabulate(**survey.rows))
        fit = fit_smooth(sizes, survey.driver, AHEAD)
        for name, estimate in (fit.parameters | {"slope": fit.slope}).items():
            assert estimate is not None
            held[name].append(estimate.low <= getattr(design, name) <= estimate.high)
        forecast = _holds(fit.forecast, survey.coming[:, sizes.ages - 1]).mean(axis=1)
        held["yearly asymptote"].append(_holds(fit.asymptote, survey.asymptote).mean())
        held["1 year ahead"].append(forecast[0])
        held[f"{AHEAD} years ahead"].append(forecast[-1])
    return {name: float(np.mean(shares)) for name, shares in held.items()}


def main() -> None:
    kernels.choose_folder()
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 200
    for title, design in DESIGNS.items():
        shares = coverage(design, runs)
        print(
            f"{title}: " + ", ".join(f"{name} {share:.1%}" for name, share in shares.items()),
            flush=True,
        )


if __name__ == "__main__":
    main()
