"""The address of the eco-genetic tab."""

import dataclasses

from growthdash.analyses._request import Request
from growthdash.analyses.life_history.ecogenetic.study import EcogeneticRequest
from growthdash.core._options import choice
from growthdash.pages._form import Form
from growthdash.pages.life_history.ecogenetic.state import GROUP, VIEWS


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A study, and how much of it is run and shown."""

    request: EcogeneticRequest = dataclasses.field(default_factory=EcogeneticRequest)
    view: str = choice("View", VIEWS)
    run: str = choice("Extent", ("preview", "full"))


FORM = Form(GROUP, View(), by_hand=["run"])
