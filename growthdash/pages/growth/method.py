"""How the fit on show was made, what limits it, and whom to cite."""

from dash import html

from growthdash.analyses._references import in_full
from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.pages import widgets


def model_method(request: GrowthRequest) -> html.Details:
    """The account of `request.model`, with the options that were used."""
    text, caveats, sources = kind_of(request).method(request)
    return widgets.method(text, caveats=caveats, sources=[*map(in_full, sources)])
