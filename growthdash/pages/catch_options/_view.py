"""The address of the page of catch options."""

import dataclasses
from typing import Any

from growthdash.analyses._request import Request, options, part
from growthdash.analyses.catch_options._request import CatchRequest
from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.core._options import choice
from growthdash.pages._form import Form

GROUP = "catch"
TABS = {
    "history": "History",
    "outlook": "Outlook",
    "discards": "Discards, weight",
    "table": "All options",
    "crowding": "Crowding",
    "long-term": "Long term",
    "recruitment": "Recruits",
}
# These name the file and say how its fish are read. One store holds them, as a query.
FILE_KEYS = (*(key for key in QUERY_KEYS if key != "years"), "fish_years")


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A projection, and the tab that is open."""

    request: CatchRequest = part(CatchRequest(effort_change=-20))
    view: str = choice("View", TABS, default="outlook")


FORM = Form(
    GROUP,
    View(),
    ids={key: key.replace("_", "-") for key in options(View)},
    by_hand=FILE_KEYS,
    described=True,
)


def read(controls: dict[str, Any]) -> View:
    """The state of the page's controls."""
    return FORM.opening.updated(controls["catch-file"] | FORM.texts(controls))


def address(view: View) -> dict[str, list[str]]:
    """The query for a state, without the amounts of other kinds of option."""
    query = FORM.query(dataclasses.replace(view, request=view.request.tidied()))
    return {key: texts for key, texts in query.items() if key not in view.request.unused}
