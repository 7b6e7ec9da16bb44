"""Follow a stock through the coming years under one way of fishing it."""

import dataclasses

import numpy as np

from growthdash.core.catch_options._crowding import MILLION, Crowding, weight_factor
from growthdash.core.catch_options._gear import Gear, gear
from growthdash.core.catch_options._recruitment import Recruitment, log_form
from growthdash.core.catch_options._stock import Stock, one_year_older, ratio, share_caught

# A catch that would take a higher F̄ than this is not taken in full.
HIGHEST_F = 3.0
QUANTITIES = ("ssb", "landings", "discards", "catch", "mean_weight", "f", "recruits")
Paths = dict[str, np.ndarray]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Plan:
    """A way of fishing: at the F̄ `f`, or else for a `catch` in tonnes, discards included.

    Below a spawning biomass of `trigger`, F̄ falls in proportion to it. `mesh` and `landing_size`
    are as in `gear`. The change is made in `steps` equal yearly steps. An `interim` year comes
    first, at status quo or with `interim_catch`. `f` may be an array of [option, 1].
    """

    f: float | np.ndarray = 0.0
    catch: float | None = None
    trigger: float | None = None
    mesh: float = 0.0
    landing_size: float = 0.0
    steps: int = 1
    interim: bool = False
    interim_catch: float | None = None

    def done(self, year: int) -> float:
        """How much of the change has been made in a year, counted from 0."""
        return min((year + 1 - self.interim) / self.steps, 1)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Futures:
    """All that is left to chance, so that every option can meet the same.

    The last axis is the replicate. `start` multiplies the starting numbers. `recruits` has, for
    each year, the logarithm of what multiplies the form of the recruitment `model`.
    """

    model: str
    shape: np.ndarray
    recruits: np.ndarray
    start: np.ndarray
    crowding: Crowding | None
    slope: np.ndarray


def futures(
    recruitment: Recruitment,
    crowding: Crowding | None,
    *,
    years: int,
    replicates: int,
    start_error: float = 0.0,
    seed: int = 0,
) -> Futures:
    """Draw the futures, or with no `replicates` give the one in which nothing is left to chance.

    `start_error` is the coefficient of variation of a lognormal error that all ages share.
    """
    if replicates:
        shape, recruits = recruitment.draw(years, replicates, seed)
        errors = np.random.default_rng([seed, 0]).standard_normal(replicates)
        start = np.exp(np.sqrt(np.log1p(start_error**2)) * errors)
        slope = crowding.draw(replicates, seed) if crowding else np.zeros(1)
    else:
        shape, recruits = recruitment.shapes[:1], np.full((years, 1), recruitment.levels[0])
        start, slope = np.ones(1), np.array([crowding.slope if crowding else 0.0])
    return Futures(
        model=recruitment.model,
        shape=shape,
        recruits=recruits,
        start=start,
        crowding=crowding,
        slope=slope,
    )


def project(stock: Stock, plan: Plan, chance: Futures) -> Paths:
    """Each of `QUANTITIES` as [year, option, replicate]: tonnes, kg a landed fish, or thousands.

    With Z = F + M, numbers N and the catch C of each age follow

        N[a+1, t+1] = N[a, t] e^(−Z),    C = N (1 − e^(−Z)) F / Z.

    With crowding, every weight at an age is multiplied by (1 + d/x)³, where x is the cube root of
    the recent weight in g, B the total biomass and B̄ its recent mean:

        d[a+1, t+1] = e^(−r) d[a, t] + (1 − e^(−r)) β (B[t] − B̄).

    That is the cohort model of Croll (2022, ch. 2) with an asymptote that follows biomass.
    """
    years, replicates = chance.recruits.shape
    shape = (np.size(plan.f), replicates)
    numbers = _column(stock.numbers) * np.broadcast_to(chance.start, shape)
    shift = np.zeros_like(numbers)
    parents = [ssb * chance.start for ssb in stock.earlier_ssb]
    paths = {name: np.empty((years, *shape)) for name in QUANTITIES}
    m, fishery = _column(stock.m), gear(stock)
    f = np.full((1, 1), stock.f_status_quo)
    for year in range(years):
        factor = weight_factor(stock, shift) if chance.crowding else None
        # Fish of age 0 are born of this year's spawners, as far as those can be known yet.
        ssb = parents[year] if stock.ages[0] else _ssb(stock, fishery, f, numbers, factor)
        numbers[0] = np.exp(chance.recruits[year] + log_form(chance.model, ssb, chance.shape))
        heavy = numbers if factor is None else numbers * factor
        if year == 0 or plan.done(year) > plan.done(year - 1):
            fishery = gear(stock, plan.done(year) * plan.mesh, plan.done(year) * plan.landing_size)
        f = _yearly_f(stock, plan, year, fishery, heavy, f)
        at_age = _column(fishery.selection) * f
        caught = share_caught(at_age, m)
        landings = _total(heavy, caught * _column(fishery.landings))
        parents.append(_ssb(stock, fishery, f, heavy))
        paths["ssb"][year], paths["f"][year] = parents[-1], f
        paths["landings"][year], paths["recruits"][year] = landings, numbers[0]
        paths["discards"][year] = _total(heavy, caught * _column(fishery.discards))
        paths["mean_weight"][year] = ratio(
            landings, _total(numbers, caught * _column(fishery.landed))
        )
        if chance.crowding:
            # An error in the starting numbers is one in the recent biomass too.
            excess = _total(heavy, _column(stock.weight)) - stock.recent_biomass * chance.start
            kept, new = chance.crowding.response(stock)
            shift[1:] = kept * shift[:-1] + _column(new[1:]) * (chance.slope * excess / MILLION)
        numbers = one_year_older(numbers * np.exp(-at_age - m))
    paths["catch"] = paths["landings"] + paths["discards"]
    return paths


def _yearly_f(
    stock: Stock, plan: Plan, year: int, fishery: Gear, heavy: np.ndarray, last: np.ndarray
) -> np.ndarray:
    """F̄ for each [option, replicate], or with fewer entries where those agree."""
    done, usual = plan.done(year), np.full((1, 1), stock.f_status_quo)
    catch = plan.catch if done else plan.interim_catch
    if catch is not None:
        weight = heavy * _column(fishery.landings + fishery.discards)
        wanted = np.full((1, 1), catch)
        if 0 < done < 1:
            now = _total(weight, share_caught(_column(fishery.selection) * usual, _column(stock.m)))
            wanted = done * wanted + (1 - done) * now
        return _f_for_catch(wanted, weight, _column(fishery.selection), _column(stock.m))
    target = np.reshape(plan.f, (-1, 1))
    if plan.trigger:
        target = target * np.minimum(_ssb(stock, fishery, last, heavy) / plan.trigger, 1)
    return done * target + (1 - done) * usual


def _f_for_catch(
    wanted: np.ndarray, weight: np.ndarray, selection: np.ndarray, m: np.ndarray
) -> np.ndarray:
    """Newton's method from below, which cannot overshoot because catch is concave in F."""
    f = np.zeros((1, 1))
    for _ in range(40):
        at_age = selection * f
        total = np.maximum(at_age + m, 1e-9)
        left = np.exp(-total)
        dying = (1 - left) / total
        rise = _total(weight, selection * (dying + at_age * (left - dying) / total))
        step = (wanted - _total(weight, at_age * dying)) / np.maximum(rise, 1e-100)
        f, before = np.clip(f + step, 0, HIGHEST_F), f
        # The error that is left is about the square of the step.
        if np.all(np.abs(f - before) <= 1e-4 * f):
            break
    return f


def _ssb(
    stock: Stock,
    fishery: Gear,
    f: np.ndarray,
    numbers: np.ndarray,
    factor: np.ndarray | None = None,
) -> np.ndarray:
    spawning = _column(stock.weight * stock.maturity * np.exp(-stock.m * stock.m_before))
    if stock.f_before.any():
        spawning = spawning * np.exp(-_column(fishery.selection * stock.f_before) * f)
    return _total(numbers if factor is None else numbers * factor, spawning)


def _column(at_age: np.ndarray) -> np.ndarray:
    return at_age[:, None, None]


def _total(numbers: np.ndarray, each: np.ndarray) -> np.ndarray:
    """The sum over ages of a product, without the product being stored."""
    return np.einsum("a...,a...->...", numbers, each)
