"""How often the growth headline is wrong: `python -m benchmarks.false_years [RUNS]`."""

import sys
import tempfile
from pathlib import Path

from tests.analyses.growth.trials import NOISES, headline_rates, stratified_asymptotes

_WEIGHTINGS = ("none", "raise-to-sample", "raise-to-catch", "inverse-cpue")
_CHANGE = -20.0


def main(runs: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for change, repeats in ((0.0, runs), (_CHANGE, runs // 2)):
            print(f"The asymptote of 400 mm changes by {change:g} mm; {repeats} surveys")
            for title, noise in NOISES.items():
                rates = headline_rates(folder, repeats, change=change, **noise)
                shown = list(rates.items())[: 2 if change else None]
                print(f"  {title}: " + ", ".join(f"{key} {rate:.1%}" for key, rate in shown))
        for model in ("cohort-constant", "von-bertalanffy"):
            print(f"Length-stratified samples, {model}; {runs // 4} surveys")
            means = stratified_asymptotes(folder, runs // 4, model).mean(axis=0)
            for weighting, (asymptote, coverage) in zip(_WEIGHTINGS, means, strict=True):
                print(f"  {weighting}: asymptote {asymptote:.1f} mm, coverage {coverage:.0%}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
