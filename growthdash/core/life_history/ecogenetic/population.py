"""One year in a population of individuals (Mollet et al. 2016, supplement).

The fish are an array of `FISH` records, in the units of `rates`. `model` is a `Model.record()`, and
`random` a NumPy generator.

>>> from growthdash.core.life_history.ecogenetic.model import Model
>>> plaice, eggs = Model().record(), np.zeros(3, FISH)
>>> hatch(eggs, np.tile([5.5, 0.25, 32.0], (3, 1)), np.zeros(3), plaice, np.random.default_rng(1))
>>> census(eggs, plaice)[0].tolist()
[5.5, 0.25, 32.0]
"""

import math
from typing import Any

import numpy as np

from growthdash.core.life_history.ecogenetic import rates
from growthdash.core.life_history.growth_law import kernel

TRAITS = ("a", "c", "u")
FISH = np.dtype(
    [
        ("genotype", "f4", len(TRAITS)),
        *((trait, "f4") for trait in TRAITS),  # as expressed
        *((name, "f8") for name in ("weight", "length", "investment")),
        ("age", "i4"),
        ("adult", "?"),
    ],
    align=True,
)
# Sums over the fish of one age. The first five are taken as the year starts.
TALLY = np.dtype(
    [
        (name, "f8")
        for name in (
            *("fish", "weight", "adults", "adult_weight", "relative_investment"),
            *("maturing", "maturing_length", "deaths", "caught", "catch_weight"),
        )
    ]
)
# A normal distribution reaches below zero, where no trait has a meaning.
_LEAST_TRAIT = 1e-3


@kernel
def census(fish: np.ndarray, model: Any) -> tuple[np.ndarray, float, float]:
    """The genetic mean of each trait, the nursery's biomass and the total investment (g)."""
    total, nursery, investment = np.zeros(len(TRAITS)), 0.0, 0.0
    for one in fish:
        for trait in range(len(TRAITS)):
            total[trait] += one.genotype[trait]
        nursery += one.weight if one.length <= model.nursery_length else 0.0
        investment += one.investment
    return total / fish.size, nursery, investment


@kernel
def live(
    fish: np.ndarray, intake: float, f_max: float, model: Any, random: Any, by_age: np.ndarray
) -> int:
    """Let each fish mature, grow and perhaps die, and add what happens to the tallies `by_age`.

    `intake` is the share of a that crowding leaves in the nursery (S4), and `f_max` the maximum
    fishing mortality. A fish survives with the chance e^(−F − M) (S7).

    The survivors are moved to the front of `fish`, and their number is returned.
    """
    survivors = 0
    for index in range(fish.size):
        one = fish[index]
        age, weight, length = one.age, one.weight, one.length
        tally = by_age[age]
        tally.fish += 1
        tally.weight += weight
        if one.adult:
            tally.adults += 1
            tally.adult_weight += weight
            tally.relative_investment += one.investment / weight
        elif age and random.random() < rates.maturation_probability(length, age, one.u, model):
            one.adult = True
            tally.maturing += 1
            tally.maturing_length += length
        a = one.a * (intake if length <= model.nursery_length else 1.0)
        one.weight, one.investment, starving = rates.allocate(
            weight, a, np.float64(one.c), one.adult, model
        )
        one.length = rates.body_length(one.weight, model)
        one.age += 1
        if age:  # the deaths of the first year are part of recruitment
            mid_weight, mid_length = 0.5 * (weight + one.weight), 0.5 * (length + one.length)
            fishing = f_max * rates.selectivity(mid_length, model) if f_max else 0.0
            total = fishing + starving + rates.foraging_mortality(mid_weight, one.a, model)
            total += rates.reproduction_mortality(one.investment / one.weight, model)
            dies = random.standard_exponential() < total
            if dies and random.random() * total < fishing:
                tally.caught += 1
                tally.catch_weight += mid_weight
            if dies or one.age > model.max_age:
                tally.deaths += 1
                continue
        fish[survivors] = one
        survivors += 1
    return survivors


@kernel
def mid_parents(fish: np.ndarray, count: int, random: Any) -> np.ndarray:
    """The mean genotype of each of `count` pairs, drawn in proportion to investment (S6).

    The distribution is that of the paper's rejection sampling, at a cost that a few very fecund
    fish do not raise.
    """
    running = np.cumsum(fish["investment"])
    means = np.zeros((count, len(TRAITS)))
    # Draws in rising order need one pass over the fish; shuffling then pairs them at random.
    draws = np.cumsum(random.standard_exponential(2 * count + 1))
    parents, parent = np.empty(2 * count, np.int64), 0
    for slot in range(2 * count):
        while running[parent] < running[-1] * (draws[slot] / draws[-1]):
            parent += 1
        other = int(random.random() * (slot + 1))
        parents[slot] = parents[other]
        parents[other] = parent
    for slot in range(2 * count):
        for trait in range(len(TRAITS)):
            means[slot // 2, trait] += 0.5 * fish[parents[slot]].genotype[trait]
    return means


@kernel
def hatch(
    eggs: np.ndarray, expected: np.ndarray, spread: np.ndarray, model: Any, random: Any
) -> None:
    """Fill `eggs` with new fish, whose genotypes [fish, (a, c, u)] lie around `expected`.

    A genotype is normal with the standard deviation Cμ, `spread` (S13). The trait expressed is
    normal around it, with the variance (Cμ)² (1 − h²) / h² (S14).
    """
    environment = spread * math.sqrt(1.0 / model.heritability - 1.0)
    length, expressed = rates.body_length(model.egg_weight, model), np.empty(len(TRAITS))
    for index in range(eggs.size):
        one = eggs[index]
        for trait in range(len(TRAITS)):
            genetic = expected[index, trait] + spread[trait] * random.standard_normal()
            one.genotype[trait] = max(genetic, _LEAST_TRAIT)
            shown = one.genotype[trait] + environment[trait] * random.standard_normal()
            expressed[trait] = max(shown, _LEAST_TRAIT)
        one.a, one.c, one.u = expressed[0], expressed[1], expressed[2]
        one.weight, one.length, one.investment = model.egg_weight, length, 0.0
        one.age, one.adult = 0, False
