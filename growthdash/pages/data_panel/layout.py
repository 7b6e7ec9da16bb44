"""The panel's empty controls. `view` fills them."""

import json
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import html

from growthdash.pages.data_panel._menus import ANSWERS, COLUMN_LABELS, SECTIONS
from growthdash.pages.widgets import folded
from growthdash.runtime.uploads import KEPT_DAYS
from growthdash.tables.limits import MAX_FILE_BYTES, MAX_ROWS

ROLE_LABELS = COLUMN_LABELS
_CLOSE: Any = {"aria-label": "Close"}
_WIDE: Any = {"width": 300, "position": "bottom-start"}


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
            "Correct for sampling by length",
            html.Small(
                "Fish for ageing are often picked by length. Raise them to the file's own unaged "
                "fish or HL records, or to a DATRAS file of catch per unit effort (CPUE)."
            ),
            html.Div(
                [_upload_button("Upload CPUE", "cpue"), html.Span(id="data-cpue")],
                className="data-row",
            ),
            _select("weighting", "Weighting", allowDeselect=False),
            dmc.NumberInput(
                id=control_id("class_width"),
                label="Width of a length class",
                placeholder="Automatic",
                value="",
                size="xs",
                debounce=True,
                hideControls=True,
                allowNegative=False,
            ),
        ),
        _paste_dialog(),
        _table_drawer(),
    ]


def _select(control: str, label: str, **properties: Any) -> dmc.Select:
    # Without `data`, a menu redraws itself without end until a callback fills it.
    usual: dict[str, Any] = {"size": "xs", "data": []}
    return dmc.Select(id=control_id(control), label=label, **usual | properties)


def _reading_menu(key: str) -> Any:
    if key == "sheet":
        return _select(key, "Sheet", allowDeselect=False, placeholder="The only one")
    if key == "group_column":
        return dmc.MultiSelect(
            id=control_id(key), label="Groups to compare", data=[], value=[], size="xs"
        )
    if key in COLUMN_LABELS:
        label = COLUMN_LABELS[key]
        return _select(key, label, searchable=True, allowDeselect=False, placeholder="Choose")
    label, labels, default = ANSWERS[key]
    return _select(
        key, label, data=options(labels), placeholder=default, clearable=True, comboboxProps=_WIDE
    )


def _upload_button(label: str, kind: str) -> html.Button:
    attributes: dict[str, Any] = {"data-upload": kind}
    limits = f"{MAX_FILE_BYTES / 1e6:g} MB, {MAX_ROWS:,} rows"
    formats = f"CSV, text, Excel, ods, R data, zip or gz; up to {limits}"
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
    sections = [
        html.Fieldset([html.Legend(title), *map(_reading_menu, keys)], className="data-fields")
        for title, keys in SECTIONS.items()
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
        html.Div(id="data-understood", role="status"),
        *sections,
        html.Small(id="data-preview-caption"),
        preview,
        html.Div(id="data-account"),
        html.Small(f"An upload is deleted after {KEPT_DAYS} days without use."),
    ]
    return dmc.Drawer(
        html.Div(content, className="data-stack"),
        id="data-table",
        title="How the file is read",
        size=980,
        closeButtonProps=_CLOSE,
    )
