"""`growthdash equilibrium`: the steady state of the population model and its stability."""

from growthdash.analyses.population._everyday import steady_state
from growthdash.analyses.population._requests import EquilibriumRequest
from growthdash.analyses.population.hopf import spectrum
from growthdash.analyses.population.summary import describe_equilibrium
from growthdash.commands._command import Command, Findings, quantities
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.core.population.stability import stability
from growthdash.figures.population.bifurcation import roots_figure


def _run(request: EquilibriumRequest) -> Findings:
    """Find the steady state of a population with plastic growth, and whether it is stable.

    The resource settles at the density R̃ at which an animal just replaces itself,

        ∫ β(a, R̃) s(a, R̃) da = 1,

    where β is its fecundity per day and s its chance of surviving to the age a, in days. That state
    is stable if every root of the characteristic equation has a negative real part. Source: Croll &
    de Roos (2022); Croll (2022), chapter 4.

    >>> gd.equilibrium(phi=0.7, zeta=0.1).to_dict()["persists"]
    True
    """
    model = request.model
    steady, response = equilibrium(model), stability(model)
    lines = [
        f"{steady_state(steady, response)}\n{describe_equilibrium(steady, response)}",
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
    table = quantities(
        ("Resource", steady.resource, RESOURCE_UNIT),
        ("Birth rate", steady.birth_rate, "per ml per day"),
        ("Age at maturity", steady.age_at_maturity, "days"),
    )
    return Findings(
        "\n".join(lines),
        values,
        summary=lines[0],
        tables={"equilibrium": table},
        figures={"roots": lambda: roots_figure(spectrum(model))},
    )


_COMMAND = Command(EquilibriumRequest(), _run)
