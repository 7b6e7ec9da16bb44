"""One replicate of the eco-genetic model, and the preview that follows the sliders."""

from functools import partial

from benchmarks.timing import cpu_seconds
from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest
from growthdash.core.life_history.ecogenetic.simulation import simulate


def main() -> None:
    preview = EcogeneticRequest().preview()
    small = partial(simulate, preview.model, years=200, seed=1, scale=preview.scale)
    small()
    for name in ("calibrated", "printed", "unfished"):
        whole = partial(simulate, PRESETS[name].model, years=200, seed=1)
        fish = whole().series["fish"].mean()
        seconds = cpu_seconds(whole, 3)
        print(f"{name}: 200 years of {fish:,.0f} fish in {seconds:.2f} s (target 3 s)")
    seconds = cpu_seconds(lambda: (small(), small(evolving=False)), 5)
    print(f"preview, with and without evolution: {seconds:.2f} s")


if __name__ == "__main__":
    main()
