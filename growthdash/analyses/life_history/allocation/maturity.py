"""The optimal ρ against age at maturity (Vassor 2019, Figs. 5 and 6)."""

import dataclasses

import numpy as np

from growthdash.core.life_history.allocation.model import Animal, Region, mature
from growthdash.core.life_history.allocation.optimum import Optimum, optimum
from growthdash.core.parameters import declared
from growthdash.runtime.cache import cached

_AGE = declared(Animal)["maturity_age"]
_AGES = np.geomspace(_AGE.low, _AGE.high, 72)
_TOLERANCE = 1e-3  # finer than a plot shows


@dataclasses.dataclass(frozen=True, kw_only=True)
class MaturityCurve:
    """The optimum at each age at maturity, in days."""

    ages: np.ndarray
    optima: tuple[Optimum, ...]


def maturity_curve(animal: Animal, region: Region) -> MaturityCurve:
    """Optima over the whole range of ages. Mortality follows each age, as Zα stays the same."""
    return optima_by_age(dataclasses.replace(animal, maturity_age=_AGE.default), region)


def maturity_curve_at(c: float, animal: Animal, region: Region) -> MaturityCurve:
    """The same with c held, so that only ρ is optimised."""
    return maturity_curve(animal, dataclasses.replace(region, c_min=c, c_max=c))


@cached
def optima_by_age(animal: Animal, region: Region) -> MaturityCurve:
    """`maturity_curve`, cached. The animal's own age at maturity only enters the key."""
    adults = (mature(dataclasses.replace(animal, maturity_age=age)) for age in _AGES)
    optima = tuple(optimum(adult, region, _TOLERANCE) for adult in adults)
    return MaturityCurve(ages=_AGES, optima=optima)
