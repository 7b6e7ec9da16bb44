"""What a study of the biology finds."""

from dataclasses import dataclass, field

import numpy as np

from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.growth.scatter import Scatter
from growthdash.core.biology._age_key import AgeKey
from growthdash.core.biology._catch_curve import CatchCurve
from growthdash.core.biology._estimate import Estimate
from growthdash.core.biology._maturity import Ogive
from growthdash.core.biology._natural_mortality import NaturalMortality
from growthdash.core.biology._readers import Readers
from growthdash.core.biology._weight import WeightLength
from growthdash.core.growth.curves.fit import CurveFit
from growthdash.tables._maturity_stages import Stages

ALL_FISH = "All fish"
PARTS = {
    "growth": "Growth",
    "length_ogive": "Maturity at length",
    "age_ogive": "Maturity at age",
    "weight_length": "Weight at length",
    "catch_curve": "Total mortality",
    "natural_mortality": "Natural mortality",
    "age_key": "Ages of all measured fish",
    "readers": "Age readers",
}


@dataclass(frozen=True, kw_only=True)
class MatureShares:
    """The `share` that is mature among the `fish` at or near each length or age `x`."""

    x: np.ndarray
    share: np.ndarray
    fish: np.ndarray


@dataclass(frozen=True, kw_only=True)
class LifeHistory:
    """The `PARTS` for one group of fish. For each that is None, `reasons` says why.

    Growth and maturity are in the file's unit of age, and mortality is per year. `condition` is
    relative to the line of all fish. `points` and `shares` hold what the figures draw, by part.
    """

    fish: float
    growth: CurveFit | None = None
    length_ogive: Ogive | None = None
    age_ogive: Ogive | None = None
    weight_length: WeightLength | None = None
    catch_curve: CatchCurve | None = None
    natural_mortality: NaturalMortality | None = None
    age_key: AgeKey | None = None
    readers: Readers | None = None
    condition: Estimate | None = None
    yearly_condition: dict[int, Estimate] = field(default_factory=dict)
    points: dict[str, Scatter] = field(default_factory=dict)
    shares: dict[str, MatureShares] = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)

    @property
    def rates_conflict(self) -> bool:
        """Whether natural mortality alone comes out above total mortality."""
        natural, curve = self.natural_mortality, self.catch_curve
        return bool(natural and curve and natural.low > curve.total_mortality.high)


@dataclass(frozen=True, kw_only=True)
class Biology:
    """`offered` are the `PARTS` that the file has the columns for, and `columns` those by role.

    `raised` are the parts whose fish have sampling weights. `cautions` go with single parts.
    """

    request: BiologyRequest
    unit: str | None
    weight_unit: str | None
    age_unit: str
    species: int
    columns: dict[str, str]
    stages: Stages | None
    offered: tuple[str, ...]
    raised: tuple[str, ...]
    pooled: LifeHistory
    groups: dict[str, LifeHistory]
    cautions: dict[str, list[str]]

    @property
    def everyone(self) -> dict[str, LifeHistory]:
        """All fish together, and then each group."""
        return {ALL_FISH: self.pooled} | self.groups

    @property
    def reading(self) -> str:
        """Which column was read as what."""
        roles = (f"{role.replace('_', ' ')} “{header}”" for role, header in self.columns.items())
        return f"Columns used: {', '.join(roles)}."

    @property
    def warnings(self) -> list[str]:
        """The cautions, and why any part that was offered has no result."""
        return [text for part in self.offered for text in self.remarks(part)]

    def remarks(self, part: str) -> list[str]:
        """The warnings of one part."""
        whole = self.pooled.reasons.get(part)
        own = {name: group.reasons.get(part) for name, group in self.groups.items()}
        return [
            *filter(None, [whole]),
            *(f"Group {name}: {why}" for name, why in own.items() if why and not whole),
            *self.cautions.get(part, ()),
        ]
