"""How the fit on show was made, what limits it, and whom to cite."""

from dash import html

from growthdash.analyses.growth.request import COHORT_MODELS, MODELS, GrowthRequest
from growthdash.pages import widgets

_SAMPLING = (
    "Fish are treated as independent. Those from one haul are alike, so intervals from a survey "
    "tend to be too narrow.",
    "Ages are taken as exact. Gear that misses small fish, and ageing a fixed number of fish for "
    "each length class, bias length at age unless sampling weights correct for them.",
)
_COHORTS = (
    "Each year class is followed through the samples as a Gaussian distribution of lengths that "
    "grows towards an asymptote. The growth rate, the asymptotes and each cohort's start are "
    "fitted together by maximum likelihood. The yearly and the constant model are compared by AIC "
    "and a likelihood-ratio test."
)
_COHORT_CAVEATS = (
    "The samples must come from the same season in each year.",
    "A change in the asymptote does not say what caused it. Fishing that removes the larger fish "
    "of a cohort lowers it too.",
)


def model_method(request: GrowthRequest) -> html.Details:
    """The account of `request.model`, with the options that were used."""
    if request.model in COHORT_MODELS:
        caveats = _COHORT_CAVEATS + _SAMPLING
        return widgets.method(_COHORTS, caveats=caveats, sources=[f"{widgets.THESIS} Chapter 2."])
    scale = "length" if request.error == "additive" else "log length"
    text = (
        f"The {MODELS[request.model]} curve is fitted by least squares on {scale}. Standard errors "
        "are those of non-linear least squares, or sandwich estimates if the fish have sampling "
        "weights. All curves and both kinds of scatter are ranked by AICc."
    )
    sources = [f"{widgets.THESIS} Chapter 2, on what one curve for all years leaves out."]
    if request.bootstrap:
        text += " Intervals are percentiles of seeded bootstrap refits."
    if request.compare:
        text += " Groups are compared by likelihood-ratio tests, with p from the F distribution."
        sources.append("Kimura (1980), for the tests between groups.")
    caveats = (
        "One curve pools all years and year classes, so it hides changes in growth.",
        "Without old fish the asymptote is an extrapolation. K is not comparable between curves.",
        *_SAMPLING,
    )
    return widgets.method(text, caveats=caveats, sources=sources)
