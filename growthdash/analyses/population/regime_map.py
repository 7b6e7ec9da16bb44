"""Where in a plane of two parameters the population dies out, settles or cycles."""

import dataclasses
import operator

import contourpy
import numpy as np

from growthdash.analyses._request import Request
from growthdash.analyses.population._axis_option import axis
from growthdash.analyses.population.axis import Axis
from growthdash.core.population.model import Model
from growthdash.core.population.regimes import Regimes, locate_change, regimes
from growthdash.errors import InputError
from growthdash.runtime.cache import cached

_CELLS = 200
_HALVINGS = 10


@dataclasses.dataclass(frozen=True, kw_only=True)
class MapRequest(Request, verb="regime-map", stated=("x", "y")):
    """The model's own values of the two axes play no part."""

    model: Model = dataclasses.field(default_factory=Model)
    x: Axis = axis("Across", "phi")
    y: Axis = axis("Up", "K")

    def __post_init__(self) -> None:
        if self.x.key == self.y.key:
            raise InputError(f"The map needs two different axes, but both are {self.x.key}.")
        object.__setattr__(self, "model", self.x.release(self.y.release(self.model)))


@dataclasses.dataclass(frozen=True, kw_only=True)
class Boundary:
    """Curves separated by NaN. `period` (d) has a meaning on the stability boundary only."""

    x: np.ndarray
    y: np.ndarray
    period: np.ndarray


@dataclasses.dataclass(frozen=True, kw_only=True)
class RegimeMap:
    """`cells` has a row for each of `y` and a column for each of `x`."""

    request: MapRequest
    x: np.ndarray
    y: np.ndarray
    cells: Regimes
    persistence: Boundary
    stability: Boundary
    limitation: Boundary


@cached
def regime_map(request: MapRequest) -> RegimeMap:
    """Fig. 4.2 of Croll (2022), for any model and pair of axes."""
    x, y = request.x.values(_CELLS), request.y.values(_CELLS)
    if request.y.key == "K":
        turned = regimes(request.model, {request.x.key: x[:, None], "K": y})
        cells = Regimes(**{name: values.T for name, values in vars(turned).items()})
    else:
        cells = regimes(request.model, {request.x.key: x, request.y.key: y[:, None]})
    return RegimeMap(
        request=request,
        x=x,
        y=y,
        cells=cells,
        persistence=_trace(request, cells, "persists"),
        stability=_trace(request, cells, "cycles"),
        limitation=_trace(request, cells, "growth_limited", hidden=~cells.persists),
    )


def _trace(
    request: MapRequest, cells: Regimes, field: str, hidden: np.ndarray | bool = False
) -> Boundary:
    """Outline a field on the grid, then move each vertex along its edge onto the true boundary."""
    test = operator.attrgetter(field)
    grid = np.ma.array(test(cells).astype(float), mask=hidden)
    outliner = contourpy.contour_generator(z=grid, line_type="ChunkCombinedNan", corner_mask=False)
    vertices = outliner.lines(0.5)[0][0]
    if vertices is None:
        return Boundary(x=np.empty(0), y=np.empty(0), period=np.empty(0))
    drawn = ~np.isnan(np.asarray(vertices)[:, 0])
    edges = np.asarray(vertices)[drawn].T
    first, second = (
        {
            each.key: each.values(_CELLS)[end(index).astype(int)]
            for each, index in zip((request.x, request.y), edges, strict=True)
        }
        for end in (np.floor, np.ceil)
    )
    change, period = locate_change(request.model, first, second, test, halvings=_HALVINGS)
    curve = np.full((3, len(drawn)), np.nan)
    curve[:, drawn] = change[request.x.key], change[request.y.key], period
    return Boundary(x=curve[0], y=curve[1], period=curve[2])
