"""One request in, one fit out."""

import dataclasses

from growthdash.analyses.dataset import load
from growthdash.analyses.growth.cohorts import CohortGrowth, cohort_growth
from growthdash.analyses.growth.curves import CurveGrowth, curve_growth
from growthdash.analyses.growth.request import AUTOMATIC, COHORT_MODELS, GrowthRequest
from growthdash.errors import InputError

Growth = CurveGrowth | CohortGrowth


def fit_growth(request: GrowthRequest) -> Growth:
    """The result's own `request` names the model fitted and only the options that it took."""
    if request.model != AUTOMATIC:
        analysis = cohort_growth if request.model in COHORT_MODELS else curve_growth
        return analysis(request.for_model(request.model))
    notes = []
    if load(request.dataset).year is not None:
        try:
            return cohort_growth(request.for_model("cohort-yearly"))
        except InputError as reason:
            notes.append(f"This is one curve for all years, not the cohort model. {reason}")
    result = curve_growth(request.for_model("von-bertalanffy"))
    return dataclasses.replace(result, warnings=(*notes, *result.warnings))
