"""Write the example trajectories: `python -m data.simulate_trajectories`. No fish here is real."""

import csv
from pathlib import Path

import numpy as np

from growthdash.core.life_history.traits.fit import predict
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.simulation import simulate

SEED = 1

COHORTS = range(2001, 2006)
FISH_IN_COHORT = 50  # in each area
MAINTENANCE = 0.47  # per year, in every fish
# Mean c (per year), and the length (cm) at which half the fish start to mature at age 4.
AREAS = {"Fished": (0.48, 27.5), "Reserve": (0.36, 33.0)}
YEARLY_SHIFT = {"Fished": -1.2, "Reserve": 0.0}  # cm a cohort, in that length
NOISE, AUTOCORRELATION = 0.04, 0.5
OLDEST = 11


def draw_traits(random: np.random.RandomState, area: str, cohort: int) -> np.ndarray:
    """A fish starts to mature when it crosses a falling line of its own in age and length."""
    investment, midpoint = AREAS[area]
    midpoint += YEARLY_SHIFT[area] * (cohort - (COHORTS[0] + COHORTS[-1]) / 2)
    a = random.normal(5.2, 0.6)
    c = investment * (a / 5.2) ** 1.5 * random.lognormal(0, 0.1)
    ages = np.arange(1, 12, 0.01)
    weights = predict(np.array([a, MAINTENANCE, 0, 99]), ages, Settings())[0]
    threshold = random.normal(midpoint, 2.0) - 1.5 * (ages - 4)
    return np.array([a, MAINTENANCE, c, ages[np.argmax((100 * weights) ** (1 / 3) > threshold)]])


def write_example(folder: Path) -> None:
    # RandomState, because NumPy promises that its stream stays the same in every release.
    random = np.random.RandomState(SEED)
    fish = [(area, cohort) for area in AREAS for cohort in COHORTS for _ in range(FISH_IN_COHORT)]
    traits = np.array([draw_traits(random, *origin) for origin in fish])
    grown = simulate(
        traits, OLDEST, random, noise=NOISE, autocorrelation=AUTOCORRELATION, fixed_maintenance=True
    )
    with (folder / "simulated_trajectories.csv").open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["Fish", "Area", "Cohort", "Age", "Weight (g)", "Investment (g)"])
        for i, origin in enumerate(fish):
            ages = np.arange(1, random.randint(7, OLDEST + 1) + 1)
            # As in a real sample, the gonads are seen only in the year of capture.
            spent = predict(grown.traits[i], ages, Settings())[1, -1] * random.lognormal(0, 0.1)
            for age, weight in zip(ages, grown.weights[i], strict=False):
                last = f"{spent:.0f}" if age == ages[-1] else ""
                writer.writerow([i + 1, *origin, age, f"{weight:.1f}", last])


if __name__ == "__main__":
    write_example(Path(__file__).parent / "examples")
