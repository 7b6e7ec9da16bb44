"""Every kind of fit. Their figures are listed in `figures/growth/_panels.py`."""

from typing import Any

from growthdash.analyses.growth import _cohort_report, _curve_report, _form_report, _smooth_report
from growthdash.analyses.growth._kind import Kind
from growthdash.analyses.growth.request import GrowthRequest

# The first that takes a request gets it.
_KINDS: tuple[Kind[Any], ...] = (
    _cohort_report.KIND,
    _smooth_report.KIND,
    *_form_report.KINDS,
    _curve_report.KIND,
)


def kind_of(request: GrowthRequest) -> Kind[Any]:
    """The kind of fit for a request that names its model, as that of a result does."""
    return next(kind for kind in _KINDS if kind.takes(request))
