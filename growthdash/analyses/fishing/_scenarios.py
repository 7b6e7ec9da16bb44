"""Pinned scenarios, each against the first of the same stock."""

import dataclasses
import math
from collections.abc import Mapping

from growthdash.analyses.fishing.yields import Fishing
from growthdash.analyses.growth._words import listed

_AMOUNTS = {
    "Yield": "landings",
    "Discards of undersized fish": "undersized",
    "Spawning biomass": "spawning_biomass",
}
# Against less than this share of the greatest yield, a change in % would say nothing.
_NEXT_TO_NONE = 1e-3


@dataclasses.dataclass(frozen=True)
class Comparison:
    """`first` names, for each scenario, the one that it is compared with."""

    results: Mapping[str, Fishing]
    first: Mapping[str, str]

    def ratio(self, name: str, amount: str) -> float:
        """An amount as a multiple of the first scenario's; NaN if that has none."""
        own, theirs = (
            float(getattr(self.results[each].chosen.present, amount)[0])
            for each in (name, self.first[name])
        )
        return own / theirs if theirs > 0 else math.nan

    def rows(self, name: str) -> dict[str, str]:
        """The changes from the first scenario, and the share of the catch that is discarded."""
        present = self.results[name].chosen.present
        catch = float(present.landings[0] + present.undersized[0])
        rows = {"Compared with": self.first[name] if name != self.first[name] else "–"}
        for title, amount in _AMOUNTS.items():
            ratio = self.ratio(name, amount) if name != self.first[name] else math.nan
            rows[f"{title}, change"] = _change(ratio)
        share = f"{present.undersized[0] / catch:.1%}" if catch else "–"
        return rows | {"Discards (of the catch by weight)": share}

    def describe(self) -> str:
        """The latest scenario against the first of its stock; empty if no two share a stock."""
        later = [name for name, first in self.first.items() if name != first]
        if not later:
            return ""
        name = later[-1]
        first = self.first[name]
        dead = [f"“{n}”" for n in (first, name) if self.results[n].chosen.present.settlers[0] == 0]
        if dead:
            return f"The stock dies out under {' and '.join(dead)}."
        landed, discarded, spawning = (self.ratio(name, amount) for amount in _AMOUNTS.values())
        parts = [(landed, "yields"), (discarded, "discards"), (spawning, "leaves")]
        words = [f"{verb} {_more(ratio)}" for ratio, verb in parts if not math.isnan(ratio)]
        return f"In the long run, against “{first}”, “{name}” {listed(words)} spawning biomass."


def compare(results: Mapping[str, Fishing], stocks: Mapping[str, str]) -> Comparison:
    """`stocks` names the stock of each scenario, since tonnes mean nothing between stocks.

    The yield of the first scenario of a stock becomes the reference, if all of those have one.
    """
    first = {
        name: next(each for each in results if stocks[each] == stocks[name]) for name in results
    }
    yields = {name: float(results[first[name]].chosen.present.landings[0]) for name in results}
    usable = all(yields[n] > _NEXT_TO_NONE * results[first[n]].reference_yield for n in results)
    scaled = {}
    for name, result in results.items():
        theirs = results[first[name]]
        amount, title = (
            (yields[name], "the first scenario")
            if usable
            else (theirs.reference_yield, f"the first scenario's {theirs.reference_name}")
        )
        scaled[name] = dataclasses.replace(result, reference_yield=amount, reference_name=title)
    return Comparison(scaled, first)


def _change(ratio: float) -> str:
    if math.isnan(ratio):
        return "–"
    return _more(ratio) if ratio >= 2 else f"{round(100 * (ratio - 1)):+d}%".replace("-", "−")


def _more(ratio: float) -> str:
    if ratio >= 2:
        return f"{float(f'{ratio:.2g}'):,g} times as much"
    change = round(100 * (ratio - 1))
    return f"{abs(change)}% {'more' if change > 0 else 'less'}" if change else "as much"
