"""What the dynamics page is made of."""

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.core.parameters import declared
from growthdash.core.population.season import Season
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import throttle_stores
from growthdash.pages.page import Query
from growthdash.pages.population import seasons
from growthdash.pages.population.dynamics import _energy_flow, state
from growthdash.pages.population.dynamics._view import FORM
from growthdash.pages.population.dynamics.state import GROUP, VIEWS

_TITLES = {
    "time": "Water fleas and their food",
    "phase": "Animals against food, as time passes",
    "sizes": "Sizes through a cycle",
    "starvation": "Hunger in the shaded regions",
}
_EQUATIONS = r"""
An animal of length $\ell$ feeds at the level $f = R/(R_h + R)$. It invests in growth and in
reproduction

$$F_g = (\phi f + (1-\phi)\zeta)\,\ell_\infty - \ell, \qquad
F_r = (f/\kappa - \phi f - (1-\phi)\zeta)\,\ell_\infty, \qquad F_t = F_g + F_r .$$

| Condition | Growth | Fecundity above $\ell_J$ | Starvation mortality |
|---|---|---|---|
| Enough food | $r_B F_g$ | $r_F F_r \ell^2$ | 0 |
| Supply-driven starvation (cannot grow), $F_g \le 0$ | 0 | $r_F F_t \ell^2$ | $-q_s F_g/F_t$ |
| Demand-driven starvation (cannot lay eggs), $F_r \le 0$ | $r_B F_t$ | 0 | $-q_s F_r/F_t$ |
| Severe starvation, $F_t \le 0$ | 0 | 0 | immediate |

All animals also die at the rate $\mu_b$, and at the age $a_{max}$. The resource follows

$$\frac{dR}{dt} = \nu (K - R) - I_{max} f \int_0^{a_{max}} \ell(t,a)^2\, n(t,a)\, da .$$

With seasons, an extension, $K$ becomes $K\,(1 + A \sin(2\pi t/P))$. The plotted investments are
$F_r$ and the $F_g$ of a newborn. Model and figure numbers: Croll (2022, ch. 4).
"""
_METHOD = (
    "The equilibrium is the resource density at which an animal just replaces itself, and its "
    "stability comes from the roots of the characteristic equation. The run is an Escalator Boxcar "
    "Train that starts from that equilibrium with half the consumers removed. The period and the "
    "juvenile delay are measured on its second half, and the figure shows its last days. The "
    "diagram of energy is for an animal at the length of maturation: alone, with the resource at "
    "K, and in the crowd, with the resource at the run's mean."
)
_CAVEATS = (
    "The default parameters describe the water flea Daphnia magna feeding on algae, not fish.",
    "Two kinds of cycle can coexist, and the start then decides which one appears.",
    "Cycles are called maturation-driven or fecundity-driven after what limits the equilibrium. "
    "The headline names that cause only if the length of the cycle agrees. Hold egg laying fixed "
    "to test it.",
    f"{seasons.CAVEAT} The equilibrium and its stability are always those without seasons.",
)
_SOURCES = (
    f"{widgets.THESIS} Chapter 4. The presets with cycles are those of Fig. 4.3, and fixed egg "
    "laying is the experiment of Fig. 4.4.",
    "Croll, J. C. & de Roos, A. M. (2022). The regulating effect of growth plasticity on the "
    "dynamics of structured populations. Theoretical Ecology 15: 95–113.",
)


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    problems += state.unpin(view.pinned)[1]
    rest = FORM.controls(view, without=["view", *declared(Season)])
    controls = [
        dmc.Select(
            id="dynamics-preset",
            label="Preset",
            placeholder="Your own settings",
            data=state._menu(),
            value=state.preset_name(view.request),
            allowDeselect=False,
            size="xs",
        ),
        *take(rest, state.MAIN),
        dmc.Group(
            [
                dmc.Button("Pin", id="dynamics-pin", size="xs"),
                dmc.Button("Unpin", id="dynamics-unpin", size="xs", variant="default"),
            ],
            gap="xs",
        ),
        *take(rest, ["fixed_fecundity", "opening"]),
        seasons.season_controls(GROUP, vars(view.request.season)),
        widgets.folded("Advanced", *rest.values()),
    ]
    tabs = dmc.TabsList([dmc.TabsTab(name, value=key) for key, name in VIEWS.items()], mb="xs")
    panels = [
        dmc.TabsPanel(widgets.figure_card(f"dynamics-{key}", title, height=480), value=key)
        for key, title in _TITLES.items()
    ]
    results = [
        refusals(problems),
        html.Div(id="dynamics-notice"),
        widgets.summary("dynamics-summary"),
        dmc.Tabs(
            [tabs, *panels, _energy_flow.diagram()],
            id="dynamics-view",
            value=view.view,
            className="beside-energy",
        ),
        html.Div(id="dynamics-pinned-note"),
        widgets.equations(_EQUATIONS),
        widgets.method(_METHOD, caveats=_CAVEATS, sources=_SOURCES),
        widgets.command_line("dynamics-command"),
        *FORM.stores(view),
        dcc.Store(id="dynamics-query"),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)
