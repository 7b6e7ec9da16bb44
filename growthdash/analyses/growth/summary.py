"""A fit in a sentence or two."""

from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth.fit import Growth


def describe_growth(result: Growth) -> str:
    """What the fit shows. An estimate that the data do not support is not quoted."""
    return " ".join(filter(None, _headline(result)))


def _headline(result: Growth) -> tuple[str, str]:
    """The finding with any fault of the sample that bears on it, and then the field's terms."""
    finding, _, terms = kind_of(result.request).describe(result).partition("\n")
    sampling = result.sampling
    if sampling.biased and sampling.weighting:
        finding += " These weights bias the lengths."
    elif sampling.biased:
        finding += " The fish were picked by length, so these lengths are probably biased."
    if sampling.seasons_pooled:
        finding += " Seasons are pooled, which distorts the growth rate."
    return finding, terms
