"""`growthdash allocation`: the allocation to reproduction with the most lifetime output."""

import argparse
from typing import Any

from growthdash.analyses.life_history.allocation import summary
from growthdash.analyses.life_history.allocation.life import life
from growthdash.analyses.life_history.allocation.maturity import maturity_curve
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.analyses.life_history.allocation.surface import output_surface
from growthdash.commands.parameter_options import add_parameter_options
from growthdash.commands.report import Report
from growthdash.core.life_history.allocation.model import Allocation, Animal, Maintenance, Region
from growthdash.core.life_history.allocation.optimum import Optimum


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameter_options(parser, Animal)
    parser.add_argument(
        "--maintenance",
        choices=[each.value for each in Maintenance],
        default=Maintenance.FIXED,
        help="fixed: b = a / M^(1/4), as in the thesis (default); scaled: b = a / M^(1-x)",
    )
    add_parameter_options(parser, Allocation)
    add_parameter_options(parser, Region)
    parser.add_argument(
        "--by-age", action="store_true", help="also give the optimum against age at maturity"
    )


def run(arguments: argparse.Namespace) -> Report:
    request = AllocationRequest.from_values(vars(arguments))
    surface = output_surface(request.animal, request.region)
    best, chosen = surface.optimum, life(request.animal, request.chosen)
    found = (request, best, chosen)
    lines = [summary.describe_optimum(*found), summary.describe_life(*found)]
    values = {
        **_optimum_values(best),
        "ridge": [{"c": c, "rho": rho} for c, rho in surface.ridge],
        "maintenance_rate": request.animal.maintenance_rate,
        "mass_at_maturity": chosen.maturity_mass,
        "R0": chosen.output,
        "shrinks": chosen.shrinks,
        "final_mass": chosen.final_mass,
    }
    if arguments.by_age:
        curve = maturity_curve(request.animal, request.region)
        rows = list(zip(curve.ages, curve.optima, strict=True))
        values["by_age"] = [{"maturity_age": age, **_optimum_values(each)} for age, each in rows]
        lines.append(f"\n{'α (d)':>8}  {'outcome':<18}{'ρ':>7}  {'ridge':<16}R₀ (g)")
        lines += [_row(age, each) for age, each in rows]
    return Report("\n".join(filter(None, lines)), values, summary.cautions(*found))


def _optimum_values(best: Optimum) -> dict[str, Any]:
    return {
        "outcome": best.outcome,
        "optimum": {"c": best.c, "rho": best.rho, "R0": best.output} if best.exists else None,
        "ridge_rho": [best.rho_low, best.rho_high] if best.exists else None,
    }


def _row(age: float, best: Optimum) -> str:
    if not best.exists:
        return f"{age:8.4g}  {best.outcome}"
    ridge = f"{best.rho_low:.3f} to {best.rho_high:.3f}"
    return f"{age:8.4g}  {best.outcome:<18}{best.rho:7.3f}  {ridge:<16}{best.output:.4g}"
