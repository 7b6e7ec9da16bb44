"""`growthdash evolve`: simulate evolution from a resident and say where it gets to."""

import dataclasses

from growthdash.analyses.evolution import run_summary as words
from growthdash.analyses.evolution._everyday import so_far
from growthdash.analyses.evolution.run import EvolutionRequest, evolve
from growthdash.analyses.evolution.selection import surroundings
from growthdash.commands._command import Command, Findings, quantities
from growthdash.commands._warnings import (
    idle_cost_warnings,
    season_warnings,
)
from growthdash.core.evolution.course import Outcome
from growthdash.figures.evolution.run import evolution_figure

_UNSETTLED = (Outcome.EVOLVING, Outcome.TOO_SHORT, Outcome.DWINDLING)


def _run(request: EvolutionRequest) -> Findings:
    """Simulate the evolution of plasticity ϕ and the set growth rate ζ, starting from a resident.

    Many genotypes share one resource, and each grows in length (mm, per day) as

        dℓ/dt = r_B ((ϕ f + (1 − ϕ) ζ) ℓ∞ − ℓ),    f = R / (R_h + R).

    A fixed share of each genotype's offspring differs from it by one step in ϕ or ζ, so nothing
    is random. Source: Croll (2022), chapter 5.

    >>> gd.evolve(phi=0.55, zeta=0.55, days=500).to_dict()["converged"]
    False
    """
    result = evolve(request)
    verdict, course, check = result.verdict, result.course, result.pruning_check()
    assert verdict is not None
    values = {
        "converged": verdict.outcome is Outcome.CONVERGED,
        **dataclasses.asdict(verdict),
        "days": course.time[-1],
        **{key: getattr(course, key)[-1] for key in ("phi", "zeta", "phi_sd", "zeta_sd")},
        "pruning_check": check and dataclasses.asdict(check),
        "course": vars(course),
    }
    lines = (
        so_far(result),
        words.describe_start(request),
        words.describe_evolution(result, setting="--days"),
        words.describe_pruning(result),
    )
    warnings = season_warnings(request.season)
    if verdict.outcome in _UNSETTLED:
        warnings.append("The run has not converged; try more --days.")
    if verdict.outcome is Outcome.STALLED:
        warnings.append(
            "The run has stalled, not converged; try a greater --pruning or more --days."
        )
    table = quantities(
        ("Simulated time", course.time[-1], "days"),
        ("Mean ϕ", course.phi[-1], ""),
        ("Standard deviation of ϕ", course.phi_sd[-1], ""),
        ("Mean ζ", course.zeta[-1], ""),
        ("Standard deviation of ζ", course.zeta_sd[-1], ""),
    )
    return Findings(
        "\n".join(filter(None, lines)),
        values,
        warnings,
        summary=f"{lines[0]}\n{lines[2]}",
        tables={"end": table, "course": lambda: vars(course)},
        figures={
            "course": lambda: evolution_figure(result, surroundings(request.start), playable=True)
        },
    )


_COMMAND = Command(
    EvolutionRequest(),
    _run,
    check=lambda request, given: idle_cost_warnings(request.start.cost.size, given),
)
