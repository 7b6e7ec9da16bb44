"""Command-line options made from declared parameters."""

import argparse
from typing import Any

from growthdash.core.parameters import declared, flag


def add_parameter_options(parser: argparse._ActionsContainer, model: Any, *omit: str) -> None:
    """Add `--name` for each parameter that the dataclass `model` declares."""
    for key, declaration in declared(model).items():
        if key not in omit:
            parser.add_argument(
                flag(key),
                type=float,
                default=declaration.default,
                metavar="X",
                help=f"{declaration.name}: {declaration.span} (default {declaration.default:g})",
            )


def parameter_values(arguments: argparse.Namespace, model: Any) -> dict[str, Any]:
    """The parsed values of the parameters that `model` declares."""
    return {key: getattr(arguments, key) for key in declared(model) if key in arguments}
