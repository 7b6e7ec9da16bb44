"""What the evolution page's simulation is made of."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.core.parameters import declared
from growthdash.core.population.season import Season
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._form import refusals
from growthdash.pages.controls import throttle_stores
from growthdash.pages.evolution._view import SIMULATION
from growthdash.pages.evolution.simulation_state import GROUP, unpack
from growthdash.pages.job_panel import job_panel
from growthdash.pages.page import Query
from growthdash.pages.population import seasons

_METHOD = (
    "The resident first lives alone for 5,000 days. After that each day's newborn form a cohort "
    "that is split into genotypes: a fixed share of every genotype's offspring differs from it by "
    "one step up or down in ϕ or ζ, so nothing is random. All genotypes share the resource. The "
    "run has converged if the mean traits and the relative resource density, averaged over 2,000 "
    "days, change by less than a millionth a day and are not speeding up, and if no mutant "
    "could invade. If one could, the run has only stalled."
)
_EARLIER = (
    "This simulation was run with other settings than the controls now have. Its own are listed "
    "below it. Press Simulate to run one with the present settings."
)
_CAVEATS = (
    "Rare genotypes are dropped to save time, but those that are fitter than average lead the way "
    "and are followed far longer. Pruning then hardly matters, except that it prolongs a stall at "
    "ϕ = 1. The pruning check shows what it changes in your run.",
    "Mutation keeps the population spread out. It therefore leaves a little more resource than the "
    "landscape's lowest point, and tends to where the valley is wide.",
    "Reproduction is clonal and the population is infinite: there is no genetic drift.",
    f"{seasons.CAVEAT} The landscape is always that without seasons.",
)


def controls(query: Query) -> list[Any]:
    """The button, its progress and its settings, for the sidebar."""
    settings = SIMULATION.open(query)[0]
    rest = SIMULATION.controls(settings, without=declared(Season))
    for_the_next_run = [
        widgets.folded("Simulation settings", *rest.values()),
        seasons.season_controls(GROUP, vars(settings.run.season)),
    ]
    for section in for_the_next_run:
        section.className = "folded no-report"  # type: ignore[attr-defined]
    return [
        dmc.Button("Simulate evolution", id="evolve-start", size="xs"),
        html.Div(id="evolve-notice"),
        html.Div(job_panel(GROUP), id="evolve-job", hidden=True),
        *for_the_next_run,
        html.Small(
            "These are the landscape's. A simulation lists its own.", className="report-only"
        ),
    ]


def results(query: Query) -> list[Any]:
    """The section under the landscape. It stays hidden until there is a run."""
    settings, problems = SIMULATION.open(query)
    packed = settings.simulated
    try:
        if packed:
            unpack(packed)
    except InputError as error:
        problems, packed = [*problems, str(error)], ""
    method = widgets.method(_METHOD, caveats=_CAVEATS, sources=[f"{widgets.THESIS} Chapter 5."])
    section = [
        html.Div(widgets.notice(_EARLIER), id="evolve-earlier", hidden=True),
        widgets.summary("evolve-summary"),
        widgets.figure_card("evolve-figure", "How the traits and the food change", height=500),
        html.P(id="evolve-details"),
        widgets.folded("Settings of this simulation", html.Div(id="evolve-settings")),
        _retitled(method, "Method, caveats and sources of the simulation"),
        _retitled(widgets.command_line("evolve-command"), "Reproduce this simulation"),
    ]
    return [
        refusals(problems),
        html.Div(section, id="evolve-section", hidden=True),
        dcc.Store(id="evolve-run", data=packed),
        dcc.Store(id="evolve-used"),
        *throttle_stores(GROUP),
    ]


def _retitled(section: Any, title: str) -> html.Details:
    """The landscape has folded sections of the usual names on the same page."""
    section.children[0] = html.Summary(title)
    return section
