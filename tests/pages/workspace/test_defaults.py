"""A workspace leaves out what is at its default, so a changed default would change saved work."""

import json
from pathlib import Path

from growthdash.analyses.dataset import Dataset
from growthdash.analyses.evolution import run as evolution_run
from growthdash.analyses.fishing.stocks import published_stocks
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.life_history.allocation.request import AllocationRequest
from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.pages.evolution import state as evolution
from growthdash.pages.fishing import state as fishing
from growthdash.pages.fishing.views import VIEWS as FISHING_VIEWS
from growthdash.pages.life_history.ecogenetic import state as ecogenetic
from growthdash.pages.life_history.traits import state as traits
from growthdash.pages.population.bifurcation import state as bifurcation
from growthdash.pages.population.dynamics import state as dynamics
from growthdash.pages.stocks.layout import VIEWS as STOCKS_VIEWS
from growthdash.tables.cpue import WEIGHTINGS

RECORD = Path(__file__).parent / "samples" / "version-1-defaults.json"


def defaults(parameters, options):
    numbers = {key: declaration.default for key, declaration in parameters.items()}
    return numbers | {key: next(iter(choices)) for key, choices in options.items()}


def present_defaults():
    constants = {name: [each.a, each.b] for name, each in StocksRequest().constants().values()}
    reading = {"data": [Dataset().source], "weighting": WEIGHTINGS}
    models = {"model": [GrowthRequest.model], "error": [GrowthRequest.error]}
    method = {key: [getattr(TraitsRequest, key)] for key in ("data", "exponent", "include")}
    return {
        "growth": defaults({}, reading | models),
        "stocks": defaults({}, STOCKS_VIEWS) | constants,
        "dynamics": defaults(dynamics.PARAMETERS, dynamics.CHOICES),
        "bifurcation": defaults(bifurcation.PARAMETERS, bifurcation.OPTIONS),
        "evolution": defaults(evolution.PARAMETERS | evolution_run.PARAMETERS, evolution.OPTIONS),
        **{f"fishing, {name}": vars(stock) for name, stock in published_stocks().items()},
        "traits": defaults(traits.SLIDERS, traits.MENUS | method),
        "ecogenetic": defaults(ecogenetic.PARAMETERS, ecogenetic.OPTIONS),
        "allocation": AllocationRequest().values(),
        "fishing": defaults(fishing.PHI_RANGE, {"view": FISHING_VIEWS}),
    }


def test_the_defaults_of_version_1_stand():
    present = present_defaults()
    for page, recorded in json.loads(RECORD.read_text(encoding="utf-8")).items():
        assert {key: present[page].get(key) for key in recorded} == recorded, page
