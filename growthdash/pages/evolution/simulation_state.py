"""The simulation's last run, as the address carries it."""

import dataclasses
from urllib.parse import parse_qs

from growthdash.analyses import _request
from growthdash.analyses._request import accepted
from growthdash.analyses.evolution.run import EvolutionRequest
from growthdash.errors import InputError
from growthdash.pages.evolution import state
from growthdash.pages.evolution._view import FORM, SIMULATION

GROUP = SIMULATION.group
_OPENING = EvolutionRequest(start=state.OPENING)


def pack(shown: state.Controls, controls: state.Controls) -> str:
    """A run as one URL value, which outlasts changes of the controls: a query, never empty."""
    request = dataclasses.replace(SIMULATION.read(controls).run, start=FORM.read(shown).request)
    return _request.packed(request, _OPENING, stated=["phi"])


def unpack(packed: str) -> EvolutionRequest:
    """The run that `pack` wrote. One with a bad value is refused, as it would be another run."""
    query = parse_qs(packed)
    request, problems = accepted(_OPENING, query)
    if problems or "phi" not in query:
        raise InputError(
            f"In the address, simulated does not describe a valid run: {packed}. Press Simulate."
        )
    return request
