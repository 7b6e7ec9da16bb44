"""Released import paths that have moved. An old path gives the same module as the new one."""

import importlib
import importlib.abc
import importlib.machinery
import importlib.util
import sys
from collections.abc import Sequence
from types import ModuleType
from typing import Any

# A package takes its modules along. Where the old path is now a topic's folder, that folder hands
# out the names of the module.
_MOVED = {
    "analyses.allocation": "analyses.life_history.allocation",
    "analyses.axis": "analyses.population.axis",
    "analyses.branch": "analyses.population.branch",
    "analyses.dynamics": "analyses.population.dynamics",
    "analyses.dynamics_summary": "analyses.population.summary",
    "analyses.ecogenetic": "analyses.life_history.ecogenetic",
    "analyses.evolution_run": "analyses.evolution.run",
    "analyses.evolution_summary": "analyses.evolution.run_summary",
    "analyses.fishing": "analyses.fishing.yields",
    "analyses.fishing_stocks": "analyses.fishing.stocks",
    "analyses.fishing_summary": "analyses.fishing.summary",
    "analyses.hopf": "analyses.population.hopf",
    "analyses.regime_map": "analyses.population.regime_map",
    "analyses.selection": "analyses.evolution.selection",
    "analyses.selection_summary": "analyses.evolution.selection_summary",
    "analyses.sweep": "analyses.population.sweep",
    "analyses.traits": "analyses.life_history.traits",
    "commands.allocation": "commands.life_history.allocation",
    "commands.ecogenetic": "commands.life_history.ecogenetic",
    "commands.equilibrium": "commands.population.equilibrium",
    "commands.evolve": "commands.evolution.evolve",
    "commands.fit": "commands.growth.fit",
    "commands.harvest": "commands.fishing.harvest",
    "commands.hopf": "commands.population.hopf",
    "commands.inspect": "commands.growth.inspect",
    "commands.selection": "commands.evolution.selection",
    "commands.simulate": "commands.population.simulate",
    "commands.stocks": "commands.stocks.compare",
    "commands.traits": "commands.life_history.traits",
    "core.harvest": "core.fishing",
    "figures.allocation": "figures.life_history.allocation",
    "figures.bifurcation": "figures.population.bifurcation",
    "figures.dynamics": "figures.population.dynamics",
    "figures.ecogenetic": "figures.life_history.ecogenetic",
    "figures.evolution_run": "figures.evolution.run",
    "figures.fishing": "figures.fishing.effort",
    "figures.fishing_advice": "figures.fishing.advice",
    "figures.invasion": "figures.evolution.invasion",
    "figures.landscape": "figures.evolution.landscape",
    "figures.size_structure": "figures.population.size_structure",
    "figures.trait_plane": "figures.evolution.trait_plane",
    "figures.traits": "figures.life_history.traits",
    "pages.bifurcation": "pages.population.bifurcation",
    "pages.dynamics": "pages.population.dynamics",
    "pages.seasons": "pages.population.seasons",
}
_PREFIX = "growthdash."


def install() -> None:
    """Let Python find the old paths. Nothing is imported until one is asked for."""
    sys.meta_path.insert(0, _Finder())


def _new_path(name: str) -> str | None:
    for old, new in _MOVED.items():
        if f"{name}.".startswith(f"{old}.") and not new.startswith(f"{old}."):
            return new + name.removeprefix(old)
    return None


class _Finder(importlib.abc.MetaPathFinder):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> importlib.machinery.ModuleSpec | None:
        if not fullname.startswith(_PREFIX):
            return None
        name = fullname.removeprefix(_PREFIX)
        if new := _new_path(name):
            if importlib.util.find_spec(_PREFIX + new) is None:
                return None
            return importlib.machinery.ModuleSpec(fullname, _Alias(_PREFIX + new))
        if name not in _MOVED:
            return None
        spec = importlib.machinery.PathFinder.find_spec(fullname, path)
        if spec and spec.origin:
            spec.loader = _Forwarding(fullname, spec.origin)
        return spec


class _Alias(importlib.abc.Loader):
    def __init__(self, new: str) -> None:
        self._new = new

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._new)


class _Forwarding(importlib.machinery.SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        home = _PREFIX + _MOVED[module.__name__.removeprefix(_PREFIX)]

        def forward(name: str) -> Any:
            # `from package import module` asks here before it imports the module.
            if name.startswith("__") or importlib.util.find_spec(f"{module.__name__}.{name}"):
                raise AttributeError(name)
            return getattr(importlib.import_module(home), name)

        vars(module)["__getattr__"] = forward
