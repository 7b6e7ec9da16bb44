"""The page's presets, views and pinned run."""

import functools
import tomllib
from typing import Any
from urllib.parse import parse_qs

from growthdash.analyses._request import accepted, packed
from growthdash.analyses.population.dynamics import DynamicsRequest
from growthdash.core.population.model import Model
from growthdash.runtime import settings

GROUP = "dynamics"
MAIN = ("phi", "zeta", "kappa", "K")
VIEWS = {
    "time": "Through time",
    "phase": "Phase plane",
    "sizes": "Sizes",
    "starvation": "Who starves",
}


def _cases() -> dict[str, dict[str, Any]]:
    return tomllib.loads((settings.DATA / "population_presets.toml").read_text(encoding="utf-8"))


@functools.cache
def presets() -> dict[str, Model]:
    """The papers' cases, by name."""
    return {
        name: Model(**{key: value for key, value in case.items() if key != "label"})
        for name, case in _cases().items()
    }


def _menu() -> Any:
    """The presets, each labelled with what it shows."""
    return [{"value": name, "label": case.get("label", name)} for name, case in _cases().items()]


def preset_name(request: DynamicsRequest) -> str | None:
    """The case that `request` is, if any. None of them has seasons."""
    names = (name for name, case in presets().items() if case == request.model)
    return None if request.season.forced else next(names, None)


def pin(request: DynamicsRequest) -> str:
    """A request as one URL value: a query of its own, never empty."""
    return packed(request, stated=["phi"])


def unpin(pinned: str) -> tuple[DynamicsRequest, list[str]]:
    """The request that `pin` wrote, and any problems with it."""
    return accepted(DynamicsRequest(), parse_qs(pinned))
