"""Lifetime output over (c, ρ), growth curves and the optimal ρ (Vassor 2019, Figs. 2 to 6)."""

import itertools
import math
from typing import Any

import numpy as np

from growthdash.analyses.life_history.allocation.life import Life
from growthdash.analyses.life_history.allocation.maturity import MaturityCurve
from growthdash.analyses.life_history.allocation.summary import mass_unit
from growthdash.analyses.life_history.allocation.surface import Surface
from growthdash.core.life_history.allocation.model import Allocation
from growthdash.core.life_history.allocation.optimum import Outcome
from growthdash.figures import theme
from growthdash.figures.theme import Figure

_BEST, _CHOSEN = theme.RED, theme.PURPLE
_OUTPUT_COLOURS = [[0, "#17406d"], [0.45, theme.BLUE], [0.75, "#7fcdbb"], [1, "#f7f4b0"]]
_WHERE = "c = %{x:.3g}, ρ = %{y:.3f}<br>"
_FLOAT32_MAX = float(np.finfo(np.float32).max)
_SHADES = {
    Outcome.ALL_SHRINK: ("Shrinks", theme.GREY),
    Outcome.NO_GROWTH: ("Never grows", theme.GREY),
    Outcome.UNBOUNDED: ("Runs away", theme.PURPLE),
    Outcome.JUVENILE_RUNAWAY: ("Runs away", theme.PURPLE),
}
_SMALL = {"margin": {"t": 26, "b": 40, "r": 12}, "legend": {"font": {"size": 12}}}


def output_figure(surface: Surface, chosen: Allocation) -> Figure:
    """The map. Shrinking and runaway allocations are masked, but can still be clicked."""
    best = surface.optimum
    if best.outcome is Outcome.NO_GROWTH:
        return theme.message_figure("The animal never grows,<br>so it has nothing to allocate.")
    if best.outcome is Outcome.JUVENILE_RUNAWAY:
        return theme.message_figure("Growth runs away before maturity,<br>so there is no adult.")
    traces = [_output_cells(surface)] if np.isfinite(surface.output).any() else []
    masks = {Outcome.ALL_SHRINK: np.isnan, Outcome.UNBOUNDED: np.isinf}
    for outcome, test in masks.items():
        if (inside := test(surface.output)).any():
            traces.append(_mask(surface, inside, *_SHADES[outcome]))
    if surface.boundary.size:
        boundary = _path(surface.boundary, "No-shrink boundary", theme.GREY, width=2)
        traces.append(boundary | {"showlegend": False})
    if best.exists:
        traces.append(_path(surface.ridge, "Ridge", _BEST, width=4))
        traces.append(_point(best.c, best.rho, "Optimum", _BEST, "star", 18))
    low, high, top = surface.c[0], surface.c[-1], surface.rho[-1]
    if 0.999 * low <= chosen.c <= high and chosen.rho <= top:
        traces.append(_point(chosen.c, chosen.rho, "Chosen", _CHOSEN, "circle", 13))
    return theme.figure(
        traces,
        "Investment c (g<sup>1−ρ</sup> per day)",
        "Investment exponent ρ",
        xaxis=_log_axis(low, high) | {"showgrid": False},
        yaxis={"range": [0, top], "showgrid": False, "ticklabelstandoff": 8},
        shapes=[_isometry()],
        legend={"font": {"size": 12}, "x": -0.12, "xanchor": "left"},
        margin={"t": 56},  # for two rows of legend, which Plotly misplaces if it must make room
        hoverdistance=4,
    )


def growth_figure(chosen: Life, best: Life | None, maturity_age: float) -> Figure:
    """Mass at age, on a logarithmic axis where a linear one would hide the mass at maturity."""
    heaviest = max(each.masses.max() for each in (chosen, best) if each)
    start = chosen.masses[0] if math.isnan(chosen.maturity_mass) else chosen.maturity_mass
    logarithmic = heaviest > 30 * start
    size, unit = (1.0, "g") if logarithmic else mass_unit(heaviest)
    curves = [(chosen, "Chosen", _CHOSEN, "solid"), (best, "Optimum", _BEST, "dot")]
    traces = [
        theme.line(each.ages, [], name, colour, dash=dash) | {"y": _numbers(each.masses / size)}
        for each, name, colour, dash in curves
        if each
    ]
    maturity = theme.guide(x=maturity_age, logarithmic=False) | {
        "name": "Maturity",
        "showlegend": True,
    }
    return theme.figure(
        traces,
        "Age (days)",
        f"Mass ({unit})",
        xaxis={"range": [0, chosen.last_age]},
        yaxis={"type": "log"} if logarithmic else {"type": "linear", "rangemode": "tozero"},
        shapes=[maturity] if maturity_age < chosen.last_age else [],
        showlegend=True,
        **_SMALL,
    )


def maturity_figure(
    free: MaturityCurve, held: MaturityCurve, *, c: float, maturity_age: float, rho_max: float
) -> Figure:
    """The optimum and its ridge, and the best ρ with c `held`. Ages without one are shaded."""
    ages = free.ages
    traces: list[dict[str, Any]] = []
    shapes = [_isometry(), theme.guide(x=maturity_age)]
    between = np.concatenate([ages[:1], np.sqrt(ages[1:] * ages[:-1]), ages[-1:]])
    shades = [_SHADES.get(each.outcome) for each in free.optima]
    for shade, group in itertools.groupby(range(ages.size), shades.__getitem__):
        run = list(group)
        if shade:
            shapes.append(_shaded_ages(between[run[0]], between[run[-1] + 1], *shade))
            continue
        outline = [free.optima[i].rho_low for i in run]
        outline += [free.optima[i].rho_high for i in reversed(run)]
        band = theme.line(ages[run + run[::-1]], outline, "Ridge", _BEST, width=0)
        fill = {"fill": "toself", "fillcolor": theme.translucent(_BEST, 0.25), "hoverinfo": "skip"}
        traces.append(band | fill | {"legendgroup": "ridge", "showlegend": not traces})
    traces += [
        theme.line(ages, [each.rho for each in held.optima], f"Best at c = {c:.3g}", _CHOSEN),
        theme.line(ages, [each.rho for each in free.optima], "Optimum", _BEST),
    ]
    return theme.figure(
        traces,
        "Age at maturity α (days)",
        "Exponent ρ",
        xaxis=_log_axis(ages[0], ages[-1]),
        yaxis={"range": [0, 1.05 * rho_max]},
        shapes=shapes,
        **_SMALL,
    )


def _cells(surface: Surface, z: np.ndarray, name: str, hover: str) -> dict[str, Any]:
    return {
        "type": "heatmap",
        "name": name,
        "x": theme.compact(surface.c),
        "y": theme.compact(surface.rho),
        "z": _grid(z),
        "hoverongaps": False,
        "hovertemplate": f"{_WHERE}{hover}<extra></extra>",
    }


def _output_cells(surface: Surface) -> dict[str, Any]:
    """Colour follows log R₀, which spans from a few to a hundred powers of ten."""
    output = np.where(np.isfinite(surface.output), surface.output, np.nan)
    powers = np.log10(output)
    low, high = np.nanmin(powers), np.nanmax(powers)
    if surface.optimum.outcome is Outcome.UNBOUNDED:
        high = np.nanquantile(powers, 0.9)  # the runaway edge would take all the colours
    low = min(low, high - 1)
    ticks = range(math.ceil(low), math.floor(high) + 1, math.ceil((high - low) / 8))
    if np.nanmax(output) < _FLOAT32_MAX:
        cells = _cells(surface, powers, "log10 R₀ (g)", "R₀ = %{customdata:.4g} g")
        cells["customdata"] = _grid(output)
    else:
        cells = _cells(surface, powers, "log10 R₀ (g)", "R₀ = 10<sup>%{z:.2f}</sup> g")
    colourbar = {
        "title": {"text": "Lifetime output R₀ (g)", "side": "right"},
        "thickness": 14,
        "tickvals": list(ticks),
        "ticktext": [f"{10.0**n:g}" if abs(n) < 4 else f"10<sup>{n}</sup>" for n in ticks],
    }
    limits = {"zmin": float(low), "zmax": float(high)}
    return cells | limits | {"colorscale": _OUTPUT_COLOURS, "colorbar": colourbar}


def _mask(surface: Surface, inside: np.ndarray, name: str, colour: str) -> dict[str, Any]:
    shade = [[end, theme.translucent(colour, 0.3)] for end in (0, 1)]
    cells = _cells(surface, np.where(inside, 1.0, np.nan), name, name)
    return cells | {"colorscale": shade, "showscale": False, "showlegend": True}


def _path(points: np.ndarray, name: str, colour: str, **style: Any) -> dict[str, Any]:
    hover = {"hovertemplate": f"{_WHERE}{name}<extra></extra>", "cliponaxis": False}
    return theme.line(points[:, 0], points[:, 1], name, colour, **style) | hover


def _point(c: float, rho: float, name: str, colour: str, symbol: str, size: int) -> dict[str, Any]:
    rim = {"color": "#f7f4b0", "width": 1.5}
    marker = {"color": colour, "symbol": symbol, "size": size, "line": rim}
    return _path(np.array([[c, rho]]), name, colour) | {"mode": "markers", "marker": marker}


def _isometry() -> dict[str, Any]:
    """A level line at ρ = 1."""
    ends = {"xref": "x domain", "x0": 0, "x1": 1, "y0": 1, "y1": 1}
    return {"type": "line", "line": {"color": theme.GREY, "width": 1, "dash": "dot"}} | ends


def _shaded_ages(first: float, last: float, name: str, colour: str) -> dict[str, Any]:
    return {
        "type": "rect",
        "x0": first,
        "x1": last,
        "yref": "y domain",
        "y0": 0,
        "y1": 1,
        "layer": "below",
        "line": {"width": 0},
        "fillcolor": theme.translucent(colour, 0.3),
        "label": {"text": name if last > 3 * first else "", "font": {"size": 12}},
    }


def _log_axis(low: float, high: float) -> dict[str, Any]:
    axis = {"type": "log", "range": [math.log10(low), math.log10(high)]}
    if high < 30 * low:
        return axis
    steps = (1, 3) if high < 1e4 * low else (1,)
    ticks = [step * 10.0**power for power in range(-6, 4) for step in steps]
    return axis | {"tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}


def _grid(values: np.ndarray) -> dict[str, str]:
    return theme.compact(values) | {"shape": "{}, {}".format(*values.shape)}


def _numbers(values: np.ndarray) -> Any:
    return theme.compact(values) if values.max() < _FLOAT32_MAX else values.tolist()
