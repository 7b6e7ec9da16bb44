"""A seeded run of the model through its fishing history."""

import dataclasses
import math

import numpy as np

from growthdash.core._progress import checkpoint
from growthdash.core.life_history.ecogenetic import population, rates
from growthdash.core.life_history.ecogenetic.model import FIRST_YEAR, Model

REPORTED_AGES = np.arange(1, 11)
# S12 would raise the effort without end where the mesh lets too many fish through.
F_MAX_LIMIT = 10.0


@dataclasses.dataclass(frozen=True, kw_only=True)
class Run:
    """Arrays with a row for each year, NaN where there is no fish to measure.

    `series` has one value a year: the genetic means `a`, `c` and `u`; `fish`, `biomass` and
    `spawning_biomass` (t) and `yield` (t/yr), all raised to the whole stock; `intake_share`;
    `f_realised` and `f_max`; `age_at_maturation` and `length_at_maturation`. `by_age` holds the
    mean `weight` (g) and `relative_investment`, with a column for each of `REPORTED_AGES`, and
    `counts` the number of simulated fish behind each of those means.
    """

    series: dict[str, np.ndarray]
    by_age: dict[str, np.ndarray]
    counts: dict[str, np.ndarray]

    @property
    def extinct_in(self) -> int | None:
        """The first year without fish, if there is one."""
        empty = np.flatnonzero(self.series["fish"] == 0)
        return FIRST_YEAR + int(empty[0]) if empty.size else None


def simulate(
    model: Model,
    *,
    years: int,
    seed: int,
    replicate: int = 0,
    evolving: bool = True,
    scale: float = 1.0,
) -> Run:
    """Run `years` from 1900, after one lifespan without evolution to fill the age classes.

    Unless `evolving`, eggs keep coming from the starting gene pool: fish differ as much, but
    pass nothing on. `scale` simulates that share of the sea, at the same densities. `seed`
    and `replicate` fix every random draw. Each year applies S1 to S14 of the supplement to Mollet
    et al. (2016), as `rates` and `population` give them; `Run` has the units.

    >>> run = simulate(Model(f_present=1, peak_year=1900), years=40, seed=1, scale=0.05)
    >>> bool(run.series["u"][-1] < 0.9 * run.series["u"][0])  # fish come to mature smaller
    True
    """
    random = np.random.default_rng([seed, replicate])
    record, lifespan = model.record(), int(model.max_age)
    fish = np.zeros((lifespan + 1) * math.ceil(scale * model.max_recruits), population.FISH)
    tallies = np.zeros((lifespan + years, lifespan + 1), population.TALLY)
    states = np.full((lifespan + years, 5), np.nan)
    alive, f_max, f_realised = 0, 0.0, 0.0
    for row, year in enumerate(range(FIRST_YEAR - lifespan, FIRST_YEAR + years)):
        checkpoint()
        # A stock starts as a few years of full recruitment, until it has spawners of its own.
        stocked = row < lifespan // 2
        means, nursery, investment = population.census(fish[:alive], record)
        recruits = model.max_recruits if stocked else rates.recruitment(investment / scale, record)
        born = int(scale * recruits + random.random())
        if not (alive or born):
            break
        if evolving and year >= FIRST_YEAR:
            spread = model.genetic_cvs * means
            expected = population.mid_parents(fish[:alive], born, random)
        else:
            # Under S13, mid-parents come to vary as much as siblings do.
            spread = model.genetic_cvs * model.starting_traits
            expected = model.starting_traits + spread * random.standard_normal((born, 3))
        population.hatch(fish[alive : alive + born], expected, spread, record, random)
        f_max = adjusted_effort(f_max, f_realised, model.target_mortality(year))
        intake = rates.intake_share(nursery / scale, record)
        alive = population.live(fish[: alive + born], intake, f_max, record, random, tallies[row])
        f_realised = realised_mortality(tallies[row])
        states[row] = *means, intake, f_max
    return _measure(tallies[lifespan:], states[lifespan:], scale)


def realised_mortality(by_age: np.ndarray) -> float:
    """The fishing mortality (per year) of ages 2 and over in one year's tallies (S11).

    It is p_F ln(N / survivors), with p_F the share of the deaths that were catches.

    >>> by_age = np.zeros(3, population.TALLY)
    >>> by_age["fish"], by_age["deaths"], by_age["caught"] = 100, 50, 25
    >>> round(float(realised_mortality(by_age)), 3)
    0.347
    """
    fish, deaths, caught = (by_age[name][2:].sum() for name in ("fish", "deaths", "caught"))
    # Half a survivor keeps the logarithm finite when every fish dies.
    return caught / deaths * math.log(fish / max(fish - deaths, 0.5)) if caught else 0.0


def adjusted_effort(f_max: float, f_realised: float, target: float) -> float:
    """This year's maximum fishing mortality: last year's, times `target` / `f_realised` (S12).

    All are per year. After a year without a catch it is the target.

    >>> round(adjusted_effort(1.0, f_realised=0.4, target=0.6), 2)
    1.5
    """
    return min(f_max * target / f_realised, F_MAX_LIMIT) if f_realised else target


def _measure(tallies: np.ndarray, states: np.ndarray, scale: float) -> Run:
    def total(name: str) -> np.ndarray:
        return tallies[name][:, 1:].sum(axis=1)

    series = dict(zip((*population.TRAITS, "intake_share", "f_max"), states.T, strict=True))
    reported = tallies[:, REPORTED_AGES]
    counts = {"weight": reported["fish"], "relative_investment": reported["adults"]}
    with np.errstate(invalid="ignore"):
        series |= {
            "f_realised": np.array([realised_mortality(year) for year in tallies]),
            "fish": total("fish") / scale,
            "biomass": 1e-6 * total("weight") / scale,
            "spawning_biomass": 1e-6 * total("adult_weight") / scale,
            "yield": 1e-6 * total("catch_weight") / scale,
            "age_at_maturation": tallies["maturing"]
            @ np.arange(tallies.shape[1])
            / total("maturing"),
            "length_at_maturation": total("maturing_length") / total("maturing"),
        }
        by_age = {name: reported[name] / count for name, count in counts.items()}
    return Run(series=series, by_age=by_age, counts=counts)
