"""`growthdash hopf`: the Hopf points as the maximum resource density rises."""

import argparse
import dataclasses

from growthdash.analyses.population.hopf import spectrum
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.core.population.hopf import HIGHEST_K
from growthdash.core.population.model import Model


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameter_options(parser, Model, "K")


def run(arguments: argparse.Namespace) -> Report:
    result = spectrum(Model(**parameter_values(arguments, Model)))
    lines = [result.along_K()]
    if result.points:
        lines += ["", f"{'K':>10}  {'period (d)':>10}  unstable pairs of roots above it"]
        lines += [f"{p.K:10.6f}  {p.period:10.3f}  {p.unstable_pairs}" for p in result.points]
    values = {
        "points": [dataclasses.asdict(point) for point in result.points],
        "required_resource": result.required_resource,
        "highest_K": HIGHEST_K,
    }
    return Report("\n".join(lines), values)
