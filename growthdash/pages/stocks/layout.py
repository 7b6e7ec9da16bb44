"""What the stocks page is made of."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.stocks import summary
from growthdash.pages import widgets
from growthdash.pages._form import refusals
from growthdash.pages.job_panel import job_panel
from growthdash.pages.page import Query
from growthdash.pages.stocks._view import FORM
from growthdash.pages.stocks.sidebar import sidebar, sidebar_notices

_EQUATIONS = r"""
The cohort model gives each species in each area $i$ a growth rate $r_{B,i}$ and an asymptotic
length $L_{i,T}$ for growth from year $T$ to the next. The two are estimated together, so a low
$r_B$ comes with a high and variable $L$. The **corrected** growth condition removes that:

$$C_{i,T} = \frac{L_{i,T} - (\alpha + \beta / r_{B,i})}{\gamma + \delta / r_{B,i}}$$

The line above is fitted to all of a species' asymptotes, and the one below to their standard
deviation in each area. The **normalised** condition is $Z = (C - \bar C)/s_C$ within a species.

**Biomass** per unit effort is $\sum_\ell \text{CPUE}_\ell \; a\,\ell^{\,b}$, with $\ell$ the middle
of a length class in cm. The **dissimilarity** of two species is the mean of $(Z - Z')^2$ over the
areas and years that they share, and likewise for two areas.
"""


def layout(query: Query) -> html.Div:
    """The page in the state that `query` describes."""
    view, problems = FORM.open(query)

    def switch(name: str) -> html.Div:
        buttons = [dmc.Radio(text, value=key, size="xs") for key, text in FORM.labels(name).items()]
        group = dmc.RadioGroup(
            dmc.Group(buttons),
            id=FORM.id(name),
            label=FORM.options[name].label,
            value=getattr(view, name),
        )
        return html.Div(group, className="stocks-switch")

    panels: dict[str, list[Any]] = {
        "condition": [
            switch("series"),
            widgets.figure_card(
                "stocks-multiples", "Year by year (click a series to open its fit)"
            ),
            html.Small(
                "A high growth condition marks a good year for growth. A gap is a year with too "
                "few data. The panels of a row share their scale."
            ),
        ],
        "trends": [_stack("trends")],
        "clusters": [switch("linkage"), _stack("clusters")],
        "pairs": [_stack("pairs")],
    }
    tabs: list[Any] = [
        dmc.TabsList([dmc.TabsTab(name, value=key) for key, name in FORM.labels("tab").items()]),
        *(dmc.TabsPanel(parts, value=key, pt=6) for key, parts in panels.items()),
    ]
    jobs = [job_panel("stocks-fit"), job_panel("stocks-bootstrap")]
    results = [
        refusals(problems),
        html.Div(widgets.notice("Reading the files…"), id="stocks-reading", hidden=True),
        *sidebar_notices(),
        html.Div(jobs, id="stocks-jobs", className="stocks-jobs no-report", hidden=True),
        widgets.summary("stocks-summary"),
        html.Div(id="stocks-cautions"),
        html.Div(dmc.Tabs(tabs, id="stocks-tab", value=view.tab), id="stocks-results"),
        widgets.equations(_EQUATIONS),
        widgets.method(summary.METHOD, caveats=summary.CAVEATS, sources=summary.SOURCES),
        widgets.command_line("stocks-command"),
        dcc.Download(id="stocks-download"),
        *(dcc.Store(id=f"stocks-{name}") for name in ("fitted", "shown", "resampled", "query")),
        dcc.Store(id="stocks-narrow", data=False),
    ]
    return widgets.page_layout(sidebar(query), results)


def _stack(name: str) -> html.Div:
    return html.Div(id=f"stocks-{name}", className="stack")
