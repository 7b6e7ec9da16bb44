"""Each tab's figure and the text or table under it."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html

from growthdash.analyses.fishing import summary
from growthdash.analyses.fishing._scenarios import Comparison, compare
from growthdash.analyses.fishing._spawners_left import SpawnersLeft, spawners_left
from growthdash.analyses.fishing.stocks import differences
from growthdash.analyses.fishing.yields import Fishing, FishingRequest, fishing
from growthdash.core.fishing.landing_size import _yield_map
from growthdash.core.fishing.lengths import length_distribution
from growthdash.core.fishing.plasticity import optimum_shift
from growthdash.core.fishing.stock import Stock
from growthdash.core.parameters import declared
from growthdash.figures.fishing import advice
from growthdash.figures.fishing import effort as figures
from growthdash.figures.theme import Figure, message_figure
from growthdash.pages._heavy import heavy
from growthdash.pages.fishing import state
from growthdash.runtime.cache import cached

# Tab label, figure title and height in pixels.
VIEWS = {
    "yield": ("Yield", "Yield and undersized catch (★ MSY, ● other peak, ○ dip)", 310),
    "mechanisms": ("Stock", "What effort does to the stock", 460),
    "lengths": ("Lengths", "Lengths in the stock and the catch at the chosen effort", 450),
    "optimum": ("Best effort and ϕ", "Efforts at which yield peaks or dips", 450),
    "map": ("Landing size", "Yield over effort and landing size at the chosen ϕ", 450),
    "regret": ("Regret", "Yield lost by managing for the wrong ϕ", 400),
    "scenarios": ("Scenarios", "Pinned scenarios (★ MSY, ◇ chosen effort)", 370),
}
_View = tuple[Figure, Any]


def draw(view: str, result: Fishing, phi_range: list[float], pinned: list[str]) -> _View:
    """The figure of one tab, and what goes under it."""
    stock, phi = result.request.stock, result.request.phi
    match view:
        case "mechanisms":
            return figures.mechanisms(result), _under_mechanisms(result)
        case "lengths":
            return _lengths(result)
        case "optimum":
            shift = heavy(cached(optimum_shift), stock)
            return advice.best_efforts(shift, phi), summary.describe_shift(shift)
        case "map":
            return _landing_sizes(result, tied=True)
        case "regret":
            left = _regret(stock, *phi_range)
            if left is None:
                return message_figure("No best effort."), summary.describe_regret(None)
            text = f"{summary.describe_regret(left.regret)} {summary._describe_spawners(left)}"
            return advice._regret_and_stock(left), text
        case "scenarios":
            return _scenarios(pinned)
    return figures.yields(result), _reference_tables(result)


def _regret(stock: Stock, low: float, high: float) -> SpawnersLeft | None:
    return heavy(cached(spawners_left), stock, float(low), float(high))


def _under_mechanisms(result: Fishing) -> str:
    text = "Mortalities are summed from settlement to landing size: a share e^(−sum) survives."
    biomasses = (each.curve.points.spawning_biomass for each in result.harvests)
    above = any(biomass.max() > biomass[0] for biomass in biomasses)
    return f"{text} {summary._ABOVE_UNFISHED}" if above else text


def _landing_sizes(result: Fishing, *, tied: bool) -> _View:
    surface = cached(_yield_map)(result.request.stock, result.request.phi, tied=tied)
    gear = "moves with the landing size" if tied else "stays as it is"
    return advice.landing_size_map(surface, result), (
        f"The gear's selectivity {gear}, as it does for the slider. Blank: the stock collapses."
    )


def _lengths(result: Fishing) -> _View:
    present, request = result.chosen.present, result.request
    if present.settlers[0] == 0:
        return message_figure("There is no stock at this effort."), None
    asymptote = float(present.asymptotic_length[0])
    shares = length_distribution(request.stock, asymptote, request.effort)
    text = f"Fish grow towards {asymptote:.0f} mm."
    if request.effort > 0:
        text += f" By number, {shares.undersized.sum():.0%} of the catch is undersized."
    return figures.lengths(shares, request.stock.l_landing), text


def _reference_tables(result: Fishing) -> html.Div:
    columns = {
        f"ϕ = {each.curve.phi:g}": summary.reference_points(result, each)
        for each in result.harvests
    }
    classic = {"per year": summary.per_recruit_row(result)}
    tables = [_table("Reference points", columns), _table("Per recruit, fixed growth", classic)]
    note = html.Small(summary._spawning_note(result.harvests))
    return html.Div([html.Div(tables, className="fishing-tables"), note])


def _comparison(pinned: list[str]) -> Comparison:
    results = {name: cached(fishing)(request) for name, request in state.scenarios(pinned).items()}
    return compare(results, state._stocks(pinned))


def _scenarios(pinned: list[str]) -> _View:
    comparison = _comparison(pinned)
    results, stocks = comparison.results, state._stocks(pinned)
    if not results:
        return message_figure("Name the present settings and press Pin to compare them."), None
    columns = {}
    for name, result in results.items():
        request, points = result.request, summary.reference_points(result, result.chosen)
        columns[name] = {
            "Stock": stocks[name],
            "ϕ": f"{request.phi:g}",
            "Chosen effort (per year)": f"{request.effort:g}",
            "Landing size (mm)": f"{request.stock.l_landing:g}",
            **comparison.rows(name),
            **{row: text for row, text in points.items() if not row.startswith("Yield at")},
            "Other changes": _other_changes(request),
        }
    note = html.Small(summary._spawning_note(result.chosen for result in results.values()))
    buttons = [
        dmc.Button(f"Unpin {name}", id={"unpin-scenario": name}, size="xs", variant="default")
        for name in results
    ]
    under = [dmc.Group(buttons, gap="xs"), _table("Scenario", columns), note]
    return figures.scenarios(results), under


def _other_changes(request: FishingRequest) -> str:
    changes = differences(request.stock, request.base)
    texts = [
        "larvae compete" if key == "larval_limit" else f"{declared(Stock)[key].symbol} = {value:g}"
        for key, value in changes.items()
        if key != "l_landing"
    ]
    return ", ".join(texts) or "–"


def _table(corner: str, columns: Mapping[str, Mapping[str, str]]) -> Any:
    """One component for the whole table, because Dash draws each component slowly."""
    rows = dict.fromkeys(row for column in columns.values() for row in column)
    body = [[row, *(column.get(row, "–") for column in columns.values())] for row in rows]
    return dmc.Table(data={"head": [corner, *columns], "body": body}, verticalSpacing=2)
