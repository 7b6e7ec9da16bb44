"""Selection on a resident, in words."""

import math

from growthdash.analyses.evolution.selection import Resident
from growthdash.core.evolution.invasibility import Invasibility
from growthdash.core.evolution.landscape import Landscape
from growthdash.core.evolution.singular import REPELLING, STABLE
from growthdash.core.population.model import RESOURCE_UNIT, Model

SYMBOLS = {"phi": "ϕ", "zeta": "ζ"}
CYCLES = "This population cycles, so fitness at its equilibrium is an approximation."
_KINDS = {
    STABLE: "is a stable singular point: it attracts and cannot be invaded",
    REPELLING: "is a repelling singular point, and can be invaded",
}


def describe_resident(result: Resident) -> str:
    """Where evolution takes the resident, or why there is no population."""
    model, path = result.request.model, result.path
    start = f"ϕ = {model.phi:g}, ζ = {model.zeta:g}"
    if path is None:
        if math.isnan(result.required_resource):
            return f"No amount of food sustains a population with {start}. Try other traits."
        return (
            f"A population with {start} dies out: it needs K above "
            f"{result.required_resource:.3g} × {RESOURCE_UNIT}. Raise K or try other traits."
        )
    end = f"ϕ = {path.phi[-1]:.3f}, ζ = {path.zeta[-1]:.3f}"
    first, last = (f"{value:.3g}" for value in path.resource[[0, -1]])
    change = f"stays near {last}" if first == last else f"falls from {first} to {last}"
    resource = f"The resource {change} × {RESOURCE_UNIT}."
    if not path.settled:
        return f"From {start}, evolution could be followed only to {end}. {resource}"
    if result.ends_on_manifold:
        return f"From {start}, evolution ends on the ESS manifold at {end}. {resource}"
    if path.phi[-1] == 1.0:
        return (
            f"From {start}, evolution stalls at {end}, where ζ is hidden from selection and can "
            f"only drift. {resource}"
        )
    return f"From {start}, evolution ends at {end}. {resource}"


def describe_barren(result: Landscape) -> str:
    """Why nothing lives anywhere in this landscape, and what would change that."""
    needs = [value for value in result.cells.resource.flat if not math.isnan(value)]
    if not needs:
        return (
            "No amount of food sustains a population with any ϕ and ζ. "
            "Raise κ, or lower the cost or the mortality."
        )
    return f"No population is viable at this K. Raise it above {min(needs):.3g} × {RESOURCE_UNIT}."


def describe_gradients(result: Resident) -> str:
    """The gradients of a viable resident."""
    gradients = result.gradient_phi, result.gradient_zeta
    phi, zeta = (f"{value:.4g}".replace("-", "−") for value in gradients)
    caution = f" {CYCLES}" if result.cycles else ""
    return f"Gradients per day: {phi} on ϕ and {zeta} on ζ.{caution}"


def describe_invasibility(plot: Invasibility, model: Model) -> str:
    """The singular points of one trait, with the other held at its value in `model`."""
    symbol, other = SYMBOLS[plot.trait], "zeta" if plot.trait == "phi" else "phi"
    held = f"With {SYMBOLS[other]} held at {getattr(model, other):g},"
    if plot.rises is None:
        return f"{held} no value of {symbol} is viable."
    if plot.neutral:
        return f"{held} {symbol} has no effect: every value is singular and neutral."
    if not plot.singular_points:
        way = "rises" if plot.rises else "falls"
        return f"{held} {symbol} has no singular point: it always {way}."
    points = (f"{symbol} = {p.value:.3f} {_KINDS[p.kind]}" for p in plot.singular_points)
    return f"{held} {'; '.join(points)}."
