"""The simulation's settings and its last run, in the controls and in the URL."""

from urllib.parse import parse_qs, urlencode

from growthdash.analyses.evolution.run import PARAMETERS, EvolutionRequest, to_request
from growthdash.analyses.evolution.selection import SelectionRequest
from growthdash.errors import InputError
from growthdash.pages.controls import choices_from_query, values_from_query
from growthdash.pages.evolution import state
from growthdash.pages.page import Query

GROUP = "evolve"
CHECK = "check_pruning"


def settings_from_query(query: Query) -> tuple[dict[str, float], bool, list[str]]:
    """The numbers, whether pruning is checked, and a message for each value that is refused."""
    numbers, problems = values_from_query(PARAMETERS, query)
    chosen, refused = choices_from_query({CHECK: ("0", "1")}, query)
    return numbers, chosen[CHECK] == "1", problems + refused


def settings_to_query(request: EvolutionRequest) -> dict[str, str]:
    """What sets the settings apart from their defaults."""
    return request.changed() | ({CHECK: "1"} if request.check_pruning else {})


def from_controls(start: SelectionRequest, controls: state.Controls) -> EvolutionRequest:
    """The run from `start` that the simulation's controls describe."""
    return to_request(start, controls, check_pruning=bool(controls[f"{GROUP}-{CHECK}"]))


def pack(shown: state.Controls, controls: state.Controls) -> str:
    """A run as one URL value, which outlasts changes of the controls: a query, never empty."""
    request = from_controls(state.to_request(shown), controls)
    start = {k: v for k, v in state.to_query(shown).items() if k not in ("view", "kept")}
    return urlencode({"phi": f"{shown['phi']:.15g}"} | start | settings_to_query(request))


def unpack(packed: str) -> EvolutionRequest:
    """The run that `pack` wrote. One with a bad value is refused, as it would be another run."""
    query = parse_qs(packed)
    values, problems = values_from_query(state.PARAMETERS, query)
    chosen, refused = choices_from_query(state.OPTIONS, query)
    numbers, checked, own = settings_from_query(query)
    if problems or refused or own or "phi" not in query:
        raise InputError(
            f"In the address, simulated does not describe a valid run: {packed}. Press Simulate."
        )
    start = state.to_request(values | {f"{state.GROUP}-{key}": chosen[key] for key in chosen})
    return to_request(start, numbers, check_pruning=checked)
