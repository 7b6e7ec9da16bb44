"""The equations, method and sources of catch options."""

from growthdash.pages.widgets import THESIS

EQUATIONS = r"""
With $Z = F + M$ at each age $a$, numbers $N$ and catches $C$ follow

$$N_{a+1,t+1} = N_{a,t}\,e^{-Z_{a,t}}, \qquad
C_{a,t} = N_{a,t}\,\frac{F_{a,t}}{Z_{a,t}}\,\big(1 - e^{-Z_{a,t}}\big).$$

The oldest age is a plus group. With density-dependent growth, all weights at an age are multiplied
by $(1 + d/x)^3$. Here $x$ is the cube root of the recent weight in g, and the shift $d$ follows the
total biomass $B$ and its recent mean $\bar B$:

$$d_{a+1,t+1} = e^{-r}\,d_{a,t} + (1 - e^{-r})\,\beta\,(B_t - \bar B).$$

Under the rule, $F = F_{MSY}\,\min(1,\ SSB / B_{trigger})$.
"""
METHOD = (
    "The survivors of the last assessed year are followed through the years. Weights, maturity, "
    "mortality at age and the landed share are the means of the last three years, and an option "
    "scales F at all ages alike. Each simulated future has its own recruits, growth slope and "
    "error in the starting numbers, and all options meet the same futures. Lines and tables give "
    "medians, and bands hold 90% of the futures. The long-term curve judges the last 40 of 100 "
    "years at a constant F."
)
CAVEATS = (
    "This projects an assessment and does not make one. A bias in the assessment carries over.",
    "The bands leave out changes in natural mortality, maturity and the fleet, and growth that "
    "changes for other reasons than density. Each option is assumed to be followed exactly.",
    "Recruits like those of recent years do not decline with the spawning stock.",
    "F_MSY allows for no error in future assessments, so it is not an official reference point.",
    "A gear for longer fish is judged from the mean size at each age, and all discards die.",
)
SOURCES = (
    f"{THESIS} Chapter 2 for the cohort model, and chapter 6 for the question of density.",
    "Beverton, R. J. H. & Holt, S. J. (1957). On the dynamics of exploited fish populations.",
)
