"""What the traits tab is made of."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.life_history.traits.request import LIST_KEYS, MAINTENANCE
from growthdash.core.life_history.traits.settings import Settings
from growthdash.core.life_history.traits.trajectories import LengthWeight
from growthdash.core.parameters import declared
from growthdash.figures.theme import message_figure
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import choice, slider, throttle_stores
from growthdash.pages.life_history.traits import file_menus, state, texts
from growthdash.pages.life_history.traits._view import FORM, to_values
from growthdash.pages.life_history.traits.state import GROUP, MENUS, Values
from growthdash.pages.page import Query
from growthdash.pages.upload_box import upload_box

# Lower and upper bounds stand side by side.
_BOUND_ORDER = sorted(declared(Settings), key=lambda key: key == "birth_weight")


def layout(query: Query) -> html.Div:
    """The tab in the state that `query` describes."""
    current, problems = state.from_query(query)
    values = to_values(current)
    tabs = [dmc.TabsTab(name, value=key, px="sm") for key, name in state.VIEWS.items()]
    panels = [
        dmc.TabsPanel(html.Div(parts, className="traits-view"), value=key)
        for key, parts in _views(values).items()
    ]
    results = [
        refusals(problems),
        html.Div(id="traits-file-notice"),
        html.Div(id="traits-notice"),
        widgets.summary("traits-summary"),
        html.Div(id="traits-warnings"),
        dmc.Tabs([dmc.TabsList(tabs, mb="xs"), *panels], id="traits-view", value=values["view"]),
        widgets.equations(texts.EQUATIONS),
        widgets.method(texts.METHOD, caveats=texts.CAVEATS, sources=texts.SOURCES),
        widgets.command_line("traits-command"),
        html.Div("Fitting…", id="traits-busy", hidden=True, className="no-report"),
        *FORM.stores(current),
        dcc.Store(id="traits-query"),
        dcc.Download(id="traits-download"),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(_controls(current, values), results)


def _controls(current: state.State, values: Values) -> list[Any]:
    rest = FORM.controls(current, without=[*file_menus.LABELS, *MENUS, "fish", "investment"])
    exponent, trial = rest.pop("exponent"), take(rest, state.TRIAL_SLIDERS)
    options = file_menus.menu_options(current.request)
    menus = {key: _file_menu(key, options[key], values[key]) for key in file_menus.LABELS}
    investment = FORM.control("investment", values["investment"], debounce=True)
    maintenance = slider(GROUP, "maintenance", MAINTENANCE, values["maintenance"])
    data = [
        html.Small(id="traits-reading", className="in-report"),
        upload_box(
            "traits-upload", "Upload trajectories", "Repeated weights or lengths of each fish"
        ),
        dmc.Button("Delete this upload", id="traits-delete", size="xs", variant="default"),
    ]
    method = [
        choice("traits-estimation", "Estimate", state.ESTIMATIONS, values["estimation"]),
        html.Div(maintenance, id="traits-typed-part", hidden=True),
        html.Div(
            [investment, html.Small("As age=grams. If empty, the file's own column is used.")],
            id="traits-estimate-part",
            hidden=True,
        ),
        rest.pop("together"),
        rest.pop("include"),
        menus.pop("group_column"),
        rest.pop("common_age"),
    ]
    bounds = html.Div(take(rest, _BOUND_ORDER), className="traits-pairs")
    details = [
        widgets.folded("Reading the file", *menus.values()),
        widgets.folded("Length to weight", *take(rest, declared(LengthWeight))),
        widgets.folded(
            "Bounds and birth weight", html.Small("Empty boxes follow the data."), bounds
        ),
        widgets.folded("Spawning", rest.pop("preparation")),
        dmc.Button("Download every fish's traits", id="traits-save", size="xs", variant="default"),
    ]
    preset = dmc.Select(
        id="traits-preset",
        label="Preset",
        placeholder="Your own settings",
        data=[
            {"value": name, "label": label}
            for name, label in zip(state.PRESETS, state._PRESET_LABELS, strict=True)
        ],
        value=current.preset(),
        allowDeselect=False,
        size="xs",
    )
    return [
        preset,
        _section("data", data),
        _section("method", [*method, *rest.values()]),
        exponent,
        _section("trial", trial, hidden=True),
        widgets._diagram("traits", texts._MECHANISM),
        _section("details", details),
    ]


def _section(name: str, children: list[Any], *, hidden: bool = False) -> html.Div:
    return html.Div(children, id=f"traits-{name}-part", className="traits-part", hidden=hidden)


def _file_menu(key: str, options: list[str], value: Any) -> Any:
    label = file_menus.LABELS[key]
    menu: Any = dmc.MultiSelect if key in LIST_KEYS else dmc.Select
    return menu(
        id=f"traits-{key}",
        label=label,
        data=options,
        value=value,
        placeholder="All rows" if key == "where" else "Automatic",
        clearable=True,
        clearButtonProps={"aria-label": f"Clear: {label}"},
        searchable=key in LIST_KEYS,
        size="xs",
    )


def _views(values: Values) -> dict[str, list[Any]]:
    def card(key: str, title: str, height: int = 400) -> html.Section:
        empty = message_figure("No result yet.")
        return widgets.figure_card(f"traits-{key}-figure", title, height=height, figure=empty)

    def text(key: str) -> html.Div:
        return html.Div(id=f"traits-{key}-text", className="traits-text")

    def row(*cards: Any, kind: str = "cards") -> html.Div:
        return html.Div(list(cards), className=kind)

    def menu(key: str) -> dmc.Select:
        return FORM.control(key, values[key])

    browser = row(
        FORM.control("fish", values["fish"], debounce=True),
        dmc.Button("Previous", id="traits-previous", size="xs", variant="default"),
        dmc.Button("Next", id="traits-next", size="xs", variant="default"),
        menu("browse"),
        kind="traits-row",
    )
    fish = card("fish", "Growth of one fish", 370), card("budget", "Its use of energy", 370)
    pair = (
        card("correlation", "Correlations (Pearson's r)", 380),
        card("scatter", "Two traits", 380),
    )
    hint = html.Small("Click a dot to see that fish.", className="no-report")
    return {
        "fish": [browser, text("fish"), row(*fish, kind="traits-wide"), text("flags")],
        "distributions": [card("distribution", "Distributions of the traits", 440), text("spread")],
        "correlations": [
            row(menu("x"), menu("y"), hint, kind="traits-row"),
            row(*pair),
            text("correlation"),
        ],
        "groups": [
            card("group", "Groups: median, quartiles and central 90%", 400),
            text("group"),
            card("cohort", "Cohorts: mean and 95% interval", 440),
            text("cohort"),
        ],
        "confounding": [
            text("confounding"),
            html.Div(
                card("mean", "The mean fish, which gives b", 350),
                id="traits-mean-part",
                hidden=True,
            ),
            card("confounding", "Maintenance and investment when all four traits are fitted", 370),
            card("profile", "How well one fish's sizes tell b", 300),
        ],
        "reproduction": [
            row(
                card("norm", "Maturation reaction norm"), card("spawning", "Age at first spawning")
            ),
            text("reproduction"),
            row(
                card("investment", "Annual reproductive investment", 340),
                card("shift", "Midpoint of the norm by cohort", 340),
            ),
        ],
        "performance": [
            card("bias", "Bias as noise grows: median and central 90% (simulated)", 440),
            text("bias"),
            card("recovery", "Estimated against true traits (simulated)", 460),
            card("artefact", "The false mode, and errors that offset each other (simulated)", 320),
        ],
    }
