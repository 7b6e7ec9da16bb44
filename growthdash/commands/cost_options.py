"""The options that describe a resident and the cost of its plasticity."""

import argparse

from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.core.evolution.costs import KINDS, TRENDS, Cost
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model


def add_selection_options(parser: argparse.ArgumentParser) -> None:
    """Add the model's parameters, `--cost`, `--cost-trend` and `--cost-kind`."""
    add_parameter_options(parser, Model)
    size, add = declared(Cost)["size"], parser.add_argument
    purpose = f"{size.name}: {size.span} (default {size.default:g}; the thesis uses 0.4)"
    add("--cost", type=float, default=size.default, metavar="X", help=purpose)
    add("--cost-trend", choices=TRENDS, help=f"how the cost changes with phi (default {TRENDS[0]})")
    add("--cost-kind", choices=KINDS, help=f"where the cost is paid (default {KINDS[0]})")


def selection_request(arguments: argparse.Namespace) -> SelectionRequest:
    """The request that the parsed options describe."""
    trend, kind = arguments.cost_trend or TRENDS[0], arguments.cost_kind or KINDS[0]
    return SelectionRequest(
        model=Model(**parameter_values(arguments, Model)),
        cost=Cost(size=arguments.cost, trend=trend, kind=kind),
    )


def cost_warnings(arguments: argparse.Namespace) -> list[str]:
    """A warning if a cost is described but has no size."""
    if arguments.cost or not (arguments.cost_trend or arguments.cost_kind):
        return []
    return ["The cost is 0, so its trend and kind change nothing. Give a size, such as --cost 0.4."]
