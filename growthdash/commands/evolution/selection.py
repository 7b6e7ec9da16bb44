"""`growthdash selection`: the selection gradients on a resident, and where they lead."""

import dataclasses

from growthdash.analyses.evolution._everyday import destination
from growthdash.analyses.evolution.selection import SelectionRequest, resident, surroundings
from growthdash.analyses.evolution.selection_summary import (
    CYCLES,
    describe_invasibility,
    describe_resident,
)
from growthdash.commands._command import Command, Findings, quantities
from growthdash.commands._warnings import (
    idle_cost_warnings,
)
from growthdash.core.evolution.manifold import ess_manifold
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.figures.evolution import invasion, landscape


def _run(request: SelectionRequest) -> Findings:
    """Find how natural selection pushes a resident's plasticity ϕ and set growth rate ζ.

    A rare mutant's fitness, per day, is

        s = ln(LRO) / T_r,

    where LRO is its lifetime number of offspring on the food that the resident leaves, and T_r the
    generation time in days. The gradients are the slopes of s in ϕ and in ζ, and the traits follow
    them to their end point. Source: Croll (2022), chapter 5.

    >>> found = gd.selection(phi=0.5, zeta=0.8, kappa=0.3, cost=0.4, cost_trend="falling")
    >>> round(found.to_dict()["gradient_phi"], 4)
    0.0151
    """
    result = resident(request)
    path, end = result.path, None
    manifold = None if request.cost.size else ess_manifold(request.model)
    lines = [f"{destination(result)}\n{describe_resident(result)}"]
    if path:
        end = {key: getattr(path, key)[-1] for key in ("phi", "zeta", "resource")}
        end["settled"] = path.settled
        lines += [
            f"Gradient on ϕ    {result.gradient_phi:.7g} per day",
            f"Gradient on ζ    {result.gradient_zeta:.7g} per day",
            f"Generation time  {result.generation_time:.7g} days",
        ]
    if manifold:
        lines.append(
            f"ESS manifold     asymptotic length {manifold.asymptotic_length:.7g} mm, "
            f"resource {manifold.resource:.7g} × {RESOURCE_UNIT}"
        )
    lines += [describe_invasibility(plot, request.model) for plot in result.invasibility]
    keys = ("gradient_phi", "gradient_zeta", "generation_time", "required_resource", "cycles")
    values = {key: getattr(result, key) for key in keys} | {
        "persists": path is not None,
        "end_point": end,
        "ess_manifold": dataclasses.asdict(manifold) if manifold else None,
        "singular_points": {
            plot.trait: [dataclasses.asdict(point) for point in plot.singular_points]
            for plot in result.invasibility
        },
        "neutral_traits": [plot.trait for plot in result.invasibility if plot.neutral],
    }
    table = quantities(
        ("Gradient on ϕ", result.gradient_phi, "per day"),
        ("Gradient on ζ", result.gradient_zeta, "per day"),
        ("Generation time", result.generation_time, "days"),
    )
    trails = [landscape.Trail(phi=request.model.phi, zeta=request.model.zeta, path=path)]
    return Findings(
        "\n".join(lines),
        values,
        [CYCLES] * result.cycles,
        summary=lines[0],
        tables={"selection": table},
        figures={
            "landscape": lambda: landscape.contour_figure(
                surroundings(request), request.model, trails
            ),
            "mutants": lambda: invasion.mutants_figure(result),
            "invasibility": lambda: invasion.invasibility_figure(result),
        },
    )


_COMMAND = Command(
    SelectionRequest(),
    _run,
    check=lambda request, given: idle_cost_warnings(request.cost.size, given),
)
