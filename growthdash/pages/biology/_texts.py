"""The equations, method and sources of the biology page."""

EQUATIONS = r"""
**Maturity** at length or age $x$, where half are mature at $x_{50}$ and 95% at $x_{95}$:

$$P(x) = \frac{1}{1 + e^{-\ln 19\,(x - x_{50})/(x_{95} - x_{50})}}$$

**Weight** $W$ at length $L$, and a fish's relative condition $K_n$:

$$\ln W = \ln a + b \ln L, \qquad K_n = \frac{W}{a L^b}$$

**Total mortality**, from $n$ fish that are together $T$ years older than the first age used:

$$Z = -\ln\frac{T}{n + T - 1} - \frac{(n-1)(n-2)}{n\,(T+1)(n+T-1)}$$

**Natural mortality**, from the oldest age $t_{\max}$ or from growth, with $L_\infty$ in cm:

$$4.899\,t_{\max}^{-0.916}, \qquad 4.118\,K^{0.73} L_\infty^{-0.33},
\qquad 5.4/t_{\max}, \qquad 1.55\,K$$
"""
METHOD = (
    "Maturity is a logistic curve fitted by maximum likelihood, and weight a straight line through "
    "the logarithms. Where only some fish were aged, each stands for all measured fish of its "
    "length class. The catch curve starts at the commonest age unless you choose another. It is "
    "the estimator of Chapman and Robson, or a weighted regression if older fish are left out. "
    "Intervals for growth, maturity, weight and condition allow for hauls, if the file names them."
)
CAVEATS = (
    "Immature and resting fish look alike outside the spawning season, and the season also "
    "changes condition. Compare like months.",
    "A catch curve assumes that the ages used are caught equally well, that they die at one rate, "
    "and that year classes show no trend. Fish that leave the area count as dead.",
    "Natural mortality is not measured here. It is what stocks with a like lifespan and growth "
    "have, and fishing makes the oldest age in a sample lower than it would be.",
    "Two readers can agree and both be wrong. Agreement does not validate an age.",
)
SOURCES = (
    "Chapman & Robson (1960) and Smith et al. (2012), for the catch curve.",
    "Quinn & Deriso (1999), for the age-length key.",
    "Then et al. (2015) and Hamel & Cope (2022), for natural mortality.",
    "Le Cren (1951), for relative condition.",
    "Campana et al. (1995) and Evans & Hoenig (1998), for the comparison of readers.",
)
