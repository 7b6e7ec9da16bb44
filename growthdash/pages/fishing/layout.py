"""What the fishing page is made of."""

import dataclasses
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.errors import InputError
from growthdash.pages import widgets
from growthdash.pages._form import take
from growthdash.pages.controls import (
    number_id,
    slider,
    throttle_stores,
)
from growthdash.pages.fishing import _stock_choice, state
from growthdash.pages.fishing._view import FITTED, FORM
from growthdash.pages.fishing.views import VIEWS
from growthdash.pages.page import Query

_MAIN = ("effort", "phi", "l_landing", "l_gear", "keep_gear")
_EQUATIONS = r"""
At the feeding level $f = R/(R_h + R)$ a fish grows, is caught and, above $\ell_J$, spawns as

$$\frac{d\ell}{da} = r_B\big((\phi f + (1-\phi)\zeta)\,\ell_\infty - \ell\big), \qquad
\mu_h = \frac{F}{1 + e^{-c_s(\ell - \ell_H)}}, \qquad
\beta = r_F\,(f/\kappa - \phi f - (1-\phi)\zeta)\,\ell_\infty \ell^2 .$$

Survival $s$ falls at the rate $\mu_b + \mu_h$. At equilibrium each fish replaces itself, and the
$n$ settlers a day eat what the resource renews:

$$\int_{a_J}^{a_{max}} \beta\, s\, da = 1, \qquad
\nu (K - R) = n\, I_{max} f \int_0^{a_{max}} \ell^2 s\, da .$$

Yield is $n \int \mu_h\, d_v (\delta_m \ell)^3 s\, da$ over fish above $\ell_{min}$; the rest of
the catch is undersized. With Beverton–Holt survival, $E$ larvae a day give
$n = E / (1 + E/n_{max})$ settlers. Model and stocks: Croll (2022, ch. 6).
"""
_MECHANISM = "Fishing thins the stock. ϕ says how far the survivors turn more food into growth."
_METHOD = (
    "Fish grow, spawn and die by their length, and share one resource. For each effort the "
    "equilibrium is the resource density at which a fish just replaces itself; integrals over its "
    "life use Gauss–Legendre quadrature. Peaks and dips of yield are refined from a scan of "
    "efforts. Collapse is the effort at which a rare stock can no longer grow."
)
_CAVEATS = (
    "The efforts are for comparison with each other. They are not catch advice.",
    "The resource only scales the stock, so yields are given relative to a stated reference.",
    "All results are equilibria. Neither their stability nor the way to them is examined.",
    "A peak and a dip that lie very close together can be missed.",
)
_SOURCES = (f"{widgets.THESIS} Chapter 6; the stocks are those of Table 6.2.",)


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)
    notes = []
    if query.keys() & FITTED:
        try:
            view, note = _stock_choice.arrive(view, query)
            notes.append(widgets.notice(note))
        except InputError as error:
            view = dataclasses.replace(view, own=None)
            problems.append(f"The fitted growth was not used. {error}")
    for entry in view.pinned:
        problems += state.from_query(parse_qs(entry))[1]
    rest = FORM.controls(view, without=["name", "view"])
    rest["effort"] = _effort_slider(view.request.effort)
    rest["l_landing"][number_id(state.GROUP, "l_landing")].leads = True
    controls = [
        *_stock_choice.menu(view),
        html.Small(id="fishing-changes", className="fishing-caveat in-report"),
        *take(rest, _MAIN),
        *_keeping(view.name),
        widgets._diagram("fishing", _MECHANISM),
        _matching(rest, is_open=view.today_effort is not None),
        widgets.folded(
            "Advanced", *take(rest, ["larval_limit", "settler_capacity"]), *rest.values()
        ),
    ]
    notes += [widgets.notice(problem, error=True) for problem in problems]
    advice = html.A(
        "For a real stock, use Catch options.",
        href="catch-options",
        className="fishing-link no-report",
    )
    results = [
        html.Div(notes, id="fishing-message"),
        html.Div(id="fishing-notice"),
        widgets.summary("fishing-summary"),
        html.Small([html.Span(id="fishing-caveat"), " ", advice], className="fishing-caveat"),
        _tabs(view.view, sorted([view.phi_low, view.phi_high])),
        widgets.equations(_EQUATIONS),
        widgets.method(_METHOD, caveats=_CAVEATS, sources=_SOURCES),
        widgets.command_line("fishing-command"),
        *FORM.stores(view),
        dcc.Store(id="fishing-query"),
        dcc.Download(id="fishing-download"),
        *throttle_stores(state.GROUP),
    ]
    return widgets.page_layout(controls, results)


def _effort_slider(value: float) -> html.Div:
    """Efforts of interest span five orders of magnitude. One below that shows in the box only."""
    scale = dataclasses.replace(FORM.sliders["effort"], low=0.01, logarithmic=True)
    return slider(state.GROUP, "effort", scale, value)


def _matching(controls: dict[str, Any], *, is_open: bool) -> html.Details:
    """The controls that tie the model to the growth that a stock has today."""
    for key in ("today_L_inf", "today_effort"):
        controls[key].debounce = False  # the button must find what has just been typed
    panel = widgets.folded(
        "Match your stock",
        html.Small(
            "Set today's gear above and these values. Matching then gives fish this asymptote at "
            "this effort, whatever ϕ is.",
            className="no-report",
        ),
        *take(controls, ["today_L_inf", "today_effort", "l_mature", "mu_b", "r_B"]),
        dmc.Button("Match to today", id="fishing-match", size="xs"),
    )
    panel.open = is_open  # type: ignore[attr-defined]
    return panel


def _keeping(name: str) -> list[Any]:
    """The controls that pin, save and load."""
    load = dmc.Button("Load stock", size="xs", variant="default")
    buttons = [
        dmc.Button("Pin", id="fishing-pin", size="xs"),
        dmc.Button("Save stock", id="fishing-save", size="xs", variant="default"),
        html.Label(dcc.Upload(load, id="fishing-load")),  # which names the file input
    ]
    return [
        FORM.control("name", name, debounce=False),
        dmc.Group(buttons, gap="xs"),
    ]


def _tabs(view: str, phi_range: list[float]) -> dmc.Tabs:
    range_slider = dmc.RangeSlider(
        id="fishing-range",
        value=phi_range,
        min=0,
        max=1,
        step=0.01,
        minRange=0.02,
        marks=[{"value": step / 4, "label": f"{step / 4:g}"} for step in range(5)],
        thumbFromLabel="lowest plausible ϕ",
        thumbToLabel="highest plausible ϕ",
        w=400,
    )
    above = {
        "regret": [
            dmc.Group(
                [html.Span("Plausible range of ϕ", className="no-report"), range_slider], mb="lg"
            )
        ]
    }
    panels = [
        dmc.TabsPanel(
            [
                *above.get(key, []),
                widgets.figure_card(f"fishing-{key}", title, height=height),
                html.Div(id=f"fishing-{key}-text", className="fishing-text"),
            ],
            value=key,
        )
        for key, (_, title, height) in VIEWS.items()
    ]
    tabs = dmc.TabsList([dmc.TabsTab(VIEWS[key][0], value=key) for key in VIEWS], mb="xs")
    return dmc.Tabs([tabs, *panels], id="fishing-view", value=view)
