"""Which mutants invade: around one resident, and pairwise (Croll 2022, Figs. 5.6 and 5.7)."""

from typing import Any

import numpy as np

from growthdash.analyses.evolution.selection import Resident
from growthdash.analyses.evolution.selection_summary import SYMBOLS
from growthdash.core.evolution.invasibility import Invasibility
from growthdash.core.evolution.landscape import trait_grid
from growthdash.core.evolution.singular import REPELLING, STABLE
from growthdash.figures import theme
from growthdash.figures.evolution import trait_plane
from growthdash.figures.evolution.trait_plane import DECORATION, Trace, trait_axis

_FITNESS = "Invasion fitness (1/d)"
_HOVER = "Fitness %{z:.3g} per day<extra></extra>"
_SMALL: dict[str, Any] = {"font": {"size": 12}, "margin": {"l": 44, "r": 8, "t": 24, "b": 36}}
_INVADES = theme.translucent(theme.ORANGE, 0.6)
_FAILS = theme.translucent(theme.SKY, 0.25)
_SINGULAR = {STABLE: "circle", REPELLING: "circle-open"}


def mutants_figure(result: Resident) -> theme.Figure:
    """The invasion fitness of every mutant in the resident's environment."""
    if result.path is None:
        return theme.message_figure("This resident dies out,<br>so there is nothing to invade.")
    model, traits, fitness = result.request.model, trait_grid(), result.mutants
    # Gains are far smaller than losses, so each side of zero has half of the colour bar.
    top = max(float(fitness.max()), 1e-3)
    colours = [
        [0.0, theme.translucent(theme.SKY, 0.8)],
        [0.5, theme.translucent(theme.SKY, 0.15)],
        [0.5 + 1e-9, theme.translucent(theme.ORANGE, 0.35)],
        [1.0, theme.ORANGE],
    ]
    bar = {"title": {"text": "Fitness (1/d)", "side": "right"}, "thickness": 12, "outlinewidth": 0}
    traces = [
        trait_plane.heatmap(
            traits,
            fitness,
            _FITNESS,
            zmin=-top,
            zmax=top,
            zsmooth="fast",
            colorscale=colours,
            showscale=True,
            colorbar=bar | {"exponentformat": "none", "ypad": 0},
            hoverongaps=False,
            hovertemplate=trait_plane.WHERE + _HOVER,
        ),
        *trait_plane.shading(traits, np.isinf(fitness).astype(float), 0.5, "No offspring"),
        trait_plane.resident_mark(model.phi, model.zeta),
    ]
    return theme.figure(
        traces,
        xaxis=trait_axis("phi", "Mutant ϕ"),
        yaxis=trait_axis("zeta", "Mutant ζ"),
        legend=trait_plane.LEGEND,
        **_SMALL,
    )


def invasibility_figure(result: Resident) -> theme.Figure:
    """A pairwise invasibility plot for each trait, with a line at the resident's value."""
    traces: list[Trace] = []
    layout: dict[str, Any] = {"shapes": []}
    for plot, axis, domain in zip(
        result.invasibility, ("", "2"), ([0, 0.39], [0.61, 1]), strict=True
    ):
        x, y, symbol = f"x{axis}", f"y{axis}", SYMBOLS[plot.trait]
        traces += [trace | {"xaxis": x, "yaxis": y} for trace in _pairs(plot)]
        across = {"domain": domain, "anchor": y, "dtick": 0.5}
        layout[f"xaxis{axis}"] = trait_axis(plot.trait, f"Resident {symbol}") | across
        up = {"anchor": x, "dtick": 0.5}
        layout[f"yaxis{axis}"] = trait_axis(plot.trait, f"Mutant {symbol}") | up
        value = getattr(result.request.model, plot.trait)
        guide = {"type": "line", "line": {"color": theme.RED, "width": 1.5, "dash": "dot"}}
        layout["shapes"].append(
            guide | {"xref": x, "yref": y, "x0": value, "x1": value, "y0": 0, "y1": 1}
        )
    named = set()
    for trace in traces:
        trace["showlegend"] = "marker" in trace and trace["name"] not in named
        named.add(trace["name"])
    keys = [_key("Mutant spreads", _INVADES)]
    if any(np.isnan(plot.fitness).any() for plot in result.invasibility):
        keys.append(_key("Not viable", trait_plane.BARREN))
    return theme.figure(traces + keys, legend=trait_plane.LEGEND, **layout, **_SMALL)


def _pairs(plot: Invasibility) -> list[Trace]:
    symbol, fitness = SYMBOLS[plot.trait], plot.fitness
    where = f"Resident {symbol} = %{{x:.2f}}, mutant %{{y:.2f}}<br>"
    traces = [
        trait_plane.heatmap(
            plot.values,
            fitness,
            f"{_FITNESS} of {symbol}",
            zmin=-1e-30,
            zmax=1e-30,
            colorscale=[[0, _FAILS], [0.5, theme.translucent(theme.PURPLE, 0.6)], [1, _INVADES]],
            hoverongaps=False,
            hovertemplate=where + _HOVER,
        )
    ]
    for name, cells, colour in (
        ("No offspring", np.isinf(fitness), _FAILS),
        ("Resident dies out", np.isnan(fitness), trait_plane.BARREN),
    ):
        if cells.any():
            flat = {"colorscale": [[0, colour], [1, colour]], "hoverongaps": False}
            hover = {"hovertemplate": f"{where}{name}<extra></extra>"}
            inside = np.where(cells, 1.0, np.nan)
            traces.append(trait_plane.heatmap(plot.values, inside, name, **flat, **hover))
    for kind, shape in _SINGULAR.items():
        if values := [point.value for point in plot.singular_points if point.kind == kind]:
            name = kind.capitalize()
            traces.append(trait_plane.markers(values, values, name, theme.BLUE, shape, 10))
    if plot.neutral:
        note = {"x": [0.5], "y": [0.5], "text": ["All neutral"], "mode": "text"}
        traces.append(note | {"name": "All neutral", "hoverinfo": "skip"} | DECORATION)
    return traces


def _key(name: str, colour: str) -> Trace:
    """A legend entry for a colour of a heatmap."""
    return trait_plane.markers([np.nan], [np.nan], name, colour, "square", 12) | DECORATION
