"""One request in; growth, maturity, weight, mortality, ages and readers out."""

import dataclasses
import math
from typing import Any

import numpy as np

from growthdash.analyses.biology._cautions import find_cautions
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.biology._results import PARTS, Biology, LifeHistory, MatureShares
from growthdash.analyses.biology._specimens import Specimens, load_specimens
from growthdash.analyses.growth._sampling import age_sample
from growthdash.analyses.growth.scatter import scatter
from growthdash.core._progress import checkpoint
from growthdash.core.biology._age_key import AgeKey, apply_key
from growthdash.core.biology._catch_curve import CatchCurve, fit_catch_curve, shows_quota
from growthdash.core.biology._maturity import Ogive, fit_ogive
from growthdash.core.biology._natural_mortality import NaturalMortality, natural_mortality
from growthdash.core.biology._readers import Readers, compare_readers
from growthdash.core.biology._weight import WeightLength, fit_weight_length, relative_condition
from growthdash.core.growth.curves.fit import CurveFit, fit_curve
from growthdash.errors import InputError
from growthdash.tables._raising import RAISE_TO_SAMPLE
from growthdash.tables._units import YEARS
from growthdash.tables.choices import MILLIMETRES
from growthdash.tables.fish import Fish, _records_at

_MOST_GROUPS = 12
_MOST_SHARES = 30
_FEWEST_FOR_CONDITION = 5
_NEEDS = {
    "growth": "ages and lengths",
    "length_ogive": "lengths and maturity",
    "age_ogive": "ages and maturity",
    "weight_length": "lengths and body weights",
    "catch_curve": "the ages of a catch",
    "natural_mortality": "the ages of a catch",
    "age_key": "lengths of both aged and unaged fish",
    "readers": "two readings of the age",
}


def study_biology(request: BiologyRequest) -> Biology:
    """All that the file's columns allow, for all fish and for each group of `request.compare`."""
    specimens = load_specimens(request)
    fish, offered = specimens.fish, offered_parts(specimens)
    if not offered:
        raise InputError(
            "These fish have a length and nothing else to study. Add a column of ages, body "
            "weights or maturity, or choose it if the file has one."
        )
    if request.catch_curve_ages and "catch_curve" not in offered:
        raise InputError("Ages for a catch curve were given, but the file has no ages of a catch.")
    pooled = _Study(request, specimens).findings(offered)
    groups = {}
    for name in _group_names(request, specimens):
        checkpoint()
        groups[name] = _Study(request, specimens.group(name), pooled).findings(offered)
    views = {"growth": specimens.aged, "age_ogive": specimens.aged, "catch_curve": specimens.caught}
    return Biology(
        request=request,
        unit=fish.unit,
        weight_unit=specimens.weight_unit,
        age_unit=fish.age_unit,
        species=max(
            (len(own.options) for own in fish.selections if own.kind == "species"), default=1
        ),
        columns=fish.columns | specimens.columns,
        stages=specimens.stages,
        offered=offered,
        raised=tuple(part for part, own in views.items() if own and own.weight is not None),
        pooled=pooled,
        groups=groups,
        cautions=find_cautions(specimens, pooled),
    )


def offered_parts(specimens: Specimens) -> tuple[str, ...]:
    """The `PARTS` that the file has the columns for."""
    columns, caught = specimens.columns, specimens.caught
    lengths, ages = specimens.measured is not None, caught is not None
    # Otoliths that were picked to compare readers are no sample of a catch.
    of_catch = ages and (lengths or specimens.readings is None)
    allowed = {
        "growth": ages and lengths,
        "length_ogive": lengths and "maturity" in columns,
        "age_ogive": ages and "maturity" in columns,
        "weight_length": lengths and "body_weight" in columns,
        "catch_curve": of_catch,
        "natural_mortality": of_catch,
        "age_key": caught is not None and caught.weighting == RAISE_TO_SAMPLE,
        "readers": ages and specimens.readings is not None,
    }
    return tuple(part for part in PARTS if allowed[part])


def _group_names(request: BiologyRequest, specimens: Specimens) -> list[str]:
    if not request.compare:
        return []
    (labels,) = (specimens.measured or specimens.fish).groups.values()
    names = np.unique(labels).tolist()
    if len(names) > _MOST_GROUPS:
        raise InputError(
            f"{request.compare} has {len(names):,} values, and at most {_MOST_GROUPS} groups can "
            "be compared. Keep some of them with a filter."
        )
    return names


class _Study:
    """Each method that is named after a part fits it, or raises the reason why it cannot."""

    def __init__(
        self, request: BiologyRequest, specimens: Specimens, pooled: LifeHistory | None = None
    ) -> None:
        self.request, self.specimens, self.pooled = request, specimens, pooled
        self.found: dict[str, Any] = {"points": {}, "shares": {}}

    def findings(self, offered: tuple[str, ...]) -> LifeHistory:
        reasons = {
            part: f"{title} needs {_NEEDS[part]}, which the file lacks."
            for part, title in PARTS.items()
            if part not in offered
        }
        for part in offered:
            try:
                self.found[part] = getattr(self, part)()
            except InputError as reason:
                reasons[part] = str(reason)
        fish = self.specimens.measured or self.specimens.fish
        return LifeHistory(fish=fish.animals, reasons=reasons, **self.found)

    def growth(self) -> CurveFit:
        return fit_curve(age_sample(_some(self.specimens.aged)))

    def length_ogive(self) -> Ogive:
        return self._ogive(
            dataclasses.replace(_some(self.specimens.measured), weight=None), "length"
        )

    def age_ogive(self) -> Ogive:
        return self._ogive(_some(self.specimens.aged), "age")

    def _ogive(self, fish: Fish, what: str) -> Ogive:
        if self.specimens.mature is None:
            raise InputError(self.specimens.problems["maturity"])
        share = self.specimens.mature[self.specimens.places(fish)]
        # A row that holds both mature and immature fish becomes two.
        parts = np.concatenate([share, 1 - share])
        held = np.flatnonzero(parts > 0)
        fish, mature = _records_at(fish, held % share.size), (held < share.size).astype(float)
        x, count = getattr(fish, what), fish.count * parts[held]
        if x.size:
            self.found["shares"][f"{what}_ogive"] = _mature_shares(x, mature, count, fish.weight)
        return fit_ogive(x, mature, count, weight=fish.weight, haul=fish.haul, what=what)

    def weight_length(self) -> WeightLength:
        fish = _some(self.specimens.measured)
        weight = np.asarray(self.specimens.body_weight)[self.specimens.places(fish)]
        fish, weight = _records_at(fish, weight > 0), weight[weight > 0]
        fit = fit_weight_length(fish.length, weight, fish.count, haul=fish.haul)
        self.found["points"]["weight_length"] = scatter(fish.length, weight, fish.count, 1500)
        line = self.pooled.weight_length if self.pooled else fit
        if line is None:
            return fit

        def condition(rows: Any) -> Any:
            haul = None if fish.haul is None else fish.haul[rows]
            return relative_condition(line, fish.length[rows], weight[rows], fish.count[rows], haul)

        if self.pooled:
            self.found["condition"] = condition(slice(None))
        if fish.year is not None and np.ptp(fish.year) > 0:
            years = {int(year): fish.year == year for year in np.unique(fish.year)}
            self.found["yearly_condition"] = {
                year: condition(rows)
                for year, rows in years.items()
                if fish.count[rows].sum() >= _FEWEST_FOR_CONDITION
            }
        return fit

    def catch_curve(self) -> CatchCurve:
        fish = _some(self.specimens.caught)
        _check_numbers(_some(self.specimens.all_caught))
        span, together = self.request.catch_curve_ages, self.pooled and self.pooled.catch_curve
        if together and not span:  # Groups are compared from the same age on.
            span = (together.span[0], math.inf)
        return fit_catch_curve(
            fish.age * YEARS[fish.age_unit],
            fish.count,
            span,
            weight=fish.weight,
            cell=fish.raising_class if fish.weighting == RAISE_TO_SAMPLE else None,
            cut_off=self._lacks_the_oldest(fish),
        )

    def natural_mortality(self) -> NaturalMortality:
        fish, curve = _some(self.specimens.aged), self.found.get("growth")
        years = YEARS[fish.age_unit]
        oldest = None if self._lacks_the_oldest(fish) else float(fish.age.max()) * years
        if oldest is not None and oldest < 1:
            raise InputError("Natural mortality cannot be told from fish under a year old.")
        rate = asymptote = None
        if curve and curve.converged and not {"L_inf", "K"} & {*curve.unidentified}:
            rate = curve.parameters["K"] / years if curve.parameters["K"] > 0 else None
            if fish.unit:
                asymptote = curve.parameters["L_inf"] * MILLIMETRES[fish.unit] / 10
        if oldest is None and rate is None:
            raise InputError(
                "Natural mortality needs the oldest age or a growth curve that levels off. The "
                "oldest fish are in a plus group or outside the chosen ages, and there is no "
                "such curve."
            )
        return natural_mortality(oldest, rate, asymptote)

    def age_key(self) -> AgeKey:
        # All fish share the length classes, whatever their group.
        fish = _some(self.specimens.all_caught)
        wanted = np.isin(fish.row, _some(self.specimens.caught).row)
        cell = np.unique(np.asarray(fish.raising_class), return_inverse=True)[1]
        measured = np.bincount(cell, fish.count * fish.weight)
        age = np.floor(fish.age + 1e-9)
        return apply_key(age, fish.length, fish.count, cell, measured, wanted)

    def readers(self) -> Readers:
        fish = self.specimens.measured or self.specimens.fish
        first, second = np.asarray(self.specimens.readings)[:, self.specimens.places(fish)]
        both = ~np.isnan(first + second)
        first, second, count = first[both], second[both], fish.count[both]
        found = compare_readers(first, second, count)
        self.found["points"]["readers"] = scatter(first, second, count)
        return found

    def _lacks_the_oldest(self, fish: Fish) -> bool:
        choices = self.request.dataset.choices
        limited = choices.ages is not None and math.isfinite(choices.ages[1])
        return limited or "plus group" in fish.left_out or choices.plus_group == "keep"


def _some(fish: Fish | None) -> Fish:
    if fish is None or not fish.count.size:
        raise InputError("None of these fish has an age.")
    return fish


def _check_numbers(fish: Fish) -> None:
    """Refuse fish whose numbers at age are not those of a catch."""
    if fish.rows in ("series", "means"):
        kind = "several lengths of each fish" if fish.rows == "series" else "mean lengths"
        raise InputError(f"A catch curve needs the number of fish caught at each age, not {kind}.")
    if fish.weighting == "inverse-cpue":
        raise InputError(
            "A catch curve needs the numbers in the catch, which weights of 1 ÷ CPUE do not give. "
            "Raise the fish to the catch instead."
        )
    if fish.weight is not None or "length" not in fish.columns:
        return
    if fish.picked_by_length or shows_quota(fish.recorded_length, fish.count, fish.year):
        raise InputError(
            "These fish were picked for ageing by their length, so old ones are too common among "
            "them and a catch curve would understate mortality. Raise them to the catch with a "
            "CPUE file, or add the fish that were only measured."
        )


def _mature_shares(
    x: np.ndarray, mature: np.ndarray, count: np.ndarray, weight: np.ndarray | None
) -> MatureShares:
    distinct, place = np.unique(x, return_inverse=True)
    if distinct.size > _MOST_SHARES:
        classes = np.floor((x - distinct[0]) / np.ptp(x) * (_MOST_SHARES - 1e-6))
        place = np.unique(classes, return_inverse=True)[1]
    mass = count if weight is None else count * weight
    total = np.bincount(place, mass)
    return MatureShares(
        x=np.bincount(place, mass * x) / total,
        share=np.bincount(place, mass * mature) / total,
        fish=np.bincount(place, count),
    )
