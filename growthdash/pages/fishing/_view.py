"""The address of the fishing page."""

import dataclasses
from typing import Self

from growthdash.analyses._request import Request, Texts
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.core._options import Option, choice, declare, text
from growthdash.core.parameters import declared, parameter
from growthdash.pages._form import Form
from growthdash.pages.fishing.state import GROUP, MAX_SCENARIOS
from growthdash.pages.fishing.views import VIEWS

_PHI = vars(declared(FishingRequest)["phi"])
# The ends of one slider, and what a link from the growth page brings (see `state.take_fit`).
RANGE, FITTED = ("phi_low", "phi_high"), ("fit_L_inf", "fit_K")


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A fished stock, and how it is shown. Each of `pinned` is as `state.pin` writes it."""

    request: FishingRequest = dataclasses.field(default_factory=FishingRequest)
    pinned: tuple[str, ...] = declare(
        Option(label="Scenarios", repeatable=True, most=MAX_SCENARIOS), ()
    )
    name: str = text("Name for a scenario or stock", default="")
    view: str = choice("View", {key: label for key, (label, *_) in VIEWS.items()})
    phi_low: float = parameter(**_PHI | {"default": 0.0})
    phi_high: float = parameter(**_PHI | {"default": 1.0})
    fit_L_inf: str | None = text("Fitted asymptote (mm)")
    fit_K: str | None = text("Fitted growth rate (per year)")

    def _starting_point(self, query: Texts) -> Self:
        return dataclasses.replace(self, request=self.request._starting_point(query))


FORM = Form(
    GROUP, View(), ids={"larval_limit": "larvae"}, stores=["pinned"], by_hand=RANGE + FITTED
)
