"""Time the smooth cohort model with its intervals, and its hindcast.

    python -m benchmarks.smooth_cohorts [FILE]

FILE is a CSV with the columns Year, Age, Length_mm and N, of which ages 1 to 10 are fitted. Without
it, a survey of 30 years is simulated. Further lines show how the cost grows with fish and years.
"""

import sys
from functools import partial
from typing import Any

import numpy as np

from benchmarks.cohort_fit import read_survey
from benchmarks.smooth_surveys import Design, simulate
from benchmarks.timing import cpu_seconds
from growthdash.core.growth._smooth.fit import fit_smooth
from growthdash.core.growth._smooth.hindcast import hindcast
from growthdash.core.growth._smooth.series import mean_sizes
from growthdash.core.growth.cohort.cells import tabulate
from growthdash.runtime import kernels


def fit(rows: dict[str, Any]) -> None:
    fit_smooth(mean_sizes(tabulate(**rows)), ahead=5)


def main() -> None:
    kernels.choose_folder()
    rows = read_survey(sys.argv[1]) if len(sys.argv) > 1 else simulate(Design(), 0).rows
    fit(rows)
    surveys = {
        "Fit, intervals and a forecast of 5 years": rows,
        "The same with ten times the rows": {key: np.tile(x, 10) for key, x in rows.items()},
    }
    surveys |= {f"{n} simulated years": simulate(Design(years=n), 0).rows for n in (30, 60, 120)}
    for title, each in surveys.items():
        print(f"{title}: {cpu_seconds(partial(fit, each), 5):.3f} s")
    cells = tabulate(**rows)
    checks, seconds = hindcast(cells), cpu_seconds(lambda: hindcast(cells), 3)
    score = checks.scores()[0]
    print(
        f"Hindcast of {checks.origins.size} years: {seconds:.2f} s. Error {score.model:.4f}, of "
        f"the three-year mean {score.three_year_mean:.4f}; coverage {score.coverage:.1%}."
    )


if __name__ == "__main__":
    main()
