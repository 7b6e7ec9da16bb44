"""Three models on one growth law, a tab each. Only the tab in the address is built and computed.

A tab is a subpackage whose module `tab` exports `layout`, `register` and `warm`, as a `Page` does,
and the `FORM` of its controls.
"""

import dataclasses
from collections.abc import Mapping

from dash import Dash, html

from growthdash.analyses._request import Request, accepted, options
from growthdash.core._options import Option, choice
from growthdash.pages.life_history.allocation import tab as allocation
from growthdash.pages.life_history.ecogenetic import tab as ecogenetic
from growthdash.pages.life_history.traits import tab as traits
from growthdash.pages.page import Page, Query
from growthdash.pages.widgets import aria, notice

_TABS = {"traits": traits, "ecogenetic": ecogenetic, "allocation": allocation}
_TITLES = {
    "traits": "Traits from trajectories",
    "ecogenetic": "Fishing-induced evolution",
    "allocation": "Optimal allocation",
}
_QUESTIONS = {
    "traits": "What does a fish's growth tell of when it matured and how it spent its energy?",
    "ecogenetic": "How does a century of fishing change the traits that plaice inherit?",
    "allocation": "Which split of energy between growth and reproduction leaves most offspring?",
}


@dataclasses.dataclass(frozen=True, kw_only=True)
class _View(Request):
    tab: str = choice("Tab", _TITLES)


def _tab(query: Query) -> str:
    return accepted(_View(), query)[0].tab


def _options(query: Query) -> Mapping[str, Option]:
    return {**options(_View), **_TABS[_tab(query)].FORM.options}


def _layout(query: Query) -> html.Div:
    view, problems = accepted(_View(), query)
    links = [_link(name, current=name == view.tab) for name in _TABS]
    return html.Div(
        [
            html.Nav(links, className="life-history-tabs", **aria(label="Life-history models")),
            *(notice(problem, error=True) for problem in problems),
            _TABS[view.tab].layout(query),
        ],
        className="life-history",
    )


def _link(name: str, *, current: bool) -> html.A:
    state = aria(current="page" if current else "false")
    return html.A(_TITLES[name], href=f"life-history?tab={name}", **state)


def _register(app: Dash) -> None:
    for tab in _TABS.values():
        tab.register(app)


def _warm() -> None:
    for tab in _TABS.values():
        tab.warm()


PAGE = Page(
    path="/life-history",
    title="Life history",
    question="How do animals divide energy between growth and reproduction, and does fishing "
    "change that?",
    layout=_layout,
    register=_register,
    warm=_warm,
    options=_options,
    tab_question=lambda query: _QUESTIONS[_tab(query)],
)
