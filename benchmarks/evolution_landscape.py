"""A 101 × 101 selection landscape with its isoclines."""

from functools import partial

from benchmarks.timing import cpu_seconds
from growthdash.core.evolution.landscape import landscape
from growthdash.pages.evolution.state import OPENING, PANELS


def main() -> None:
    landscape(OPENING.model, OPENING.cost)
    for name, panel in PANELS.items():
        whole = cpu_seconds(partial(landscape, panel.model, panel.cost), 9)
        print(f"{name}: landscape {whole:.3f} s (target 0.15 s)")


if __name__ == "__main__":
    main()
