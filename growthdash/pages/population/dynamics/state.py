"""The page's state, as the controls hold it and as the URL carries it."""

import functools
import tomllib
from collections.abc import Collection
from typing import Any
from urllib.parse import parse_qs, urlencode

from growthdash.analyses.population.dynamics import DynamicsRequest
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.core.population.season import Season
from growthdash.pages.controls import choices_from_query, values_from_query
from growthdash.pages.page import Query
from growthdash.pages.population.seasons import to_season
from growthdash.runtime import settings

GROUP = "dynamics"
PARAMETERS = declared(Model) | declared(DynamicsRequest) | declared(Season)
MAIN = ("phi", "zeta", "kappa", "K")
VIEWS = {
    "time": "Through time",
    "phase": "Phase plane",
    "sizes": "Sizes through a cycle",
    "starvation": "Starvation regions",
}
_SWITCH = ("0", "1")
CHOICES: dict[str, Collection[str]] = {
    "view": VIEWS,
    "fixed_fecundity": _SWITCH,
    "opening": _SWITCH,
}


@functools.cache
def presets() -> dict[str, Model]:
    """The papers' cases, by name."""
    text = (settings.DATA / "population_presets.toml").read_text(encoding="utf-8")
    return {name: Model(**values) for name, values in tomllib.loads(text).items()}


def preset_name(request: DynamicsRequest) -> str | None:
    """The case that `request` is, if any. None of them has seasons."""
    names = (name for name, case in presets().items() if case == request.model)
    return None if request.season.forced else next(names, None)


def to_request(values: dict[str, Any], *, fixed_fecundity: bool) -> DynamicsRequest:
    """The request for one value of each of `PARAMETERS`."""
    return DynamicsRequest(
        model=Model(**{key: values[key] for key in declared(Model)}),
        fixed_fecundity=fixed_fecundity,
        season=to_season(values),
        **{key: values[key] for key in declared(DynamicsRequest)},
    )


def from_query(query: Query) -> tuple[dict[str, float], dict[str, str], list[str]]:
    """The numbers and the choices in an address, and a message for each that is refused."""
    values, problems = values_from_query(PARAMETERS, query)
    chosen, refused = choices_from_query(CHOICES, query)
    return values, chosen, problems + refused


def to_query(request: DynamicsRequest) -> dict[str, str]:
    """What sets a request apart from the default one."""
    values = vars(request.model) | vars(request) | vars(request.season)
    changed = (key for key, declaration in PARAMETERS.items() if values[key] != declaration.default)
    query = {key: f"{values[key]:.15g}" for key in changed}
    return query | ({"fixed_fecundity": "1"} if request.fixed_fecundity else {})


def pin(request: DynamicsRequest) -> str:
    """A request as one URL value: a query of its own, never empty."""
    return urlencode({"phi": f"{request.model.phi:.15g}"} | to_query(request))


def unpin(pinned: str) -> tuple[DynamicsRequest, list[str]]:
    """The request that `pin` wrote, and any problems with it."""
    values, chosen, problems = from_query(parse_qs(pinned))
    return to_request(values, fixed_fecundity=chosen["fixed_fecundity"] == "1"), problems
