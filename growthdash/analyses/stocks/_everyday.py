"""The comparison in everyday words. It names only what `describe_stocks` names."""

from collections.abc import Sequence

from growthdash.analyses.stocks.clusters import Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.summary import _and, _firm_groups, _named, _places
from growthdash.analyses.stocks.trends import Trend

_WHEN = {"time": "as the years passed", "biomass": "when their stock was larger"}
_AGAINST = {"time": "over the years", "biomass": "with the size of the stock"}
# Beyond this many letters, names give way to a count.
_LONGEST = 45


def growth_trends(comparison: Comparison) -> str:
    """Whose growth changed over the years or with their own biomass."""
    if not any(outcome.fit for outcome in comparison.outcomes):
        text = "Growth could not be followed from year to year in any of these stocks."
        weighted = bool(comparison.request.weighting)
        return text + " Try without the correction for sampling by length." * weighted
    tested = [trend for trend in comparison.trends if trend.within_areas]
    if not tested:
        return "There are too few years to tell whether growth has changed."
    named = _named(tested)
    findings = [
        f"{_who(alike)} grew {how} {when}"
        for predictor, when in _WHEN.items()
        for how, falls in (("more slowly", True), ("faster", False))
        if (alike := [t for t in named if (t.predictor, t.falls) == (predictor, falls)])
    ]
    against = [words for key, words in _AGAINST.items() if any(t.predictor == key for t in tested)]
    text = (
        "; ".join(findings) or f"No change in growth {' or '.join(against)} stands out from chance"
    )
    if comparison.survey.bias:
        return f"{text}, but the way the fish were sampled can make or hide a trend."
    return f"{text}."


def likenesses(clusterings: Sequence[Clustering]) -> str:
    """Which species and which areas are alike, once the clusters have been resampled."""
    if not any(tree for each in clusterings for tree in each.trees.values()):
        return "Too few species or areas share enough years to be grouped."
    groups = [(each, members) for each in clusterings for members in _firm_groups(each)]
    if not groups:
        return "No group of species or of areas is clearly alike in its growth."
    places = "; in ".join(_group(*group) for group in groups)
    if len(places) > 3 * _LONGEST:
        places = f"{len(groups)} groups of species or areas" if groups[1:] else "one large group"
    doubtful = any(each.is_short(members) for each, members in groups)
    return f"Growth was alike in {places}.{' So few years can be alike by chance.' * doubtful}"


def _who(trends: list[Trend]) -> str:
    names, count = _places(trends), len({trend.species for trend in trends})
    if len(names) <= _LONGEST:
        return names
    partly = ", in one area or more," * any(trend.area for trend in trends)
    return f"{count} species{partly}"


def _group(clustering: Clustering, members: set[str]) -> str:
    names = _and([clustering.name(name) for name in clustering.labels if name in members])
    return f"areas {names}" if clustering.kind == "areas" else names
