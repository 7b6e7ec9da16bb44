"""The page's controls, and the callback that keeps them in step with the request."""

import contextlib
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html, no_update

from growthdash.analyses.dataset import _WEIGHTINGS, load_table, source_name
from growthdash.analyses.stocks.request import StocksRequest
from growthdash.analyses.stocks.species import short_name, species_key
from growthdash.analyses.stocks.survey import pair_columns, read_survey
from growthdash.analyses.stocks.tables import constants_table
from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._freshness import OUTDATES
from growthdash.pages.data_panel._menus import ANSWERS, encodings, header_rows
from growthdash.pages.page import Query
from growthdash.pages.stocks.state import _ANSWERS, COLUMNS, FILTERS, PRESETS, READING, Settings
from growthdash.pages.upload_box import upload_box
from growthdash.runtime import uploads
from growthdash.tables._options import NO_COLUMN
from growthdash.tables.choices import UNITS

_MENUS = (*FILTERS, *READING, "weighting", "answer")
_BUTTONS = ("delete", "back", "set", "reset")
_FORM = ("name", "a", "b")
_PROPERTIES = {
    "files": "children",
    "error": "children",
    "constants": "children",
    "name": "data",
    "answer": "label",
    "question": "hidden",
    "drafting": "hidden",
    "delete": "disabled",
}
_TENFOLD = {"correct": "Correct them", "keep": "Keep them"}
_MOST_OPTIONS = 500
_MECHANISM = (
    "Fish of all ages grow more in a good year. That gives each stock a series of good and bad "
    "years, which is compared with time, with its biomass and with other stocks."
)


def sidebar(query: Query) -> list[Any]:
    """The controls, empty until their callback has read the files."""
    reading = [_menu("sheet", "Sheet")]
    reading += [_menu(key, ANSWERS[key][0]) for key in ("header_row", "encoding")]
    reading += [_menu(key, key.replace("_", " ").capitalize()) for key in COLUMNS]
    reading += [_menu("unit", "Length unit"), _menu("tenfold", "Lengths that look ten times off")]
    reading += [_menu(key, ANSWERS[key][0]) for key in _ANSWERS]
    numbers = [
        dmc.NumberInput(
            id=f"stocks-{key}",
            label=label,
            hideControls=True,
            allowedDecimalSeparators=[".", ","],
            size="xs",
        )
        for key, label in (("a", "Factor a (g)"), ("b", "Exponent b"))
    ]
    constants = [
        html.Small("Mass in g = a × (length in cm) to the power b. Change a species or add one."),
        dmc.Autocomplete(id="stocks-name", label="Species to set", data=[], size="xs"),
        dmc.Group(numbers, grow=True),
        dmc.Group(
            [_button("set", "Set constants"), _button("reset", "Restore the defaults")], gap=6
        ),
        html.Div(id="stocks-constants"),
    ]
    return [
        _menu("preset", "Preset", data=_options(PRESETS), placeholder="Choose a preset"),
        upload_box("stocks-data", "Upload aged fish", "or drop a SMALK file or a table here"),
        upload_box("stocks-cpue", "Upload CPUE", "or drop it here: per length, by haul or area"),
        html.Small(id="stocks-files", className="in-report"),
        _menu("quarter", "Quarter", placeholder="Not stated"),
        *(
            dmc.MultiSelect(
                id=f"stocks-{key}", label=label, placeholder="All", data=[], value=[], size="xs"
            )
            for key, label in (("species", "Species"), ("area", "Areas"))
        ),
        _menu(
            "weighting",
            "Correct for sampling by length",
            placeholder="No",
            allowDeselect=True,
            clearable=True,
            clearButtonProps={"aria-label": "Do not correct"},
        ),
        dmc.Button("Download workbook", id="stocks-workbook", size="xs", disabled=True),
        widgets._diagram("stocks", _MECHANISM),
        widgets.folded("Length-weight constants", *constants),
        widgets.folded("Reading the file", *reading, _button("delete", "Delete my uploads")),
        dcc.Store(id="stocks-memory", data={"url": query}),
        dcc.Store(id="stocks-request"),
    ]


def sidebar_notices() -> list[html.Div]:
    """Errors and questions about the request, for the top of the results."""
    back = [
        html.Span("The result below is out of date. "),
        _button("back", "Go back to the last result"),
    ]
    return [
        html.Div(id="stocks-error"),
        html.Div(_menu("answer", "Question", size="sm"), id="stocks-question", hidden=True),
        html.Div(back, id="stocks-drafting", className=OUTDATES, hidden=True),
    ]


def register_sidebar(app: Dash) -> None:
    """The store `stocks-request` gets the `to_query()` of a request that can be analysed."""
    controls = {key: Input(f"stocks-{key}", "value") for key in (*_MENUS, "preset")}
    controls |= {key: Input(f"stocks-{key}", "n_clicks") for key in _BUTTONS}
    controls |= {key: Input(f"stocks-{key}", "data") for key in ("data", "cpue")}
    app.callback(
        output={
            "request": Output("stocks-request", "data"),
            "memory": Output("stocks-memory", "data"),
            "values": {key: Output(f"stocks-{key}", "value") for key in (*_MENUS, "preset")},
            "options": {key: Output(f"stocks-{key}", "data") for key in _MENUS},
            "shown": {key: Output(f"stocks-{key}", name) for key, name in _PROPERTIES.items()},
        },
        inputs={"controls": controls},
        state={
            "form": {key: State(f"stocks-{key}", "value") for key in _FORM},
            "memory": State("stocks-memory", "data"),
        },
        running=[(Output("stocks-reading", "hidden"), False, True)],
    )(_update)
    app.callback(
        Output("stocks-a", "value"),
        Output("stocks-b", "value"),
        Input("stocks-name", "value"),
        State("stocks-request", "data"),
        prevent_initial_call=True,
    )(_fill_form)


def _update(controls: dict[str, Any], form: dict[str, Any], memory: Any) -> dict[str, Any]:
    """Compare with what was last shown, since Dash drops a call that a newer one overtakes."""
    settings = Settings()
    if "url" in memory:
        settings.open(memory["url"])
    else:
        settings = Settings(working=memory["working"], draft=memory["draft"])
    seen = memory.get("seen", {})
    changed = {key for key, value in controls.items() if (value or None) != (seen.get(key) or None)}
    if changed or "url" not in memory:
        settings.edit(changed, controls | form)
    try:
        options, values = _menus(settings)
        shown = _shown(settings)
    except InputError as gone:
        # A file has expired, or another tab has deleted it.
        settings = Settings(error=str(gone))
        (options, values), shown = _menus(settings), _shown(settings)
    return {
        "request": no_update if settings.working == memory.get("working") else settings.working,
        "memory": {"working": settings.working, "draft": settings.draft, "seen": controls | values},
        "values": values,
        "options": options,
        "shown": shown,
    }


def _menus(settings: Settings) -> tuple[dict[str, Any], dict[str, Any]]:
    """Each menu's options and its value."""
    sample = StocksRequest.from_query(settings.draft).sample
    table = load_table(sample.dataset)
    headers = {header: header for header in table.headers} | {NO_COLUMN: "There is none"}
    options = dict.fromkeys(COLUMNS, headers) | {"tenfold": _TENFOLD}
    options |= {"sheet": {name: name for name in table.sheets}, "unit": {u: u for u in UNITS}}
    options |= {key: ANSWERS[key][1] for key in _ANSWERS} | {"header_row": header_rows(table)}
    options["encoding"] = encodings(table, sample.dataset.encoding)
    options["weighting"] = _WEIGHTINGS
    chosen = (*READING, "weighting")
    values: dict[str, Any] = {key: settings.draft.get(key, [None])[-1] for key in chosen}
    values |= {"species": [], "area": [], "quarter": None, "answer": None, "preset": None}
    if question := settings.question:
        options["answer"] = {f"{question.field}={key}": text for key, text in question.options}
    with contextlib.suppress(InputError):  # the settings' own error tells of it
        columns = pair_columns(sample)
        for kind in filter(columns.get, FILTERS):
            labels, codes = table.labels(columns[kind])
            name = short_name if kind == "species" else str
            options[kind] = {label: name(label) for label in labels[:_MOST_OPTIONS]}
            where = sample.dataset.choices.where
            own = [pair for pair in where if table.find(pair[0]) == columns[kind]]
            if own and kind != "quarter":
                matched = sorted(set(codes[table.matches(own)].tolist()) - {-1})
                values[kind] = [labels[code] for code in matched]
        values["quarter"] = read_survey(sample).quarter
    return {key: _options(options.get(key, {})) for key in _MENUS}, values


def _shown(settings: Settings) -> dict[str, Any]:
    request = StocksRequest.from_query(settings.draft)
    dataset, constants = request.sample.dataset, constants_table(request)
    files = f"Fish: {dataset.name}. CPUE: {source_name(request.cpue) if request.cpue else 'none'}."
    names = dict.fromkeys(constants["Species"])
    with contextlib.suppress(InputError):
        names |= dict.fromkeys(map(short_name, read_survey(request.sample).species))
    error = settings.error and f"{settings.error} The last result stays."
    return {
        "files": files,
        "error": error and widgets.notice(error, error=True),
        "constants": widgets.text_table(constants.astype(str), "Length-weight constants"),
        "name": list(names),
        "answer": "Answer" if error or not settings.question else settings.question.text,
        "question": settings.question is None,
        "drafting": settings.draft == settings.working,
        "delete": not any(map(uploads.is_upload_id, (dataset.source, request.cpue or ""))),
    }


def _fill_form(name: str | None, query: Query | None) -> tuple[Any, Any]:
    known = StocksRequest.from_query(query or {}).constants().get(species_key(name or ""))
    return (known[1].a, known[1].b) if known else (no_update, no_update)


def _options(choices: dict[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in choices.items()]


def _menu(key: str, label: str, **properties: Any) -> dmc.Select:
    # Without `data`, a menu draws itself over and over and takes a whole core meanwhile.
    usual: dict[str, Any] = {"data": [], "size": "xs", "allowDeselect": key in READING}
    usual["placeholder"] = "Automatic" if key in READING else "Choose"
    return dmc.Select(id=f"stocks-{key}", label=label, **usual | properties)


def _button(key: str, label: str) -> dmc.Button:
    return dmc.Button(label, id=f"stocks-{key}", size="xs", variant="default")
