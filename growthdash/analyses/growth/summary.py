"""A fit in a sentence or two."""

from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth.fit import Growth


def describe_growth(result: Growth) -> str:
    """What the fit shows. An estimate that the data do not support is not quoted."""
    return kind_of(result.request).describe(result)
