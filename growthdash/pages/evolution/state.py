"""The page's opening resident, and the panels of the paper."""

import dataclasses
import functools
from typing import Any

from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.core.evolution.costs import Cost
from growthdash.core.population.model import Model

Controls = dict[str, Any]

GROUP = "evolution"
MOST_KEPT = 12
# A resident that is viable in every panel of the paper, and far from the valley.
OPENING = SelectionRequest(model=Model(phi=0.55, zeta=0.55))
_COSTS = (
    Cost(),
    Cost(size=0.4),
    Cost(size=0.4, trend="falling"),
    Cost(size=0.4, kind="maintenance"),
    Cost(size=0.4, trend="falling", kind="maintenance"),
)
PANELS = {
    f"Fig. 5.{number}{side}: κ = {kappa:g}, "
    + (f"{cost.trend} {cost.kind} cost" if cost.size else "no cost"): SelectionRequest(
        model=dataclasses.replace(OPENING.model, kappa=kappa), cost=cost
    )
    for number, cost in enumerate(_COSTS, 1)
    for side, kappa in (("a", 0.3), ("b", 0.9))
}
_EFFECTS = {
    ("rising", "conversion"): "Plasticity slows growth",
    ("falling", "conversion"): "Fixed growth is slower",
    ("rising", "maintenance"): "Plasticity adds upkeep",
    ("falling", "maintenance"): "Fixed growth adds upkeep",
}


def _menu() -> Any:
    """The panels, each labelled with what its cost does."""

    def label(panel: SelectionRequest) -> str:
        cost = panel.cost
        effect = _EFFECTS[cost.trend, cost.kind] if cost.size else "Plasticity is free"
        return f"{effect}, κ = {panel.model.kappa:g}"

    return [{"value": name, "label": label(panel)} for name, panel in PANELS.items()]


def landscape_key(request: SelectionRequest) -> str:
    """Equal for requests that differ only in the resident, or in the kind of a cost of 0."""
    if not request.cost.size:
        request = dataclasses.replace(request, cost=Cost())
    return request.with_resident(0.0, 0.0).command()


def panel_name(request: SelectionRequest) -> str | None:
    """The panel of the paper that shows this landscape, if any."""
    return _panel_names().get(landscape_key(request))


@functools.cache
def _panel_names() -> dict[str, str]:
    return {landscape_key(panel): name for name, panel in PANELS.items()}
