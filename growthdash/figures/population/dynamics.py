"""A simulated population through time, in the phase plane, and among the starvation regions."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.population import rates
from growthdash.core.population.equilibrium import Equilibrium
from growthdash.core.population.model import RESOURCE_UNIT
from growthdash.core.population.run import Floats, Run
from growthdash.figures import theme

# Each series of a run: its legend entry, colour and panel.
_SERIES = {
    "resource": ("Food", theme.RESOURCE, "y"),
    "juveniles": ("Juveniles", theme.JUVENILES, "y2"),
    "adults": ("Adults", theme.ADULTS, "y3"),
    "growth_investment": ("Growth", theme.GROWTH, "y4"),
    "reproduction_investment": ("Reproduction", theme.REPRODUCTION, "y4"),
}
_PANELS = (
    f"Food<br>({RESOURCE_UNIT})",
    "Juveniles<br>(per ml)",
    "Adults<br>(per ml)",
    "Investment<br>(mm)",
)
_LEGEND = {"font": {"size": 12}, "x": -0.1}
_ARROW_PLACES = 120
_ARROW_SPACING = 0.2  # as a share of the plot


def time_series(run: Run, steady: Equilibrium, pinned: Run | None = None) -> theme.Figure:
    """Densities and investments (Croll 2022, Fig. 4.3). Each run's days count from 0."""
    traces, days = [], run.time - run.time[0]
    for key, (name, colour, panel) in _SERIES.items():
        if pinned is not None:
            time = pinned.time - pinned.time[0]
            earlier = theme.line(time, getattr(pinned, key), f"{name}, pinned", colour, dash="dot")
            traces.append(earlier | {"yaxis": panel, "opacity": 0.7, "showlegend": False})
        # A series that has a panel to itself is named by its axis.
        place = {"yaxis": panel, "showlegend": panel == "y4"}
        traces.append(theme.line(days, getattr(run, key), name, colour) | place)
        if steady.persists:
            level = [getattr(steady, key)] * 2
            mark = theme.line(
                days[[0, -1]], level, f"{name} at {_equilibrium(run).lower()}", theme.GREY
            )
            mark["line"] |= {"dash": "dash", "width": 1.5}
            traces.append(mark | {"yaxis": panel, "showlegend": False, "hoverinfo": "skip"})
    if steady.persists:
        traces.append(_legend_key(_equilibrium(run), "dash"))
    if pinned is not None:
        traces.append(_legend_key("Pinned run", "dot"))
    panels: dict[str, Any] = {
        f"yaxis{row + 1 if row else ''}": {
            "title": {"text": title, "font": {"size": 13}},
            "domain": [0.78 - 0.26 * row, 1.0 - 0.26 * row],
            "nticks": 5,
            "tickformat": ".4~g",
        }
        for row, title in enumerate(_PANELS)
    }
    runs = [run] if pinned is None else [run, pinned]
    for axis, layout in panels.items():
        keys = [key for key, (*_, panel) in _SERIES.items() if panel == axis.replace("axis", "")]
        values = [getattr(each, key) for each in runs for key in keys]
        values += [[getattr(steady, key)] for key in keys if steady.persists]
        layout |= _round_range(np.concatenate(values))
    if run.season.forced:
        K = theme.line(days, run.season.capacity(run.model.K, run.time), "K", theme.RED, width=1)
        traces.append(K | {"yaxis": "y5"})
        side = {"overlaying": "y", "side": "right", "showgrid": False, "tickmode": "auto"}
        panels["yaxis5"] = side | {
            "title": {"text": f"K<br>({RESOURCE_UNIT})", "font": {"size": 13}}
        }
    time_axis = {"anchor": "y4", "range": [0, days[-1]], "hoverformat": ".1f"}
    return theme.figure(
        traces, _clock(run), xaxis=time_axis, margin={"l": 100}, legend=_LEGEND, **panels
    )


def phase_plane(run: Run, steady: Equilibrium, pinned: Run | None = None) -> theme.Figure:
    """Consumers against their resource, with arrows in the direction of time."""
    traces = [theme.line(run.resource, run.juveniles + run.adults, "This run", theme.BLUE)]
    if pinned is not None:
        consumers = pinned.juveniles + pinned.adults
        traces.append(theme.line(pinned.resource, consumers, "Pinned run", theme.GREY, dash="dot"))
    point = {
        "x": [steady.resource],
        "y": [steady.juveniles + steady.adults],
        "name": _equilibrium(run),
        "mode": "markers",
        "marker": {"color": theme.RED, "size": 13, "symbol": "x"},
    }
    return theme.figure(
        [*traces, _arrows(run.resource, run.juveniles + run.adults), point],
        f"Food ({RESOURCE_UNIT})",
        "Juveniles and adults (per ml)",
        yaxis={"tickformat": ".4~g"},
    )


def starvation_regions(run: Run) -> theme.Figure:
    """Croll (2022) Fig. 4.1, with the cohorts of the run's snapshots on it."""
    model, c = run.model, run.model.constants()
    levels: list[float] = []
    lengths: list[float] = []
    for state in run.snapshots:
        present = state.lengths[state.densities > 0.0]
        shown = present[:: max(len(present) // 40, 1)]
        lengths += [*shown, *present[-1:]]
        levels += [rates.feeding_level(state.resource, c)] * (len(lengths) - len(levels))

    # The three boundaries are straight and meet in one point.
    demand = rates.demand_feeding_level(c)
    corner = rates.starvation_length(demand, c)
    top = model.l_max
    longest = rates.asymptotic_length(1.0, c)
    traces = [
        _region([0, 1, 0], [0, top, top], "Cannot stay alive", theme.RED),
        _region([demand, 1, 1], [corner, longest, top], "Cannot grow", theme.GREEN),
        _region([0, demand, demand], [0, 0, corner], "Cannot lay eggs", theme.SKY),
        theme.line([0, 1], [model.l_mature] * 2, "Length at maturation", theme.GREY, dash="dash"),
        {
            "x": theme.compact(levels),
            "y": theme.compact(lengths),
            "name": "Cohorts",
            "mode": "markers",
            "marker": {"color": theme.BLUE, "size": 4},
        },
    ]
    reach = min(1.0, 1.6 * max([*levels, demand, 0.1]))
    return theme.figure(
        traces,
        "Feeding level f (1 is fully fed)",
        "Length (mm)",
        xaxis={"range": [0, reach]},
        yaxis={"range": [0, min(top, 1.4 * max([*lengths, model.l_mature]))]},
        legend=_LEGEND | {"x": 0, "traceorder": "normal"},
    )


def _round_range(values: Floats) -> dict[str, Any]:
    """An axis that holds still through small changes is easier to watch, and quicker to draw."""
    low, high = float(values.min()), float(values.max())
    # Flat lines, and numbers too small for a figure's float32, are left to Plotly.
    if high - low <= max(1e-5 * abs(high), 1e-30):
        return {}
    step = 2.0 ** math.floor(math.log2((high - low) / 4))
    edges = math.floor(low / step - 0.1), math.ceil(high / step + 0.1)
    return {"range": [step * edge for edge in edges]}


def _clock(run: Run) -> str:
    """The title of an axis that counts days from the first one of `run`."""
    return f"Days ({'end' if run.time[0] else 'start'} of the run)"


def _arrows(x: Floats, y: Floats) -> dict[str, Any]:
    """Arrowheads spread along a path. Each points away from an unseen mark one step before it."""
    path = x / (np.ptp(x) or 1.0) + 1j * y / (np.ptp(y) or 1.0)
    travelled = np.cumsum(np.abs(np.diff(path)))
    steps: list[int] = []
    if travelled.any():
        places = travelled[-1] * np.linspace(0.0, 1.0, _ARROW_PLACES)[1:-1]
        for step in np.unique(np.searchsorted(travelled, places)):
            if all(abs(path[step + 1] - path[other + 1]) > _ARROW_SPACING for other in steps):
                steps.append(step)
    pairs = [step + end for step in steps for end in (0, 1)]
    marker = {"symbol": "arrow", "angleref": "previous", "size": [0, 16] * len(steps)}
    return {
        "x": theme.compact(x[pairs]),
        "y": theme.compact(y[pairs]),
        "name": "Direction of time",
        "mode": "markers",
        "marker": marker | {"color": theme.BLUE, "opacity": 1, "line": {"width": 0}},
        "showlegend": False,
        "hoverinfo": "skip",
        "meta": "decoration",
    }


def _region(x: ArrayLike, y: ArrayLike, name: str, colour: str) -> dict[str, Any]:
    shade = {"fill": "toself", "fillcolor": theme.translucent(colour, 0.3), "line": {"width": 0}}
    return theme.line(np.asarray(x), np.asarray(y), name, colour) | shade


def _equilibrium(run: Run) -> str:
    return "Equilibrium, A = 0" if run.season.forced else "Equilibrium"


def _legend_key(name: str, dash: str) -> dict[str, Any]:
    return theme.line([np.nan], [np.nan], name, theme.GREY, dash=dash)
