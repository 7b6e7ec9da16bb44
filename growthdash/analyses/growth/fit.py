"""One request in, one fit out."""

import dataclasses
from typing import Any

from growthdash.analyses.dataset import load
from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth._smooth import SmoothGrowth
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.request import AUTOMATIC, SMOOTH, GrowthRequest
from growthdash.errors import InputError

Growth = CurveGrowth | CohortGrowth | SmoothGrowth


def fit_growth(request: GrowthRequest) -> Growth:
    """The result's own `request` names the model fitted and only the options that it took."""
    if request.model != AUTOMATIC:
        return _fit(request, request.model)
    if request.forecast or request.driver or request.driver_column or request.driver_sheet:
        return _fit(request, SMOOTH)
    notes = []
    if load(request.dataset).year is not None:
        try:
            return _fit(request, "cohort-yearly")
        except InputError as reason:
            notes.append(f"This is one curve for all years, not the cohort model. {reason}")
    result = _fit(request, "von-bertalanffy")
    return dataclasses.replace(result, warnings=(*notes, *result.warnings))


def _fit(request: GrowthRequest, model: str) -> Any:
    own = request.for_model(model)
    return kind_of(own).fit(own)
