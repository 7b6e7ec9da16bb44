"""Length at age and the size distribution through a cycle, as one playable figure."""

from typing import Any

import numpy as np

from growthdash.core.population.run import Floats, Run, State
from growthdash.figures import theme
from growthdash.figures.player import player

_LENGTH_CLASSES = 40


def size_structure(run: Run) -> theme.Figure:
    """One frame for each of the run's snapshots. The panels share their length axis."""
    states = run.snapshots
    if not any(state.densities.any() for state in states):
        return theme.message_figure("No animal is left at the end of this run.")
    model = run.model
    longest = max(state.lengths[state.densities > 0].max(initial=0.0) for state in states)
    # One class edge falls on the length at maturation, so that no class mixes the stages.
    width = (max(longest, model.l_mature) - model.l_birth) / _LENGTH_CLASSES
    below = np.ceil((model.l_mature - model.l_birth) / width)
    edges = model.l_mature + width * (np.arange(_LENGTH_CLASSES + 3) - below)
    classes = [_length_classes(state, edges) for state in states]
    frames: list[dict[str, Any]] = [
        {"name": str(index), "data": _traces(state, densities, edges, model.l_mature)}
        for index, (state, densities) in enumerate(zip(states, classes, strict=True))
    ]
    maturation = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "y0": model.l_mature,
        "y1": model.l_mature,
        "line": {"color": theme.GREY, "dash": "dash"},
        "label": {"text": "maturation", "textposition": "start", "yanchor": "bottom"},
    }
    distribution = {
        "title": {"text": f"Animals per ml<br>in each {width:.2g} mm class", "font": {"size": 13}},
        "domain": [0.56, 1],
        "range": [0, 1.05 * np.max(classes)],
        "tickformat": ".2~g",
    }
    return theme.figure(
        frames[0]["data"],
        "Age (d)",
        "Length (mm)",
        xaxis={"domain": [0, 0.5], "range": [0, model.a_max]},
        xaxis2=distribution,
        yaxis={"range": [0, 1.1 * edges[-1]]},
        shapes=[maturation],
        barmode="overlay",
        bargap=0.1,
        **player([f"{state.time - states[0].time:.1f}" for state in states]),
    ) | {"frames": frames}


def _length_classes(state: State, edges: Floats) -> Floats:
    """Cohorts are spread between their neighbours; as points they would leave classes empty."""
    order = np.argsort(state.lengths, kind="stable")
    densities = state.densities[order]
    shorter = np.cumsum(densities) - densities / 2
    return np.diff(np.interp(edges, state.lengths[order], shorter, 0.0, densities.sum()))


def _traces(state: State, densities: Floats, edges: Floats, mature: float) -> list[dict[str, Any]]:
    lengths = np.where(state.densities > 0, state.lengths, np.nan)
    middles = (edges[1:] + edges[:-1]) / 2
    stages = (
        ("Juveniles", theme.JUVENILES, middles < mature),
        ("Adults", theme.ADULTS, middles > mature),
    )
    bars = [
        {
            "type": "bar",
            "orientation": "h",
            "x": theme.compact(densities[inside]),
            "y": theme.compact(middles[inside]),
            "name": name,
            "marker": {"color": colour, "line": {"width": 0}},
            "xaxis": "x2",
        }
        for name, colour, inside in stages
    ]
    return [theme.line(state.ages, lengths, "Length at age", theme.GROWTH), *bars]
