"""The keys that each page reads from its address. Any other would be ignored without a word."""

import re

from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.analyses.evolution import run as evolution_run
from growthdash.analyses.life_history.allocation import request as allocation
from growthdash.analyses.life_history.traits import request as traits_request
from growthdash.analyses.stocks.request import PAIR_KEYS
from growthdash.pages.evolution import simulation_state
from growthdash.pages.evolution import state as evolution
from growthdash.pages.fishing import state as fishing
from growthdash.pages.growth import state as growth
from growthdash.pages.life_history.ecogenetic import state as ecogenetic
from growthdash.pages.life_history.traits import file_menus
from growthdash.pages.life_history.traits import state as traits
from growthdash.pages.page import Query
from growthdash.pages.population.bifurcation import state as bifurcation
from growthdash.pages.population.dynamics import state as dynamics
from growthdash.pages.stocks import layout as stocks

# The place in a lesson, on any page. `assets/shell.js` keeps these in the address.
LESSON_KEYS = ("lesson", "lesson_step", "lesson_answer")
# What makes sense only with the file in `data`: its columns, units, filters and so on.
READING_KEYS = (*QUERY_KEYS, *PAIR_KEYS, *file_menus.LABELS, "compare", "fish")

# What mail programs and social media add to a link that is shared.
_TAG = re.compile(r"utm_\w+|\w+clid")
_PAGES = {
    "/growth": {*QUERY_KEYS, *growth.KEYS},
    "/stocks": {*QUERY_KEYS, *PAIR_KEYS, *stocks.VIEWS, "length_weight"},
    "/dynamics": {*dynamics.PARAMETERS, *dynamics.CHOICES, "pinned"},
    "/bifurcation": {*bifurcation.PARAMETERS, *bifurcation.OPTIONS},
    "/evolution": {*evolution.PARAMETERS, *evolution.OPTIONS, "kept", "simulated"}
    | {*evolution_run.PARAMETERS, simulation_state.CHECK},
    "/fishing": {*fishing.PARAMETERS, *fishing.PHI_RANGE, "stock", "larval_limit", "view"}
    | {"name", "pinned", "fit_L_inf", "fit_K"},
}
_LIFE_HISTORY = {
    "traits": {*traits_request.QUERY_KEYS, *traits.TRIAL_SLIDERS, *traits.MENUS, "fish"},
    "ecogenetic": {*ecogenetic.PARAMETERS, *ecogenetic.OPTIONS},
    "allocation": {*allocation.PARAMETERS, "maintenance"},
}


def unknown_keys(path: str, query: Query) -> list[str]:
    """The keys in `query` that the page at `path` does not read."""
    if path == "/life-history":
        tab = query.get("tab", [""])[-1]
        known = {"tab", *_LIFE_HISTORY.get(tab, _LIFE_HISTORY["traits"])}
    else:
        known = _PAGES[path]
    return [key for key in query if key not in {*known, *LESSON_KEYS} and not _TAG.fullmatch(key)]
