"""Time and memory of reading a survey download, and of ten times as many rows.

    python -m benchmarks.reading [FILE]

FILE is a zip with one CSV, such as a DATRAS SMALK download. Without it, a simulated file with the
same columns and the size of fourteen years of North Sea surveys is used.
"""

import multiprocessing
import resource
import sys
import tempfile
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd

from growthdash.tables.fish import tidy_fish
from growthdash.tables.reading import read_table


def simulated_smalk(rows: int = 431_447) -> bytes:
    rng = np.random.default_rng(0)
    age = rng.integers(0, 11, rows)
    length = 500 * (1 - np.exp(-0.3 * (age + 1))) * rng.lognormal(0, 0.1, rows)
    frame = pd.DataFrame(
        {
            "Survey": "NS-IBTS",
            "Year": rng.integers(2004, 2018, rows),
            "Quarter": rng.choice([1, 3], rows),
            "Area": rng.integers(1, 11, rows),
            "AphiaID": 126437,
            "Species": "Melanogrammus aeglefinus",
            "LngtClass": length.astype(int) // 10 * 10,
            "PlusGr": -9,
            "Age": age,
            "Sex": rng.choice(["F", "M"], rows),
            "Maturity": rng.integers(1, 5, rows),
            "IndWgt": (1e-5 * length**3).astype(int),
            "CANoAtLngt": rng.integers(1, 3, rows),
            "DateofCalculation": 20160202,
        }
    )
    return frame.to_csv(index=False).encode()


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def measure(path: Path) -> tuple[int, float, float]:
    """Rows, CPU seconds and added peak memory, from the zip to tidy fish."""
    memory, start = peak_megabytes(), time.process_time()
    table = read_table(path)
    tidy_fish(table)
    return len(table.cells), time.process_time() - start, peak_megabytes() - memory


def write_copies(source: str | None, folder: Path) -> list[Path]:
    if source:
        with zipfile.ZipFile(source) as archive:
            text = archive.read(max(archive.infolist(), key=lambda member: member.file_size))
    else:
        text = simulated_smalk()
    header, body = text.rstrip().split(b"\n", 1)
    paths = [folder / "once.zip", folder / "tenfold.zip"]
    for path, copies in zip(paths, (1, 10), strict=True):
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            archive.writestr("smalk.csv", header + (b"\n" + body) * copies)
    return paths


def main() -> None:
    source = sys.argv[1] if len(sys.argv) > 1 else None
    # Each step has a process of its own, so that one's peak memory does not hide the next.
    spawn = multiprocessing.get_context("spawn")
    with (
        tempfile.TemporaryDirectory() as folder,
        ProcessPoolExecutor(1, spawn, max_tasks_per_child=1) as pool,
    ):
        paths = pool.submit(write_copies, source, Path(folder)).result()
        once, tenfold = (pool.submit(measure, path).result() for path in paths)
        start = time.process_time()
        pd.read_csv(paths[0], low_memory=False)
        baseline = time.process_time() - start
    print(f"File: {Path(source).name if source else 'simulated SMALK'}")
    for rows, seconds, memory in (once, tenfold):
        print(f"{rows:>9,} rows to tidy fish: {seconds:5.2f} s, {memory:4.0f} MB")
    print(
        f"Ten times the rows: {tenfold[1] / once[1]:.1f} times the time, "
        f"{tenfold[2] / once[2]:.1f} times the memory"
    )
    print(f"Baseline, pandas.read_csv of the smaller file with no checks: {baseline:.2f} s")


if __name__ == "__main__":
    main()
