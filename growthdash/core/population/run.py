"""What a simulation starts from and what it gives back."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from growthdash.core.population.model import Model
from growthdash.core.population.season import Season

Floats = NDArray[np.float64]


@dataclasses.dataclass(frozen=True, kw_only=True)
class State:
    """The resource and the cohorts on day `time`.

    Cohorts are equally wide in age and the youngest comes first. `ages` (d) and `lengths` (mm)
    belong to the animal in the middle of each; `densities` count all its animals, per ml.
    """

    time: float
    resource: float
    ages: Floats
    lengths: Floats
    densities: Floats


@dataclasses.dataclass(frozen=True, kw_only=True)
class Run:
    """A simulation, with one value per step in each array.

    `juveniles` and `adults` are per ml; `birth_rate` and `maturation_rate` per ml and day.
    `growth_investment` is F_g∞ and `reproduction_investment` is F_r, in mm (Croll 2022, Fig. 4.3).
    `age_at_maturity` is the mean age of the animals that matured in the step, NaN if none did.
    """

    model: Model
    season: Season
    time: Floats
    resource: Floats
    juveniles: Floats
    adults: Floats
    birth_rate: Floats
    growth_investment: Floats
    reproduction_investment: Floats
    maturation_rate: Floats
    age_at_maturity: Floats
    final: State
    snapshots: tuple[State, ...] = ()
