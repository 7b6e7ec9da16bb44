"""The models that a file's columns allow, and what a further column would add."""

import numpy as np

from growthdash.analyses.growth._forms import dates_give_seasons
from growthdash.analyses.growth.request import _TAG_MODELS, _TITLES
from growthdash.core.growth._forms import biphasic, seasonal
from growthdash.tables._tags import Tags
from growthdash.tables._units import YEARS
from growthdash.tables.fish import Fish


def offered_models(fish: Fish) -> tuple[list[str], str]:
    """The models in the order of the menu, and one line on those that need another column."""
    if isinstance(fish, Tags):
        hint = "Dates of release and recapture would add seasons." * (fish.start is None)
        return list(_TAG_MODELS), hint
    yearly = fish.age_unit == "years"
    in_seasons = not seasonal.unsuited(fish.age, 1 / YEARS[fish.age_unit])
    allowed = {
        "cohort": yearly and fish.year is not None and np.ptp(fish.year) > 0,
        "seasonal": in_seasons or dates_give_seasons(fish),
        "biphasic": np.unique(fish.age).size > len(biphasic.PARAMETERS),
        "individual": fish.individual is not None,
    } | dict.fromkeys(_TAG_MODELS, False)
    models = [model for model in _TITLES if allowed.get(model.partition("-")[0], True)]
    if yearly and fish.year is None:
        return models, "A column of years would add changes in growth, and a forecast."
    if yearly and not allowed["seasonal"] and fish.time_of_year is None:
        return models, "Dates of capture through the year would add seasonal growth."
    return models, ""
