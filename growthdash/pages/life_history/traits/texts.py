"""The tab's equations, method, caveats and source."""

EQUATIONS = r"""
A fish of weight $w$ acquires energy, pays for its maintenance and, from the age $t_{mat}$ on,
invests in reproduction. What is left is growth:

$$\frac{dw}{dt} = a\,w^x - b\,w \quad (t < t_{mat}), \qquad
\frac{dw}{dt} = a\,w^x - b\,w - c\,w \quad (t \ge t_{mat}).$$

It starts at $w_0$ and tends to $w_\infty = (a/(b+c))^{1/(1-x)}$. Lengths become weights by
$w = q\,l^p$. In the year up to age $t$ the fish invests $R = \int_{t-1}^{t} c\,w\,d\tau$, counted
from $t_{mat}$. It first spawns at the first whole age $A_{mat} \ge t_{mat} + \Delta$.

The reaction norm is the chance that a fish of age $t$ and length $l$ spawns for the first time:

$$\mathrm{logit}\,p = \beta_0 + \beta_t\,t + \beta_l\,l + \beta_{tl}\,t\,l .$$

In the test of accuracy $a$ changes every year, and $b$ and $c$ change with it:

$$a_t = \bar a + \theta\,(a_{t-1} - \bar a) + \varepsilon_t, \qquad
\varepsilon_t \sim N\big(0,\ (CV\,\bar a)^2 (1 - \theta^2)\big).$$
"""
_MECHANISM = (
    "A fish grows on the energy that is left over. When it starts to reproduce its growth slows, "
    "and that bend tells when it matured."
)
METHOD = (
    "Each fish's traits minimise the squared differences between its weights and the curve, within "
    "the bounds. The search is repeated for t_mat between every two observed ages, and the best "
    "fit is kept. To estimate maintenance, one curve is fitted to the mean weight at age and the "
    "mean reproductive investment at age together. When the fish are estimated together, their "
    "traits are taken to come from one normal population, and each fish is drawn towards it as far "
    "as its own sizes leave room. Groups and cohorts are compared on sizes up to one common age. "
    "The presets follow Mollet et al. (2010): the false mode is their Fig. 1, the mean fish "
    "Fig. 2, the three tests of accuracy Figs. 4, 6 and 7, and first spawning Fig. 8."
)
CAVEATS = (
    "Maturation is inferred from a bend in growth, not seen. A poor year bends growth too, and a "
    "fish caught before it matured still gets a t_mat. The paper used only fish old enough to be "
    "mature, and advises two adult sizes or more.",
    "The estimates change with the age up to which a fish was measured. Compare them with another "
    "study's only if its fish were as old.",
    "One fish's growth hardly shows how b + c is split, and in the false mode b + c is too low as "
    "well. With b fixed the estimates are steadier, but their correlations are inflated.",
    "Fish that are estimated together differ less than the real ones, and their correlations are "
    "stronger. Their b and c mostly repeat the split found for the population.",
    "Single fits measure errors in grams, so the oldest sizes count most, and on a length scale "
    "the curve can miss the youngest ones.",
    "Errors in the estimates are correlated, so part of any correlation between traits is not "
    "biological.",
    "Growth has already slowed when a fish first spawns, which weakens the effect of size in the "
    "reaction norm.",
    "Every fish counts equally. In a sample stratified by length, and in recent cohorts whose fish "
    "are all young, the means are not those of the population.",
    "The tests and intervals take the estimates as exact, and the fish as independent.",
)
SOURCES = (
    "Mollet, F. M., Ernande, B., Brunel, T. & Rijnsdorp, A. D. (2010). Multiple growth-correlated "
    "life history traits estimated simultaneously in individuals. Oikos 119: 10–26.",
)
