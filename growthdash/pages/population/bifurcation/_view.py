"""The address of the bifurcation page."""

import dataclasses

from growthdash.analyses._request import Request, options, part
from growthdash.analyses.population.axis import Axis
from growthdash.analyses.population.branch import QUANTITIES, BranchRequest
from growthdash.analyses.population.regime_map import MapRequest
from growthdash.analyses.population.sweep import SweepRequest
from growthdash.core._options import choice
from growthdash.core.parameters import declared
from growthdash.core.population.model import Model
from growthdash.pages._form import Form
from growthdash.pages.population.bifurcation.state import GROUP, MAIN

_AXES = {key: f"{each.symbol} {each.name}" for key, each in declared(Model).items()}


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A point of the model, with the map and the sweep through it."""

    model: Model = dataclasses.field(default_factory=Model)
    runs: SweepRequest = part(SweepRequest(), without=options(BranchRequest))
    diagram: str = choice("Diagram", {"map": "Map of outcomes", "branch": "Along one setting"})
    x: str = choice("Across", {key: _AXES[key] for key in MAIN})
    y: str = choice("Up", {key: _AXES[key] for key in MAIN[::-1]})
    along: str = choice("Along", _AXES)
    quantity: str = choice(
        "Show", {name: name.capitalize() for name in QUANTITIES} | {"resource": "Food"}
    )
    scale: str = choice("Scale of K", {"log": "Logarithmic", "linear": "Linear"})

    def map(self) -> MapRequest:
        return MapRequest(model=self.model, x=self._axis(self.x), y=self._axis(self.y))

    def sweep(self) -> SweepRequest:
        branch = BranchRequest(model=self.model, axis=self._axis(self.along))
        return dataclasses.replace(self.runs, branch=branch)

    def _axis(self, key: str) -> Axis:
        return Axis(key, linear=key == "K" and self.scale == "linear")


FORM = Form(GROUP, View())
