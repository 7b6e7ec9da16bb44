"""The address of the biology page, apart from the data panel's share."""

import dataclasses

from growthdash.analyses._request import Request, options, part
from growthdash.analyses.biology._request import BiologyRequest
from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.pages._form import Form


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """The options of a study. Every one of them belongs to the file in use."""

    request: BiologyRequest = part(BiologyRequest(), without=QUERY_KEYS)


FORM = Form(
    "biology", View(), ids={key: key.replace("_", "-") for key in options(View)}, described=True
)
COLUMNS = tuple(key for key in FORM.options if key.endswith("_column"))
