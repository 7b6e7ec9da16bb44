"""Read the long-run behaviour off a simulation: extinct, steady or cycling."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.run import Floats, Run

# A resource that varies by less than this share of its mean is steady.
_STEADY = 1e-4
# Swings repeat if they agree to within this share of the cycle's range and period.
_REPEATS = 0.03
_MOST_SWINGS = 8
_BAND_FLOORS = (0.4, 0.5, 0.3, 0.6, 0.2, 0.7, 0.1)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Attractor:
    """Where a run ends up.

    A swing is one rise and fall of the resource, and a cycle is the fewest swings that repeat.
    `peaks` and `troughs` hold the resource's extremes in each swing of the last cycle. If swings
    do not repeat, `settled` is false, `period` (d) is their mean length and the last few are
    given. `period` is None without swings, or when they are dying out. `juvenile_delay` (d) is the
    mean age at maturation, None if no animal matures.
    """

    period: float | None
    resource_min: float
    resource_mean: float
    resource_max: float
    settled: bool
    extinct: bool
    peaks: tuple[float, ...]
    troughs: tuple[float, ...]
    juvenile_delay: float | None


def attractor(run: Run) -> Attractor:
    """Judge the second half of `run`, over whole cycles if it has any."""
    half = len(run.time) // 2
    time, resource = run.time[half:], run.resource[half:]
    extinct = not (run.final.densities.any() and equilibrium(run.model).persists)
    starts, crossings = _swing_starts(time, resource)
    tail = resource[len(resource) // 2 :]
    steady = len(tail) > 1 and bool(np.ptp(tail) <= _STEADY * tail.mean())

    period, settled = None, steady
    peaks = troughs = np.empty(0)
    window = slice(len(run.time) - len(tail), None)
    if len(starts) >= 3 and not (extinct or steady):
        highs = np.maximum.reduceat(resource, starts)[:-1]
        lows = np.minimum.reduceat(resource, starts)[:-1]
        if not _dying_out(highs - lows):
            swings = _swings_per_cycle(crossings, highs, lows)
            settled = swings is not None
            cycles = len(highs) // (swings or 1)
            first = len(highs) - cycles * (swings or 1)
            period = float(crossings[-1] - crossings[first]) / cycles
            window = slice(half + starts[first], half + starts[-1])
            shown = swings or _MOST_SWINGS
            peaks, troughs = highs[-shown:], lows[-shown:]
    return Attractor(
        period=period,
        resource_min=float(run.resource[window].min()),
        resource_mean=float(run.resource[window].mean()),
        resource_max=float(run.resource[window].max()),
        settled=settled,
        extinct=extinct,
        peaks=tuple(peaks.tolist()),
        troughs=tuple(troughs.tolist()),
        juvenile_delay=None if extinct else _mean_age_at_maturity(run, window),
    )


def _swing_starts(time: Floats, resource: Floats) -> tuple[NDArray[np.intp], Floats]:
    """The steps and interpolated times at which swings start.

    A swing starts when the resource rises through a band a fifth of its range wide, so ripples do
    not count. Of several bands, the one that sees most swings is used.
    """
    floor, span = resource.min(), np.ptp(resource)
    bands = [(floor + span * level, floor + span * (level + 0.2)) for level in _BAND_FLOORS]
    found = [_upward_crossings(time, resource, *band) for band in bands]
    # One more can be an accident of where the run starts or ends.
    most = max(len(starts) for starts, _ in found)
    return next(crossings for crossings in found if len(crossings[0]) >= most - 1)


def _upward_crossings(
    time: Floats, resource: Floats, lower: float, upper: float
) -> tuple[NDArray[np.intp], Floats]:
    outside = np.flatnonzero((resource < lower) | (resource > upper))
    above = resource[outside] > upper
    starts = outside[1:][above[1:] & ~above[:-1]]
    overshoot = (resource[starts] - upper) / (resource[starts] - resource[starts - 1])
    return starts, time[starts] - overshoot * (time[starts] - time[starts - 1])


def _dying_out(ranges: Floats) -> bool:
    """Whether swings keep shrinking towards nothing, by Aitken's extrapolation of their range."""
    gap = (len(ranges) - 1) // 2
    if gap == 0 or not (np.diff(ranges) < 0.0).all():
        return False
    first, middle, last = ranges[[-1 - 2 * gap, -1 - gap, -1]]
    return bool((middle - last) ** 2 > 0.5 * last * (first - 2.0 * middle + last))


def _swings_per_cycle(crossings: Floats, highs: Floats, lows: Floats) -> int | None:
    """The fewest swings that repeat throughout, if any number does."""
    durations, full_range = np.diff(crossings), highs.max() - lows.min()
    shapes = np.column_stack([highs / full_range, lows / full_range, durations / durations.mean()])
    for swings in range(1, min(_MOST_SWINGS, len(highs) // 2) + 1):
        if all(np.ptp(shapes[k::swings], axis=0).max() <= _REPEATS for k in range(swings)):
            return swings
    return None


def _mean_age_at_maturity(run: Run, window: slice) -> float | None:
    rate = run.maturation_rate[window]
    if not rate.any():
        return None
    return float(np.nansum(rate * run.age_at_maturity[window]) / rate.sum())
