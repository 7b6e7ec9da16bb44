"""What the panel shows of its state. A file's text is only ever given as text."""

import math
from typing import Any

from dash import html

from growthdash.analyses.dataset import COLUMN_KEYS, Dataset, load_table, source_name
from growthdash.pages._freshness import OUTDATES
from growthdash.pages.biology._link import biology_instead
from growthdash.pages.data_panel._menus import (
    ANSWERS,
    birthdays,
    encodings,
    header_rows,
    weightings,
)
from growthdash.pages.data_panel.layout import ROLE_LABELS, acts, button, control_id, opens, options
from growthdash.pages.data_panel.routes import left_out_address
from growthdash.pages.data_panel.state import READING_CONTROLS, SPAN_CONTROLS, SPAN_ENDS, Panel
from growthdash.pages.widgets import folded, notice
from growthdash.runtime.uploads import is_upload_id, offered
from growthdash.tables._description import counted, description_parts
from growthdash.tables._options import NO_COLUMN, condition_text
from growthdash.tables._raising import RAISE_TO_SAMPLE
from growthdash.tables.choices import Question, Selection
from growthdash.tables.columns import guess_columns, strata
from growthdash.tables.fish import Fish
from growthdash.tables.species import species_name
from growthdash.tables.table import Table

_PREVIEW_ROWS = 100
_MOST_FILTER_VALUES = 10_000
_MOST_BUTTONS = 5
_MOST_OPEN_WARNINGS = 2

Properties = dict[str, dict[str, Any]]
# What `properties` gives, since Dash wants to know a callback's outputs beforehand.
CHANGING = {
    "children": (
        *("name", "reading", "filters", "cpue", "notices"),
        *("table_error", "understood", "preview_caption", "account"),
    ),
    "data": (
        *("source", "filter_column", "filter_values", "group_column", "weighting", "birthday"),
        *("sheet", "header_row", "encoding", *COLUMN_KEYS),
    ),
    "disabled": (
        *("delete", "filter_values", "class_width", *SPAN_ENDS),
        *("sheet", "header_row", "encoding", "hidden_rows"),
    ),
    "placeholder": (*SPAN_ENDS, "rows", "age_unit", "header_row", "encoding"),
    "description": ("filter_values",),
    "columnDefs": ("preview",),
    "rowData": ("preview",),
}


def control_values(panel: Panel) -> dict[str, Any]:
    """The value of every control, with the reader's guesses where the user has not chosen."""
    current, query = panel.current, panel.draft.to_query()
    table = load_table(panel.draft)
    values: dict[str, Any] = {key: query.get(key, [None])[0] for key in READING_CONTROLS}
    if panel.draft == current:
        fish = panel.load(current)
        others = {"id": fish.id_column, "haul": fish.haul_column, "date": fish.date_column}
        columns = {role: header for role, header in others.items() if header} | fish.columns
        groups = list(fish.groups)
        values["unit"] = values["unit"] or (None if values["convert_to"] else fish.unit)
    else:
        columns, groups = guess_columns(table), list(panel.draft.choices.group_columns or ())
    for key in COLUMN_KEYS:
        header = values[key] or columns.get(key.removesuffix("_column"), NO_COLUMN)
        values[key] = table.find(header) or NO_COLUMN
    for key, ends in SPAN_CONTROLS.items():
        span = getattr(current.choices, key) or (math.inf, math.inf)
        values |= {end: at if math.isfinite(at) else "" for end, at in zip(ends, span, strict=True)}
    kept = _filters(current).get(panel.filter_column or "", [])
    return values | {
        "source": current.source,
        "sheet": table.sheet,
        "group_column": groups,
        "filter_column": panel.filter_column,
        "filter_values": [condition_text(panel.filter_column or "", value) for value in kept],
        "weighting": current.weighting or next(iter(weightings(current))),
        "class_width": current.class_width or "",
    }


def properties(panel: Panel) -> Properties:
    """Everything else that changes, by component id."""
    return _sidebar(panel) | _drawer(panel) | {"data-notices": {"children": _notices(panel)}}


def _sidebar(panel: Panel) -> Properties:
    dataset = panel.current
    table, fish = load_table(dataset), panel.load(dataset)
    chips = [
        button(
            f"{header}: {', '.join(_labels(table, header, kept).values())} ×",
            title="Remove this filter",
            **acts("filter", field=header),
        )
        for header, kept in _filters(dataset).items()
    ]
    cpue = dataset.cpue and button(
        f"{source_name(dataset.cpue)} ×", title="Delete the CPUE file", **acts("remove-cpue")
    )
    more = fish.unaged.count.sum() if panel.partial and fish.unaged else 0
    unaged = [f" Another {more:,.0f} have no age."] if more else []
    shown: Properties = {
        "data-source": {"data": options(panel.source_names())},
        "data-delete": {"disabled": not _deletable(dataset.source)},
        "data-name": {"children": [html.B(dataset.name), ": ", *_understood(fish), *unaged]},
        "data-reading": {"children": _reading(dataset, table, fish)},
        "data-filters": {"children": chips},
        "data-filter-column": {"data": list(table.headers)},
        "data-filter-values": _filter_values(dataset, table, panel.filter_column),
        "data-cpue": {"children": cpue},
        "data-weighting": {"data": options(weightings(dataset))},
        "data-class-width": {"disabled": dataset.weighting != RAISE_TO_SAMPLE},
    }
    ages = None if math.isnan(fish.age[0]) or fish.rows == "tags" else fish.age
    for key, used in (("ages", ages), ("years", fish.year)):
        limits = ("", "") if used is None else (f"{used.min():g}", f"{used.max():g}")
        for control, limit in zip(SPAN_CONTROLS[key], limits, strict=True):
            shown[control_id(control)] = {"placeholder": limit, "disabled": used is None}
    return shown


def _understood(fish: Fish) -> list[Any]:
    """How the file was understood. Each part opens the drawer at the menu that corrects it."""
    sentence: list[Any] = []
    for key, text in description_parts(fish).items():
        attributes: dict[str, Any] = opens("data-table") | {"data-focus": control_id(key)}
        sentence += [html.A(text, href="#", title="Correct this", **attributes), "; "]
    left_out = sum(fish.left_out.values())
    return [*sentence[:-1], f". {_rows(left_out)} left out." if left_out else "."]


def _reading(dataset: Dataset, table: Table, fish: Fish) -> str:
    """For a report, which holds neither the drawer nor the buttons."""
    roles = (f"{_role_label(role)}: “{name}”." for role, name in fish.columns.items())
    sheet = [f"Sheet: “{table.sheet}”."] if len(table.sheets) > 1 else []
    cpue = [f"CPUE: {source_name(dataset.cpue)}."] if dataset.cpue else []
    return " ".join([*sheet, *roles, *cpue, *_reasons(fish), *fish.notes])


def _role_label(role: str) -> str:
    return ROLE_LABELS.get(f"{role}_column", role.capitalize())


def _reasons(fish: Fish) -> list[str]:
    return [f"{_rows(rows)} left out: {reason}." for reason, rows in fish.left_out.items()]


def _filters(dataset: Dataset) -> dict[str, list[str]]:
    table = load_table(dataset)
    kept: dict[str, list[str]] = {}
    for name, value in dict.fromkeys(dataset.choices.where):
        kept.setdefault(table.header(name), []).append(value)
    return kept


def _labels(table: Table, header: str, values: list[str]) -> dict[str, str]:
    label = species_name if strata(table).get("species") == header else str
    return {condition_text(header, value): label(value) or "(blank)" for value in values}


def _filter_values(dataset: Dataset, table: Table, header: str | None) -> dict[str, Any]:
    if header is None or header not in table.headers:
        return {"data": [], "disabled": True, "description": ""}
    present = table.values(header)
    offered = present[:_MOST_FILTER_VALUES] + _filters(dataset).get(header, [])
    cut = len(present) > _MOST_FILTER_VALUES
    return {
        "data": options(_labels(table, header, offered)),
        "disabled": False,
        "description": f"The first {_MOST_FILTER_VALUES:,} values are listed." if cut else "",
    }


def _drawer(panel: Panel) -> Properties:
    table = load_table(panel.draft)
    fish = panel.load(panel.current) if panel.draft == panel.current else None
    headers = {header: header for header in table.headers}
    caption = f"{table.name} has {_rows(len(table.cells))}."
    if len(table.cells) > _PREVIEW_ROWS:
        caption += f" These are the first {_PREVIEW_ROWS}."
    choices = options({NO_COLUMN: "(none)"} | headers)
    return {control_id(key): {"data": choices} for key in COLUMN_KEYS} | {
        "data-group-column": {"data": list(headers)},
        "data-sheet": {"data": list(table.sheets), "disabled": len(table.sheets) < 2},
        **_found(panel.draft, table, fish),
        "data-understood": {"children": fish and fish.description},
        "data-table-error": {"children": panel.error and notice(panel.error, error=True)},
        "data-preview-caption": {"children": caption},
        "data-preview": _preview(table, fish),
        "data-account": {"children": _account(panel, fish) if fish else []},
    }


def _found(dataset: Dataset, table: Table, fish: Fish | None) -> Properties:
    """The menus that show what the reader found for as long as nothing is chosen in them."""
    rows, pages = header_rows(table), encodings(table, dataset.encoding)
    header = str(table.header_row or NO_COLUMN)
    page = table.encoding or ""
    return {
        "data-rows": {"placeholder": ANSWERS["rows"][1].get(fish.rows, "") if fish else ""},
        "data-age-unit": {"placeholder": fish.age_unit.capitalize() if fish else ""},
        "data-birthday": {"data": options(birthdays(dataset.choices.birthday))},
        "data-hidden-rows": {"disabled": not len(table.hidden_rows)},
        "data-header-row": {
            "data": options(rows),
            "placeholder": "The column names" if table.header_row is None else rows[header],
            "disabled": table.header_row is None,
        },
        "data-encoding": {
            "data": options(pages),
            "placeholder": pages.get(page, page) or "Stated by the file",
            "disabled": not page,
        },
    }


def _preview(table: Table, fish: Fish | None) -> dict[str, Any]:
    roles = {header: role for role, header in fish.columns.items()} if fish else {}
    columns = [{"field": "row", "headerName": "Row", "pinned": "left", "width": 70}]
    # The columns in use come first, because in a survey file they are far to the right.
    headers = [*roles, *(header for header in table.headers if header not in roles)]
    for position, header in enumerate(headers):
        column: dict[str, Any] = {"field": f"c{position}", "headerName": header}
        column["headerTooltip"] = header
        if header in roles:
            column["headerTooltip"] = f"{header}: {_role_label(roles[header])}"
            column["cellClass"] = column["headerClass"] = "data-used"
        columns.append(column)
    rows = [
        {"row": row, **{f"c{position}": cell for position, cell in enumerate(cells)}}
        for row, *cells in table.cells.head(_PREVIEW_ROWS)[headers].itertuples(name=None)
    ]
    return {"columnDefs": columns, "rowData": rows}


def _account(panel: Panel, fish: Fish) -> list[Any]:
    reasons = _reasons(fish)
    lines = [*(reasons or ["Every row is used."]), *fish.notes]
    account = [html.B(f"{counted(fish)} are used."), html.Ul(list(map(html.Li, lines)))]
    address = left_out_address(panel.current, partial=panel.partial)
    link = html.A("Download the rows left out", href=address, download="")
    return [*account, link] if reasons else account


def _notices(panel: Panel) -> list[Any]:
    if panel.draft != panel.current:
        answers = _answers(panel.question) if panel.question else []
        text = f"{panel.draft.name}: {panel.error or 'these settings give no usable fish.'}"
        cancel = button("Keep the previous data", **acts("cancel"))
        table = button("See the table…", **opens("data-table"))
        answers += [] if panel.partial else biology_instead(panel.draft)
        return [html.Div(_prompt(text, *answers, table, cancel, error=True), className=OUTDATES)]
    fish = panel.load(panel.current)
    shown: list[Any] = [notice(panel.error, error=True)] if panel.error else []
    if fish.selections:
        shown.append(_prompt("These are pooled. Select:", *map(_selection, fish.selections)))
    shown += [_prompt(question.text, *_answers(question)) for question in fish.questions]
    asked = {question.text for question in fish.questions}
    warnings = [notice(warning) for warning in fish.warnings if warning not in asked]
    if len(warnings) > _MOST_OPEN_WARNINGS:
        return [*shown, folded(f"⚠ {len(warnings)} warnings about the data", *warnings)]
    return shown + warnings


def _prompt(text: str, *controls: Any, error: bool = False) -> html.Div:
    prompt = notice(text, error=error)
    prompt.children = html.Div([html.Span(text), *controls], className="data-row")
    return prompt


def _answers(question: Question) -> list[Any]:
    if len(question.options) > _MOST_BUTTONS or question.field == "encoding":
        title = question.field.replace("_", " ").capitalize()
        return [_menu(title, dict(question.options), acts("answer", field=question.field))]
    return [
        button(label, **acts("answer", field=question.field, value=value))
        for value, label in question.options
    ]


def _selection(selection: Selection) -> html.Select:
    labels = {condition_text(selection.header, value): label for value, label in selection.options}
    return _menu(selection.kind.capitalize(), labels, acts("filter", field=selection.header))


def _menu(title: str, labels: dict[str, str], action: dict[str, Any]) -> html.Select:
    entries = [html.Option(label, value=value) for value, label in labels.items()]
    return html.Select(
        [html.Option(f"{title}…", value=""), *entries],
        title=title,
        className="data-button",
        **action,
    )


def _rows(count: int) -> str:
    return f"{count:,} row{'' if count == 1 else 's'}"


def _deletable(source: str) -> bool:
    return is_upload_id(source) and all(file.id != source for file in offered())
