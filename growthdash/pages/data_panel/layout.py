"""The panel's empty controls. `view` fills them."""

import json
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import html

from growthdash.pages.widgets import folded
from growthdash.runtime.uploads import KEPT_DAYS
from growthdash.tables.choices import UNITS
from growthdash.tables.cpue import WEIGHTINGS
from growthdash.tables.limits import MAX_FILE_BYTES, MAX_ROWS

ROLE_LABELS = {
    "age_column": "Age",
    "length_column": "Length",
    "year_column": "Year or date",
    "count_column": "Number of fish",
    "weight_column": "Sampling weight",
    "id_column": "Id of a fish on several rows",
    "spread_column": "S.d. or s.e. of a mean",
}
_CLOSE: Any = {"aria-label": "Close"}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1251": "Cyrillic",
    "mac-roman": "Old Macintosh",
}


def control_id(control: str) -> str:
    return f"data-{control.replace('_', '-')}"


def options(labels: dict[str, str]) -> Any:
    """A drop-down's entries, from value to label."""
    return [{"value": value, "label": label} for value, label in labels.items()]


def acts(kind: str, **details: str) -> dict[str, Any]:
    """The attribute by which `assets/upload.js` hands a click or a choice to `Panel.act`."""
    return {"data-action": json.dumps({"kind": kind, **details})}


def opens(dialog: str) -> dict[str, Any]:
    """The attribute by which `assets/upload.js` opens a dialog on a click."""
    return {"data-opens": dialog}


def button(label: str, **attributes: Any) -> html.Button:
    return html.Button(label, className="data-button", **attributes)


def sidebar() -> list[Any]:
    """Source, age and year ranges, filters and weighting."""
    buttons = [
        _upload_button("Upload file", "data"),
        button("Paste cells", **opens("data-paste-dialog")),
        button("Delete", id="data-delete", title="Delete the uploaded copy", **acts("delete")),
    ]
    ends = {
        "age_from": "Age from",
        "age_to": "to age",
        "year_from": "Year from",
        "year_to": "to year",
    }
    boxes = [
        dmc.NumberInput(
            id=control_id(control),
            label=label,
            value="",
            size="xs",
            debounce=True,
            hideControls=True,
            allowNegative=False,
        )
        for control, label in ends.items()
    ]
    limit: dict[str, Any] = {"data-max-bytes": MAX_FILE_BYTES}
    return [
        _select("source", "Data (or drop a file on this page)", allowDeselect=False, size="sm"),
        html.Div(buttons, className="data-row"),
        html.Div(id="data-progress", role="status", **limit),
        html.Div(id="data-name"),
        html.Div(id="data-reading", className="report-only"),
        button("Columns, unit and rows left out…", **opens("data-table")),
        html.Div(boxes, className="data-spans"),
        html.Div(id="data-filters", className="data-row"),
        folded(
            "Filter by any column",
            _select("filter_column", "Column", searchable=True),
            dmc.MultiSelect(
                id=control_id("filter_values"),
                label="Keep rows with",
                data=[],
                value=[],
                size="xs",
                searchable=True,
                limit=200,
            ),
        ),
        folded(
            "Weight by catch (CPUE)",
            html.Small(
                "Fish for ageing are often picked by length. A DATRAS file of CPUE per length, "
                "per area or per haul, corrects for that."
            ),
            html.Div(
                [_upload_button("Upload CPUE", "cpue"), html.Span(id="data-cpue")],
                className="data-row",
            ),
            _select("weighting", "Weighting", data=options(WEIGHTINGS), allowDeselect=False),
        ),
        _paste_dialog(),
        _table_drawer(),
    ]


def _select(control: str, label: str, **properties: Any) -> dmc.Select:
    # Without `data`, a menu redraws itself without end until a callback fills it.
    usual: dict[str, Any] = {"size": "xs", "data": []}
    return dmc.Select(id=control_id(control), label=label, **usual | properties)


def _answer(control: str, label: str, labels: dict[str, str], default: str) -> dmc.Select:
    return _select(control, label, data=options(labels), placeholder=default, clearable=True)


def _upload_button(label: str, kind: str) -> html.Button:
    attributes: dict[str, Any] = {"data-upload": kind}
    formats = (
        f"CSV, text, Excel, ods, zip or gz; up to {MAX_FILE_BYTES / 1e6:g} MB, {MAX_ROWS:,} rows"
    )
    return button(label, title=formats, **attributes)


def _paste_dialog() -> dmc.Modal:
    label = "Copy cells in your spreadsheet, with their headers, and paste them here."
    content = [
        html.Label(label, htmlFor="data-paste"),
        html.Textarea(id="data-paste", rows=12, wrap="off"),
        button("Use these cells", id="data-paste-use"),
    ]
    return dmc.Modal(
        html.Div(content, className="data-stack"),
        id="data-paste-dialog",
        title="Paste cells",
        size="lg",
        closeButtonProps=_CLOSE,
    )


def _table_drawer() -> dmc.Drawer:
    units = {unit: unit for unit in UNITS}
    columns = [
        *(
            _select(key, label, searchable=True, allowDeselect=False, placeholder="Choose")
            for key, label in ROLE_LABELS.items()
        ),
        dmc.MultiSelect(
            id=control_id("group_column"), label="Groups to compare", data=[], value=[], size="xs"
        ),
    ]
    reading = [
        _select("sheet", "Sheet", allowDeselect=False, placeholder="The only one"),
        _answer("unit", "Lengths in the file are in", units, "Not stated"),
        _answer("convert_to", "Show lengths in", units, "The same unit"),
        _answer("class_position", "Length classes", {"lower": "Lower bound"}, "Middle"),
        _answer("tenfold", "Lengths ten times off", {"correct": "Correct", "keep": "Keep"}, "Ask"),
        _answer("plus_group", "Plus group", {"drop": "Leave out", "keep": "Use"}, "Ask"),
        _answer("decimal_mark", "Decimal mark", {".": "Point", ",": "Comma"}, "Automatic"),
        _answer("encoding", "Text encoding", _ENCODINGS, "Automatic"),
    ]
    preview = dag.AgGrid(
        id="data-preview",
        className="data-preview",
        defaultColDef={"sortable": False, "cellDataType": False, "width": 130},
        dashGridOptions={"rowHeight": 26, "headerHeight": 30, "enableCellTextSelection": True},
        style={"height": 230},
    )
    content = [
        html.Div(id="data-table-error"),
        html.Div([*columns, *reading], className="data-fields"),
        html.Small(id="data-preview-caption"),
        preview,
        html.Div(id="data-account"),
        html.Small(f"An upload is deleted after {KEPT_DAYS} days without use."),
    ]
    return dmc.Drawer(
        html.Div(content, className="data-stack"),
        id="data-table",
        title="How the file is read",
        size=900,
        closeButtonProps=_CLOSE,
    )
