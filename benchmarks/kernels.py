"""Time the simulation and the regime maps. Name another checkout to time that in turn."""

import contextlib
import statistics
import subprocess
import tempfile
from pathlib import Path

from benchmarks import live

_REPEATS = 15
_WORK = {
    **{
        f"5,000 days, ζ = {zeta}, ϕ = {phi}": f"simulate(Model(zeta={zeta}, phi={phi}), days=5000)"
        for zeta, phi in ((1, 1), (0.1, 0.7), (1, 0.5), (1, 0))
    },
    "5,000 days at each ϕ from 0 to 1 in steps of 0.05": (
        "[simulate(Model(phi=step / 20), days=5000) for step in range(21)]"
    ),
    "200×200 map of ϕ and K": "fresh_map(MapRequest())",
    "200×200 map of ϕ and ζ": "fresh_map(MapRequest(y=Axis('zeta')))",
}
# It imports from the released paths, which every version has.
_TIMER = """
import inspect, sys, time
from growthdash.analyses.axis import Axis
from growthdash.analyses.regime_map import MapRequest, regime_map
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import simulate
fresh_map = inspect.unwrap(regime_map)
for line in sys.stdin:
    start = time.process_time()
    eval(line)
    print(1000 * (time.process_time() - start), flush=True)
"""


def _milliseconds(timer: subprocess.Popen, work: str) -> float:
    assert timer.stdin and timer.stdout
    print(work, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())


def main(home: str, checkouts: list[Path]) -> None:
    with contextlib.ExitStack() as stack:
        timers = [
            stack.enter_context(
                live.running_python(["-c", _TIMER], **live.running_from(each, home))
            )
            for each in checkouts
        ]
        print("CPU time in ms for", ", ".join(each.name for each in checkouts))
        for name, work in _WORK.items():
            _, *rounds = (
                [_milliseconds(each, work) for each in timers] for _ in range(1 + _REPEATS)
            )
            print(name, *(f"{statistics.median(each):.1f}" for each in zip(*rounds, strict=True)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(folder, live.checkouts())
