"""A 100×100 map of lifetime output with its optimum and ridge, and the optimum against age."""

import inspect
from functools import partial

import numpy as np

from benchmarks.timing import cpu_seconds
from growthdash.analyses.life_history.allocation.maturity import optima_by_age
from growthdash.analyses.life_history.allocation.request import AllocationRequest, presets
from growthdash.analyses.life_history.allocation.surface import output_surface

# Almost no adult shrinks, and each grows through a hundred powers of ten.
_HARD = AllocationRequest.from_values({"intake_exponent": 0.99, "maturity_age": 5})


def main() -> None:
    surface, curve = inspect.unwrap(output_surface), inspect.unwrap(optima_by_age)
    print("100×100 map with optimum and ridge (target 0.3 s), and the optimum at 72 ages")
    for name, request in (presets() | {"x = 0.99, maturity at 5 days": _HARD}).items():
        case = (request.animal, request.region)
        finite = np.isfinite(surface(*case).output).mean()
        map_time, ages_time = (cpu_seconds(partial(work, *case), 5) for work in (surface, curve))
        print(f"{name:<40}map {map_time:.3f} s ({finite:4.0%} unmasked), ages {ages_time:.3f} s")


if __name__ == "__main__":
    main()
