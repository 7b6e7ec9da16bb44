"""The tab's equations and method."""

from growthdash.analyses.life_history.ecogenetic.summary import ASSUMPTIONS

EQUATIONS = r"""
**From the supplement.** Each female expresses three inherited traits $a$, $c$ and $u$. She grows as
$dw/dt = a w^{3/4} - bw - cw$, the last term only as an adult, who feeds for 0.875 of the year and
invests $\gamma = \int cw\,dt$ (S1, S2). Her length is $l = (w/k)^{1/3}$ (S3). Up to 25 cm, $a$ is
divided by $1 + (\delta_1 B)^{\delta_2}$, where $B$ is the biomass of such fish (S4). Recruits
(S5) and natural mortality (S7–S10) are

$$N_r = \frac{r_1}{1 + r_2 w_e / \sum\gamma}, \qquad
M = \nu e^{\omega a} w^\eta + m_0 e^{\chi\gamma/w} + \rho \max(0,\ b - a w^{-1/4}).$$

Each year the effort is corrected towards the target $F$, by the share $p_F$ of deaths that were
catches (S11, S12):

$$F_{pop} = p_F \ln\frac{N_{2+,y}}{N_{3+,y+1}}, \qquad F_{max,y+1} = F_{max,y}\,F / F_{pop}.$$

Two parents are drawn in proportion to $\gamma$ (S6). With $\mu$ the stock's genetic mean, a
daughter's genetic and expressed values of each trait are (S13, S14)

$$x_g \sim N\Big(\frac{x_{g,1} + x_{g,2}}{2},\ (C\mu)^2\Big), \qquad
x \sim N\Big(x_g,\ \frac{1 - h^2}{h^2}(C\mu)^2\Big).$$

**Assumed.** The model follows the paper's supplement alone, which omits these. Their constants
are under *Assumed equations* in the controls. At age $t$ a fish matures, and is caught, at

$$p_{mat} = \frac{1}{1 + e^{-(l - u - st)/(\sigma u)}}, \qquad
F(l) = \frac{F_{max}}{1 + e^{-\varphi(l - \lambda\psi)}}.$$

The quartiles of $p_{mat}$ lie $2\ln 3\,\sigma u$ apart, which Tables S1 and S2 put at $0.11\,u$.

Also assumed: the risk of foraging (S8) is the $\omega$ of Table S2; no fish outlives the age
$t_m$; and the target $F$ rises along a line from $F_0$ to $F_1$.
"""

_MECHANISM = (
    "Nets take the larger fish, so those that mature small are likelier to spawn first. Their "
    "young inherit that, and the stock changes over the generations."
)
METHOD = (
    "Single females are followed year by year from 1900, after one lifespan without evolution that "
    "fills the age classes. With evolution off, eggs keep coming from the starting gene pool, so "
    "fish differ as much but pass nothing on. Lines are the replicates' means and bands their "
    "range; traits are the genetic means of living fish. The starting traits, genetic variation, "
    "crowding and the two fishing mortalities are calibrated to the plaice observed in 1900–1910 "
    "and 2000–2010, and the misfit is shown under Weight at age. Those observations are Table S3 "
    "in the supplement of Mollet et al. (2016). Its Table S2 lists the parameters, and S1 to S14 "
    "are its equations."
)
CAVEATS = (
    ASSUMPTIONS,
    "The default departs from Table S2. Its genetic variation (23%, 23%, 15%) spreads a so widely "
    "that the fast growers are eaten or caught, and the stock evolves into dwarfs; the default has "
    "less. Its steep crowding (δ₂ = 10.82) makes nursery growth cycle or stunts an unfished stock; "
    "the default's is gentle, and so lacks nearly all of the release from crowding that the paper "
    "assumes. The preset “Wide variation” has the printed values.",
    "In the preview chance plays a larger part than in the whole stock, and ages that fewer than "
    "20 simulated fish reach are left out. Run in full before quoting a number.",
    "The fishing history is fitted, not taken from catch records.",
    "Recruitment hardly falls with the number of spawners (r₂ is small), so the model stock "
    "withstands fishing that a real one would not.",
    "Biomass and yield are those of a model stock with 8,000 recruits, not of the North Sea.",
)
SOURCES = (
    "Mollet, F. M., Dieckmann, U. & Rijnsdorp, A. D. (2016). Reconstructing the effects of fishing "
    "on life-history evolution in North Sea plaice Pleuronectes platessa. Marine Ecology Progress "
    "Series 542: 195–208, supplement.",
)
