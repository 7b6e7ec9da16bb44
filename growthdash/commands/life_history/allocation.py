"""`growthdash allocation`: the allocation to reproduction with the most lifetime output."""

from typing import Any

from growthdash.analyses.life_history.allocation import summary
from growthdash.analyses.life_history.allocation.life import life
from growthdash.analyses.life_history.allocation.maturity import maturity_curve
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.analyses.life_history.allocation.surface import output_surface
from growthdash.commands._command import Command, Findings
from growthdash.core._options import Switch
from growthdash.core.life_history.allocation.optimum import Optimum
from growthdash.figures.life_history.allocation import growth_figure, output_figure


def _run(request: AllocationRequest, by_age: bool = False) -> Findings:
    """Find the allocation of energy to reproduction that gives most offspring in a lifetime.

    From the age α (days) on, an animal of mass m (g) grows as dm/dt = a m^x − b m − c m^ρ. Its
    expected lifetime output, in grams, is

        R₀ = exp(−Z α) ∫ c m^ρ exp(−(κ + Z)(t − α)) dt,

    with the mortality Z and the senescence κ per day. The optimum is sought over c and ρ, among
    allocations that do not shrink the adult. Source: Vassor (2019).

    >>> round(gd.allocation(c=0.1, rho=0.1).to_dict()["R0"], 4)
    1.8217
    """
    surface = output_surface(request.animal, request.region)
    best, chosen = surface.optimum, life(request.animal, request.chosen)
    found = (request, best, chosen)
    headline = summary._in_everyday_words(best), summary.describe_optimum(*found)
    lines = [*headline, summary.describe_life(*found)]
    values = {
        **_optimum_values(best),
        "ridge": [{"c": c, "rho": rho} for c, rho in surface.ridge],
        "maintenance_rate": request.animal.maintenance_rate,
        "mass_at_maturity": chosen.maturity_mass,
        "R0": chosen.output,
        "shrinks": chosen.shrinks,
        "final_mass": chosen.final_mass,
    }
    if by_age:
        curve = maturity_curve(request.animal, request.region)
        rows = list(zip(curve.ages, curve.optima, strict=True))
        values["by_age"] = [{"maturity_age": age, **_optimum_values(each)} for age, each in rows]
        lines.append(f"\n{'α (d)':>8}  {'outcome':<18}{'ρ':>7}  {'ridge':<16}R₀ (g)")
        lines += [_row(age, each) for age, each in rows]
    table = {
        "Allocation": ["optimum", "chosen"],
        "c": [best.c if best.exists else None, request.chosen.c],
        "ρ": [best.rho if best.exists else None, request.chosen.rho],
        "R₀ (g)": [best.output if best.exists else None, chosen.output],
    }
    return Findings(
        "\n".join(filter(None, lines)),
        values,
        summary.cautions(*found),
        summary=" ".join(headline),
        tables={"allocations": lambda: table, "ridge": lambda: values["ridge"]},
        figures={
            "output": lambda: output_figure(surface, request.chosen),
            "growth": lambda: growth_figure(chosen, None, request.animal.maturity_age),
        },
    )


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


_COMMAND = Command(
    AllocationRequest(),
    _run,
    extras=[Switch(key="by_age", label="Also give the optimum against age at maturity")],
)
