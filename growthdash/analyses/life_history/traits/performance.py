"""The paper's performance analysis: simulate fish with known traits, refit them, find the bias."""

from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses._request import Request
from growthdash.core._options import choice
from growthdash.core._progress import counted
from growthdash.core.life_history.traits._together import estimate_together
from growthdash.core.life_history.traits.fit import Estimates, Flag, estimate, predict
from growthdash.core.life_history.traits.maintenance import fit_population, means_at_age
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings
from growthdash.core.life_history.traits.simulation import MEAN_PLAICE, draw_plaice, simulate
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.core.parameters import declared, parameter
from growthdash.runtime.cache import cached

NOISE_LEVELS = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5)
_MOST_FISH_A_LEVEL = 200


@dataclass(frozen=True, kw_only=True)
class PerformanceRequest(Request, verb="traits --performance"):
    """Fish always grow with the exponent 3/4; `exponent` is the one that the fits assume."""

    noise: float = parameter(
        0.15,
        symbol="CV",
        name="Noise",
        unit="",
        low=0.0,
        high=NOISE_LEVELS[-1],
        meaning="How much a fish's a, b and c vary from year to year, relative to their means.",
    )
    autocorrelation: float = parameter(
        0.5,
        symbol="θ",
        name="Autocorrelation",
        unit="",
        low=0.0,
        high=0.99,
        meaning="How strongly a good year tends to follow a good one.",
    )
    last_age: float = parameter(
        10,
        symbol="T",
        name="Age at capture",
        unit="years",
        low=5,
        high=20,
        whole=True,
        meaning="Each fish is weighed once a year, and has two adult weights or more.",
    )
    simulated_fish: float = parameter(
        400,
        symbol="n",
        name="Simulated fish",
        unit="",
        low=20,
        high=2000,
        whole=True,
        meaning="The paper used 2,000.",
    )
    seed: float = parameter(
        1,
        symbol="#",
        name="Seed",
        unit="",
        low=0,
        high=999,
        whole=True,
        meaning="The same seed gives the same fish.",
    )
    exponent: str = choice("Exponent of acquisition, x", tuple(EXPONENTS))

    def changed(self) -> dict[str, str]:
        """The numbers that differ from their defaults, as text."""
        return {key: text for key, (text,) in self.to_query().items() if key in declared(self)}


@dataclass(frozen=True, eq=False)
class Trial:
    """True and estimated traits of the same fish."""

    truth: Estimates
    estimates: Estimates

    def errors(self, name: str) -> np.ndarray:
        """Each fish's error in one trait, relative to its true value."""
        return self.estimates[name] / self.truth[name] - 1

    @property
    def overall_bias(self) -> float:
        """Eq. 5, averaged over the fish: the mean absolute error in the traits estimated."""
        errors = np.abs(self.estimates.traits / self.truth.traits - 1)
        free = [True, self.estimates.settings.traits == 4, True, True]
        return float(errors[:, free].mean())

    @property
    def false_mode_share(self) -> float:
        return float(self.estimates.flagged(Flag.FALSE_MODE).mean())

    @property
    def _false_mode_error(self) -> float:
        """The median relative error in b + c of the fits in the false mode, or NaN without any."""
        errors = self.errors("b+c")[self.estimates.flagged(Flag.FALSE_MODE)]
        return float(np.median(errors)) if errors.size else np.nan


@cached
def trials(request: PerformanceRequest) -> dict[int, Trial]:
    """The four-trait and the three-trait trial. In the second, b is the same in every fish."""
    assumed = Settings(exponent=EXPONENTS[request.exponent])
    methods = {4: assumed, 3: assumed.with_maintenance(_population_maintenance(assumed))}
    results = {}
    for count, settings in methods.items():
        fish, truth = _simulated(request, fixed_maintenance=count == 3)
        results[count] = Trial(truth, estimate(fish, settings))
    return results


@cached
def _trial_together(request: PerformanceRequest) -> Trial:
    """The fish of the four-trait trial, estimated together."""
    fish, truth = _simulated(request, fixed_maintenance=False)
    return Trial(truth, estimate_together(fish, trials(request)[4].estimates))


def _simulated(
    request: PerformanceRequest, *, fixed_maintenance: bool
) -> tuple[Trajectories, Estimates]:
    years, random = int(request.last_age), np.random.RandomState(int(request.seed))
    fixed = MEAN_PLAICE[1] if fixed_maintenance else None
    traits = draw_plaice(int(request.simulated_fish), random, latest=years - 2, maintenance=fixed)
    grown = simulate(
        traits,
        years,
        random,
        noise=request.noise,
        autocorrelation=request.autocorrelation,
        fixed_maintenance=fixed_maintenance,
    )
    fish = Trajectories.from_grid(np.arange(1, years + 1), grown.weights)
    nothing = np.zeros(len(fish), dtype=int)
    return fish, Estimates(Settings(), grown.traits, nothing.astype(float), nothing)


def trials_by_noise(request: PerformanceRequest) -> dict[float, dict[int, Trial]]:
    """Smaller trials at each of `NOISE_LEVELS` (Fig. 6 of the paper)."""
    count = min(request.simulated_fish, _MOST_FISH_A_LEVEL)
    levels = counted(NOISE_LEVELS, "Fitting at each level of noise")
    return {n: trials(replace(request, noise=n, simulated_fish=count)) for n in levels}


@cached
def _population_maintenance(assumed: Settings) -> float:
    """The b that the mean plaice gives under the exponent assumed."""
    if assumed.exponent == Settings.exponent:
        return float(MEAN_PLAICE[1])
    ages = np.arange(1.0, 11)
    weight, investment = (means_at_age(ages, g) for g in predict(MEAN_PLAICE, ages, Settings()))
    return fit_population(weight, investment, assumed).maintenance
