"""The page's state, as the controls hold it and as the URL carries it."""

from typing import Any

from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import QUANTITIES, BranchRequest
from growthdash.analyses.population.regime_map import MapRequest
from growthdash.analyses.population.sweep import SweepRequest
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model

Controls = dict[str, Any]

GROUP = "bifurcation"
PARAMETERS = declared(Model) | declared(SweepRequest)
MAIN = ("phi", "zeta", "kappa", "K")
PANELS = {
    f"Fig. 4.2{panel}: ζ = {zeta:g}, κ = {kappa:g}": {"zeta": zeta, "kappa": kappa}
    for panel, zeta, kappa in (("a", 0.1, 0.3), ("b", 1, 0.3), ("c", 0.1, 0.9), ("d", 1, 0.9))
}

_LABELS = {key: f"{p.symbol} {p.name}" for key, p in declared(Model).items()}
# The choices of each option with their labels. The first is the default.
OPTIONS = {
    "diagram": {"map": "Regime map", "branch": "One-parameter diagram"},
    "x": {key: _LABELS[key] for key in MAIN},
    "y": {key: _LABELS[key] for key in MAIN[::-1]},
    "along": _LABELS,
    "quantity": {name: name.capitalize() for name in QUANTITIES},
    "scale": {"log": "Logarithmic", "linear": "Linear"},
}


def option(controls: Controls, name: str) -> str:
    """The chosen value of one of `OPTIONS`."""
    return controls[f"{GROUP}-{name}"]


def to_model(controls: Controls) -> Model:
    """The point that the sliders are at."""
    return Model(**{key: controls[key] for key in declared(Model)})


def to_map(controls: Controls) -> MapRequest:
    """The regime map through that point."""
    return MapRequest(model=to_model(controls), x=_axis(controls, "x"), y=_axis(controls, "y"))


def to_sweep(controls: Controls) -> SweepRequest:
    """The sweep through that point."""
    branch = BranchRequest(model=to_model(controls), axis=_axis(controls, "along"))
    return SweepRequest(branch=branch, **{key: controls[key] for key in declared(SweepRequest)})


def to_query(controls: Controls) -> dict[str, str]:
    """What sets the controls apart from their defaults."""
    moved = {k: f"{controls[k]:.15g}" for k, p in PARAMETERS.items() if controls[k] != p.default}
    chosen = {name: option(controls, name) for name in OPTIONS}
    return moved | {k: value for k, value in chosen.items() if value != next(iter(OPTIONS[k]))}


def _axis(controls: Controls, name: str) -> Axis:
    key = option(controls, name)
    return Axis(key, linear=key == "K" and option(controls, "scale") == "linear")
