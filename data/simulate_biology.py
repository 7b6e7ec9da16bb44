"""Write the example with every column: `python -m data.simulate_biology`. No fish here is real."""

import csv
import math
from collections import Counter
from pathlib import Path

import numpy as np

SEED = 1
HEADERS = (
    *("Year", "Haul", "Sex", "Length (cm)", "Weight (g)", "Maturity stage"),
    *("Age", "Age (second reader)"),
)
YEARS = range(2016, 2021)
HAULS, FISH_PER_HAUL = 20, 40
CLASS_WIDTH, AGED_PER_CLASS = 2, 10  # cm, and fish a year

# L∞ (cm), K (per year) and t0 (years), and the length (cm) at which half of the fish are mature.
CURVES = {"F": (62.0, 0.22, -0.5), "M": (54.0, 0.27, -0.5)}
MATURE_AT = {"F": 36.0, "M": 31.0}
TOTAL_MORTALITY = 0.45  # per year
CAUGHT_AT_AGE = {1: 0.2}  # older fish are all caught equally well
WEIGHT = (0.008, 3.08)  # a and b, for g and cm
CONDITION = dict(zip(YEARS, (1.03, 1.02, 0.95, 0.99, 1.01), strict=True))
MATURE_STAGES = ("2 maturing", "3 spawning", "4 spent")

Row = tuple[int | float | str, ...]


def simulate_year(random: np.random.RandomState, year: int) -> list[Row]:
    """Every fish is measured. The first few of each length class are also opened and aged."""
    ages = np.arange(1, 21)
    numbers = np.exp(-TOTAL_MORTALITY * ages) * random.lognormal(0, 0.2, ages.size)
    numbers *= [CAUGHT_AT_AGE.get(age, 1) for age in ages.tolist()]
    plumpness = CONDITION[year] * random.lognormal(0, 0.02, HAULS)
    aged: Counter[int] = Counter()
    rows: list[Row] = []
    for haul in random.randint(0, HAULS, HAULS * FISH_PER_HAUL):
        sex, age = str(random.choice(list(CURVES))), random.choice(ages, p=numbers / numbers.sum())
        asymptote, rate, t0 = CURVES[sex]
        length = round(asymptote * (1 - math.exp(-rate * (age - t0))) * random.normal(1, 0.08), 1)
        aged[size := int(length // CLASS_WIDTH)] += 1
        opened: Row = ("", "", "", "")
        if aged[size] <= AGED_PER_CLASS:
            weight = WEIGHT[0] * length ** WEIGHT[1] * plumpness[haul] * random.lognormal(0, 0.08)
            mature = random.logistic(MATURE_AT[sex], 2.5) < length
            stage = str(random.choice(MATURE_STAGES)) if mature else "1 immature"
            opened = (round(weight), stage, int(age), _second_reading(random, age))
        rows.append((year, int(haul) + 1, sex, length, *opened))
    return sorted(rows, key=lambda row: row[1])


def _second_reading(random: np.random.RandomState, age: int) -> int | str:
    """Half of the otoliths are read again, by someone who tends to miss a ring in old fish."""
    lower, higher = min(0.04 * age, 0.5), 0.06
    slip = random.choice([-1, 0, 1], p=[lower, 1 - lower - higher, higher])
    return int(age + slip) if random.rand() < 0.5 else ""


def write_example(folder: Path) -> None:
    # RandomState, because NumPy promises that its stream stays the same in every release.
    random = np.random.RandomState(SEED)
    rows = [row for year in YEARS for row in simulate_year(random, year)]
    with (folder / "simulated_biology.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([HEADERS, *rows])


if __name__ == "__main__":
    write_example(Path(__file__).parent / "examples")
