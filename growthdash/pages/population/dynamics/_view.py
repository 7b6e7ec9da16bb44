"""The address of the dynamics page."""

import dataclasses

from growthdash.analyses._request import Request
from growthdash.analyses.population.dynamics import DynamicsRequest
from growthdash.core._options import choice, switch, text
from growthdash.pages._form import Form
from growthdash.pages.population.dynamics.state import GROUP, VIEWS


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A run, and how it is shown. `pinned` is an earlier run, as `state.pin` writes it."""

    request: DynamicsRequest = dataclasses.field(default_factory=DynamicsRequest)
    view: str = choice("View", VIEWS)
    opening: bool = switch("Show the start of the run")
    pinned: str = text("Pinned run", default="")


FORM = Form(GROUP, View(), ids={"fixed_fecundity": "fixed"}, stores=["pinned"])
