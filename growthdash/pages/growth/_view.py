"""The address of the growth page, apart from the data panel's share."""

import dataclasses

from growthdash.analyses._request import Query, Request, options, part, texts
from growthdash.analyses.dataset import QUERY_KEYS
from growthdash.analyses.growth.request import (
    _TITLES,
    COHORT_MODELS,
    GrowthRequest,
    _not_taken,
)
from growthdash.core._options import Option, declare
from growthdash.errors import InputError
from growthdash.pages._form import Controls, Form

# The controls under "More model options".
FOLDED: tuple[str, ...] = (
    "fix",
    "no_shrink",
    "age_breaks",
    "length_breaks",
    "maximum_length",
    "cohort",
)
FOLDED += ("normality", "plan_change", "plan_years")
FOLDED += ("driver_sheet", "driver_where", "length_weight")


class _YearOfBirth(Option):
    def read(self, text: str) -> int:
        if not (text.isdecimal() and len(text) <= 4):
            raise InputError(f"The cohort must be a year of birth {self.allowed}, not “{text}”.")
        return int(text)


@dataclasses.dataclass(frozen=True, kw_only=True)
class View(Request):
    """A fit, and the cohort that one of its figures draws alone."""

    request: GrowthRequest = part(GrowthRequest(), without=QUERY_KEYS)
    cohort: int | None = declare(
        _YearOfBirth(
            label="Draw one cohort",
            meaning="Its year of birth; shown under both models.",
            example="2005",
        )
    )


FORM = Form(
    "growth", View(), ids={key: key.replace("_", "-") for key in options(View)}, described=True
)


def out_of_sight(model: str, error: str) -> list[str]:
    """The controls that a model has no use for. The automatic one is taken for the likeliest."""
    model = model if model in _TITLES else "cohort-yearly"
    return _not_taken(model, error) + ["cohort"] * (model not in COHORT_MODELS)


def typed(controls: Controls) -> Query:
    """The controls in sight that are not at their defaults. A wrong value stays as it was typed."""
    model = controls["model"]
    hidden = out_of_sight(model, controls.get("error", "")) if model in _TITLES else []
    if model in COHORT_MODELS:  # a saved workspace keeps these for the way back to a curve
        hidden = [key for key in hidden if key not in ("error", "compare", "bootstrap")]
    usual = texts(FORM.opening)
    return {
        key: [text.strip() for text in given]
        for key, given in FORM.texts(controls).items()
        if key not in hidden and given != usual[key]
    }
