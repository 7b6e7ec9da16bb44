"""Another fit to the same fish that would serve better than the one on show."""

import dataclasses

from growthdash.analyses.growth._cohort_report import shows_yearly_growth
from growthdash.analyses.growth._curve_report import better_curve
from growthdash.analyses.growth._fitted import FormGrowth
from growthdash.analyses.growth._form_summary import better_form
from growthdash.analyses.growth._rival_report import rival_name
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.curves import CurveGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.core.growth._forms.rivals import Rival

_USUAL = "von-bertalanffy"


def alternative(result: Growth) -> tuple[str, GrowthRequest] | None:
    """The words of the offer and its request, which keeps the data and the groups."""
    request, best = result.request, None
    if isinstance(result, CohortGrowth) and not shows_yearly_growth(result):
        return "Fit one curve for all years", request.for_model(_USUAL)
    if isinstance(result, CurveGrowth):
        best = better_curve(result)
    elif isinstance(result, FormGrowth):
        best = better_form(result)
    if best is None:
        return None
    freed = ", with nothing fixed" * bool(request.fix and not best.fixed)
    return f"Use the better curve: {rival_name(best)}{freed}", _asking_for(best, request)


def _asking_for(rival: Rival, request: GrowthRequest) -> GrowthRequest:
    fixed, model = dict(rival.fixed), rival.model
    if model.startswith("individual"):
        model = _USUAL if fixed.pop("sd_L_inf", None) == 0 else "individual"
        own = "L_inf,K" if rival.model == "individual-K" else "L_inf"
        request = dataclasses.replace(request, random=own)
    elif model.startswith(("fabens", "francis")):
        model, *extras = model.split("-")
        request = dataclasses.replace(
            request, seasonal_growth="season" in extras, measuring_bias="bias" in extras
        )
    else:
        request = dataclasses.replace(request, error=rival.error)
    return dataclasses.replace(request, fix=tuple(fixed.items())).for_model(model)
