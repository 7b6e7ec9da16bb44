"""The settings of an older workspace, rewritten so that they give the results they gave."""

from growthdash.pages.page import Query

VERSION = 2

# The defaults of the eco-genetic model that version 2 changed, with a narrower reaction norm.
_ECOGENETIC_1 = {
    "f_historic": "0.22",
    "f_present": "0.69",
    "cv_a": "0.0623",
    "cv_c": "0.0744",
    "cv_u": "0.093",
    "a_start": "5.53",
    "u_start": "32.4",
    "delta_1": "0.0178",
    "width": "0.11",
}


def upgraded(page: str, settings: Query, version: int) -> Query:
    """A page's settings, saved in `version`, as the present version says the same."""
    if version < 2 and page == "life-history" and settings.get("tab", [])[-1:] == ["ecogenetic"]:
        kept = {key: settings.get(key) or [text] for key, text in _ECOGENETIC_1.items()}
        settings = settings | kept
    return settings
