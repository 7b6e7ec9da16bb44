"""Natural mortality, as it goes with lifespan and growth across many stocks."""

from dataclasses import dataclass

ESTIMATORS = {
    "then_longevity": "Then et al. (2015), from the oldest age",
    "then_growth": "Then et al. (2015), from K and L∞",
    "hamel_cope_longevity": "Hamel & Cope (2022), from the oldest age",
    "hamel_cope_growth": "Hamel & Cope (2022), from K",
}


@dataclass(frozen=True, kw_only=True)
class NaturalMortality:
    """M per year by those of `ESTIMATORS` that the data allow."""

    maximum_age: float | None
    estimates: dict[str, float]

    @property
    def low(self) -> float:
        return min(self.estimates.values())

    @property
    def high(self) -> float:
        return max(self.estimates.values())


def natural_mortality(
    maximum_age: float | None, rate: float | None = None, asymptote_cm: float | None = None
) -> NaturalMortality:
    """M from the oldest age in years, and from von Bertalanffy's K per year and L∞ in cm.

    Then et al. (2015) give 4.899·t_max^−0.916 and 4.118·K^0.73·L∞^−0.33, and Hamel and Cope (2022)
    5.4 / t_max and 1.55·K.

    >>> found = natural_mortality(20, 0.15, 60)
    >>> round(found.low, 2), round(found.high, 2)
    (0.23, 0.32)
    """
    found = {}
    if maximum_age is not None:
        found["then_longevity"] = 4.899 * maximum_age**-0.916
        found["hamel_cope_longevity"] = 5.4 / maximum_age
    if rate is not None:
        found["hamel_cope_growth"] = 1.55 * rate
        if asymptote_cm is not None:
            found["then_growth"] = 4.118 * rate**0.73 * asymptote_cm**-0.33
    ordered = {key: found[key] for key in ESTIMATORS if key in found}
    return NaturalMortality(maximum_age=maximum_age, estimates=ordered)
