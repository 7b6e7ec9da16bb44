"""The tab's views and presets."""

from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.core.life_history.ecogenetic.model import Model

GROUP = "ecogenetic"
VIEWS = {
    "traits": "Traits",
    "maturation": "Maturation",
    "weight": "Weight at age",
    "stock": "Biomass and yield",
}
# The figures of each view, with their titles.
CARDS = {
    "traits": {
        "u": "Length needed to mature, u",
        "c": "Energy for reproduction, c",
        "a": "Energy taken in, a",
        "f_realised": "Fishing mortality from age 2",
    },
    "maturation": {
        "midpoint": "Length at which half mature (circles: observed)",
        "length_at_maturation": "Mean length at maturation",
        "age_at_maturation": "Mean age at maturation",
    },
    "weight": {
        "weight": "Weight at age (circles: observed)",
        "relative_investment": "Yearly investment (circles: observed)",
    },
    "stock": {
        "biomass": "Biomass",
        "yield": "Yield",
        "spawning_biomass": "Spawning biomass",
        "intake_share": "Share of food intake left by crowding",
    },
}


def preset_of(model: Model) -> str | None:
    """The preset that a model is, if any."""
    return next((name for name, preset in PRESETS.items() if preset.model == model), None)
