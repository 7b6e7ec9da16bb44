"""Words and column names that the kinds of fit share."""

from collections.abc import Sequence

import numpy as np

from growthdash.analyses.growth._age_units import age_text
from growthdash.tables._description import unit_sign

SIGNIFICANCE = 0.05
ESTIMATE = ["Estimate", "Standard error", "95% low", "95% high"]
TEST = ["Statistic", "Degrees of freedom", "p"]
INDEPENDENT = "S.e. if fish were independent"
UNCERTAIN, MISSING = "poorly determined", "cannot be estimated"
LIKELIHOOD_KEYS = ("fish", "negative_log_likelihood", "parameter_count", "aic", "converged")
ERROR_EQUATIONS = {
    error: rf"A fish of age $t$ has the length ${length}$, where $\varepsilon$ is Gaussian with "
    r"standard deviation $\sigma$."
    for error, length in (
        ("additive", r"L(t) + \varepsilon"),
        ("multiplicative", r"L(t)\,e^{\varepsilon}"),
    )
}
SAMPLING = (
    "Fish from one haul are alike. The errors allow for that if a column names the hauls, stations "
    "or trips. Without one, intervals from a survey tend to be too narrow.",
    "Ages are taken as exact. Gear that misses small fish, and ageing a fixed number of fish for "
    "each length class, bias length at age unless sampling weights correct for them.",
)


def unit_label(unit: str | None) -> str:
    return unit_sign(unit) if unit else "file's unit"


def with_convergence(text: str, converged: bool) -> str:
    return text if converged else f"The fit did not converge, so this is provisional. {text}"


def length_text(value: float, unit: str | None) -> str:
    digits = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{digits} {unit_sign(unit)}" if unit else digits


def rate_text(value: float, error: float) -> str:
    """A rate to three figures, or to two if its standard error leaves the third meaningless."""
    return f"{value:#.{2 if error > 0.02 * abs(value) else 3}g}".removesuffix(".")


def listed(parts: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def course_text(
    ages: np.ndarray, mean: np.ndarray, asymptote: float | None, unit: str | None, age_unit: str
) -> str:
    """A drawn curve in everyday words. An unknown `asymptote` is NaN, and None goes unsaid."""
    first, last = (
        f"{length_text(mean[end], unit)} at age "
        + age_text(round(ages[end], 1 if ages[-1] > 5 else 2), age_unit)
        for end in (0, -1)
    )
    if mean[-1] <= mean[0] or mean[0] <= 0:
        text = f"On this curve the fish measure {last}"
    else:
        text = f"On this curve the fish grow from {'a length of ' * (not unit)}{first} to {last}"
    if asymptote is None:
        return f"{text}."
    if not np.isfinite(asymptote) or mean[-1] <= mean[0]:
        return f"{text}. The data cannot tell at what length they level off."
    levels = "level" if mean[-1] > 0.8 * asymptote else "would level"
    return f"{text}, and {levels} off near {length_text(asymptote, unit)}."


def p_text(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"
