"""The tab's state, as its controls hold it and as the URL carries it."""

from dataclasses import dataclass
from typing import Any

from growthdash.analyses.life_history.traits.performance import PerformanceRequest
from growthdash.analyses.life_history.traits.request import (
    ESTIMATE,
    EXAMPLE,
    LIST_KEYS,
    MAINTENANCE,
    QUERY_KEYS,
    TraitsRequest,
)
from growthdash.analyses.life_history.traits.summary import FLAGS, TRAIT_NAMES, flag_key
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.trajectories import LengthWeight
from growthdash.core.parameters import declared
from growthdash.errors import InputError
from growthdash.pages.controls import choices_from_query
from growthdash.pages.page import Query

GROUP = "traits"
Values = dict[str, Any]

TRIAL_SLIDERS = declared(PerformanceRequest)
SLIDERS = (
    {"maintenance": MAINTENANCE} | declared(LengthWeight) | declared(TraitsRequest) | TRIAL_SLIDERS
)
VIEWS = {
    "fish": "Each fish",
    "distributions": "Distributions",
    "correlations": "Correlations",
    "groups": "Groups and cohorts",
    "confounding": "b against c",
    "reproduction": "Reproduction",
    "performance": "Performance",
}
ESTIMATIONS = {
    "four": "Four traits: a, b, c and t_mat",
    "typed": "Three traits, b typed in",
    ESTIMATE: "Three traits, b from the mean fish",
}
BROWSED = {"fitted": "Fitted fish", "all": "All fish", "unflagged": "Fish without a flag"} | {
    flag_key(flag): words for flag, (words, _) in FLAGS.items()
}
# What is on view. Each menu's first option is its default.
MENUS = {
    "view": VIEWS,
    "browse": BROWSED,
    "x": TRAIT_NAMES,
    "y": {"c": TRAIT_NAMES["c"]} | TRAIT_NAMES,
}
OPTIONS = (*(key for key in QUERY_KEYS if key not in SLIDERS), "estimation", "fish", *MENUS)

# What a preset replaces. The file and the way it is read stay.
_METHOD_KEYS = ("exponent", "maintenance", "include", "view", *declared(Settings), *TRIAL_SLIDERS)
_PLAICE = {
    key: f"{getattr(Settings, key):g}"
    for key in ("birth_weight", "t_mat_min", "t_mat_max", "asymptote_min", "asymptote_max")
}
PRESETS: dict[str, dict[str, str]] = {
    "Four traits, bounds from the data": {},
    "The false mode (Fig. 1)": {"view": "confounding"},
    "Maintenance from the mean fish (Fig. 2)": {"maintenance": ESTIMATE, "view": "confounding"},
    "The paper's plaice: b = 0.47 and its bounds": {"maintenance": "0.47"} | _PLAICE,
    "Reaction norm (Fig. 8)": {"maintenance": "0.47", "view": "reproduction"},
    "Simulated fish without noise (Fig. 4)": {"view": "performance", "noise": "0"},
    "Simulated fish in a noisy world (Fig. 6)": {"view": "performance", "noise": "0.3"},
    "The wrong exponent (Fig. 7)": {"view": "performance", "noise": "0", "exponent": "2/3"},
}


@dataclass(frozen=True)
class State:
    """`menus` has a value for each of `MENUS`. An empty `fish` is the first one browsed."""

    request: TraitsRequest
    trial: PerformanceRequest
    menus: dict[str, str]
    fish: str

    def to_query(self) -> Query:
        """The values for the URL, without defaults."""
        single = {
            key: value for key, value in self.menus.items() if value != next(iter(MENUS[key]))
        }
        single |= self.trial.changed() | ({"fish": self.fish} if self.fish else {})
        return self.request.to_query() | {key: [value] for key, value in single.items()}

    def preset(self) -> str | None:
        """The preset that this state is, if any."""
        query = self.to_query()
        method = {key: query[key][-1] for key in _METHOD_KEYS if key in query}
        return next((name for name, preset in PRESETS.items() if preset == method), None)


def from_query(query: Query) -> tuple[State, list[str]]:
    """The state in a URL, and a message for each value that had to be refused."""
    menus, problems = choices_from_query(MENUS, query)
    accepted = {}
    for key, texts in query.items():
        try:
            _requests({key: texts})
            accepted[key] = texts
        except InputError as error:
            problems.append(f"In the address: {error} It is ignored.")
    return State(*_requests(accepted), menus, query.get("fish", [""])[-1]), problems


def _requests(query: Query) -> tuple[TraitsRequest, PerformanceRequest]:
    return TraitsRequest.from_query(query), PerformanceRequest.from_query(query)


def from_controls(controls: Values) -> State:
    """The state that the throttle reports. A wrong value raises `InputError`."""
    values = {key.removeprefix(f"{GROUP}-"): value for key, value in controls.items()}
    if values["estimation"] != "typed":
        values["maintenance"] = ESTIMATE if values["estimation"] == ESTIMATE else ""
    query = {
        key: [str(entry) for entry in (value if isinstance(value, list) else [value])]
        for key, value in values.items()
        if value not in ("", []) and (value is not None or key in SLIDERS)
    }
    return State(*_requests(query), {key: values[key] for key in MENUS}, values["fish"] or "")


def to_values(state: State) -> Values:
    """What each slider and each of `OPTIONS` holds in this state."""
    request, query = state.request, state.to_query()
    values: Values = {
        key: query.get(key, []) if key in LIST_KEYS else query.get(key, [None])[-1]
        for key in OPTIONS
    }
    numbers = vars(request) | vars(request.length_weight) | vars(state.trial)
    values |= {key: numbers[key] for key in (*SLIDERS, "data", "exponent", "include")}
    values |= {key: dict(request.given).get(key, "") for key in declared(Settings)}
    values |= {"investment": values["investment"] or "", "fish": state.fish} | state.menus
    if request.maintenance in (None, ESTIMATE):
        return values | {
            "estimation": request.maintenance or "four",
            "maintenance": MAINTENANCE.default,
        }
    return values | {"estimation": "typed"}


def with_preset(query: Query, name: str) -> Query:
    """A query with a preset's method in place of its own."""
    kept = {key: texts for key, texts in query.items() if key not in _METHOD_KEYS}
    return kept | {key: [value] for key, value in PRESETS[name].items()}


def with_file(data: str = EXAMPLE, **file: str | None) -> Query:
    """The query for a file as yet unseen: another's columns and bounds would not suit it."""
    return {key: [value] for key, value in ({"data": data} | file).items() if value}
