"""The live diagram of an animal's energy, which `assets/energy.js` draws."""

import json

from dash import html

from growthdash.analyses.population._energy import budget
from growthdash.analyses.population.dynamics import Dynamics
from growthdash.pages import widgets

_CAPTION = (
    "Wider bands carry more energy. When food runs short, plastic growth (high ϕ) gives way; "
    "growth at a set pace (low ϕ) goes on, and the eggs pay."
)


def diagram() -> html.Figure:
    """The drawing, which is empty until it has a `state`."""
    return widgets._diagram("energy", _CAPTION, "dynamics-energy")


def state(result: Dynamics) -> str:
    """An animal that has the food to itself, and one at the run's mean density of food."""
    model, outcome = result.request.model, result.attractor
    crowded = None if outcome.extinct else vars(budget(model, outcome.resource_mean))
    held = result.request.fixed_fecundity
    return json.dumps({"alone": vars(budget(model, model.K)), "crowded": crowded, "held": held})
