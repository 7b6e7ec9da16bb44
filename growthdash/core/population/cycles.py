"""Read the long-run behaviour off a simulation: extinct, steady or cycling."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from growthdash.core.population.equilibrium import equilibrium_of
from growthdash.core.population.run import Floats, Run

# A resource that varies by less than this share of its mean is steady.
_STEADY = 1e-4
# Swings repeat if they agree to within this share of the cycle's range and period.
_REPEATS = 0.03
_MOST_SWINGS = 8
# Under seasons, a population that has shrunk to this share of its start and falls on is extinct.
_REMNANT = 1e-6
_BAND_FLOORS = (0.4, 0.5, 0.3, 0.6, 0.2, 0.7, 0.1)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Attractor:
    """Where a run ends up.

    A swing is one rise and fall of the resource, and a cycle is the fewest swings that repeat.
    `peaks` and `troughs` hold the resource's extremes in each swing of the last cycle. If swings
    do not repeat, `settled` is false, `period` (d) is their mean length and the last few are
    given. `period` is None without swings, or when they are dying out. `juvenile_delay` (d) is the
    mean age at maturation, None if no animal matures.

    Under seasons, `seasons_per_cycle` is the fewest seasonal periods after which the resource and
    the consumers repeat, and `period` is their length. It is None if they keep no such time.
    `dwindling` says that the consumers' peak fell from each quarter of such a run to the next.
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
    seasons_per_cycle: int | None = None
    dwindling: bool = False


def attractor(run: Run) -> Attractor:
    """Tell whether a run ends extinct, steady or cycling, and measure its cycle.

    The second half of the run is judged, over whole cycles if it has any. The period is the time
    after which the swings of the resource repeat, as in the cycles of Croll (2022, Fig. 4.3).

    Args:
        run: A simulation that is long enough to settle.

    Returns:
        The period and juvenile delay in days, and the range of the resource in 10⁶ cells/ml.

    Example:
        >>> from growthdash.core.population.model import Model
        >>> from growthdash.core.population.simulation import simulate
        >>> cycle = attractor(simulate(Model(phi=0.7, zeta=0.1), days=3000))
        >>> cycle.settled, round(cycle.period, 1), round(cycle.resource_max, 2)
        (True, 59.7, 0.19)
    """
    by_swings = _judge_swings(run)
    return _judge_seasons(run, by_swings) if run.season.forced else by_swings


def whole_seasons(run: Run) -> int:
    """The seasonal periods in the half of `run` that is judged. A repeat needs two."""
    return int(run.time[-1] / 2.0 / run.season.season_period + 1e-9)


def _judge_seasons(run: Run, by_swings: Attractor) -> Attractor:
    """Compare each season with the others, which swings cannot do: one season may hold many."""
    count, year = whole_seasons(run), run.season.season_period
    steady = by_swings.settled and by_swings.period is None
    seasons = None if by_swings.extinct or steady else _seasons_per_cycle(run)
    if by_swings.settled and by_swings.period and count >= 2:
        years = by_swings.period / year
        if abs(years - round(years)) > _REPEATS * years:
            return by_swings
    judged = year * (count - count % (seasons or 1)) or run.time[-1] / 2.0
    window = slice(int(np.searchsorted(run.time, run.time[-1] - judged, side="right")), None)
    unlocked = by_swings.period if count >= 2 else None
    return dataclasses.replace(
        by_swings,
        period=seasons * year if seasons else unlocked,
        resource_min=float(run.resource[window].min()),
        resource_mean=float(run.resource[window].mean()),
        resource_max=float(run.resource[window].max()),
        settled=bool(seasons) or steady or by_swings.extinct,
        juvenile_delay=None if by_swings.extinct else _mean_age_at_maturity(run, window),
        seasons_per_cycle=seasons,
        dwindling=not seasons and _dwindling(run),
    )


def _seasons_per_cycle(run: Run) -> int | None:
    count, year = whole_seasons(run), run.season.season_period
    for seasons in range(1, min(_MOST_SWINGS, count // 2) + 1):
        starts = run.time[-1] - seasons * year * np.arange(1, count // seasons + 1)
        moments = starts[:, np.newaxis] + np.arange(0.0, seasons * year, run.time[1])
        resource = np.interp(moments, run.time, run.resource)
        consumers = np.interp(moments, run.time, run.juveniles + run.adults)
        if (
            np.ptp(resource, axis=0).max() <= _REPEATS * np.ptp(resource)
            and np.ptp(consumers, axis=0).max() <= _REPEATS * consumers.max()
        ):
            return seasons
    return None


def _extinct(run: Run) -> bool:
    """Under seasons the equilibrium decides only if even the richest season is too poor."""
    richest = run.model.constants()._replace(K=run.season.richest(run.model.K))
    if not (run.final.densities.any() and equilibrium_of(richest).persists):
        return True
    if not (run.season.forced and _dwindling(run)):
        return False
    peaks = _consumer_peaks(run)
    return bool(peaks[-1] < _REMNANT * peaks[0])


def _dwindling(run: Run) -> bool:
    if whole_seasons(run) < 2:
        return False
    peaks = _consumer_peaks(run)
    return bool((peaks[1:] < (1.0 - _REPEATS) * peaks[:-1]).all())


def _consumer_peaks(run: Run) -> Floats:
    """The most consumers in each quarter of the run."""
    return np.array([part.max() for part in np.array_split(run.juveniles + run.adults, 4)])


def _judge_swings(run: Run) -> Attractor:
    half = len(run.time) // 2
    time, resource = run.time[half:], run.resource[half:]
    extinct = _extinct(run)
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
