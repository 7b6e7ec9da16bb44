"""Helpers shared by the tests of the equilibrium and its stability."""

from decimal import Decimal

import numpy as np
import pytest

from growthdash.core.parameters import declared
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model

MAIN = ("phi", "zeta", "kappa", "K")


def printed(text):
    """Equal to a printed number in every digit it gives."""
    return pytest.approx(float(text), rel=0, abs=0.5 * 10.0 ** Decimal(text).as_tuple().exponent)


def persisting_models(seed, keys=None):
    """Endless seeded models with consumers, over the whole range of `keys` (default: all)."""
    random = np.random.default_rng(seed)
    while True:
        values = {
            key: np.exp(random.uniform(np.log(p.low), np.log(p.high)))
            if p.logarithmic
            else random.uniform(p.low, p.high)
            for key, p in declared(Model).items()
            if keys is None or key in keys
        }
        if equilibrium(Model(**values)).persists:
            yield Model(**values)
