"""One request in, one fit out."""

import dataclasses
from typing import Any

from growthdash.analyses.dataset import load_records, load_table
from growthdash.analyses.growth._fitted import FormGrowth
from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth._smooth import SmoothGrowth
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.request import (
    _TAG_MODELS,
    _TITLES,
    AUTOMATIC,
    SMOOTH,
    GrowthRequest,
)
from growthdash.errors import InputError
from growthdash.tables._tag_columns import tag_columns
from growthdash.tables._tags import Tags

Growth = CurveGrowth | CohortGrowth | SmoothGrowth | FormGrowth


def fit_growth(request: GrowthRequest) -> Growth:
    """The result's own `request` names the model fitted and only the options that it took."""
    if request.model in _TAG_MODELS:
        return _fit(_as_tags(request), request.model)
    fish = load_records(request.dataset)
    if isinstance(fish, Tags):
        if request.model not in (AUTOMATIC, "von-bertalanffy"):
            raise InputError(
                f"These are tag returns, which have no ages for the model “{_TITLES[request.model]}"
                "”. Choose Fabens or Francis (--model fabens or francis)."
            )
        return _fit(request, "fabens")  # which is von Bertalanffy's curve, for tag returns
    if request.model != AUTOMATIC:
        return _fit(request, request.model)
    if request.forecast or request.driver or request.driver_column or request.driver_sheet:
        return _fit(request, SMOOTH)
    notes = []
    if fish.year is not None and not request.fix and request.error != "cv":
        try:
            return _fit(request, "cohort-yearly")
        except InputError as reason:
            notes.append(f"This is one curve for all years, not the cohort model. {reason}")
    result = _fit(request, "von-bertalanffy")
    return dataclasses.replace(result, warnings=(*notes, *result.warnings))


def _as_tags(request: GrowthRequest) -> GrowthRequest:
    """A model of tag returns says that the rows are such, even if they have ages too."""
    dataset = request.dataset
    if tag_columns(load_table(dataset), dataset.choices):
        return request
    choices = dataclasses.replace(dataset.choices, rows="tags")
    return dataclasses.replace(request, dataset=dataclasses.replace(dataset, choices=choices))


def _fit(request: GrowthRequest, model: str) -> Any:
    own = request.for_model(model)
    return kind_of(own).fit(own)
