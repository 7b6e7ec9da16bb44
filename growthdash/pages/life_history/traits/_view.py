"""The controls of the traits tab."""

from growthdash.analyses.life_history.traits.request import ESTIMATE, MAINTENANCE
from growthdash.pages._form import Controls, Form
from growthdash.pages.life_history.traits.file_menus import LABELS
from growthdash.pages.life_history.traits.state import GROUP, State

# A menu for the kind of estimation and a slider for a typed rate stand for `maintenance`.
FORM = Form(GROUP, State(), stores=["data"], by_hand=["maintenance"])


def from_controls(controls: Controls) -> State:
    """The state that the throttle reports. A wrong value raises `InputError`."""
    estimation = controls.get(FORM.id("estimation"), controls.get("estimation"))
    if estimation == "typed":
        rate = MAINTENANCE.check("maintenance", controls["maintenance"])
        return FORM.read(controls | {"maintenance": rate})
    return FORM.read(controls | {"maintenance": ESTIMATE if estimation == ESTIMATE else None})


def to_values(state: State) -> Controls:
    """What each control holds in this state."""
    values, rate = FORM.values(state), state.request.maintenance
    values |= {key: None for key in LABELS if values[key] == ""}
    if rate in (None, ESTIMATE):
        return values | {"estimation": rate or "four", "maintenance": MAINTENANCE.default}
    return values | {"estimation": "typed", "maintenance": rate}
