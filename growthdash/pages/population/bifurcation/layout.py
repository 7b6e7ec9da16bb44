"""What the bifurcation page is made of."""

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import (
    throttle_stores,
)
from growthdash.pages.job_panel import job_panel
from growthdash.pages.page import Query
from growthdash.pages.population.bifurcation import state
from growthdash.pages.population.bifurcation._view import FORM
from growthdash.pages.population.bifurcation.state import GROUP

_EQUATIONS = r"""
At equilibrium each animal leaves one offspring, which fixes the resource density $\tilde R$.
Consumers persist where $K > \tilde R$; the **branching point** is $K = \tilde R$. A small
disturbance grows or decays as $e^{\lambda t}$, where the **roots** $\lambda$ solve

$$\det S(\lambda) = P(\lambda) + (K - \tilde R)\,Q(\lambda) = 0 .$$

The equilibrium is stable if every root has a negative real part. At a **Hopf point** a pair
$\pm i\omega$ crosses the imaginary axis, and cycles start with the period $2\pi/\omega$. The map
gives that period; the runs along one setting give the period of the full-grown cycle.
On the **limitation** boundary, energy adds as many offspring when spent on growth as when
spent on reproduction. Model and figure numbers: Croll (2022, ch. 4).
"""
_MECHANISM = (
    "A shortage of food acts on numbers only after a delay, so they can overshoot. "
    "ϕ says whether eggs or growth take the blow."
)
_MAP_KEY = (
    "On one side of the dashed line the population is limited by the energy for eggs, and on the "
    "other by the energy for growth."
)
_SWEEP_KEY = (
    "The line is the equilibrium, and cycles start or stop at a Hopf point. Triangles mark the "
    "highs and lows of a sweep."
)


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    rest = FORM.controls(view, without=["diagram"])
    axes, along = take(rest, ["x", "y"]), rest.pop("along")
    controls = [
        dmc.Select(
            id="bifurcation-preset",
            label="Preset",
            placeholder="Choose an animal to map",
            data=state._menu(),
            size="xs",
        ),
        *take(rest, state.MAIN),
        widgets._diagram("cycles", _MECHANISM),
        dmc.Group(take(rest, ["quantity", "scale"]), grow=True),
        widgets.folded("Advanced", *rest.values()),
    ]
    plane = [
        dmc.Group(axes, grow=True, my=6, className="axes"),
        widgets.figure_card("bifurcation-map", "Outcomes (click to move the sliders)", height=430),
        html.Small(_MAP_KEY),
    ]
    line = [
        dmc.Group([along, job_panel(GROUP, poll_ms=200)], my=6, className="axes"),
        widgets.figure_card("bifurcation-branch", "Equilibrium, peaks and troughs", height=430),
        html.Small(_SWEEP_KEY),
    ]
    tabs = [
        dmc.TabsList(
            [dmc.TabsTab(name, value=key) for key, name in FORM.labels("diagram").items()]
        ),
        dmc.TabsPanel(plane, value="map"),
        dmc.TabsPanel(line, value="branch"),
    ]
    point = [
        widgets.figure_card("bifurcation-series", "A run here", height=215),
        widgets.figure_card("bifurcation-roots", "Stability here", height=215),
    ]
    diagrams = dmc.Tabs(tabs, id="bifurcation-diagram", value=view.diagram)
    results = [
        refusals(problems),
        html.Div(id="bifurcation-notice"),
        widgets.summary("bifurcation-summary"),
        html.Div([diagrams, html.Div(point, className="point")], className="diagrams"),
        widgets.equations(_EQUATIONS),
        widgets.method(
            "The equilibrium has a closed form, and its stability follows from the roots of the "
            "characteristic equation. A sweep simulates the population at each value in turn, up "
            "and down, starting every run from the cycle on which the last one ended.",
            caveats=[
                "The map judges small disturbances only. A cycle can surround a stable "
                "equilibrium, and the sweep shows it where its two directions differ.",
                "Runs near a Hopf point settle slowly; longer runs are under Advanced.",
                "The parameters describe the water flea Daphnia magna feeding on algae.",
            ],
            sources=[f"{widgets.THESIS} Chapter 4. The presets are the four panels of Fig. 4.2."],
        ),
        widgets.command_line("bifurcation-command"),
        *(dcc.Store(id=f"bifurcation-{name}") for name in ("query", "shown")),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)
