"""`growthdash equilibrium`: the steady state of the population model and its stability."""

import argparse

from growthdash.analyses.population.summary import describe_equilibrium
from growthdash.commands.parameter_options import add_parameter_options, parameter_values
from growthdash.commands.report import Report
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import RESOURCE_UNIT, Model
from growthdash.core.population.stability import stability


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameter_options(parser, Model)


def run(arguments: argparse.Namespace) -> Report:
    model = Model(**parameter_values(arguments, Model))
    steady, response = equilibrium(model), stability(model)
    lines = [
        describe_equilibrium(steady, response),
        f"Resource         {steady.resource:.10g} × {RESOURCE_UNIT}",
    ]
    if steady.persists:
        lines.append(f"Birth rate       {steady.birth_rate:.7g} per ml per day")
        lines.append(f"Age at maturity  {steady.age_at_maturity:.7g} days")
    if response.leading_root:
        lines.append("Leading root     {:.6f} ± {:.6f}i per day".format(*response.leading_root))
    keys = ("persists", "resource", "required_resource", "birth_rate", "age_at_maturity")
    values = {key: getattr(steady, key) for key in (*keys, "limited_by")}
    values |= {"stable": response.stable, "leading_root": response.leading_root}
    return Report("\n".join(lines), values)
