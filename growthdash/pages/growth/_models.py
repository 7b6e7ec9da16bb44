"""The menu of models, which offers those that the data allow."""

from typing import Any

from dash import Dash, Input, Output, State, no_update

from growthdash.analyses.dataset import Dataset, load_records
from growthdash.analyses.growth._offers import offered_models
from growthdash.analyses.growth.request import _TAG_MODELS, AUTOMATIC
from growthdash.errors import InputError
from growthdash.pages.biology._link import further_biology
from growthdash.pages.data_panel.panel import DATASET
from growthdash.pages.growth._view import FORM
from growthdash.pages.page import Query


def register_models(app: Dash) -> None:
    """Let the menu follow the data."""
    app.callback(
        Output("growth-model", "data"),
        Output("growth-model", "value"),
        Output("growth-further", "children"),
        Input(DATASET, "data"),
        State("growth-model", "value"),
    )(_offer)


def _offer(dataset: Query | None, chosen: str) -> tuple[Any, Any, Any]:
    """A chosen model stays, so that the fit can say what it lacks, unless it is for other data."""
    try:
        data = Dataset.from_query(dataset or {})
        fish = load_records(data)
    except InputError:
        return no_update, no_update, None  # the fit reports the same error
    models, further = offered_models(fish)
    kept = chosen if (chosen in _TAG_MODELS) == (fish.rows == "tags") else AUTOMATIC
    menu = [entry for entry in FORM.menu("model") if entry["value"] in (AUTOMATIC, kept, *models)]
    return menu, no_update if kept == chosen else kept, further or further_biology(data)
