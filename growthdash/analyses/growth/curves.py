"""A classic curve for all fish, its rivals, and a curve for each group."""

import dataclasses

import numpy as np

from growthdash.analyses.dataset import load, load_records, load_table
from growthdash.analyses.growth._comparison import MOST_NAMED
from growthdash.analyses.growth._sampling import (
    Sampling,
    age_sample,
    counted_in,
    points,
    sampling_of,
)
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import MOST_POINTS, Scatter
from growthdash.core.growth._forms.classic import birth_length
from growthdash.core.growth._forms.estimates import Estimate, Solved
from growthdash.core.growth._forms.form import BIRTH
from growthdash.core.growth._forms.rivals import Rivals, weigh_rivals
from growthdash.core.growth.curves.bootstrap import CurveIntervals, bootstrap_curve
from growthdash.core.growth.curves.comparison import (
    CurveRanking,
    GroupTest,
    compare_groups,
    rank_curves,
)
from growthdash.core.growth.curves.fit import CurveFit, fit_curve
from growthdash.core.growth.curves.models import CURVES, ERRORS
from growthdash.core.growth.curves.sample import AgeSample
from growthdash.errors import InputError
from growthdash.tables._units import YEARS
from growthdash.tables.fish import Fish

_MOST_GROUPS = 30
_MOST_MAP_CELLS = 20_000
_NO_BIRTH, _NO_RIVALS = Estimate(BIRTH, np.nan), Rivals(())


@dataclasses.dataclass(frozen=True, kw_only=True)
class FittedCurve:
    """One curve with its fish. `ages` holds every whole age sampled and enough more to draw it.

    `birth` is the length at age zero. `rivals` adds the further curves that suit the fish.
    `counted` is the sample of a group in words.
    """

    fit: CurveFit
    ages: np.ndarray
    scatter: Scatter
    intervals: CurveIntervals | None
    birth: Estimate = _NO_BIRTH
    rivals: Rivals = _NO_RIVALS
    counted: str = ""


@dataclasses.dataclass(frozen=True, kw_only=True)
class ResidualMap:
    """Mean observed minus predicted length, indexed [year, age]; NaN without fish."""

    years: np.ndarray
    ages: np.ndarray
    residual: np.ndarray


@dataclasses.dataclass(frozen=True, kw_only=True)
class CurveGrowth:
    """`groups` and `tests` are empty unless the request compares groups."""

    request: GrowthRequest
    unit: str | None
    pooled: FittedCurve
    ranking: CurveRanking
    groups: dict[str, FittedCurve]
    tests: tuple[GroupTest, ...]
    residual_map: ResidualMap | None
    warnings: tuple[str, ...]
    sampling: Sampling = dataclasses.field(default_factory=Sampling)


def curve_growth(request: GrowthRequest) -> CurveGrowth:
    """Fit the curve that `request.model` names."""
    fish = load(request.dataset)
    sample, sampling = age_sample(fish), sampling_of(request.dataset)
    fit = fit_curve(sample, request.model, request.error)
    ranking = rank_curves(sample, errors=ERRORS)
    pooled = _fitted(request, sample, fit, points(fish), ranking)
    warnings = [*sampling.cautions, *_notes(pooled)]
    groups: dict[str, FittedCurve] = {}
    tests: tuple[GroupTest, ...] = ()
    if request.compare:
        grouped, labels = _grouped(request, request.compare)
        try:
            groups, tests, notes = _compare(request, grouped, labels)
        except InputError as reason:
            notes = [f"The groups were not compared. {reason}"]
        warnings += notes
    return CurveGrowth(
        request=request,
        unit=fish.unit,
        pooled=pooled,
        ranking=ranking,
        groups=groups,
        tests=tests,
        residual_map=_residual_map(fish, fit),
        warnings=tuple(dict.fromkeys(warnings)),
        sampling=sampling,
    )


def _fitted(
    request: GrowthRequest,
    sample: AgeSample,
    fit: CurveFit,
    shown: Scatter,
    ranking: CurveRanking | None = None,
) -> FittedCurve:
    ages = _drawn_ages(*fit.age_range)
    return FittedCurve(
        fit=fit,
        ages=ages,
        scatter=shown,
        intervals=bootstrap_curve(sample, fit, ages) if request.bootstrap else None,
        birth=birth_length(sample, fit),
        rivals=_rivals(request, sample, fit, ages, ranking),
    )


def _drawn_ages(youngest: float, oldest: float) -> np.ndarray:
    whole = np.arange(np.ceil(youngest), np.floor(oldest) + 1)
    return np.union1d(np.linspace(youngest, oldest, 80), whole[:: 1 + whole.size // 500])


def _rivals(
    request: GrowthRequest,
    sample: AgeSample,
    own: CurveFit | Solved,
    ages: np.ndarray,
    ranking: CurveRanking | None,
) -> Rivals:
    """Without a `ranking`, only the curves that go into the average are fitted."""
    errors = ERRORS if ranking else [error for error in ERRORS if error == request.error]
    ranking = ranking or rank_curves(sample, errors=errors)
    year = 1 / YEARS[load(request.dataset).age_unit]
    found = weigh_rivals(
        sample, [row.fit for row in ranking.rows], own, ages, errors=errors, year=year
    )
    skipped = (f"{CURVES[key].title}: {why}" for key, why in ranking.skipped.items())
    return dataclasses.replace(found, notes=(*ranking.notes, *skipped, *found.notes))


def _notes(curve: FittedCurve) -> list[str]:
    return [*curve.fit.notes, *(curve.intervals.notes if curve.intervals else ())]


def _grouped(request: GrowthRequest, column: str) -> tuple[Fish, np.ndarray]:
    """Any column can be compared, whether or not it was taken for a group."""
    dataset = request.dataset
    header, fish = load_table(dataset).header(column), load_records(dataset)
    if header not in fish.groups:
        choices = dataclasses.replace(dataset.choices, group_columns=(header,))
        fish = load_records(dataclasses.replace(dataset, choices=choices))
    return fish, fish.groups[header]


def _held(fish: Fish) -> np.ndarray:
    """Whether each record stands for any fish."""
    return fish.count > 0 if fish.weight is None else fish.count * fish.weight > 0


def _group_rows(request: GrowthRequest, fish: Fish, labels: np.ndarray) -> dict[str, np.ndarray]:
    names = np.unique(labels[_held(fish)]).tolist()
    if len(names) > _MOST_GROUPS:
        raise InputError(f"{request.compare} has {len(names)} values; {_MOST_GROUPS} is the limit.")
    return {name: labels == name for name in names}


def _compare(
    request: GrowthRequest, fish: Fish, labels: np.ndarray
) -> tuple[dict[str, FittedCurve], tuple[GroupTest, ...], list[str]]:
    rows = _group_rows(request, fish, labels)
    samples = {name: age_sample(fish, chosen) for name, chosen in rows.items()}
    comparison = compare_groups(samples, request.model, request.error)
    notes = [f"Group {name} is left out. {why}" for name, why in comparison.skipped.items()]
    groups = {}
    for name, fit in comparison.fits.items():
        shown = points(fish, rows[name], MOST_POINTS // len(comparison.fits))
        few = len(comparison.fits) <= MOST_NAMED
        ranking = rank_curves(samples[name], errors=ERRORS) if few else None
        fitted = _fitted(request, samples[name], fit, shown, ranking)
        groups[name] = dataclasses.replace(fitted, counted=counted_in(fish, rows[name]))
        notes += [f"Group {name}: {note}" for note in _notes(groups[name])]
    return groups, comparison.tests, [*notes, *comparison.notes]


def _residual_map(fish: Fish, fit: CurveFit | Solved) -> ResidualMap | None:
    if fish.year is None:
        return None
    year, age = fish.year, np.floor(fish.age).astype(int)
    shape = (int(np.ptp(year)) + 1, int(np.ptp(age)) + 1)
    if shape[0] < 2 or shape[0] * shape[1] > _MOST_MAP_CELLS:
        return None
    cell = (year - year.min()) * shape[1] + age - age.min()
    mass = fish.count if fish.weight is None else fish.count * fish.weight
    total, weight = (
        np.bincount(cell, values, shape[0] * shape[1]).reshape(shape)
        for values in (mass * (fish.length - fit.predict(fish.age)), mass)
    )
    return ResidualMap(
        years=year.min() + np.arange(shape[0]),
        ages=age.min() + np.arange(shape[1]),
        residual=total / np.where(weight > 0, weight, np.nan),
    )
