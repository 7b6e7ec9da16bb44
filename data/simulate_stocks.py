"""Write the simulated multi-species survey: `python data/simulate_stocks.py`. No fish is real.

The species lend only their names and rough sizes. Their clusters and trends are invented.
"""

import csv
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

SEED = 1

YEARS = range(2001, 2021)
AGES = range(1, 6)
REGIONS = (("N1", "N2", "N3"), ("S1", "S2", "S3"))
GUILDS = (("Cod", "Whiting"), ("Haddock", "Plaice"), ("Herring", "Sprat"))

# Standard deviations of the yearly asymptote, as shares of the species' usual one.
AREA_SWING = 0.03  # shared by a guild in one area
REGION_SWING = 0.04  # shared by a guild throughout a region
OWN_SWING = 0.015
BIOMASS_SWING = 0.4  # of log biomass


@dataclass(frozen=True)
class Species:
    """The slopes are in mm of asymptote: per year, and per kg caught in an hour."""

    asymptote: float  # mm
    growth_rate: float  # r_B, per year
    class_width: int  # mm
    a: float
    b: float
    biomass: float  # median, kg per hour
    time_slope: float = 0
    biomass_slope: float = 0


SPECIES = {
    "Cod": Species(700, 0.3, 10, 0.00676, 3.08, 30),
    "Whiting": Species(380, 0.45, 10, 0.00617, 3.06, 90),
    "Haddock": Species(450, 0.4, 10, 0.00646, 3.08, 120, biomass_slope=-0.3),
    "Plaice": Species(400, 0.35, 10, 0.00794, 3.07, 20, time_slope=-3),
    "Herring": Species(300, 0.5, 5, 0.00562, 3.09, 100, biomass_slope=-0.25),
    "Sprat": Species(160, 0.6, 5, 0.00575, 3.06, 40),
}

Rows = list[tuple[float | str, ...]]


def simulate(seed: int = SEED, *, planted: bool = True) -> tuple[Rows, Rows]:
    """Aged fish and catch per hour. Unless `planted`, every series is noise of its own."""
    # RandomState, because NumPy promises that its stream stays the same in every release.
    random = np.random.RandomState(seed)
    fish: Rows = [("Species", "Area", "Year", "Age", "Length (mm)", "Count")]
    catch: Rows = [("Species", "Area", "Year", "LngtClass", "CPUE_number_per_hour")]
    elapsed = np.array(YEARS) - np.mean(YEARS)
    for region in REGIONS:
        regional = {guild: random.normal(0, REGION_SWING, len(YEARS)) for guild in GUILDS}
        for area, guild in ((area, guild) for area in region for guild in GUILDS):
            shared = regional[guild] + random.normal(0, AREA_SWING, len(YEARS))
            for name in guild:
                species = SPECIES[name]
                biomass = species.biomass * random.lognormal(0, BIOMASS_SWING, len(YEARS))
                own = random.normal(0, OWN_SWING if planted else REGION_SWING, len(YEARS))
                asymptotes = species.asymptote * (1 + own) + planted * (
                    species.asymptote * shared
                    + species.time_slope * elapsed
                    + species.biomass_slope * (biomass - species.biomass)
                )
                fish += [(name, area, *row) for row in _aged_fish(random, species, asymptotes)]
                catch += [(name, area, *row) for row in _catch(species, biomass)]
    return fish, catch


def _aged_fish(random: np.random.RandomState, species: Species, asymptotes: np.ndarray) -> Rows:
    """Cohorts that grow by eq. 2.7 of Croll (2022), at a rate that differs a little by area."""
    kept = math.exp(-species.growth_rate * random.uniform(0.85, 1.15))
    width, spread = species.class_width, 0.03 * species.asymptote
    means = species.asymptote * (1 - 0.65 * kept ** np.arange(len(AGES)))
    rows: Rows = []
    for year, asymptote in zip(YEARS, asymptotes, strict=True):
        for age, mean in zip(AGES, means, strict=True):
            lengths = random.normal(mean, spread, random.poisson(40 * 0.75 ** (age - 1)))
            classes, counts = np.unique(np.round(lengths / width) * width, return_counts=True)
            rows += [(year, age, int(c), int(n)) for c, n in zip(classes, counts, strict=True)]
        recruits = species.asymptote * random.normal(0.35, 0.01)
        means = np.r_[recruits, means[:-1] * kept + asymptote * (1 - kept)]
    return rows


def _catch(species: Species, biomass: np.ndarray) -> Rows:
    """Two adjacent length classes that each weigh half of the year's biomass."""
    width = species.class_width
    first = round(0.6 * species.asymptote / width) * width
    return [
        (year, low, round(500 * kilograms / (species.a * ((low + width / 2) / 10) ** species.b), 2))
        for year, kilograms in zip(YEARS, biomass.tolist(), strict=True)
        for low in (first, first + width)
    ]


def write_stocks(folder: Path, seed: int = SEED, *, planted: bool = True) -> tuple[Path, Path]:
    paths = folder / "simulated_stocks.csv", folder / "simulated_stocks_cpue.csv"
    for path, rows in zip(paths, simulate(seed, planted=planted), strict=True):
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows(rows)
    return paths


if __name__ == "__main__":
    write_stocks(Path(__file__).parent / "examples")
