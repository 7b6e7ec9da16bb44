"""What a cohort fit returns, in the length unit of the data. NaN marks what they cannot give."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """One number with its standard error and 95% interval."""

    value: float
    standard_error: float
    low: float
    high: float


@dataclass(frozen=True, kw_only=True)
class Flag:
    """A caution about a fit: a short code for programs and a sentence for people."""

    code: str
    message: str


@dataclass(frozen=True, kw_only=True)
class Asymptotes:
    """The asymptotic length while growing from each of `years` to the next.

    The other arrays are indexed [group, year]; a constant asymptote repeats along the years.
    `low` and `high` bound the 95% interval of the mean. `spread` is the standard deviation
    between individuals that a cohort approaches. `weak` marks means that the data barely inform.
    """

    years: np.ndarray
    groups: tuple[str, ...]
    mean: np.ndarray
    standard_error: np.ndarray
    low: np.ndarray
    high: np.ndarray
    spread: np.ndarray
    spread_standard_error: np.ndarray
    weak: np.ndarray


@dataclass(frozen=True, kw_only=True)
class LengthAtAge:
    """Predicted and observed length, indexed [year, age].

    A cohort is predicted from the year in which it is first sampled. `residual` is the observed
    minus the predicted mean, and `standardised_residual` that over the sampling error of the mean.
    """

    years: np.ndarray
    ages: np.ndarray
    mean: np.ndarray
    standard_error: np.ndarray
    standard_deviation: np.ndarray
    fish: np.ndarray
    observed_mean: np.ndarray
    observed_standard_deviation: np.ndarray
    residual: np.ndarray
    standardised_residual: np.ndarray


@dataclass(frozen=True, kw_only=True)
class _IndependentFish:
    """The estimates with the errors and intervals that hold if all fish are independent."""

    growth_rate: Estimate
    asymptotes: Asymptotes


@dataclass(frozen=True, kw_only=True)
class CohortFit:
    """A fitted cohort model. `growth_rate` is r_B, per year.

    `effective_parameters` is the penalty in `aic`: `parameter_count`, or with sampling weights its
    design-based counterpart. `dispersion` is near 1 when cell means scatter as the model expects.
    Errors and intervals allow for that scatter, and for the `hauls` (0 if none are named) and dates
    that the cells hold. `independent` has them as in Croll (2022), without those allowances.
    """

    yearly: bool
    weighted: bool
    converged: bool
    fish: float
    negative_log_likelihood: float
    parameter_count: int
    effective_parameters: float
    aic: float
    dispersion: float
    growth_rate: Estimate
    asymptotes: Asymptotes
    length_at_age: LengthAtAge
    flags: tuple[Flag, ...]
    hauls: int = 0
    independent: _IndependentFish | None = None


@dataclass(frozen=True, kw_only=True)
class CohortComparison:
    """Both models, and two tests of a constant against a yearly asymptote.

    `p_value` tests the mean asymptote, and allows for the survey's scatter, hauls and dates.
    `statistic`, `degrees_of_freedom` and `independent_p_value` are the likelihood-ratio test of
    the mean and the spread together, which holds only if all fish are independent.
    """

    constant: CohortFit
    yearly: CohortFit
    statistic: float
    degrees_of_freedom: int
    p_value: float
    independent_p_value: float = np.nan


@dataclass(frozen=True, kw_only=True)
class Jackknife:
    """Refits without one year each. `asymptote` is indexed [omitted year, group, year]."""

    omitted_years: np.ndarray
    years: np.ndarray
    growth_rate: np.ndarray
    asymptote: np.ndarray
    converged: np.ndarray
