"""The smooth cohort model, with its forecast, its hindcast and a driver."""

import contextlib
from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses.dataset import load
from growthdash.analyses.growth._drivers import load_driver
from growthdash.analyses.growth._sampling import Sampling, cohort_cells, counted_in, sampling_of
from growthdash.analyses.growth._weight_forecast import Weighing, weighing
from growthdash.analyses.growth.curves import _grouped
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.core._progress import counted
from growthdash.core.growth._smooth.fit import Band, SmoothFit, fit_smooth
from growthdash.core.growth._smooth.hindcast import Hindcast, hindcast
from growthdash.core.growth._smooth.series import Driver, mean_sizes, spread_at_age
from growthdash.core.growth.cohort.fit import fit_cohorts
from growthdash.core.growth.cohort.results import Asymptotes
from growthdash.errors import InputError
from growthdash.tables._report import name_some
from growthdash.tables._yearly import YearlySeries
from growthdash.tables.fish import Fish, _records_at

NO_WEIGHT = "There is no forecast of weight."
_MOST_GROUPS = 12
_FEW_YEARS = 10
_FARTHEST_ASYMPTOTE = 2
_DRIFTING = 0.7
_OFF_THE_CURVE = 0.03


@dataclass(frozen=True, kw_only=True)
class SmoothStock:
    """The fit to one set of fish, of which `fish` [year, age] were sampled.

    `free` has the asymptotes of the yearly cohort model, if that can be fitted. `weight` is the
    forecast of mean weight by `weighing`. `unchecked` says why a forecast has no `hindcast`.
    `counted` is the sample of a group in words.
    """

    fit: SmoothFit
    fish: np.ndarray
    free: Asymptotes | None
    driver: Driver | None
    driver_name: str
    hindcast: Hindcast | None
    unchecked: str
    weighing: Weighing | None
    weight: Band | None
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    counted: str = ""


@dataclass(frozen=True, kw_only=True)
class SmoothGrowth:
    """The fit to all fish, and to each group if the request compares any."""

    request: GrowthRequest
    unit: str | None
    sampling: Sampling
    pooled: SmoothStock
    groups: dict[str, SmoothStock]
    warnings: tuple[str, ...]

    @property
    def shown(self) -> dict[str, SmoothStock]:
        """The groups, or else all fish under an empty name."""
        return self.groups or {"": self.pooled}


def smooth_growth(request: GrowthRequest) -> SmoothGrowth:
    """Fit the model, and forecast if asked to."""
    fish, sampling = load(request.dataset), sampling_of(request.dataset, whole_ages=True)
    groups: dict[str, SmoothStock] = {}
    if not request.compare:
        pooled = _stock(request, fish)
        warnings = list(pooled.warnings)
    else:
        pooled, groups, warnings = _compare(request, request.compare)
    return SmoothGrowth(
        request=request,
        unit=fish.unit,
        sampling=sampling,
        pooled=pooled,
        groups=groups,
        warnings=(*sampling.cautions, *(text for text in warnings if text not in fish.warnings)),
    )


def _compare(
    request: GrowthRequest, column: str
) -> tuple[SmoothStock, dict[str, SmoothStock], list[str]]:
    fish, labels = _grouped(request, column)
    names = np.unique(labels).tolist()
    if len(names) > _MOST_GROUPS:
        raise InputError(f"{column} has {len(names)} values; {_MOST_GROUPS} is the limit.")
    pooled, groups, warnings = _stock(request, fish), {}, []
    for name in counted(names, "Fitting each group"):
        try:
            stock = _stock(request, _records_at(fish, labels == name))
            groups[name] = replace(stock, counted=counted_in(fish, labels == name))
        except InputError as reason:
            warnings.append(f"Group {name} is left out. {reason}")
    said = [stock.warnings for stock in groups.values()] or [pooled.warnings]
    common = [text for text in said[0] if all(text in own for own in said)]
    for name, stock in groups.items():
        warnings += [f"Group {name}: {text}" for text in stock.warnings if text not in common]
    return pooled, groups, common + warnings


def _stock(request: GrowthRequest, fish: Fish) -> SmoothStock:
    cells, ahead = cohort_cells(fish), request.forecast or 0
    series = load_driver(request, fish)
    driver = Driver(years=series.years, values=series.values) if series else None
    fit = fit_smooth(mean_sizes(cells), driver, ahead)
    warnings, notes = _cautions(fit), [*series.notes] if series else []
    if series:
        warnings += [*series.warnings, *_driver_gaps(series.years, fit), *_drift(series, fit)]
    free = checks = scale = None
    unchecked = ""
    with contextlib.suppress(InputError):
        free = fit_cohorts(cells, yearly=True).asymptotes
    if ahead:
        try:
            checks = hindcast(cells, driver, ahead)
        except InputError as reason:
            unchecked = str(reason)
        try:
            scale = weighing(request, fish)
        except InputError as reason:
            if request.length_weight:
                raise
            notes.append(f"{NO_WEIGHT} {reason}")
        else:
            notes.append(scale.note)
    return SmoothStock(
        fit=fit,
        fish=cells.fish,
        free=free,
        driver=driver,
        driver_name=series.name if series else "",
        hindcast=checks,
        unchecked=unchecked,
        weighing=scale,
        weight=scale.of(fit.forecast, spread_at_age(cells)) if scale else None,
        warnings=tuple(warnings + _hindcast_cautions(checks)),
        notes=tuple(notes),
    )


def levels_off(fit: SmoothFit) -> bool:
    """Whether growth slows clearly enough over the sampled ages to show where it will end."""
    rate = fit.growth_rate
    near = fit.asymptote.mean.mean() < _FARTHEST_ASYMPTOTE * fit.sizes.typical.max()
    return bool(near and rate.high < 1.5 * rate.value)


def _cautions(fit: SmoothFit) -> list[str]:
    sizes, found = fit.sizes, []
    if (years := int(sizes.sampled.any(axis=1).sum())) < _FEW_YEARS:
        found.append(
            f"{years} years of samples say little about how growth changes, so the intervals "
            "rest partly on the model's assumptions."
        )
    if not levels_off(fit):
        found.append(
            "These ages hardly show where growth levels off, so the asymptote and the growth rate "
            "are poorly determined. Lengths at the sampled ages suffer less. Older fish would help."
        )
    misses = []
    for age, share in zip(sizes.ages, (fit.size.mean / sizes.mean - 1).T, strict=True):
        share = share[np.isfinite(share)]
        chance = 3 * share.std() / np.sqrt(share.size - 1) if share.size >= 5 else np.inf
        if chance < np.inf and abs(share.mean()) > max(chance, _OFF_THE_CURVE):
            way = "long" if share.mean() > 0 else "short"
            misses.append(f"{abs(share.mean()):.0%} too {way} at age {age}")
    if misses:
        found.append(
            f"One growth curve does not suit all these ages: the model is usually "
            f"{name_some(misses)}, and its forecasts will be too. Try a narrower range of ages."
        )
    return found


def _driver_gaps(known: np.ndarray, fit: SmoothFit) -> list[str]:
    years, first, last = fit.sizes.years[:-1], known[0], known[-1]
    found = []
    if (between := np.setdiff1d(years[(years > first) & (years < last)], known)).size:
        found.append(
            f"The driver has no value for {name_some(map(str, between))}. It is taken to run "
            "straight between the years on either side."
        )
    if first > years[0] or last < years[-1]:
        found.append(
            f"The driver runs from {first} to {last}, and the fish from {years[0]} to "
            f"{years[-1] + 1}. Outside its years it is held at its first or last value, which "
            "can distort the slope. Keep only the years that both have."
        )
    return found


def _drift(series: YearlySeries, fit: SmoothFit) -> list[str]:
    years = fit.sizes.years[:-1]
    along = np.corrcoef(years, np.interp(years, series.years, series.values))[0, 1]
    if not (fit.slope and fit.slope.low * fit.slope.high > 0 and abs(along) > _DRIFTING):
        return []
    return [
        f"The driver mostly {'rises' if along > 0 else 'falls'} through these years. Anything else "
        "that drifted in the same years would show much the same association with growth."
    ]


def _hindcast_cautions(checks: Hindcast | None) -> list[str]:
    if checks is None or (score := checks.scores()[0]).coverage >= 0.85 or score.cells < 20:
        return []
    return [
        f"In past years only {score.coverage:.0%} of the mean lengths fell within the 95% "
        "intervals of their forecast, so read the intervals as too narrow."
    ]
