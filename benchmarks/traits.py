"""2,000 simulated plaice, fitted with four traits and with three."""

from functools import partial

import numpy as np

from benchmarks.timing import cpu_seconds
from growthdash.core.life_history.traits.fit import estimate
from growthdash.core.life_history.traits.settings import settings_for
from growthdash.core.life_history.traits.simulation import draw_plaice, simulate
from growthdash.core.life_history.traits.trajectories import Trajectories

FISH, YEARS = 2000, 10


def main() -> None:
    for noise in (0.0, 0.2):
        random = np.random.RandomState(1)
        traits = draw_plaice(FISH, random, latest=YEARS - 2)
        grown = simulate(traits, YEARS, random, noise=noise, autocorrelation=0.5)
        fish = Trajectories.from_grid(np.arange(1, YEARS + 1), grown.weights)
        settings = settings_for(fish, birth_weight=0.0025)
        errors = np.abs(estimate(fish, settings).traits / grown.traits - 1)
        four = cpu_seconds(partial(estimate, fish, settings), 3)
        three = cpu_seconds(partial(estimate, fish, settings.with_maintenance(0.47)), 3)
        print(
            f"{FISH:,} fish of {YEARS} years, noise {noise:.0%}: four traits {four:.2f} s "
            f"(target 3 s), three traits {three:.2f} s"
        )
        if not noise:
            print(f"largest relative error without noise: {errors.max():.1e} (target 1e-3)")


if __name__ == "__main__":
    main()
