"""The variants of the cohort model."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from growthdash.errors import InputError

_MOST_GROUPS = 6


@dataclass(frozen=True, kw_only=True)
class CohortOptions:
    """`no_shrink` holds a cohort's mean when it exceeds the asymptote.

    Breaks split the cohorts into groups with their own asymptote, by age or by mean length at the
    start of each year's growth. A break belongs to the group above it.
    """

    no_shrink: bool = False
    age_breaks: tuple[float, ...] = ()
    length_breaks: tuple[float, ...] = ()

    def __post_init__(self) -> None:
        if self.age_breaks and self.length_breaks:
            raise InputError("Choose age groups or length groups, not both.")
        if not np.isfinite(self.breaks).all() or (np.diff(self.breaks) <= 0).any():
            listed = ", ".join(f"{value:g}" for value in self.breaks)
            raise InputError(f"Group boundaries must be rising numbers, not {listed}.")
        if len(self.breaks) >= _MOST_GROUPS:
            raise InputError(f"The cohort model takes at most {_MOST_GROUPS} groups.")

    @property
    def breaks(self) -> tuple[float, ...]:
        """The boundaries between groups, of whichever kind."""
        return self.age_breaks or self.length_breaks

    @property
    def groups(self) -> tuple[str, ...]:
        """A label for each group."""
        if not self.breaks:
            return ("all",)
        kind = "age" if self.age_breaks else "length"
        between = (f"{low:g} ≤ {kind} < {high:g}" for low, high in pairwise(self.breaks))
        return (f"{kind} < {self.breaks[0]:g}", *between, f"{kind} ≥ {self.breaks[-1]:g}")
