"""Time the regime map, the one-parameter diagram and a sweep on two workers."""

import inspect
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import wait

from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import BranchRequest, branch
from growthdash.analyses.population.regime_map import MapRequest, regime_map
from growthdash.analyses.population.sweep import SweepRequest, first_legs, load_kernels, sweep_leg
from growthdash.core.population.model import Model
from growthdash.core.population.stability import roots
from growthdash.runtime.jobs import Jobs


def _report(name: str, work: Callable[[], object], repeats: int = 5) -> None:
    work()
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    print(f"{name}: {1000 * statistics.median(seconds):.1f} ms")


def _sweep(name: str, jobs: Jobs, request: SweepRequest) -> None:
    """Also times the roots in this process meanwhile, as a slider on another page would."""
    start = time.perf_counter()
    job = jobs.submit(sweep_leg, first_legs(request))
    arrivals, waits = [], [0.0]
    while (status := jobs.status(job)) and status.phase == "running":
        now = time.perf_counter()
        if status.results:
            arrivals.append(now - start)
        roots(Model())
        waits.append(time.perf_counter() - now)
        time.sleep(0.05)
    total = time.perf_counter() - start
    if status is None or status.phase != "done":
        raise RuntimeError(f"The sweep did not finish: {status and status.message}")
    print(
        f"{name}: {total:.2f} s, first points by {min(arrivals, default=total):.2f} s, "
        f"roots meanwhile in at most {1000 * max(waits):.0f} ms"
    )


def main() -> None:
    _report("Roots", lambda: roots(Model()))
    _report("Map from the cache", lambda: regime_map(MapRequest()))
    _report("Equilibrium along ϕ", lambda: inspect.unwrap(branch)(BranchRequest()))
    jobs = Jobs()
    wait(jobs.warm(load_kernels))
    along_K = SweepRequest(branch=BranchRequest(axis=Axis("K")))
    _sweep("200 points up and down along ϕ", jobs, SweepRequest())
    _sweep("200 points up and down along K", jobs, along_K)
    _sweep("The same sweep again", jobs, along_K)
    jobs.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["GROWTHDASH_HOME"] = home
        main()
