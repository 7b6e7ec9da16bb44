"""Read the trajectories, settle the bounds and the maintenance, and fit every fish."""

from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses.dataset import Dataset, discard, load_table, source_name
from growthdash.analyses.life_history.traits.request import (
    _NO_COMMON_AGE,
    ESTIMATE,
    EXAMPLE,
    TraitsRequest,
)
from growthdash.core.life_history.traits import maintenance
from growthdash.core.life_history.traits._together import estimate_together
from growthdash.core.life_history.traits.fit import Estimates, Flag, estimate, maintenance_profile
from growthdash.core.life_history.traits.settings import EXPONENTS, Settings, settings_for
from growthdash.core.life_history.traits.trajectories import Trajectories
from growthdash.errors import InputError
from growthdash.runtime import settings
from growthdash.runtime.cache import _remembered, cached
from growthdash.tables.table import Table
from growthdash.tables.trajectories.tidy import SizesAtAge, tidy_trajectories

# A fit's cost is its sizes times its brackets of t_mat. This is some 100,000 fish of 5 years.
MOST_SHARED_WORK = 3_000_000
# Fish that are estimated together cost about as much as this many brackets more.
_WORK_TOGETHER = 20
# A smaller group does not lower the age at which the others are compared.
_FEWEST_TO_SET_THE_AGE = 10

_tidy = _remembered(tidy_trajectories, last=2)
_estimate = cached(estimate)
_estimate_together = cached(estimate_together)
_fit_population = cached(maintenance.fit_population)


@dataclass(frozen=True, eq=False)
class Traits:
    """The fish as read and as weights, and their estimates. `population` gave the maintenance.

    `cut` is the fit of the sizes up to `common_age`, if some fish were measured for longer.
    """

    request: TraitsRequest
    name: str
    sizes: SizesAtAge
    fish: Trajectories
    estimates: Estimates
    population: maintenance.PopulationFit | None
    common_age: float | None = None
    cut: "Traits | None" = None

    @property
    def compared(self) -> "Traits":
        """The fit in which cohorts are compared."""
        return self.cut or self

    @property
    def by_group(self) -> "Traits":
        """The fit in which groups are shown. A single group needs no common age."""
        return self.compared if len(np.unique(self.sizes.groups[self.included])) > 1 else self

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
    brackets = np.minimum(fish.counts, 24) + _WORK_TOGETHER * request.together
    if fish.counts @ brackets > most_work:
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
    estimates = _fit(usable, chosen, together=request.together)
    flags = np.where(sizes.repeated, Flag.REPEATED_ID.value, estimates.flags)
    name = "Plaice-like fish (simulated)" if request.data == EXAMPLE else source_name(request.data)
    result = Traits(request, name, sizes, fish, replace(estimates, flags=flags), population)
    return _with_common_age(result)


def _fit(fish: Trajectories, chosen: Settings, *, together: bool) -> Estimates:
    single = _estimate(fish, chosen)
    return _estimate_together(fish, single) if together else single


def _with_common_age(result: Traits) -> Traits:
    """Fit again, on their sizes up to one age, the fish that reached it.

    A fish seems to mature later the longer it was measured, so fish that were caught older would
    seem to differ from the same fish caught young.
    """
    request, fish, fitted = result.request, result.fish, result.estimates.fitted
    if request.common_age == _NO_COMMON_AGE:
        return result
    age = float(request.common_age) if request.common_age else _usual_age(result)
    if age is None or (fitted.any() and (result.last_ages[fitted] == age).all()):
        return result
    reached = fitted & (result.last_ages >= age)
    if not reached.any():
        raise InputError(f"No fish that reached age {age:g} is fitted. Lower the common age.")
    young = fish.keeping(fish.ages <= age)
    # Younger fish are not compared, but they help to describe the population.
    used = young.keeping((fitted if request.together else reached)[young.owners])
    chosen = result.estimates.settings
    if not (used.keeping(used.ages > 0).counts[reached] >= chosen.traits).any():
        raise InputError(
            f"No fish has enough sizes up to age {age:g} for a fit. Raise the common age."
        )
    found = _fit(used, chosen, together=request.together)
    estimates = Estimates(
        chosen,
        np.where(reached[:, None], found.traits, np.nan),
        np.where(reached, found.sum_of_squares, np.nan),
        np.where(reached, found.flags, Flag.TOO_YOUNG.value),
    )
    return replace(result, common_age=age, cut=replace(result, fish=young, estimates=estimates))


def _usual_age(result: Traits) -> float | None:
    """The highest age that half of every group reached, if there are groups or cohorts."""
    fitted = result.estimates.fitted
    ages, born = result.last_ages[fitted], result.sizes.cohorts[fitted]
    _, group, counts = np.unique(
        result.sizes.groups[fitted], return_inverse=True, return_counts=True
    )
    if len(counts) < 2 and len(np.unique(born[~np.isnan(born)])) < 2:
        return None
    large = np.flatnonzero(counts >= _FEWEST_TO_SET_THE_AGE)
    samples = [ages[group == each] for each in large] or [ages]
    age = min(float(np.quantile(each, 0.5, method="lower")) for each in samples)
    # Beside yearly rings, a size at capture would give a few fish one size more than the rest.
    rings = result.fish.ages[result.fish.ages > 0] % 1 == 0
    whole = result.fish.keeping((result.fish.ages > 0) & (result.fish.ages <= age // 1))
    enough = whole.counts[fitted & (result.last_ages >= age)] >= result.estimates.settings.traits
    return age // 1 if rings.mean() > 0.5 and enough.all() else age


def forget(upload_id: str) -> None:
    """Delete an upload from the disk and from memory."""
    discard(upload_id)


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
