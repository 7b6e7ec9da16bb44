"""`growthdash harvest`: yield and reference points of a fished stock."""

import argparse
import dataclasses
from pathlib import Path

from growthdash.analyses.fishing import summary
from growthdash.analyses.fishing.stocks import MAX_FILE_BYTES, published_stocks, read_stock
from growthdash.analyses.fishing.yields import FishingRequest, fishing
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared
from growthdash.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--stock",
        default="plaice",
        help=f"{', '.join(published_stocks())}, or a stock file saved from the fishing page. It "
        "sets every option from --l-landing on; the defaults shown are those of plaice",
    )
    add_parameter_options(parser, FishingRequest)
    add_parameter_options(parser, Stock)
    parser.add_argument(
        "--larval-limit",
        action=argparse.BooleanOptionalAction,
        help="Beverton–Holt survival of larvae, up to --settler-capacity",
    )
    parser.set_defaults(**dict.fromkeys(declared(Stock)))


def run(arguments: argparse.Namespace) -> Report:
    given = parameter_values(arguments, Stock) | {"larval_limit": arguments.larval_limit}
    changes = {key: value for key, value in given.items() if value is not None}
    stock = dataclasses.replace(_find_stock(arguments.stock), **changes)
    result = fishing(FishingRequest(stock=stock, **parameter_values(arguments, FishingRequest)))
    chosen = result.chosen
    curve, present, best = chosen.curve, chosen.present, chosen.curve.optimum
    values = {
        "yield": present.landings[0],
        "undersized": present.undersized[0],
        "persists": present.settlers[0] > 0,
        "feeding_level": present.feeding_level[0],
        "asymptotic_length": present.asymptotic_length[0],
        "settlers": present.settlers[0],
        "mean_landed_length": present.mean_landed_length[0],
        "relative_spawning_biomass": chosen.relative_spawning,
        "outcome": curve.outcome,
        "f_msy": best.effort if best else None,
        "msy": best.landings if best else None,
        "f_95_percent_msy": chosen.good_ranges,
        "f_collapse": curve.collapse,
        "extrema": [
            {"effort": each.effort, "yield": each.landings, "is_maximum": each.is_maximum}
            for each in curve.extrema
        ],
        "per_recruit": vars(result.per_recruit),
    }
    rows = summary.reference_points(result, chosen) | {
        "Yield (tonnes per day)": f"{present.landings[0]:.6g}",
        "Undersized catch (tonnes per day)": f"{present.undersized[0]:.6g}",
    }
    for heading, effort in summary.per_recruit_row(result).items():
        rows[f"{heading}, per recruit with fixed growth"] = effort
    table = "\n".join(f"{heading:<50}{value}" for heading, value in rows.items())
    return Report(f"{summary.describe_fishing(result)}\n\n{table}\n\n{summary.CAVEAT}", values)


def _find_stock(name: str) -> Stock:
    if stock := published_stocks().get(name.lower()):
        return stock
    try:
        with Path(name).open("rb") as file:
            return read_stock(file.read(MAX_FILE_BYTES + 1))[1]
    except OSError as error:
        raise InputError(
            f"--stock must be {', '.join(published_stocks())} or a stock file; "
            f"{name}: {error.strerror}."
        ) from error
