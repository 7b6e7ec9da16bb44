"""The equations and the method of each further curve and of the fits to tag returns."""

from typing import NamedTuple

from growthdash.analyses.growth._kind import Method
from growthdash.analyses.growth._words import ERROR_EQUATIONS, SAMPLING
from growthdash.analyses.growth.request import _FORMS, _TAG_MODELS, GrowthRequest
from growthdash.core.growth.curves.models import CURVES


class _Account(NamedTuple):
    equations: str
    method: str
    caveat: str
    source: str = ""


_LEAST_SQUARES = (
    "The curve is fitted by least squares. The 95% intervals rest on the scatter that is seen at "
    "each age, so they hold when it grows with length."
)
_LIKELIHOOD = "All parameters are fitted together by maximum likelihood."
_ACCOUNTS = {
    "cv": _Account(
        r"""
$$u(t) = \frac{1 - e^{-K(t - A_1)}}{1 - e^{-K(A_2 - A_1)}}, \qquad L(t) = L_1 + (L_2 - L_1)\,u(t)$$

This is the von Bertalanffy curve through the lengths $L_1$ and $L_2$ at the reference ages $A_1$
and $A_2$. Lengths are Gaussian around it, with the standard deviation
$L(t)\,[CV_1 + (CV_2 - CV_1)\,u(t)]$. The CV is constant below $A_1$ and above $A_2$.
""",
        _LIKELIHOOD,
        "Stock Synthesis draws a straight line below the first reference age; this curve goes on.",
        "Methot and Wetzel (2013), for this form of the curve.",
    ),
    "seasonal": _Account(
        r"""
$$L(t) = L_\infty\left(1 - e^{-K(t - t_0) - S(t) + S(t_0)}\right), \qquad
S(t) = \frac{CK}{2\pi}\sin 2\pi(t - t_s)$$

Ages in the sine are in years. At $C = 0$ there are no seasons, and at $C = 1$ growth stops once a
year. It is fastest at the fraction $t_s$ of a year after the birthday.
""",
        f"{_LEAST_SQUARES} Seasons are tested for with both their strength and their timing free.",
        "Fish that die, leave or escape the gear by size can look like a season of poor growth.",
        "Somers (1988), for the seasonal curve.",
    ),
    "biphasic": _Account(
        r"""
$$L(t) = l_0 + h\,t \quad (t \le T)$$

$$L(t) = \frac{3h}{g} - \left(\frac{3h}{g} - l_0 - hT\right)\left(1 + \frac{g}{3}\right)^{-(t - T)}
\quad (t > T)$$

Young fish grow in a straight line. From the age $T$ they put the share $g$ of their weight into
reproduction each year, and approach $L_\infty = 3h/g$ at the rate $K = \ln(1 + g/3)$ per year.
""",
        "The curve is fitted by least squares at many ages T, and all intervals come from that "
        "profile.",
        "T is where the curve bends. That need not be the age at maturity, which gonads show.",
        "Lester et al. (2004), for the biphasic curve.",
    ),
    "individual": _Account(
        r"""
$$L_i(t) = L_{\infty,i}\left(1 - e^{-K_i(t - t_0)}\right) + \varepsilon$$

Each fish $i$ has its own $L_{\infty,i}$. Either that is Gaussian and all fish share $K$, or
$\ln L_{\infty,i}$ and $\ln K_i$ are jointly Gaussian. The errors $\varepsilon$ are independent,
with the standard deviation $\sigma$.
""",
        f"{_LIKELIHOOD} That is exact if the fish share K, and otherwise uses Laplace's "
        "approximation. A fish's own curve is the likeliest one, given all the lengths.",
        "Back-calculated lengths come only from fish that survived, and their errors run on from "
        "one ring to the next, so they overstate the differences between fish.",
    ),
    "fabens": _Account(
        r"""
$$L_2 - L_1 = (L_\infty - L_1)\left(1 - e^{-K\,\Delta t}\right) + \varepsilon$$

A fish is released at the length $L_1$ and recaptured $\Delta t$ years later at $L_2$. The error
$\varepsilon$ has the same standard deviation $\sigma$ for every fish.
""",
        "The increments are fitted by least squares. The 95% intervals allow for scatter that "
        "differs between fish.",
        "Where fish differ in their own L∞, this method gives too high an L∞ and too low a K.",
        "Fabens (1965).",
    ),
    "francis": _Account(
        r"""
$$\mu = \left(\frac{b\,g_a - a\,g_b}{g_a - g_b} - L_1\right)
\left(1 - \left(1 + \frac{g_a - g_b}{a - b}\right)^{\Delta t + p(T_2) - p(T_1)}\right), \qquad
p(T) = \frac{u}{2\pi}\sin 2\pi(T - w)$$

$g_a$ and $g_b$ are the growth in a year from the reference lengths $a$ and $b$. The increment of a
fish that is released at the length $L_1$ and the time $T_1$, and recaptured at $T_2$, is Gaussian
with the mean $\mu + m$ and the variance $(\nu\mu)^2 + s^2$. Without seasons $u = 0$, and without a
measuring bias $m = 0$.
""",
        _LIKELIHOOD,
        "There is no allowance for outliers, so a misread tag can pull the fit.",
        "Francis (1988).",
    ),
}
_TAGGED = (
    "Tagging can slow growth, and gear that selects by size recaptures some fish more than others.",
    "L∞ and K from tags describe growth at length. They are not the same as those from ages.",
)


def equations(request: GrowthRequest) -> str:
    """Markdown with `$…$` mathematics."""
    text = _account(request).equations
    if request.model in (*CURVES, *_FORMS) and request.error != "cv":
        text += f"\n\n{ERROR_EQUATIONS[request.error]}"
    if request.fix:
        fixed = ", ".join(f"`{name}` = {value:g}" for name, value in request.fix)
        text += f"\n\nThese are fixed, not estimated: {fixed}."
    return text


def method(request: GrowthRequest) -> Method:
    """How the fit was made, with the options that were used."""
    _, text, caveat, source = _account(request)
    text += " With sampling weights or hauls, the errors are sandwich estimates."
    caveats = [caveat, *(_TAGGED if request.model in _TAG_MODELS else SAMPLING)]
    if request.fix:
        caveats.append("The intervals take the fixed values to be exactly right.")
    if request.compare:
        text += " Each group is fitted alone, and the groups are compared by Wald tests."
    sources = [source, "Burnham and Anderson (2002), for AICc and averaging."]
    return Method(text, caveats, list(filter(None, sources)))


def _account(request: GrowthRequest) -> _Account:
    if own := _ACCOUNTS.get("cv" if request.error == "cv" else request.model):
        return own
    return _Account(
        f"$${CURVES[request.model].equation}$$\n\nThe length at birth is $L_0 = L(0)$.",
        _LEAST_SQUARES,
        "A small error in a fixed length at birth or t₀ can shift L∞ and K a long way.",
    )
