"""Released import paths and names that have moved. Each still gives what it gave."""

import functools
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
# Modules that have lost names, or are gone, and where in `_retired` those names are.
_RETIRED = {
    "analyses.dataset": "analyses:Datasets",
    "analyses.evolution.run": "analyses:Evolution",
    "analyses.fishing.yields": "analyses:Fishing",
    "analyses.growth.request": "analyses:Growth",
    "analyses.life_history.allocation.request": "analyses:Allocation",
    "analyses.life_history.traits.request": "analyses:Traits",
    "commands.cost_options": "commands:Costs",
    "commands.dataset_options": "commands:Datasets",
    "commands.evolution.evolve": "commands:evolve",
    "commands.evolution.selection": "commands:selection",
    "commands.fishing.harvest": "commands:harvest",
    "commands.growth.fit": "commands:fit",
    "commands.growth.inspect": "commands:inspect",
    "commands.life_history.allocation": "commands:allocation",
    "commands.life_history.ecogenetic": "commands:ecogenetic",
    "commands.life_history.traits": "commands:traits",
    "commands.parameter_options": "commands:Parameters",
    "commands.population.equilibrium": "commands:equilibrium",
    "commands.population.hopf": "commands:hopf",
    "commands.population.simulate": "commands:simulate",
    "commands.season_options": "commands:Seasons",
    "commands.stocks.compare": "commands:stocks",
    "pages.controls": "pages:Queries",
    "pages.evolution.simulation_state": "pages:Simulation",
    "pages.evolution.state": "pages:Evolution",
    "pages.fishing.state": "pages:Fishing",
    "pages.growth.state": "pages:Growth",
    "pages.life_history.ecogenetic.state": "pages:Ecogenetic",
    "pages.life_history.traits.state": "pages:Traits",
    "pages.population.bifurcation.state": "pages:Bifurcation",
    "pages.population.dynamics.state": "pages:Dynamics",
    "pages.population.seasons": "pages:Seasons",
    "pages.stocks.layout": "pages:Stocks",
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
        if name not in _MOVED and name not in _RETIRED:
            return None
        found = (
            finder.find_spec(fullname, path)
            for finder in sys.meta_path
            if not isinstance(finder, _Finder)
        )
        spec = next(filter(None, found), None) or importlib.machinery.ModuleSpec(fullname, None)
        spec.loader = _Forwarding(spec.loader)
        return spec


class _Alias(importlib.abc.Loader):
    def __init__(self, new: str) -> None:
        self._new = new

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(self._new)


class _Forwarding(importlib.abc.Loader):
    """Loads a module as usual, if it still exists, and lets it hand out the names that it lost."""

    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        if self._loader:
            self._loader.exec_module(module)
        vars(module)["__getattr__"] = functools.partial(_lost_name, module.__name__)


def _lost_name(module: str, name: str) -> Any:
    path, missing = module.removeprefix(_PREFIX), object()
    if name.startswith("_"):
        found = missing
    elif path in _RETIRED:
        layer, holder = _RETIRED[path].split(":")
        retired = importlib.import_module(f"{_PREFIX}_retired.{layer}")
        found = getattr(getattr(retired, holder), name, missing)
    elif importlib.util.find_spec(f"{module}.{name}"):
        found = missing  # `from package import module` asks here before it imports the module
    else:
        found = getattr(importlib.import_module(_PREFIX + _MOVED[path]), name, missing)
    if found is missing:
        raise AttributeError(f"module '{module}' has no attribute '{name}'")
    return found
