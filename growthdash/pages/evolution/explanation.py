"""The equations and the method behind the landscape."""

from typing import Any

from growthdash.pages import widgets

_EQUATIONS = r"""
At the feeding level $f$ an animal grows at the rate $r$ towards the length $A$, and invests
$F_r$ in reproduction. Plasticity costs $c_t = c_p\phi$ (rising) or $c_p(1-\phi)$ (falling).

$$g = (\phi f + (1-\phi)\zeta)\,\ell_\infty, \qquad F_r = f\ell_\infty/\kappa - g, \qquad
\ell(a) = A - (A - \ell_b)\,e^{-ra}$$

| Cost paid in | $r$ | $A$ |
|---|---|---|
| Conversion | $r_B(1-c_t)$ | $g$ |
| Maintenance | $r_B(1+c_t)$ | $g/(1+c_t)$ |

$$\mathrm{LRO} = r_F F_r \int_{a_J}^{a_{max}} \ell(a)^2 e^{-\mu_b a}\,da$$

A resident sets the resource $\tilde R$ at which its lifetime output LRO is one; that is the
height of the landscape. With the resident's generation time $T_r$, a mutant has the **invasion
fitness** $S$, whose slopes at the resident are the **selection gradients**:

$$S = \frac{\ln \mathrm{LRO}_m(\tilde R)}{T_r}, \qquad
D_\phi = \frac{\partial S}{\partial \phi_m}, \qquad D_\zeta = \frac{\partial S}{\partial \zeta_m}$$

An **isocline** is a line on which one gradient is zero. The **canonical equation** moves both
traits in proportion to their gradients, which always lowers $\tilde R$.
"""


def explanation() -> list[Any]:
    """The folded sections at the foot of the page."""
    method = widgets.method(
        "Lifetime output, generation time and both gradients are evaluated in closed form on a "
        "grid of 101 by 101 residents, and each isocline is then located between the grid's "
        "points by bisection. A solid isocline attracts its own trait and cannot be invaded in "
        "it; a dashed one is neutral and a dotted one repels. An arrow's length follows the "
        "logarithm of the gradient, from 0.001 to 10 per day. The figure of one trait at a time "
        "holds two pairwise invasibility plots.",
        caveats=[
            "Invasion fitness assumes that the resident is at equilibrium. Where the population "
            "cycles it is an approximation; a simulation makes no such assumption.",
            "The canonical path assumes small, rare mutations that are equally likely and equally "
            "large in both traits. It shows the route, not the time taken.",
            "Far from the resident, invasion fitness has the right sign but only approximates "
            "the mutant's rate of increase.",
            "The parameters describe the water flea Daphnia magna on a constant supply of algae.",
        ],
        sources=[f"{widgets.THESIS} Chapter 5. The presets are the panels of Figs. 5.1 to 5.5."],
    )
    return [widgets.equations(_EQUATIONS), method]
