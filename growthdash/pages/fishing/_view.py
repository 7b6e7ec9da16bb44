"""The address of the fishing page."""

import dataclasses
from typing import Any, Self

from growthdash.analyses._request import Request, Texts
from growthdash.analyses.fishing.yields import FishingRequest
from growthdash.core._options import Option, choice, declare, switch, text
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared, parameter
from growthdash.pages._form import Form
from growthdash.pages.fishing.state import GROUP, MAX_SCENARIOS
from growthdash.pages.fishing.views import VIEWS

_PHI = vars(declared(FishingRequest)["phi"])
# The ends of one slider.
RANGE = ("phi_low", "phi_high")
# What a link from the growth page brings (see `_stock_choice.arrive`).
FITTED = ("fit_L_inf", "fit_K", "fit_data")


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A fished stock, and how it is shown. Each of `pinned` is as `state.pin` writes it.

    `own` names the stock on show if it is the user's. While a published one is on show, theirs is
    `aside`, as an address.
    """

    request: FishingRequest = dataclasses.field(default_factory=FishingRequest)
    pinned: tuple[str, ...] = declare(
        Option(label="Scenarios", repeatable=True, most=MAX_SCENARIOS), ()
    )
    name: str = text("Name for a scenario or stock", default="")
    view: str = choice("View", {key: label for key, (label, *_) in VIEWS.items()})
    phi_low: float = parameter(**_PHI | {"default": 0.0})
    phi_high: float = parameter(**_PHI | {"default": 1.0})
    keep_gear: bool = switch("Leave the gear when the landing size moves")
    own: str | None = text("Your stock")
    aside: str | None = text("Your stock, put aside")
    today_L_inf: float | None = parameter(
        **vars(declared(Stock)["l_inf"])
        | {"default": None, "symbol": "L∞", "name": "Today's asymptotic length", "low": 20}
    )
    today_effort: float | None = parameter(
        **vars(declared(FishingRequest)["effort"]) | {"default": None, "name": "Today's effort"}
    )
    fit_L_inf: str | None = text("Fitted asymptote (mm)")
    fit_K: str | None = text("Fitted growth rate (per year)")
    fit_data: str | None = text("The fish that were fitted, as an address")

    def _starting_point(self, query: Texts) -> Self:
        return dataclasses.replace(self, request=self.request._starting_point(query))


FORM = Form(
    GROUP,
    View(),
    ids={"larval_limit": "larvae", "stock": "base"},
    stores=["pinned", "stock", "own", "aside"],
    by_hand=RANGE + FITTED,
)


def read(controls: dict[str, Any]) -> View:
    """The state that the page's controls are in."""
    return FORM.read(controls | dict(zip(RANGE, controls["fishing-range"], strict=True)))
