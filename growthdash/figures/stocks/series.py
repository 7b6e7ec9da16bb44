"""Small multiples of a yearly series: a row for each species and a column for each area."""

import textwrap
from collections.abc import Callable
from typing import Any

import numpy as np

from growthdash.analyses.stocks.comparison import Comparison
from growthdash.analyses.stocks.species import short_name
from growthdash.analyses.stocks.survey import Pair
from growthdash.figures import theme
from growthdash.figures.theme import Figure

SERIES = {"normalised": "Normalised", "corrected": "Corrected", "raw": "Raw", "biomass": "Biomass"}

_LEAST_HEIGHT, _ROW_HEIGHT, _MARGINS = 420, 46, 72
_NARROW_ROW_HEIGHT, _NAME_SHARE = 66, 0.25  # of a row, for the species above its panels
_GAP = 0.12  # of a panel
_LETTERS, _NARROW_LETTERS = 100, 44  # that fit across all panels
_SMALL = {"size": 12}


def series_height(comparison: Comparison, *, narrow: bool = False) -> int:
    """The height in pixels that the panels need."""
    row = _NARROW_ROW_HEIGHT if narrow else _ROW_HEIGHT
    return max(_LEAST_HEIGHT, _MARGINS + row * len(comparison.survey.species))


def series_figure(
    comparison: Comparison, series: str, link: Callable[[Pair], str], *, narrow: bool = False
) -> Figure:
    """One of `SERIES`. Each trace's `meta` is the `link` to its pair's fit.

    A `narrow` figure gives the panels its whole width: it names each species above its row, and
    states the span of years once.
    """
    survey, years, values = comparison.survey, comparison.years, getattr(comparison, series)
    if np.isnan(values).all():
        needs = "a CPUE file that matches the fish" if series == "biomass" else "a fitted pair"
        return theme.message_figure(f"This needs {needs}.")
    quantity = _quantity(series, survey.unit)
    rows, columns = values.shape[:2]
    colour = theme.ORANGE if series == "biomass" else theme.BLUE
    traces, notes = [], []
    for (row, column), outcome in zip(np.ndindex(rows, columns), comparison.outcomes, strict=True):
        x, y, pair = _axis("x", column), _axis("y", row), outcome.pair
        name = theme.plain(f"{short_name(pair.species)}, area {pair.area}")
        traces.append(
            theme.line(years, values[row, column], name, colour, width=1.5)
            | {
                "xaxis": x,
                "yaxis": y,
                "mode": "lines+markers",
                "marker": {"size": 3 if narrow else 4},
            }
            | {"hovertemplate": f"{name}<br>%{{x}}: %{{y:.4~g}}<extra></extra>"}
            | {"meta": link(pair) if pair.cells else None}
        )
        if np.isnan(values[row, column]).all():
            why = "none" if outcome.fit or series == "biomass" else outcome.status
            why = "–" if narrow and columns > 6 else why
            notes.append(_note(why, f"{x} domain", f"{y} domain", font=_SMALL, opacity=0.7))

    layout: dict[str, Any] = {}
    width = max(2, (_NARROW_LETTERS if narrow else _LETTERS) // columns)
    for column, area in enumerate(survey.areas):
        ticks = _year_ticks(years, 1 + (columns <= 10) + (columns <= 4))
        layout[_axis("xaxis", column)] = {
            "domain": _domain(column, columns),
            "anchor": _axis("y", rows - 1),
            "range": [years[0] - 1, years[-1] + 1],
            "tickvals": [] if narrow else ticks,
            "tickangle": 0,
            "tickformat": "d",
        } | _panel_axis("Year")
        heading = _wrapped(f"Area {area}" if len(area) < 4 <= width - 4 else area, width)
        notes.append(_note(heading, f"{_axis('x', column)} domain", "paper", y=1, yanchor="bottom"))
    for row, species in enumerate(survey.species):
        low, high = _domain(rows - 1 - row, rows)
        layout[_axis("yaxis", row)] = {
            "domain": [low, high - narrow * _NAME_SHARE / max(rows, 5)],
            "anchor": "x",
            "tickvals": _two_ticks(values[row]) if rows > 4 else None,
            "zeroline": series in ("normalised", "corrected"),
            "zerolinecolor": theme.translucent(theme.GREY, 0.6),
        } | _panel_axis(quantity)
        heading = _wrapped(short_name(species), _NARROW_LETTERS if narrow else 13)
        place = {"x": 0, "y": 1, "yanchor": "bottom"} if narrow else {"x": 1}
        notes.append(_note(heading, "paper", f"{_axis('y', row)} domain", xanchor="left", **place))
    across = f"A column for each area, {years[0]}–{years[-1]}" if narrow else "Year"
    notes.append(_note(across, "paper", "paper", y=0, yanchor="top", yshift=-6 if narrow else -22))
    notes.append(
        _note(
            quantity,
            "paper",
            "paper",
            x=0,
            xanchor="right",
            xshift=-34 if narrow else -42,
            textangle=-90,
        )
    )
    return theme.figure(
        traces,
        annotations=notes,
        showlegend=False,
        hovermode="closest",
        hoverdistance=40,
        dragmode=False,
        margin={
            "l": 56 if narrow else 66,
            "r": 2 if narrow else 100,
            "t": 26 if max(map(len, survey.areas)) <= width else 42,
            "b": 30 if narrow else 46,
        },
        **layout,
    )


def _quantity(series: str, unit: str | None) -> str:
    if series == "biomass":
        return "Biomass caught (kg per hour)"
    if series == "raw":
        return "Asymptotic length" + (f" ({unit})" if unit else "")
    return f"{SERIES[series]} growth condition (no unit)"


def _axis(prefix: str, place: int) -> str:
    return f"{prefix}{place + 1}" if place else prefix


def _domain(place: int, panels: int) -> list[float]:
    return [(place + _GAP / 2) / panels, (place + 1 - _GAP / 2) / panels]


def _panel_axis(quantity: str) -> dict[str, Any]:
    """The title is there for the CSV export; one label serves all panels."""
    title = {"text": quantity, "font": {"size": 1, "color": "rgba(0,0,0,0)"}, "standoff": 0}
    return {"title": title, "tickfont": _SMALL, "automargin": False, "fixedrange": True}


def _year_ticks(years: np.ndarray, count: int) -> list[int]:
    """Evenly spaced, also from one panel to the next."""
    step = (years.size + 1) / (1 - _GAP) / count
    return np.unique(np.round(years.mean() + step * (np.arange(count) - (count - 1) / 2))).tolist()


def _two_ticks(values: np.ndarray) -> list[float]:
    """Round values near both ends. In a panel this low Plotly often sets only one."""
    known = values[~np.isnan(values)]
    if not known.size or not (span := np.ptp(known)):
        return known[:1].tolist()
    step = 10 ** np.floor(np.log10(span / 3))
    ends = np.array([known.min() + span / 6, known.max() - span / 6])
    return (step * np.round(ends / step)).round(12).tolist()


def _wrapped(name: str, width: int) -> str:
    """At most two lines of `width` letters; the tooltip has the whole name."""
    first, *rest = textwrap.wrap(name, width, break_long_words=False)
    lines = filter(None, (first, " ".join(rest)))
    return "<br>".join(
        theme.plain(line if len(line) <= width else f"{line[: width - 1]}…") for line in lines
    )


def _note(text: str, xref: str, yref: str, **style: Any) -> dict[str, Any]:
    place = {"xref": xref, "yref": yref, "x": 0.5, "y": 0.5}
    return {"text": text, "showarrow": False} | place | style
