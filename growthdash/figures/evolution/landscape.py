"""The selection landscape, as contours or as a surface (Croll 2022, Figs. 5.1 to 5.5)."""

import dataclasses
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from growthdash.core.evolution.canonical import Path
from growthdash.core.evolution.landscape import Isocline, Landscape
from growthdash.core.evolution.singular import NEUTRAL, REPELLING, STABLE
from growthdash.core.population.model import RESOURCE_UNIT, Model
from growthdash.core.population.rates import feeding_level
from growthdash.figures import theme
from growthdash.figures.evolution import trait_plane
from growthdash.figures.evolution.trait_plane import DECORATION, Trace, trait_axis

_HEIGHT = f"Food needed ({RESOURCE_UNIT})"
_BARREN = "No population"
_ISOCLINES = {
    "phi": ("ϕ isocline", theme.BLUE),
    "zeta": ("ζ isocline", theme.RED),
    "both": ("Valley floor (ESS)", theme.PURPLE),
}
_DASHES = {STABLE: "solid", NEUTRAL: "dash", REPELLING: "dot"}
_BANDS = 8
_ARROW_CELLS = slice(2, None, 8)
_ARROW_LENGTHS = (0.012, 0.06)
_ARROW_DECADES = (-3.0, 1.0)
_MOST_PATH_POINTS = 250


@dataclasses.dataclass(frozen=True, kw_only=True)
class Trail:
    """A resident, and its path unless it is not viable."""

    phi: float
    zeta: float
    path: Path | None


@dataclasses.dataclass(frozen=True)
class _Canvas:
    """Draws the same lines and points on the map or, if `raised`, on the surface."""

    raised: bool

    def line(self, points: np.ndarray, name: str, colour: str, **style: Any) -> Trace:
        trace = theme.line(points[0], points[1], name, colour, **style) | {"hoverinfo": "skip"}
        if self.raised:
            trace["line"]["width"] *= 2
        return trace | self._height(points[2])

    def marks(self, points: np.ndarray, name: str, colour: str, symbol: str, size: int) -> Trace:
        size = size // 2 if self.raised else size
        trace = trait_plane.markers(points[0], points[1], name, colour, symbol, size)
        return trace | self._height(points[2])

    def _height(self, resource: ArrayLike) -> Trace:
        return {"type": "scatter3d", "z": theme.compact(resource)} if self.raised else {}


def contour_figure(result: Landscape, model: Model, trails: Sequence[Trail]) -> theme.Figure:
    """The map. The last of `trails` is the resident's, and the others are kept ones."""
    traits, resource = result.traits, result.cells.resource
    need = np.nan_to_num(result.cells.feeding_level, nan=1.0)
    supply = feeding_level(model.K, model.constants())
    barren = trait_plane.shading(traits, need, supply, _BARREN, outline=2.5)
    heights = np.where(result.viable, resource, np.nan)
    # The empty cells have an invisible trace, for its hover label.
    traces = [
        trait_plane.heatmap(
            traits,
            np.where(result.viable, np.nan, 1.0),
            _BARREN,
            opacity=0,
            hoverongaps=False,
            hovertemplate=f"{trait_plane.WHERE}No population is viable<extra></extra>",
        )
        | DECORATION
    ]
    if result.lowest:
        levels = _levels(result)
        ramp = _ramp()
        stops = (levels - levels[0]) / (levels[-1] - levels[0])
        x, y = trait_plane.level_lines(traits, resource, levels[1:-1])
        traces += [
            trait_plane.heatmap(
                traits,
                heights,
                _HEIGHT,
                zmin=levels[0],
                zmax=levels[-1],
                zsmooth="fast",
                colorscale=[
                    [float(stop), colour] for stop, (_, colour) in zip(stops, ramp, strict=True)
                ],
                hoverongaps=False,
                hovertemplate=f"{trait_plane.WHERE}Food needed %{{z:.4g}}<extra></extra>",
            ),
            theme.line(x, y, "Contours", theme.translucent(theme.RESOURCE, 0.6), width=1)
            | {"showlegend": False, "hoverinfo": "skip"},
            _colour_key(levels),
        ]
    return theme.figure(
        [*traces, *barren, *_overlay(_Canvas(raised=False), result, trails)],
        xaxis=trait_axis("phi"),
        yaxis=trait_axis("zeta"),
        legend=trait_plane.LEGEND,
        # Room for four rows of legend, so that the map holds still as entries come and go.
        margin={"l": 56, "r": 8, "t": 88, "b": 44},
        uirevision="contours",
    )


def surface_figure(result: Landscape, model: Model, trails: Sequence[Trail]) -> theme.Figure:
    """The same in three dimensions. Without consumers the resource is a plateau at K."""
    if result.lowest is None:
        return theme.message_figure("No population is viable,<br>so the resource is K everywhere.")
    levels, axes = _levels(result), dict.fromkeys("xy", theme.compact(result.traits))
    heights = np.where(result.viable, result.cells.resource, model.K)
    shade = np.where(result.viable, np.interp(heights, levels, np.linspace(0, 0.9, _BANDS + 1)), 1)
    surface = axes | {
        "type": "surface",
        "name": _HEIGHT,
        "z": trait_plane.grid(heights),
        "surfacecolor": trait_plane.grid(shade),
        "cmin": 0,
        "cmax": 1,
        "colorscale": [[0, "#e0f3ee"], [0.9, theme.RESOURCE], [0.95, theme.GREY], [1, theme.GREY]],
        "showscale": False,
        "opacity": 0.75,  # lines lie in the surface, and a simulation can pass beneath it
        "contours": {axis: {"highlight": False} for axis in "xyz"},
        "hovertemplate": f"{trait_plane.WHERE}Food needed %{{z:.4g}}<extra></extra>",
    }
    traces = [surface, *_overlay(_Canvas(raised=True), result, trails)]
    if not result.viable.all():
        blank = np.full((3, 1), np.nan)
        traces.append(
            _Canvas(raised=True).marks(blank, _BARREN, theme.GREY, "square", 16) | DECORATION
        )
    # The style sheet cannot recolour text in a WebGL scene, so it is grey in both themes.
    frame = {"color": theme.GREY, "gridcolor": theme.GREY, "showgrid": True, "showspikes": False}
    height = {"title": {"text": f"Food needed ({RESOURCE_UNIT})"}, "type": "log", "dtick": "D2"}
    scene = {
        "xaxis": trait_axis("phi") | frame,
        "yaxis": trait_axis("zeta") | frame,
        "zaxis": height | frame | {"tickformat": "~g"},
        "aspectratio": {"x": 1, "y": 1, "z": 0.6},
        "camera": {
            "eye": {"x": 1.7, "y": 0.8, "z": 1.35},
            "center": {"x": 0, "y": 0, "z": -0.15},
            "up": {"x": 0, "y": 0, "z": 1},
        },
    }
    return theme.figure(
        traces,
        scene=scene,
        font={"size": 12},
        legend=trait_plane.LEGEND | {"x": 0},
        margin={"l": 0, "r": 0, "t": 66, "b": 0},
    )


def simulated_style(*, raised: bool) -> Trace:
    """The trace, without its points, in which the browser draws a simulation's mean traits."""
    return _Canvas(raised).line(np.empty((3, 0)), "Simulated mean", theme.SKY, width=4)


def flat_isoclines(result: Landscape) -> list[Trace]:
    """The isoclines as the map draws them."""
    return [_isocline(_Canvas(raised=False), line) for line in result.isoclines]


def _overlay(canvas: _Canvas, result: Landscape, trails: Sequence[Trail]) -> list[Trace]:
    """Arrows, isoclines, the lowest point if there is only one, and residents with paths."""
    traces = [_arrows(canvas, result)] if result.lowest else []
    traces += [_isocline(canvas, line) for line in result.isoclines]
    if result.lowest and not result.has_manifold:
        lowest = np.array(result.lowest)[:, None]
        traces.append(canvas.marks(lowest, "Lowest point", theme.PURPLE, "diamond", 16))
    return traces + _residents(canvas, trails)


def _with_trails(figure: theme.Figure, trails: Sequence[Trail]) -> theme.Figure:
    """Either figure, made without trails, with these. The landscape itself is not drawn again."""
    if not figure["data"]:
        return figure
    canvas = _Canvas(raised="scene" in figure["layout"])
    return figure | {"data": figure["data"] + _residents(canvas, trails)}


def _residents(canvas: _Canvas, trails: Sequence[Trail]) -> list[Trace]:
    traces = []
    for number, trail in enumerate(trails, 1):
        current = number == len(trails)
        name = "Resident" if current else f"Pinned path {number}"
        if trail.path is None:
            place = np.array([[trail.phi], [trail.zeta], [np.nan]])
            mark = canvas.marks(place, f"{name} (dies out)", theme.ORANGE, "x", 12)
            traces.append(mark | {"showlegend": current})
            continue
        points = np.array([trail.path.phi, trail.path.zeta, trail.path.resource])
        count = points.shape[1]
        points = points[:, np.linspace(0, count - 1, min(count, _MOST_PATH_POINTS), dtype=int)]
        width, size = (3.5, 14) if current else (2, 8)
        line = canvas.line(
            points, "Path of evolution" if current else name, theme.ORANGE, width=width
        )
        start = canvas.marks(points[:, :1], name, theme.ORANGE, "circle", size)
        end = canvas.marks(points[:, -1:], f"{name}: end", theme.ORANGE, "square", size - 4)
        traces += [line | {"showlegend": current}, start | {"showlegend": current}]
        traces.append(end | {"showlegend": False})
    return traces


def _isocline(canvas: _Canvas, line: Isocline) -> Trace:
    name, colour = _ISOCLINES[line.trait]
    manifold = line.trait == "both"
    return canvas.line(
        np.array([line.phi, line.zeta, line.resource]),
        name if manifold else f"{name}, {line.kind}",
        colour,
        dash=_DASHES[line.kind],
        width=5 if manifold else 2.5,
    )


def _levels(result: Landscape) -> np.ndarray:
    """Heights that lie evenly across a parabolic valley, so that its floor shows detail."""
    assert result.lowest is not None
    low = result.lowest[2]
    high = max(result.cells.resource[result.viable].max(), 1.001 * low)
    return low * (high / low) ** np.linspace(0.0, 1.0, _BANDS + 1) ** 2


def _ramp() -> list[tuple[float, str]]:
    shares = np.linspace(0.0, 1.0, _BANDS + 1).tolist()
    return [(share, theme.translucent(theme.RESOURCE, 0.55 * share)) for share in shares]


def _colour_key(levels: np.ndarray) -> Trace:
    """A colour bar with the contours evenly spaced. The map's own would crowd them at its foot."""
    bar = {
        "title": {"text": _HEIGHT, "side": "right", "font": {"size": 12}},
        "tickvals": list(range(len(levels))),
        "ticktext": [f"{level:.3g}" for level in levels],
        "tickfont": {"size": 12},
        "thickness": 12,
        "outlinewidth": 0,
    }
    marker = {"color": [0], "cmin": 0, "cmax": _BANDS, "colorscale": _ramp(), "colorbar": bar}
    empty = {"x": [None], "y": [None], "name": "Colour key"} | DECORATION
    return empty | {"mode": "markers", "marker": marker, "showlegend": False, "hoverinfo": "skip"}


def _arrows(canvas: _Canvas, result: Landscape) -> Trace:
    """Arrows along the gradient. It spans many decades, so length follows its logarithm."""
    cells = _ARROW_CELLS, _ARROW_CELLS
    place = (result.traits + 1j * result.traits[:, None])[cells]
    gradient = (result.cells.gradient_phi + 1j * result.cells.gradient_zeta)[cells]
    shown = result.viable[cells] & (gradient != 0.0)
    place, strength, way = place[shown], np.abs(gradient[shown]), np.sign(gradient[shown])
    half = 0.5 * np.interp(np.log10(strength), _ARROW_DECADES, _ARROW_LENGTHS) * way
    tip, barb, gap = place + half, 0.012 * way * np.exp(2.7j), place * np.nan
    other_barb = barb * np.exp(-5.4j)
    points = np.ravel([place - half, tip, gap, tip + barb, tip, tip + other_barb, gap], order="F")
    height = np.full(len(points), np.nan)
    if canvas.raised:
        from scipy.interpolate import RegularGridInterpolator  # slow to import

        heights = np.where(result.viable, result.cells.resource, np.nan)
        surface = RegularGridInterpolator([result.traits] * 2, heights, bounds_error=False)
        height = surface((points.imag, points.real))
    arrows = np.array([points.real, points.imag, height])
    return canvas.line(arrows, "Selection", theme.GREY, width=1.3) | DECORATION
