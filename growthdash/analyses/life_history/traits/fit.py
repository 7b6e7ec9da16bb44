"""Read the trajectories, settle the bounds and the maintenance, and fit every fish."""

import functools
from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses.dataset import Dataset, discard, load_table, source_name
from growthdash.analyses.life_history.traits.request import ESTIMATE, EXAMPLE, TraitsRequest
from growthdash.core.life_history.traits import maintenance
from growthdash.core.life_history.traits.fit import Estimates, Flag, estimate, maintenance_profile
from growthdash.core.life_history.traits.settings import EXPONENTS, settings_for
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError
from growthdash.runtime import settings
from growthdash.runtime.cache import cached
from growthdash.tables.table import Table
from growthdash.tables.trajectories.tidy import SizesAtAge, tidy_trajectories

# A fit's cost is its sizes times its brackets of t_mat. This is some 100,000 fish of 5 years.
MOST_SHARED_WORK = 3_000_000

_tidy = functools.lru_cache(maxsize=2)(tidy_trajectories)
_estimate = cached(estimate)
_fit_population = cached(maintenance.fit_population)


@dataclass(frozen=True, eq=False)
class Traits:
    """The fish as read and as weights, and their estimates. `population` gave the maintenance."""

    request: TraitsRequest
    name: str
    sizes: SizesAtAge
    fish: Trajectories
    estimates: Estimates
    population: maintenance.PopulationFit | None

    @property
    def included(self) -> np.ndarray:
        """The fish (by position) that the distributions and comparisons are made of."""
        unflagged = self.request.include == "unflagged"
        return np.flatnonzero(self.estimates.flags == 0 if unflagged else self.estimates.fitted)

    @property
    def last_ages(self) -> np.ndarray:
        return self.fish.ages[self.fish.starts[1:] - 1]

    def as_measured(self, weights: np.ndarray) -> np.ndarray:
        """Weights (g) as lengths (cm), if that is what the file has."""
        return self.request.length_weight.length(weights) if self.sizes.are_lengths else weights


def table_of(request: TraitsRequest) -> Table:
    """The table as the file has it."""
    source = request.data
    if source == EXAMPLE:
        source = str(settings.DATA / "examples" / f"{EXAMPLE}.csv")
    return load_table(
        Dataset(
            source=source,
            sheet=request.sheet,
            encoding=request.encoding,
            header_row=request.header_row,
        )
    )


def fit_traits(request: TraitsRequest, *, most_work: float = np.inf) -> Traits:
    """Estimate the traits of each fish. A shared server sets `most_work`."""
    sizes = _tidy(table_of(request), request.choices)
    weights = request.length_weight.weight(sizes.sizes) if sizes.are_lengths else sizes.sizes
    fish = Trajectories(sizes.ages, weights, sizes.starts)
    if fish.counts @ np.minimum(fish.counts, 24) > most_work:
        raise InputError(
            f"{len(fish):,} fish with {len(weights):,} sizes are too many to fit on the page. "
            "Filter the rows, or run growthdash traits on the command line."
        )
    sound = ~sizes.repeated[fish.owners]
    if not sound.any():
        raise InputError(
            "Every id has two sizes at one age, or two cohorts. Add the column that tells the "
            "fish apart to the id columns."
        )
    usable = fish.keeping(sound)
    chosen = settings_for(usable, EXPONENTS[request.exponent], **dict(request.given))
    population = None
    if request.maintenance == ESTIMATE:
        investment = np.array(request.investment).T
        if not request.investment:
            investment = np.array([usable.ages, sizes.investments[sound]])
        mean_weight = maintenance.means_at_age(usable.ages, usable.weights)
        population = _fit_population(mean_weight, maintenance.means_at_age(*investment), chosen)
        chosen = chosen.with_maintenance(population.maintenance)
    elif request.maintenance is not None:
        chosen = chosen.with_maintenance(float(request.maintenance))
    estimates = _estimate(usable, chosen)
    flags = np.where(sizes.repeated, Flag.REPEATED_ID.value, estimates.flags)
    name = "Plaice-like fish (simulated)" if request.data == EXAMPLE else source_name(request.data)
    return Traits(request, name, sizes, fish, replace(estimates, flags=flags), population)


def forget(upload_id: str) -> None:
    """Delete an upload from the disk and from memory."""
    discard(upload_id)
    _tidy.cache_clear()


def find_fish(result: Traits, name: str) -> int | None:
    """The position of the fish with this id, if need be without regard to case and spaces."""
    names = np.strings.replace(np.strings.lower(result.sizes.names), " ", "")
    for matches in (result.sizes.names == name, names == name.lower().replace(" ", "")):
        if matches.any():
            return int(matches.argmax())
    return None


def profile(result: Traits, fish: int) -> tuple[np.ndarray, np.ndarray]:
    """Values of b from 0 to past one fitted fish's b + c, and its sum of squares at each."""
    estimates = result.estimates
    reach = min(1.25 * estimates["b+c"][fish], 1e4)
    values = np.unique(np.r_[np.linspace(0, reach, 41), estimates["b"][fish]])
    return values, maintenance_profile(result.fish.of(fish), estimates.settings, values)
