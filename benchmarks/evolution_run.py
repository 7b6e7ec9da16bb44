"""Time and memory of 20,000 days of evolution at the paper's settings, and what pruning does."""

import dataclasses
import threading
import time

import psutil

from growthdash.analyses.evolution.run import Evolution, EvolutionRequest, evolve
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.core.evolution.costs import Cost
from growthdash.core.evolution.course import route_gap
from growthdash.core.evolution.simulation import Mutation
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season

TARGET_SECONDS, TARGET_MEGABYTES = 5, 300
RISING, FALLING = Cost(size=0.4), Cost(size=0.4, trend="falling")


def request(kappa: float, phi: float, zeta: float, cost: Cost) -> EvolutionRequest:
    model = Model(kappa=kappa, phi=phi, zeta=zeta)
    return EvolutionRequest(start=SelectionRequest(model=model, cost=cost), days=20000)


FIRST = request(0.3, 0.5, 0.3, RISING)
CASES = {
    "kappa 0.3 from (0.5, 0.3), rising cost": FIRST,
    "the same under seasons": dataclasses.replace(FIRST, season=Season(season_amplitude=0.5)),
    "kappa 0.3 from (0.1, 0.9), falling cost": request(0.3, 0.1, 0.9, FALLING),
    "kappa 0.9 from (0.7, 0.6), no cost": request(0.9, 0.7, 0.6, Cost()),
}


def measure(case: EvolutionRequest) -> tuple[Evolution, float, float]:
    """The run, its CPU seconds, and the peak memory of the whole process in MB."""
    process, finished, samples = psutil.Process(), threading.Event(), [0]

    def watch() -> None:
        while not finished.wait(0.05):
            samples.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    start = time.process_time()
    result = evolve(case)
    finished.set()
    return result, time.process_time() - start, max(samples) / 1e6


def main() -> None:
    # This run converges, so it compiles every kernel. Memory counts the compiler on a first run.
    evolve(dataclasses.replace(FIRST, mutation=Mutation(mutation_step=0.05)))
    print(f"{FIRST.days:,.0f} days; target {TARGET_SECONDS} s and {TARGET_MEGABYTES} MB")
    courses = {}
    for name, case in CASES.items():
        result, seconds, megabytes = measure(case)
        course = courses[case] = result.course
        print(
            f"{name:40} {seconds:4.1f} s {megabytes:4.0f} MB, up to {course.genotypes.max():4.0f} "
            f"genotypes, ends at ({course.phi[-1]:.3f}, {course.zeta[-1]:.3f}), "
            f"{result.verdict and result.verdict.outcome}"
        )
    print(f"The first at other pruning depths than {FIRST.pruning:g}")
    for depth in (4, 12):
        result, seconds, _ = measure(dataclasses.replace(FIRST, pruning=depth))
        course, gap = result.course, route_gap(result.course, courses[FIRST])
        print(
            f"depth {depth:2}: {seconds:4.1f} s, route within {gap:.4f}, "
            f"ends at ({course.phi[-1]:.3f}, {course.zeta[-1]:.3f})"
        )


if __name__ == "__main__":
    main()
