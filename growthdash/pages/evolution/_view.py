"""The address of the evolution page: a landscape, and a simulation that starts in it."""

import dataclasses
from typing import Any

from growthdash.analyses._request import Request, options, part
from growthdash.analyses.evolution.run import EvolutionRequest
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.core._options import Numbers, choice, declare, text
from growthdash.errors import InputError
from growthdash.pages._form import Form
from growthdash.pages.evolution.state import GROUP, MOST_KEPT, OPENING


class _Start(Numbers):
    """The ϕ and ζ from which a path starts."""

    def read(self, text: str) -> Any:
        try:
            phi, zeta = map(float, text.split(","))
            OPENING.with_resident(phi, zeta)
        except ValueError:
            raise InputError(
                f"{self.key} must be ϕ and ζ from 0 to 1, as in 0.5,0.3, not {text}."
            ) from None
        return phi, zeta


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A resident in its landscape, and the paths of earlier residents."""

    request: SelectionRequest = OPENING
    view: str = choice("View of the landscape", {"contours": "Contours", "surface": "3-D surface"})
    kept: tuple[tuple[float, float], ...] = declare(
        _Start(label="Paths", repeatable=True, most=MOST_KEPT), ()
    )


@dataclasses.dataclass(frozen=True, kw_only=True)
class Simulation(Request):
    """The settings for the next run, and the last run as `simulation_state.pack` writes it."""

    run: EvolutionRequest = part(EvolutionRequest(), without=options(SelectionRequest))
    simulated: str = text("Last run", default="")


FORM = Form(GROUP, View(), stores=["kept"])
SIMULATION = Form("evolve", Simulation(), ids={"simulated": "run"}, stores=["simulated"])
