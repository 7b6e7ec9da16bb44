"""The page's state, as the controls hold it and as the URL carries it."""

import functools
import tomllib
from typing import Any
from urllib.parse import parse_qs, urlencode

from growthdash.analyses.dynamics import DynamicsRequest
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.pages.controls import values_from_query
from growthdash.runtime import settings

GROUP = "dynamics"
PARAMETERS = declared(Model) | declared(DynamicsRequest)
VIEWS = {
    "time": "Through time",
    "phase": "Phase plane",
    "sizes": "Sizes through a cycle",
    "starvation": "Starvation regions",
}


@functools.cache
def presets() -> dict[str, Model]:
    """The papers' cases, by name."""
    text = (settings.DATA / "population_presets.toml").read_text(encoding="utf-8")
    return {name: Model(**values) for name, values in tomllib.loads(text).items()}


def to_request(values: dict[str, Any], *, fixed_fecundity: bool) -> DynamicsRequest:
    """The request for one value of each of `PARAMETERS`."""
    return DynamicsRequest(
        model=Model(**{key: values[key] for key in declared(Model)}),
        fixed_fecundity=fixed_fecundity,
        **{key: values[key] for key in declared(DynamicsRequest)},
    )


def to_query(request: DynamicsRequest) -> dict[str, str]:
    """What sets a request apart from the default one."""
    values = vars(request.model) | vars(request)
    changed = (key for key, declaration in PARAMETERS.items() if values[key] != declaration.default)
    query = {key: f"{values[key]:.15g}" for key in changed}
    return query | ({"fixed_fecundity": "1"} if request.fixed_fecundity else {})


def pin(request: DynamicsRequest) -> str:
    """A request as one URL value: a query of its own, never empty."""
    return urlencode({"phi": f"{request.model.phi:.15g}"} | to_query(request))


def unpin(pinned: str) -> tuple[DynamicsRequest, list[str]]:
    """The request that `pin` wrote, and any problems with it."""
    query = parse_qs(pinned)
    values, problems = values_from_query(PARAMETERS, query)
    return to_request(values, fixed_fecundity=query.get("fixed_fecundity") == ["1"]), problems
