"""`growthdash evolve`: simulate evolution from a resident and say where it gets to."""

import argparse
import dataclasses

from growthdash.analyses.evolution import run_summary as words
from growthdash.analyses.evolution.run import PARAMETERS, EvolutionRequest, evolve, to_request
from growthdash.commands.cost_options import add_selection_options, cost_warnings, selection_request
from growthdash.commands.parameter_options import add_parameter_options
from growthdash.commands.report import Report
from growthdash.commands.season_options import add_season_options, season_warnings
from growthdash.core.evolution.course import Outcome
from growthdash.core.evolution.simulation import Mutation

_UNSETTLED = (Outcome.EVOLVING, Outcome.TOO_SHORT, Outcome.DWINDLING)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_selection_options(parser)
    add_parameter_options(parser, Mutation)
    add_parameter_options(parser, EvolutionRequest)
    parser.add_argument(
        "--check-pruning",
        action="store_true",
        help="run again at twice the pruning depth, and compare",
    )
    add_season_options(parser)


def run(arguments: argparse.Namespace) -> Report:
    numbers = {key: getattr(arguments, key) for key in PARAMETERS}
    request = to_request(
        selection_request(arguments), numbers, check_pruning=arguments.check_pruning
    )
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
        words.describe_start(request),
        words.describe_evolution(result, setting="--days"),
        words.describe_pruning(result),
    )
    warnings = cost_warnings(arguments) + season_warnings(request.season)
    if verdict.outcome in _UNSETTLED:
        warnings.append("The run has not converged; try more --days.")
    if verdict.outcome is Outcome.STALLED:
        warnings.append(
            "The run has stalled, not converged; try a greater --pruning or more --days."
        )
    return Report("\n".join(filter(None, lines)), values, warnings)
