"""The equations behind the fit on show."""

from growthdash.analyses.growth.request import COHORT_MODELS, GrowthRequest
from growthdash.core.growth.curves.models import CURVES

_COHORTS = r"""
Each fish grows at the rate $r_B$ towards an asymptotic length that its environment sets. Lengths
in a cohort are then Gaussian, and from year $T$ to the next their mean and variance follow

$$E_{T+1,\,a+1} = E_{T,a}\,e^{-r_B} + L_T\,(1 - e^{-r_B})$$

$$V_{T+1,\,a+1} = V_{T,a}\,e^{-2r_B} + S_T^2\,(1 - e^{-2r_B})$$

$L_T = \mu_T\,\ell_\infty$ is the **asymptotic length** of that year. Divided by the species'
maximum length $\ell_\infty$ it is the **environmental limitation** $\mu_T$.
$S_T = \sigma_T\,\ell_\infty\sqrt{r_B/2}$ is the **spread between fish**: the standard deviation of
length that a cohort would reach if the year's conditions lasted. The constant model has one $L$
and one $S$ for all years. Each cohort's mean and variance when first sampled are fitted too, all
by maximum likelihood (Croll 2022, eqs. 2.7 and 2.8).
"""
_ERRORS = {
    "additive": r"A fish of age $t$ has the length $L(t) + \varepsilon$",
    "multiplicative": r"A fish of age $t$ has the length $L(t)\,e^{\varepsilon}$",
}


def model_equations(request: GrowthRequest) -> str:
    """Markdown with `$…$` mathematics."""
    if request.model in COHORT_MODELS:
        return _COHORTS
    curve = CURVES[request.model]
    symbols = "\n".join(f"- **{p.symbol}**: {p.meaning}" for p in curve.parameters.values())
    noise = r"where $\varepsilon$ is Gaussian with standard deviation $\sigma$"
    return f"$${curve.equation}$$\n\n{symbols}\n\n{_ERRORS[request.error]}, {noise}."
