"""Each tab's figure and the text or table under it."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html

from growthdash.analyses.fishing import summary
from growthdash.analyses.fishing.stocks import differences
from growthdash.analyses.fishing.yields import Fishing, FishingRequest, scenario
from growthdash.core.fishing.landing_size import yield_map
from growthdash.core.fishing.lengths import length_distribution
from growthdash.core.fishing.plasticity import optimum_shift, regret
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
    "scenarios": ("Scenarios", "Pinned scenarios (★ MSY, ◇ chosen effort)", 330),
}
_View = tuple[Figure, Any]


def draw(view: str, result: Fishing, phi_range: list[float], pinned: list[str]) -> _View:
    """The figure of one tab, and what goes under it."""
    stock, phi = result.request.stock, result.request.phi
    match view:
        case "mechanisms":
            return figures.mechanisms(result), (
                "Mortalities are summed from settlement to landing size: a share e^(−sum) survives."
                " Spawning biomass can exceed the unfished one where crowding delays maturation."
            )
        case "lengths":
            return _lengths(result)
        case "optimum":
            shift = heavy(cached(optimum_shift), stock)
            return advice.best_efforts(shift, phi), summary.describe_shift(shift)
        case "map":
            return advice.landing_size_map(cached(yield_map)(stock, phi), result), (
                "The gear's selectivity moves with the landing size. Blank: the stock collapses."
            )
        case "regret":
            losses = heavy(cached(regret), stock, *map(float, phi_range))
            figure = advice.regret_panels(losses) if losses else message_figure("No best effort.")
            return figure, summary.describe_regret(losses)
        case "scenarios":
            return _scenarios(pinned)
    return figures.yields(result), _reference_tables(result)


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
    return html.Div(tables, className="fishing-tables")


def _scenarios(pinned: list[str]) -> _View:
    results = {name: cached(scenario)(request) for name, request in state.scenarios(pinned).items()}
    if not results:
        return message_figure("Name the present settings and press Pin to compare them."), None
    columns = {}
    for name, result in results.items():
        request = result.request
        columns[name] = {
            "Started from": request.base,
            "ϕ": f"{request.phi:g}",
            "Chosen effort (per year)": f"{request.effort:g}",
            "Landing size (mm)": f"{request.stock.l_landing:g}",
            "Other changes": _other_changes(request),
            "Reference yield": f"MSY of published {request.base} at ϕ = 0",
        } | summary.reference_points(result, result.chosen)
    buttons = [
        dmc.Button(f"Remove {name}", id={"unpin-scenario": name}, size="xs", variant="default")
        for name in results
    ]
    return figures.scenarios(results), [dmc.Group(buttons, gap="xs"), _table("Scenario", columns)]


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
    rows = next(iter(columns.values()))
    body = [[row, *(column[row] for column in columns.values())] for row in rows]
    return dmc.Table(data={"head": [corner, *columns], "body": body}, verticalSpacing=2)
