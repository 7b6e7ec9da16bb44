"""Time 5,000 simulated days beside a plain NumPy and SciPy train, and show their accuracy."""

from functools import partial

from benchmarks.plain_train import plain_resource
from benchmarks.timing import cpu_seconds
from growthdash.core.population.cycles import attractor
from growthdash.core.population.model import Model
from growthdash.core.population.simulation import DEFAULT_STEP, simulate

DAYS = 5000
# The plain train takes too long for the whole run, so it does this part and is scaled up.
PLAIN_DAYS = 120
CASES = {
    "zeta 1, phi 1": (Model(zeta=1, phi=1), 25),
    "zeta 0.1, phi 0.7": (Model(zeta=0.1, phi=0.7), 25),
    "zeta 1, phi 0.5": (Model(zeta=1, phi=0.5), 25),
    "zeta 1, phi 0": (Model(zeta=1, phi=0), 150),
}


def main() -> None:
    print(f"{DAYS} days, step {DEFAULT_STEP} d; plain: 1 d cohorts, scaled from {PLAIN_DAYS} days")
    print(
        f"{'case':18} {'ms':>6} {'target':>6} {'plain ms':>9} {'period':>8} "
        f"{'R min':>8} {'R mean':>8} {'R max':>8}"
    )
    for name, (model, target) in CASES.items():
        end = attractor(simulate(model, days=DAYS))
        compiled = 1000 * cpu_seconds(partial(simulate, model, days=DAYS), repeats=9)
        start = simulate(model, days=DAYS, step=1.0).final
        plain = 1000 * cpu_seconds(partial(plain_resource, model, start, PLAIN_DAYS), repeats=1)
        period = f"{end.period:.3f}" if end.period else "none"
        print(
            f"{name:18} {compiled:6.1f} {target:6} {plain * DAYS / PLAIN_DAYS:9.0f} {period:>8} "
            f"{end.resource_min:8.5f} {end.resource_mean:8.5f} {end.resource_max:8.5f}"
        )


if __name__ == "__main__":
    main()
