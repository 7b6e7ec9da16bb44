"""`growthdash simulate`: run the population model and say where it ends up."""

import argparse

from growthdash.analyses.population.dynamics import DynamicsRequest, dynamics
from growthdash.analyses.population.summary import describe_dynamics
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.commands.season_options import add_season_options, season_warnings
from growthdash.core.population.model import RESOURCE_UNIT, Model
from growthdash.core.population.season import Season

_KEYS = ("period", "resource_min", "resource_mean", "resource_max", "settled", "extinct")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameter_options(parser, Model)
    add_parameter_options(parser, DynamicsRequest)
    add_season_options(parser)
    parser.add_argument(
        "--fixed-fecundity",
        action="store_true",
        help="adults reproduce as if the resource stayed at its equilibrium",
    )


def run(arguments: argparse.Namespace) -> Report:
    request = DynamicsRequest(
        model=Model(**parameter_values(arguments, Model)),
        fixed_fecundity=arguments.fixed_fecundity,
        season=Season(**parameter_values(arguments, Season)),
        **parameter_values(arguments, DynamicsRequest),
    )
    result = dynamics(request)
    outcome = result.attractor
    text = (
        f"{describe_dynamics(result)}\n"
        f"Resource ({RESOURCE_UNIT}): minimum {outcome.resource_min:.5g}, "
        f"mean {outcome.resource_mean:.5g}, maximum {outcome.resource_max:.5g}"
    )
    unsettled = "The run has not settled on a steady state or a repeating cycle; try more --days."
    values = {key: getattr(outcome, key) for key in _KEYS}
    if request.season.forced:
        values["seasons_per_cycle"] = outcome.seasons_per_cycle
        unsettled += " Under seasons it may never repeat."
    warnings = [] if outcome.settled else [unsettled]
    return Report(text, values, warnings + season_warnings(request.season))
