"""From one species' yearly asymptotes to its environmental growth condition (Croll 2022, 3.2)."""

from dataclasses import dataclass

import numpy as np

FEWEST_AREAS = 3
# A fitted spread below this share of the smallest observed one would blow up that area's series.
_LEAST_SPREAD = 0.5


@dataclass(frozen=True, kw_only=True)
class Condition:
    """`corrected` = (asymptote − `level`) / `scale`; both series are indexed [area, year].

    `level` and `scale` are lengths, one for each area. `areas` counts those with two years or more,
    which show a spread; without one, all is NaN. `proportional` says that the straight line for the
    spread came near zero, and gave way to one through the origin.
    """

    corrected: np.ndarray
    normalised: np.ndarray
    level: np.ndarray
    scale: np.ndarray
    areas: int
    proportional: bool


def growth_condition(asymptote: np.ndarray, growth_rate: np.ndarray) -> Condition:
    """Remove what 1/r_B explains of the mean and spread of `asymptote`, NaN where it is masked.

    `asymptote` is L [area, year], in any unit of length, and `growth_rate` each area's r_B, per
    year. The corrected condition, which has no unit, is (Croll 2022, §3.2)

        C = (L − (α + β / r_B)) / (γ + δ / r_B).

    The line above is fitted to every L, and the one below to each area's standard deviation.

    With one or two areas the lines pass through every area, which is thus centred on its own mean
    and divided by its own standard deviation. An area with a single year is then left out.

    >>> lengths = np.array([[390.0, 400, 410], [480, 500, 520], [570, 600, 630]])
    >>> condition = growth_condition(lengths, growth_rate=1 / np.array([2.0, 3.0, 4.0]))
    >>> condition.scale.round(1).tolist(), condition.corrected[:, -1].round(2).tolist()
    ([10.0, 20.0, 30.0], [1.0, 1.0, 1.0])
    """
    spread = np.array([_spread(row[~np.isnan(row)]) for row in asymptote])
    varies = spread > 0
    known = ~np.isnan(asymptote)
    if varies.sum() < FEWEST_AREAS:
        known &= varies[:, None]
    inverse = np.where(known.any(axis=1), 1 / growth_rate, np.nan)
    level = scale = np.full(inverse.shape, np.nan)
    corrected = normalised = np.full(asymptote.shape, np.nan)
    proportional = False
    if varies.any():
        level = _line(inverse[np.nonzero(known)[0]], asymptote[known], at=inverse)
        x, y = inverse[varies], spread[varies]
        scale = _line(x, y, at=inverse)
        proportional = bool(np.nanmin(scale) < _LEAST_SPREAD * y.min())
        if proportional:
            scale = inverse * (x @ y) / (x @ x)
        corrected = (asymptote - level[:, None]) / scale[:, None]
        normalised = (corrected - corrected[known].mean()) / _spread(corrected[known])
    return Condition(
        corrected=corrected,
        normalised=normalised,
        level=level,
        scale=scale,
        areas=int(varies.sum()),
        proportional=proportional,
    )


def _spread(values: np.ndarray) -> float:
    return float(values.std(ddof=1)) if values.size > 1 else np.nan


def _line(x: np.ndarray, y: np.ndarray, *, at: np.ndarray) -> np.ndarray:
    """The least-squares line, which is flat if `x` does not vary."""
    centred = x - x.mean()
    slope = centred @ y / (centred @ centred) if np.ptp(x) > 0 else 0.0
    return y.mean() + slope * (at - x.mean())
