"""The comparison in words."""

from collections.abc import Sequence

from growthdash.analyses._thesis import THESIS
from growthdash.analyses.stocks.clusters import SUPPORTED, Clustering
from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.trends import Trend

METHOD = (
    "Each species in each area is trimmed to the years and ages with enough fish and fitted with "
    "the yearly cohort model. Years with two or fewer fish per age are masked. Within a species, "
    "the asymptotic length is corrected for what 1/r_B explains of its mean and spread, which "
    "gives the environmental growth condition, and is then normalised. The corrected condition "
    "is regressed on year and on biomass per unit effort within areas, allowing for years that "
    "areas share, for runs of good and bad years, and for the number of tests. Species and areas "
    "are clustered on the mean squared difference in normalised condition, with 10,000 bootstrap "
    "resamples at each of ten scales."
)
_OWN_TEST = (
    "The summary names a trend when “p” is below 0.05. It allows for years that areas share, for "
    "runs of good and bad years, for the level of each area, and for the number of trends tested. "
    "The columns marked “alone” leave that number out, and suit only a trend that you chose before "
    "you saw the data."
)
_THESIS_TEST = (
    "Croll (2022) pools the areas and takes every value as independent, so those p-values are too "
    "small. They are here for comparison with Tables 3.2 and 3.3 there, and are not for quoting."
)
CAVEATS = (
    "The correction for 1/r_B also removes real differences between areas that go with r_B.",
    "What is left of an area's level after that correction counts towards the dissimilarities, "
    "along with its changes from year to year. It does not count towards the trends.",
    "Every unmasked year counts the same, however uncertain its asymptote. Look at the fit behind "
    "a surprising series.",
    "A dozen years reveal only a strong trend, so finding none does not show that there is none.",
    "Runs of good and bad years are taken to be about as long in every species.",
    "A trend with biomass is a correlation. Anything else that changed with it can be the cause.",
    "The bootstrap takes every area-year or species-year as independent, and clusters are picked "
    "from the same data that test them, so their probabilities are on the high side.",
)
SOURCES = (
    f"{THESIS} Chapter 3, whose Table 3.1 has the length-weight constants.",
    "Froese, R. & Pauly, D. (2021). FishBase. The source of those constants, as cited by Croll.",
    "Shimodaira, H. (2002). An approximately unbiased test of phylogenetic tree selection. "
    "Systematic Biology 51: 492–508. The multiscale bootstrap, as cited by Croll.",
    "Suzuki, R. & Shimodaira, H. (2006). Pvclust: an R package for assessing the uncertainty in "
    "hierarchical clustering. Bioinformatics 22: 1540–1542. As cited by Croll.",
)


def describe_stocks(comparison: Comparison, clusterings: Sequence[Clustering]) -> str:
    """What was fitted, which trends hold and which clusters are well supported."""
    survey = comparison.survey
    fitted = sum(outcome.fit is not None for outcome in comparison.outcomes)
    season = f", quarter {survey.quarter}" if survey.quarter else ""
    name = comparison.request.sample.dataset.name
    parts = [f"{name}{season}: {fitted} of {len(survey.pairs)} pairs fitted."]
    if not fitted:
        return f"{parts[0]} Each pair's reason is listed; more years or ages may help."
    parts += [_trends(comparison.trends, predictor) for predictor in ("time", "biomass")]
    if survey.bias:
        parts.append("The fish were picked by length, which can make or hide such trends.")
    parts += map(_clusters, clusterings)
    return " ".join(filter(None, parts))


def _named(trends: Sequence[Trend]) -> list[Trend]:
    """The trends that hold, less those of areas that their species' overall trend stands for."""
    held = [trend for trend in trends if trend.holds]
    overall = {(trend.species, trend.falls) for trend in held if trend.area is None}
    return [t for t in held if t.area is None or (t.species, t.falls) not in overall]


def _trends(trends: Sequence[Trend], predictor: str) -> str:
    trends = [trend for trend in trends if trend.predictor == predictor and trend.within_areas]
    named, changes = _named(trends), []
    for verb, falls in (("falls", True), ("rises", False)):
        if alike := [trend for trend in named if trend.falls == falls]:
            changes.append(f"{verb} with {predictor} in {_places(alike)}")
    if changes:
        return f"Growth {', and '.join(changes)}."
    return f"No trend with {predictor} stands out from chance." if trends else ""


def _places(trends: list[Trend]) -> str:
    """The species, each with its areas unless the trend is the overall one."""
    areas: dict[str, list[str]] = {}
    for trend in trends:
        areas.setdefault(short_name(trend.species), []).extend(filter(None, [trend.area]))
    return _and(
        [
            f"{name} ({'areas' if own[1:] else 'area'} {', '.join(own)})" if own else name
            for name, own in areas.items()
        ]
    )


def _firm_groups(clustering: Clustering) -> list[set[str]]:
    """The well supported clusters that lie within no other."""
    firm = [set(c.members) for c in clustering.agreed() if c.approximately_unbiased >= SUPPORTED]
    return [members for members in firm if not any(members < other for other in firm)]


def _clusters(clustering: Clustering) -> str:
    largest, sentences = _firm_groups(clustering), []
    for short, doubt in ((False, ""), (True, ", perhaps by chance in series this short")):
        groups = [
            " + ".join(clustering.name(name) for name in clustering.labels if name in members)
            for members in largest
            if clustering.is_short(members) == short
        ]
        if groups:
            sentences.append(f"{clustering.kind.capitalize()} alike{doubt}: {'; '.join(groups)}.")
    return " ".join(sentences)


def _and(names: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))
