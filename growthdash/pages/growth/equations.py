"""The equations behind the fit on show."""

from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth.request import GrowthRequest


def model_equations(request: GrowthRequest) -> str:
    """Markdown with `$…$` mathematics."""
    return kind_of(request).equations(request)
