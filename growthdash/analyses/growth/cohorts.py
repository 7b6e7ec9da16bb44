"""The cohort model, with a constant and with a yearly asymptote."""

from dataclasses import dataclass, field

import numpy as np

from growthdash.analyses.dataset import load
from growthdash.analyses.growth._checks import Shapes, length_shapes
from growthdash.analyses.growth._sampling import (
    Sampling,
    cohort_cells,
    points,
    require_spread,
    sampling_of,
)
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import Scatter
from growthdash.core.growth.cohort._planning import SurveyPlan, plan_survey
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.growth.cohort.fit import (
    compare_asymptotes,
    environmental_limitation,
    jackknife,
)
from growthdash.core.growth.cohort.results import (
    Asymptotes,
    CohortComparison,
    CohortFit,
    Jackknife,
)
from growthdash.errors import InputError


@dataclass(frozen=True, kw_only=True)
class CohortGrowth:
    """Both forms of the model; `fit` is the one that was asked for.

    `hauls_compared` says whether most years have several hauls.
    """

    request: GrowthRequest
    unit: str | None
    comparison: CohortComparison
    scatter: Scatter
    jackknife: Jackknife | None
    notes: tuple[str, ...]
    sampling: Sampling = field(default_factory=Sampling)
    hauls_compared: bool = False
    shapes: Shapes | None = None
    plan: SurveyPlan | None = None

    @property
    def fit(self) -> CohortFit:
        yearly = self.request.model == "cohort-yearly"
        return self.comparison.yearly if yearly else self.comparison.constant

    @property
    def limitation(self) -> Asymptotes | None:
        """The asymptotes as fractions of the maximum length, if the request gives one."""
        maximum = self.request.maximum_length
        return environmental_limitation(self.fit.asymptotes, maximum) if maximum else None

    @property
    def warnings(self) -> tuple[str, ...]:
        flagged = (flag.message for flag in self.fit.flags)
        messages = [*self.sampling.cautions, *flagged, *self.notes]
        if self.fit.converged and not all(
            fit.converged for fit in (self.comparison.constant, self.comparison.yearly)
        ):
            messages.append("The other form of the model did not converge: distrust the test.")
        if (limitation := self.limitation) and np.any(limitation.mean[~limitation.weak] > 1):
            messages.append("An asymptote exceeds the maximum length. Check its value and unit.")
        return tuple(messages)


def cohort_growth(request: GrowthRequest) -> CohortGrowth:
    """Fit both forms, test one against the other, and add the checks that are asked for."""
    fish = load(request.dataset)
    if request.dataset.choices.adds_fraction:
        raise InputError(
            "The cohort model steps a year at a time, so it takes ages without the fraction of the "
            "year. Fit a classic curve, or keep whole years and one season."
        )
    cells = cohort_cells(fish)
    require_spread(fish)
    options = request.cohort_options()
    comparison = compare_asymptotes(cells, options)
    refits, notes = None, []
    if request.jackknife:
        try:
            refits = jackknife(cells, options, yearly=request.model == "cohort-yearly")
        except InputError as reason:
            notes.append(f"There is no jackknife. {reason}")
        else:
            if failed := ", ".join(map(str, refits.omitted_years[~refits.converged])):
                notes.append(f"The jackknife did not converge without {failed}.")
    shapes = plan = None
    try:
        shapes = length_shapes(fish) if request.normality else None
    except InputError as reason:
        notes.append(f"Normality was not checked. {reason}")
    try:
        if percent := request.plan_change:
            plan = plan_survey(cells, options, change=-percent / 100, years=request.plan_years)
    except InputError as reason:
        notes.append(f"There is no plan. {reason}")
    return CohortGrowth(
        request=request,
        unit=fish.unit,
        comparison=comparison,
        scatter=points(fish),
        jackknife=refits,
        notes=tuple(notes),
        sampling=sampling_of(request.dataset, whole_ages=True),
        hauls_compared=_hauls_compared(cells),
        shapes=shapes,
        plan=plan,
    )


def _hauls_compared(cells: Cells) -> bool:
    hauls = cells.hauls
    return hauls is not None and bool(np.sum(hauls.count > 1) > np.sum(hauls.count == 1))
