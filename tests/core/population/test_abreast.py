import itertools

import numpy as np
import pytest
from numba.typed import List

from growthdash.core.population import abreast, cohorts
from growthdash.core.population.cohorts import DENSITY, LENGTH, STARVATION
from growthdash.core.population.model import Model

DAYS = np.arange(150)
FEEDING = {
    "steady": np.full(len(DAYS), 0.3),
    "seasons": 0.3 + 0.05 * np.sin(DAYS / 8),
    "famines": np.random.default_rng(1).uniform(0.1, 0.9, 15).repeat(10),
    "noise": np.random.default_rng(2).uniform(0.2, 0.6, len(DAYS)),
}


@pytest.mark.parametrize("levels", FEEDING.values(), ids=FEEDING)
@pytest.mark.parametrize("count", [1, 3, 41])
@pytest.mark.parametrize(("h", "fixed_f"), [(1.0, None), (0.7, 0.25)])
def test_it_is_the_pass_over_one_train_for_each_genotype(levels, count, h, fixed_f):
    """That pass calls the functions in `rates`, which this one restates."""
    random = np.random.default_rng(count)
    genotypes = List(
        Model(phi=phi, zeta=0.1 + 0.9 * zeta, kappa=0.5, r_B=0.05 + 0.25 * speed)
        .constants()
        ._replace(l_max=20 / (1 + cost), r_F=0.007 * (1 + cost))
        for phi, zeta, speed, cost in random.random((count, 4)) * [1, 1, 1, 0.4]
    )
    old, new = np.zeros((count, 3, 70), order="F"), np.zeros((count, 3, 70), order="F")
    old[:, LENGTH], old[:, DENSITY] = genotypes[0].l_birth, random.random((count, 70))
    terms, expected, starved = abreast.table(genotypes, h), np.empty(old.shape), False
    for start, end in itertools.pairwise(levels):
        mean = (start + end) / 2
        feeding = (mean, end, fixed_f or mean)
        grazing = sum(
            cohorts.advance(old[g].copy(), expected[g], feeding, h, c)
            for g, c in enumerate(genotypes)
        )
        # A rejected trial leaves its starvation behind.
        abreast.advance(old, new, (mean, 0.8 * end, mean), h, genotypes, terms)
        found = abreast.advance(old, new, feeding, h, genotypes, terms)
        assert found == pytest.approx(grazing, rel=1e-10, abs=0)
        np.testing.assert_allclose(new[:, :STARVATION], expected[:, :STARVATION], rtol=1e-9)
        np.testing.assert_allclose(new[:, STARVATION], expected[:, STARVATION], 1e-9, 1e-14)
        starved |= new[:, STARVATION].any()
        old, new = new, old
    assert count < 41 or (starved and old[:, DENSITY, 0].any())
