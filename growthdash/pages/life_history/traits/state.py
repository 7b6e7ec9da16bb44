"""The tab's state, which is its address, and its presets."""

from dataclasses import dataclass, field
from typing import Any

from growthdash.analyses._request import Request, accepted, spread
from growthdash.analyses.life_history.traits.performance import PerformanceRequest
from growthdash.analyses.life_history.traits.request import (
    ESTIMATE,
    EXAMPLE,
    TraitsRequest,
)
from growthdash.analyses.life_history.traits.summary import FLAGS, TRAIT_NAMES, flag_key
from growthdash.core._options import Choice, text
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.parameters import declared
from growthdash.pages.page import Query
from growthdash.tables._options import SELECTING

GROUP = "traits"
Values = dict[str, Any]

TRIAL_SLIDERS = declared(PerformanceRequest)
VIEWS = {
    "fish": "Each fish",
    "distributions": "Distributions",
    "correlations": "Correlations",
    "groups": "Groups and cohorts",
    "confounding": "Energy split",
    "reproduction": "Reproduction",
    "performance": "Accuracy",
}
ESTIMATIONS = {
    "four": "All four traits of each fish",
    "typed": "Three, with maintenance typed in",
    ESTIMATE: "Three, with the mean fish's maintenance",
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
_MENU_LABELS = {"view": "View", "browse": "Browse", "x": "Horizontal", "y": "Vertical"}

# What a preset replaces. The file and the way it is read stay.
_METHOD_KEYS: tuple[str, ...] = ("exponent", "maintenance", "together", "include", "view")
_METHOD_KEYS += (*declared(Settings), *TRIAL_SLIDERS)
_PLAICE = {
    key: f"{getattr(Settings, key):g}"
    for key in ("birth_weight", "t_mat_min", "t_mat_max", "asymptote_min", "asymptote_max")
}
PRESETS: dict[str, dict[str, str]] = {
    "Four traits, bounds from the data": {},
    "The false mode (Fig. 1)": {"view": "confounding"},
    "All fish together, against the false mode": {"together": "1", "view": "distributions"},
    "Maintenance from the mean fish (Fig. 2)": {"maintenance": ESTIMATE, "view": "confounding"},
    "The paper's plaice: b = 0.47 and its bounds": {"maintenance": "0.47"} | _PLAICE,
    "Reaction norm (Fig. 8)": {"maintenance": "0.47", "view": "reproduction"},
    "Simulated fish without noise (Fig. 4)": {"view": "performance", "noise": "0"},
    "Simulated fish in a noisy world (Fig. 6)": {"view": "performance", "noise": "0.3"},
    "The wrong exponent (Fig. 7)": {"view": "performance", "noise": "0", "exponent": "2/3"},
}
# What the menu calls them, in the same order.
_PRESET_LABELS = (
    "Each fish on its own",
    "Maintenance mistaken for reproduction",
    "All fish together: steadier estimates",
    "Maintenance from the mean fish",
    "Settings for North Sea plaice",
    "The length and age of first spawning",
    "Accuracy in a steady world",
    "Accuracy with good and bad years",
    "Accuracy with the wrong growth law",
)


@dataclass(frozen=True)
class State(Request):
    """`menus` has a value for each of `MENUS`. An empty `fish` is the first one browsed."""

    request: TraitsRequest = field(default_factory=TraitsRequest)
    trial: PerformanceRequest = field(default_factory=PerformanceRequest)
    menus: dict[str, str] = spread(
        {key: Choice(label=_MENU_LABELS[key], choices=own) for key, own in MENUS.items()},
        lambda: {key: next(iter(own)) for key, own in MENUS.items()},
    )
    fish: str = text("Fish", default="", section=SELECTING)

    def __post_init__(self) -> None:
        object.__setattr__(self, "menus", dict(self.menus))

    def preset(self) -> str | None:
        """The preset that this state is, if any."""
        query = self.to_query()
        method = {key: query[key][-1] for key in _METHOD_KEYS if key in query}
        return next((name for name, preset in PRESETS.items() if preset == method), None)


def from_query(query: Query) -> tuple[State, list[str]]:
    """The state in a URL, and a message for each value that had to be refused."""
    return accepted(State(), query)


def with_preset(query: Query, name: str) -> Query:
    """A query with a preset's method in place of its own."""
    kept = {key: texts for key, texts in query.items() if key not in _METHOD_KEYS}
    return kept | {key: [value] for key, value in PRESETS[name].items()}


def with_file(data: str = EXAMPLE, **file: str | None) -> Query:
    """The query for a file as yet unseen: another's columns and bounds would not suit it."""
    return {key: [value] for key, value in ({"data": data} | file).items() if value}
