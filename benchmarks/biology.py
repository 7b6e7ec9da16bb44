"""Time a study of the biology, and count how often its intervals hold the truth.

python -m benchmarks.biology [FILE ...]
python -m benchmarks.biology coverage
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import cpu_seconds
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._study import study_biology
from growthdash.analyses.dataset import Dataset
from growthdash.runtime.settings import DATA
from tests.core.biology.trials import NOTHING_THERE, TRIALS, coverage

RUNS = 2000


def print_time(path: Path) -> None:
    study = partial(study_biology, BiologyRequest(dataset=Dataset(source=str(path))))
    fish = study().pooled.fish
    print(f"  {path.name:44}{fish:9,.0f} fish{1000 * cpu_seconds(study, 5):8.1f} ms")


def print_times(files: list[str]) -> None:
    print("Every part that a file allows, once it has been read; CPU time, median of 5")
    for name in files:
        print_time(Path(name))
    header, rows = (DATA / "examples" / "simulated_biology.csv").read_text().split("\n", 1)
    with tempfile.TemporaryDirectory() as folder:
        for copies in (1, 10, 100):
            path = Path(folder) / f"the example {copies} times.csv"
            path.write_text(f"{header}\n{rows * copies}")
            print_time(path)


def print_coverage() -> None:
    titles = ("95% intervals that hold the truth", "Claims of what is not there")
    for title, trials in zip(titles, (TRIALS, NOTHING_THERE), strict=True):
        print(f"{title}, in {RUNS:,} samples")
        for trial in trials:
            shares = (f"{key} {share:.1%}" for key, share in coverage(trial, RUNS).items())
            print(f"  {trial.__name__.replace('_', ' '):40}{', '.join(shares)}")


if __name__ == "__main__":
    if sys.argv[1:] == ["coverage"]:
        print_coverage()
    else:
        print_times(sys.argv[1:])
