"""The tab's state, as the controls hold it and as the URL carries it."""

from collections.abc import Mapping
from typing import Any

from growthdash.analyses.life_history.ecogenetic.presets import PRESETS
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest
from growthdash.core.life_history.ecogenetic.model import Model
from growthdash.core.parameters import declared

GROUP = "ecogenetic"
PARAMETERS = declared(Model) | declared(EcogeneticRequest)
VIEWS = {
    "traits": "Traits",
    "maturation": "Maturation",
    "weight": "Weight at age",
    "stock": "Biomass and yield",
}
# The first of each is the default.
OPTIONS = {"view": tuple(VIEWS), "run": ("preview", "full")}
# The figures of each view, with their titles.
CARDS = {
    "traits": {
        "u": "Maturation intercept u",
        "c": "Reproductive investment c",
        "a": "Energy acquisition a",
        "f_realised": "Fishing mortality of ages 2 and over",
    },
    "maturation": {
        "midpoint": "Reaction norm (circles: Table S3)",
        "length_at_maturation": "Mean length at maturation",
        "age_at_maturation": "Mean age at maturation",
    },
    "weight": {
        "weight": "Weight at age (circles: Table S3)",
        "relative_investment": "Yearly investment (circles: Table S3)",
    },
    "stock": {
        "biomass": "Biomass",
        "yield": "Yield",
        "spawning_biomass": "Spawning biomass",
        "intake_share": "Share of food intake left by crowding",
    },
}


def to_request(values: Mapping[str, Any]) -> EcogeneticRequest:
    """The full run that the sliders describe."""
    model = Model(**{key: values[key] for key in declared(Model)})
    runs = {key: values[key] for key in declared(EcogeneticRequest)}
    return EcogeneticRequest(model=model, **runs)


def to_query(request: EcogeneticRequest, chosen: Mapping[str, str]) -> dict[str, str]:
    """What sets the request and the `OPTIONS` apart from their defaults."""
    options = {name: value for name, value in chosen.items() if value != OPTIONS[name][0]}
    return {"tab": GROUP} | request.changes() | options


def preset_of(model: Model) -> str | None:
    """The preset that a model is, if any."""
    return next((name for name, preset in PRESETS.items() if preset.model == model), None)
