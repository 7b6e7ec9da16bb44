"""Write the examples of fish that were measured more than once. No fish here is real.

python -m data.simulate_recaptures
"""

from pathlib import Path

import numpy as np
import pandas as pd

SEED = 17

ASYMPTOTES = {"F": 620.0, "M": 540.0}  # mm, the mean of each sex
ASYMPTOTE_SPREAD = 35.0  # mm, between the fish of one sex
GROWTH_RATE = 0.35  # K, per year
ORIGIN = -0.3  # t0, years
SEASON, FASTEST = 0.8, 0.55  # C, and ts as a fraction of the year
MEASURING_ERROR = 4.0  # mm


def _measured(random: np.random.RandomState, sexes: np.ndarray, ages: np.ndarray) -> np.ndarray:
    """The lengths [fish, time] of fish that hatch on 1 January and have their own asymptotes."""

    def clock(age: np.ndarray | float) -> np.ndarray:
        return age + SEASON * np.sin(2 * np.pi * (age - FASTEST)) / (2 * np.pi)

    asymptotes = random.normal([ASYMPTOTES[sex] for sex in sexes], ASYMPTOTE_SPREAD)
    lengths = asymptotes[:, None] * (1 - np.exp(-GROWTH_RATE * (clock(ages) - clock(ORIGIN))))
    return random.normal(lengths, MEASURING_ERROR).round().astype(int)


def simulate_tags(random: np.random.RandomState, fish: int = 240) -> pd.DataFrame:
    """Fish of unknown age that were tagged in 2019 and recaptured once."""
    sexes, tagged = random.choice(list(ASYMPTOTES), fish), random.randint(0, 365, fish)
    days = np.column_stack([tagged, tagged + 10 + random.gamma(2, 140, fish).astype(int)])
    lengths = _measured(random, sexes, random.randint(1, 7, (fish, 1)) + days / 365.25)
    dates = np.datetime64("2019-01-01") + days
    columns = {"Tag": 1001 + np.arange(fish), "Sex": sexes}
    for place, moment in enumerate(("Release", "Recapture")):
        columns |= {f"{moment} date": dates[:, place], f"{moment} length (mm)": lengths[:, place]}
    return pd.DataFrame(columns)


def simulate_repeats(random: np.random.RandomState, fish: int = 60) -> pd.DataFrame:
    """Fish of known age, each measured eight times in its first six years."""
    sexes = random.choice(list(ASYMPTOTES), fish)
    months = np.sort([random.choice(np.arange(4, 73), 8, replace=False) for _ in range(fish)])
    return pd.DataFrame(
        {
            "Fish": np.repeat(1 + np.arange(fish), 8),
            "Sex": np.repeat(sexes, 8),
            "Age (years)": (months / 12).round(3).ravel(),
            "Length (mm)": _measured(random, sexes, months / 12).ravel(),
        }
    )


def write_recaptures(folder: Path) -> None:
    for offset, (name, simulate) in enumerate(
        {"tags": simulate_tags, "repeats": simulate_repeats}.items()
    ):
        table = simulate(np.random.RandomState(SEED + offset))
        table.to_csv(folder / f"simulated_{name}.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    write_recaptures(Path(__file__).parent / "examples")
