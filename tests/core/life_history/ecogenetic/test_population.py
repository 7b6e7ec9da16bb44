import numpy as np
import pytest

from growthdash.core.life_history.ecogenetic import population
from growthdash.core.life_history.ecogenetic.model import Model


def test_parents_are_drawn_independently_in_proportion_to_their_investment():
    fish = np.zeros(5, population.FISH)
    fish["investment"] = [0, 1, 0, 3, 0]
    fish["genotype"][:, 0] = [100, 0, 100, 2, 100]
    means = population.mid_parents(fish, 40_000, np.random.default_rng(1))[:, 0]
    values, counts = np.unique(means, return_counts=True)
    assert values.tolist() == [0, 1, 2]
    assert counts / 40_000 == pytest.approx([1 / 16, 6 / 16, 9 / 16], abs=0.008)


def test_siblings_have_the_stated_genetic_variation_and_heritability():
    eggs, means = np.zeros(50_000, population.FISH), np.array([6, 0.2, 30])
    spread = np.array([0.05, 0.08, 0.1]) * means
    expected = np.tile(means, (eggs.size, 1))
    population.hatch(eggs, expected, spread, Model().record(), np.random.default_rng(1))
    genotypes = eggs["genotype"].astype(float)
    assert genotypes.mean(axis=0) == pytest.approx(means, rel=0.002)
    assert genotypes.std(axis=0) == pytest.approx(spread, rel=0.01)
    for genetic, trait in zip(genotypes.T, population.TRAITS, strict=True):
        assert np.corrcoef(genetic, eggs[trait])[0, 1] ** 2 == pytest.approx(0.24, abs=0.012)
