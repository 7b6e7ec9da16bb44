"""The equilibrium along one parameter, with its branching and Hopf points."""

import dataclasses
import operator

import numpy as np

from growthdash.analyses._request import Request
from growthdash.analyses.population import _axis_option
from growthdash.analyses.population.axis import Axis
from growthdash.core.population.equilibrium import equilibrium
from growthdash.core.population.model import Model
from growthdash.core.population.regimes import Regimes, locate_change, regimes
from growthdash.runtime.cache import cached

QUANTITIES = ("resource", "juveniles", "adults")
_POINTS = 300
_HALVINGS = 30


@dataclasses.dataclass(frozen=True, kw_only=True)
class BranchRequest(Request, verb="sweep", stated=("along",)):
    """The model's own value of the axis plays no part."""

    model: Model = dataclasses.field(default_factory=Model)
    axis: Axis = _axis_option.axis("Along", "phi", key="along")

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", self.axis.release(self.model))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Branch:
    """`levels` holds each of `QUANTITIES` at `values`; `unstable` is for the steps between them.

    `branching` and `hopf` index the values at which consumers appear and stability changes.
    """

    request: BranchRequest
    values: np.ndarray
    levels: dict[str, np.ndarray]
    unstable: np.ndarray
    branching: np.ndarray
    hopf: np.ndarray
    hopf_periods: np.ndarray


@cached
def branch(request: BranchRequest) -> Branch:
    """Follow the equilibrium over the whole range of the axis."""
    model, axis = request.model, request.axis
    grid = axis.values(_POINTS)
    cells = regimes(model, {axis.key: grid})
    branching, _ = _changes(request, grid, cells, "persists")
    hopf, periods = _changes(request, grid, cells, "cycles")
    values = np.unique(np.concatenate([grid, branching, hopf]))
    states = [equilibrium(axis.at(model, value)) for value in values]
    return Branch(
        request=request,
        values=values,
        levels={name: np.array([getattr(state, name) for state in states]) for name in QUANTITIES},
        unstable=regimes(model, {axis.key: 0.5 * (values[:-1] + values[1:])}).cycles,
        branching=np.searchsorted(values, branching),
        hopf=np.searchsorted(values, hopf),
        hopf_periods=periods,
    )


def _changes(
    request: BranchRequest, grid: np.ndarray, cells: Regimes, field: str
) -> tuple[np.ndarray, np.ndarray]:
    test, key = operator.attrgetter(field), request.axis.key
    before = np.flatnonzero(np.diff(test(cells)))
    sides = {key: grid[before]}, {key: grid[before + 1]}
    change, periods = locate_change(request.model, *sides, test, halvings=_HALVINGS)
    return change[key], periods
