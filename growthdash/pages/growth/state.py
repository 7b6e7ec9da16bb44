"""The page's controls as a URL's values, and back."""

from collections.abc import Mapping
from typing import Any

from dash import Input

from growthdash.analyses.growth.request import CURVE_OPTIONS, OPTIONS, SWITCHES, GrowthRequest
from growthdash.core.growth.curves.models import CURVES
from growthdash.errors import InputError
from growthdash.pages.page import Query

# `cohort` chooses what one figure shows, so it is in the address but not in the request.
KEYS = (*OPTIONS, "cohort")
_DEFAULTS = {"model": GrowthRequest.model, "error": GrowthRequest.error}


def control_id(key: str) -> str:
    """The id of the control for a key of the address."""
    return f"growth-{key.replace('_', '-')}"


def control_inputs() -> dict[str, Input]:
    """Every control, by its key."""
    return {key: Input(control_id(key), "checked" if key in SWITCHES else "value") for key in KEYS}


def control_values(query: Query) -> tuple[dict[str, Any], list[str]]:
    """What each control starts with, and a message for each value that had to be refused."""
    accepted: Query = {}
    problems = []
    for key in filter(query.get, KEYS):
        trial = accepted | {key: query[key]}
        try:
            GrowthRequest.from_query(trial)
            cohort_shown(trial)
            accepted = trial
        except InputError as error:
            problems.append(f"{error} That part of the address is ignored.")
    values: dict[str, Any] = dict.fromkeys(KEYS, "") | _DEFAULTS
    values |= {key: texts[-1] for key, texts in accepted.items()}
    return values | {key: values[key] == "1" for key in SWITCHES}, problems


def to_query(values: Mapping[str, Any]) -> Query:
    """The controls that are not at their defaults, less those that a classic curve hides."""
    if values["model"] in CURVES:
        values = {key: values[key] for key in ("model", *CURVE_OPTIONS)}
    texts = {
        key: "1" if value is True else str(value).strip()
        for key, value in values.items()
        if value is not None and value is not False and value != _DEFAULTS.get(key)
    }
    return {key: [text] for key, text in texts.items() if text}


def cohort_shown(query: Query) -> int | None:
    """The year of birth of the cohort to draw alone."""
    if not query.get("cohort"):
        return None
    text = query["cohort"][-1]
    if not (text.isdecimal() and len(text) <= 4):
        raise InputError(f"The cohort must be a year of birth such as 2005, not “{text}”.")
    return int(text)
