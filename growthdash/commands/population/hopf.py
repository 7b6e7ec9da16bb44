"""`growthdash hopf`: the Hopf points as the maximum resource density rises."""

import dataclasses

from growthdash.analyses.population._everyday import as_food_rises
from growthdash.analyses.population._requests import HopfRequest
from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import BranchRequest, branch
from growthdash.analyses.population.hopf import spectrum
from growthdash.commands._command import Command, Findings
from growthdash.core.population.hopf import HIGHEST_K
from growthdash.figures.population.bifurcation import branch_figure


def _run(request: HopfRequest) -> Findings:
    """Find the food supplies K at which a population starts or stops cycling.

    At such a Hopf point the characteristic equation has a pair of roots ±iω,

        P(iω) + (K − R̃) Q(iω) = 0,

    and cycles start with a period of 2π/ω days. R̃ is the resource density at equilibrium, in the
    unit of K. Source: Croll & de Roos (2022); Croll (2022), chapter 4.

    >>> bool(gd.hopf(phi=0.7, zeta=0.1).table()["K"].is_monotonic_increasing)
    True
    """
    result, along_K = spectrum(request.model), BranchRequest(model=request.model, axis=Axis("K"))
    lines = [f"{as_food_rises(result)}\n{result.along_K()}"]
    if result.points:
        lines += ["", f"{'K':>10}  {'period (d)':>10}  unstable pairs of roots above it"]
        lines += [f"{p.K:10.6f}  {p.period:10.3f}  {p.unstable_pairs}" for p in result.points]
    values = {
        "points": [dataclasses.asdict(point) for point in result.points],
        "required_resource": result.required_resource,
        "highest_K": HIGHEST_K,
    }
    return Findings(
        "\n".join(lines),
        values,
        summary=lines[0],
        tables={"points": lambda: values["points"]},
        figures={"branch": lambda: branch_figure(branch(along_K), [], "resource", request.model)},
    )


_COMMAND = Command(HopfRequest(), _run)
