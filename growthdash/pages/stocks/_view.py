"""The address of the stocks page, apart from the sidebar's share."""

import dataclasses

from growthdash.analyses._request import Request
from growthdash.core._options import choice
from growthdash.core.stocks.clustering import LINKAGES
from growthdash.figures.stocks.series import SERIES
from growthdash.pages._form import Form

_TABS = {
    "condition": "Growth condition",
    "trends": "Trends",
    "clusters": "Clusters",
    "pairs": "Fits and skipped pairs",
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """What is shown of a result."""

    tab: str = choice("Tab", _TABS)
    series: str = choice("Series", SERIES)
    linkage: str = choice("Method", LINKAGES)


FORM = Form("stocks", View())
