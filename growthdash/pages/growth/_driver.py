"""The controls that choose a driver of growth, and the link that leads to a forecast."""

import contextlib
from typing import Any
from urllib.parse import urlencode

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, ctx, dcc, html, no_update

from growthdash.analyses.dataset import DRIVER_EXAMPLES, discard, load_table, source_name
from growthdash.analyses.growth._drivers import driver_columns, driver_table
from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.fit import Growth
from growthdash.analyses.growth.request import SMOOTH, GrowthRequest
from growthdash.core.growth._smooth.fit import FEWEST_YEARS
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages.data_panel import layout as panel
from growthdash.pages.data_panel.panel import DATASET
from growthdash.pages.growth._view import FORM
from growthdash.pages.page import Query
from growthdash.runtime import uploads

_TABLE, _COLUMN, _SHEET = (FORM.id(key) for key in ("driver", "driver_column", "driver_sheet"))
_UPLOADS, _DELETE = "growth-driver-uploads", "growth-driver-delete"


def driver_controls(request: GrowthRequest) -> dict[str, Any]:
    """The menus by key. A callback fills those of the driver."""
    own = [request.driver] if uploads.is_upload_id(request.driver or "") else []
    buttons = [
        panel._upload_button("Upload a table", "driver"),
        panel.button("Delete", id=_DELETE, title="Delete the uploaded table", hidden=True),
    ]
    table = [
        _menu("driver", request.driver, "The fish's own file", "A table with years, or CPUE."),
        html.Div(buttons, className="data-row"),
        html.Div(id="growth-driver-notice"),
        dcc.Store(id=_UPLOADS, data=own),
    ]
    meaning = "Such as biomass or temperature."
    years = FORM.values(request)["forecast"]
    return {
        "forecast": FORM.control("forecast", years, placeholder="None", clearable=True),
        "driver": html.Div(table, className="data-stack"),
        "driver_column": _menu("driver_column", request.driver_column, "None", meaning),
    }


def forecast_link(result: Growth) -> list[Any]:
    """From a cohort fit with years enough to the smooth model."""
    if not isinstance(result, CohortGrowth):
        return []
    if (result.fit.length_at_age.fish > 0).any(axis=1).sum() < FEWEST_YEARS:
        return []
    query = GrowthRequest(dataset=result.request.dataset, model=SMOOTH, forecast=3).to_query()
    address = f"growth?{urlencode(query, doseq=True)}"
    text = "Forecast the next years, or ask what drives growth"
    return [
        html.A(text, href=address, id="growth-forecast-link", className="fishing-link no-report")
    ]


def register_driver(app: Dash) -> None:
    """Keep both menus in step with the data and with uploads."""
    app.callback(
        output={
            "tables": Output(_TABLE, "data"),
            "table": Output(_TABLE, "value"),
            "columns": Output(_COLUMN, "data"),
            "column": Output(_COLUMN, "value"),
            "default": Output(_COLUMN, "placeholder"),
            "uploaded": Output(_UPLOADS, "data"),
            "undeletable": Output(_DELETE, "hidden"),
            "notice": Output("growth-driver-notice", "children"),
        },
        inputs={
            "dataset": Input(DATASET, "data"),
            "table": Input(_TABLE, "value"),
            "sheet": Input(_SHEET, "value"),
            "action": Input("data-action", "data"),
            "_clicks": Input(_DELETE, "n_clicks"),
        },
        state={"column": State(_COLUMN, "value"), "uploaded": State(_UPLOADS, "data")},
    )(_offer)


def _menu(key: str, value: str | None, placeholder: str, meaning: str) -> dmc.Select:
    label = FORM.options[key].label
    return dmc.Select(
        id=FORM.id(key),
        label=label,
        description=meaning,
        data=[value] if value else [],
        value=value,
        placeholder=placeholder,
        allowDeselect=False,
        clearable=True,
        clearButtonProps=widgets.aria(label=f"Clear: {label}"),
        size="xs",
    )


def _offer(
    dataset: Query | None,
    table: str | None,
    sheet: str | None,
    action: dict[str, Any] | None,
    _clicks: int | None,
    column: str | None,
    uploaded: list[str],
) -> dict[str, Any]:
    dataset, causes = dataset or {}, set(ctx.triggered_prop_ids.values())
    chosen, notice = table, None
    own = [
        each
        for each in uploaded
        if each not in (*dataset.get("data", ()), *dataset.get("cpue", ()))
    ]
    if "data-action" in causes and action and action["kind"] == "driver":
        try:
            _columns(_request(dataset, action["value"], None))
            chosen, uploaded = action["value"], [*uploaded, action["value"]]
            own.append(action["value"])
        except InputError as error:
            notice = widgets.notice(str(error), error=True)
            discard(action["value"])
    elif _DELETE in causes and table and table in own:
        discard(table)
        chosen, uploaded = None, [each for each in uploaded if each != table]

    columns, default, kept = [column] if column else [], "None", column
    with contextlib.suppress(InputError):  # the fit reports the same error
        request = _request(dataset, chosen, sheet)
        columns, default = _columns(request)
        source = driver_table(request) or load_table(request.dataset)
        if column and not (kept := source.find(column)):
            text = f"“{source.name}” has no column “{column}”, so that is no longer the driver."
            notice = widgets.notice(text)
    if kept and kept not in columns:
        columns = [*columns, kept]
    sources = [*DRIVER_EXAMPLES, *dataset.get("cpue", ()), *uploaded, *filter(None, [chosen])]
    names = {}
    for source in (*sources, *(file.id for file in uploads.offered())):
        with contextlib.suppress(InputError):
            names[source] = source_name(source)
    return {
        "tables": panel.options(({chosen: "A deleted file"} if chosen else {}) | names),
        "table": no_update if chosen == table else chosen,
        "columns": columns,
        "column": no_update if kept == column else kept,
        "default": default,
        "uploaded": uploaded,
        "undeletable": chosen not in own or chosen in (file.id for file in uploads.offered()),
        "notice": notice,
    }


def _request(dataset: Query, source: str | None, sheet: str | None) -> GrowthRequest:
    given = {"driver": source, "driver_sheet": (sheet or "").strip()}
    return GrowthRequest.from_query(dataset | {key: [x] for key, x in given.items() if x})


def _columns(request: GrowthRequest) -> tuple[list[str], str]:
    """The columns to offer, and what the driver is while none is chosen."""
    columns, default = driver_columns(request)
    if request.driver or request.driver_sheet:
        return columns, default or "Choose"
    return columns, "None" if columns else "None in this file"
