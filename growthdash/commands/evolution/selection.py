"""`growthdash selection`: the selection gradients on a resident, and where they lead."""

import argparse
import dataclasses

from growthdash.analyses.evolution.selection import resident
from growthdash.analyses.evolution.selection_summary import (
    CYCLES,
    describe_invasibility,
    describe_resident,
)
from growthdash.commands.cost_options import add_selection_options, cost_warnings, selection_request
from growthdash.commands.report import Report
from growthdash.core.evolution.manifold import ess_manifold
from growthdash.core.population.model import RESOURCE_UNIT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection_options(parser)


def run(arguments: argparse.Namespace) -> Report:
    request = selection_request(arguments)
    result = resident(request)
    path, end = result.path, None
    manifold = None if request.cost.size else ess_manifold(request.model)
    lines = [describe_resident(result)]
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
    return Report("\n".join(lines), values, cost_warnings(arguments) + [CYCLES] * result.cycles)
