"""Time the further growth curves, and count how often their intervals hold the truth.

python -m benchmarks.growth_forms [times|coverage|claims] [FOLDER]

FOLDER has the real files of the validation page; without it only simulated fish are timed.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import growthdash as gd
from benchmarks.timing import cpu_seconds
from growthdash.core.growth._forms.assessment import fit_assessment
from growthdash.core.growth._forms.biphasic import fit_biphasic
from growthdash.core.growth._forms.classic import fit_fixed
from growthdash.core.growth._forms.individual import fit_individuals
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.seasonal import fit_seasonal
from growthdash.core.growth._forms.tags import Returns, fit_fabens, fit_francis
from growthdash.core.growth.curves.sample import summarise
from tests.analyses.growth.nothing import CLAIMS, false_claims
from tests.core.growth.forms.simulated import MODELS, average_coverage, coverage

TRIALS, CLAIM_TRIALS = 400, 100
COMMANDS: dict[str, dict] = {
    "blacktip_shark_length_at_age": {"fix": "L0=600"},
    "red_drum_length_at_age": {"model": "biphasic"},
    "haddock_iceland_length_at_age": {"error": "cv"},
    "mosquitofish_site2_seasonal": {"model": "seasonal"},
    "walleye_red_lakes_back_calculated": {"model": "individual", "random": "L_inf,K"},
    "bonito_pacific_tags": {"model": "francis"},
}


def real_fits(folder: Path) -> dict[str, tuple[Callable[[], object], float]]:
    """Each fit from its columns, with its target in seconds."""

    def read(name: str, *headers: str) -> list[np.ndarray]:
        return list(pd.read_csv(folder / f"{name}.csv")[[*headers]].to_numpy(dtype=float).T)

    def each_one(column: np.ndarray) -> Design:
        return Design(np.ones(column.size))

    def at_age(fit: Callable, columns: list[np.ndarray], *more: object) -> Callable[[], object]:
        return lambda: fit(summarise(columns[0], columns[1]), *more)

    shark = read("blacktip_shark_length_at_age", "Age", "Length")
    drum = read("red_drum_length_at_age", "age", "fl")
    bonito = read("bonito_australia_seasonal", "age", "fl")
    mosquitofish = read("mosquitofish_site2_seasonal", "age2", "sl")
    age, length, count = read("haddock_iceland_length_at_age", "age", "length_cm", "count")
    ages, lengths, fish = read("walleye_red_lakes_back_calculated", "age", "length_mm", "fish")
    walleye = partial(fit_individuals, ages, lengths, fish, each_one(fish))
    first, second, years = read("trout_kenai_tags", "L1", "L2", "dt")
    trout = Returns(first, second, years, each_one(first))
    first, second, start, end = read("bonito_pacific_tags", "L1", "L2", "T1", "T2")
    tagged = Returns(first, second, end - start, each_one(first), start)
    fits: dict[str, Callable[[], object]] = {
        "shark, L0 fixed": at_age(fit_fixed, shark, "von-bertalanffy", "additive", {"L0": 600}),
        "drum, t0 fixed": at_age(fit_fixed, drum, "von-bertalanffy", "additive", {"t0": 0}),
        "shark, biphasic": at_age(fit_biphasic, shark),
        "drum, biphasic": at_age(fit_biphasic, drum),
        "haddock, changing CV": partial(fit_assessment, age, length, Design(count), (1, 18)),
        "bonito, seasonal": at_age(fit_seasonal, bonito),
        "bonito, seasonal with C = 1": at_age(fit_seasonal, bonito, "additive", {"C": 1}),
        "mosquitofish, seasonal": at_age(fit_seasonal, mosquitofish),
        "walleye, own L∞": walleye,
        "trout tags, Fabens": partial(fit_fabens, trout),
        "bonito tags, Fabens": partial(fit_fabens, tagged),
        "bonito tags, Francis": partial(fit_francis, tagged, (35, 55)),
        "the same, season and bias": partial(fit_francis, tagged, (35, 55), season=True, bias=True),
    }
    laplace = partial(walleye, own_rate=True)
    return {name: (fit, 0.1) for name, fit in fits.items()} | {"walleye, Laplace": (laplace, 1.0)}


def warm_seconds(fit: Callable[[], object]) -> float:
    fit()
    return cpu_seconds(fit, 3)


def print_times(folder: Path) -> None:
    if folder.is_dir():
        print("Real files, with intervals; CPU time, warm, median of 3")
        for name, (fit, target) in real_fits(folder).items():
            print(f"  {name:30}{warm_seconds(fit):7.3f} s   target {target:g} s")
        print("The whole of gd.fit, which adds every rival in the AICc table and their average")
        for name, options in COMMANDS.items():
            seconds = warm_seconds(partial(gd.fit, folder / f"{name}.csv", **options))
            print(f"  {name:40}{seconds:7.3f} s")
    print("Simulated: the cost of ten times the fish; target 10 times")
    simulate: Any
    for name, simulate in MODELS.items():
        few, many = (warm_seconds(simulate(np.random.default_rng(0), n)[0]) for n in (250, 2500))
        print(f"  {name:30}{few:7.3f} s for 250 {many:7.3f} s for 2,500 {many / few:5.1f} times")


def print_coverage() -> None:
    print(f"Coverage of 95% intervals in {TRIALS} samples; target 90–98%")
    for name in (*MODELS, "averaged curve"):
        fish = 60 if name.startswith("own") else 200
        shares = coverage(name, TRIALS, fish) if name in MODELS else average_coverage(TRIALS, fish)
        listed = ", ".join(f"{key} {share:.1%}" for key, share in shares.items())
        print(f"  {name:26}{fish:4} fish: {listed}", flush=True)


def print_claims() -> None:
    print(f"Headlines that claim what is not there, in {CLAIM_TRIALS} samples; nominally 5%")
    for claim in CLAIMS:
        print(f"  {claim:26}{false_claims(claim, CLAIM_TRIALS):5.0%}", flush=True)


if __name__ == "__main__":
    part, *rest = sys.argv[1:] or ["times"]
    if part == "times":
        print_times(Path(rest[0] if rest else "../shared/data/biology"))
    else:
        {"coverage": print_coverage, "claims": print_claims}[part]()
