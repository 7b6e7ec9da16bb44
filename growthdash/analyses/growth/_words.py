"""Words and column names that the kinds of fit share."""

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


def p_text(value: float) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {value:.2g}"
