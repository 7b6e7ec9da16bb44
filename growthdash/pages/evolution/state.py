"""The page's state, as the controls hold it and as the URL carries it."""

import dataclasses
from typing import Any

from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.core.evolution.costs import Cost
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.errors import InputError
from growthdash.pages.page import Query

Controls = dict[str, Any]

GROUP = "evolution"
MOST_KEPT = 12
# A resident that is viable in every panel of the paper, and far from the valley.
OPENING = SelectionRequest(model=Model(phi=0.55, zeta=0.55))
PARAMETERS = {
    key: dataclasses.replace(declaration, default=getattr(OPENING.model, key))
    for key, declaration in declared(Model).items()
} | {"cost": declared(Cost)["size"]}
# The choices of each option with their labels. The first is the default.
OPTIONS = {
    "cost_trend": {"rising": "Rises with ϕ", "falling": "Falls with ϕ"},
    "cost_kind": {"conversion": "Conversion", "maintenance": "Maintenance"},
    "view": {"contours": "Contours", "surface": "3-D surface"},
}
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


def option(controls: Controls, name: str) -> Any:
    """The value of one of `OPTIONS`, or of "kept"."""
    return controls[f"{GROUP}-{name}"]


def to_request(controls: Controls) -> SelectionRequest:
    """The resident, model and cost that the controls are at."""
    trend, kind = option(controls, "cost_trend"), option(controls, "cost_kind")
    return SelectionRequest(
        model=Model(**{key: controls[key] for key in declared(Model)}),
        cost=Cost(size=controls["cost"], trend=trend, kind=kind),
    )


def landscape_key(request: SelectionRequest) -> str:
    """Equal for requests that differ only in the resident."""
    return request.with_resident(0.0, 0.0).command()


def panel_name(request: SelectionRequest) -> str | None:
    """The panel of the paper that shows this landscape, if any."""
    key = landscape_key(request)
    return next((name for name, panel in PANELS.items() if landscape_key(panel) == key), None)


def to_query(controls: Controls) -> dict[str, str | list[str]]:
    """What sets the controls apart from their defaults."""
    query: dict[str, str | list[str]] = {
        key: f"{controls[key]:.15g}" for key, p in PARAMETERS.items() if controls[key] != p.default
    }
    for name, choices in OPTIONS.items():
        if option(controls, name) != next(iter(choices)):
            query[name] = option(controls, name)
    return query | {"kept": [f"{phi:.15g},{zeta:.15g}" for phi, zeta in option(controls, "kept")]}


def kept_from_query(query: Query) -> tuple[list[list[float]], list[str]]:
    """The starts of the kept paths, and a message for each one that had to be refused."""
    kept, problems = [], []
    for text in query.get("kept", []):
        try:
            phi, zeta = map(float, text.split(","))
            OPENING.with_resident(phi, zeta)
        except (ValueError, InputError):
            problems.append(
                f"In the address, kept must be ϕ and ζ from 0 to 1, as in 0.5,0.3, not {text}."
            )
        else:
            kept.append([phi, zeta])
    if len(kept) > MOST_KEPT:
        problems.append(f"The address keeps {len(kept)} paths. The first {MOST_KEPT} are shown.")
    return kept[:MOST_KEPT], problems
