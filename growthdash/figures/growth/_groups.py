"""Marks for several groups in one figure, so that each can be seen and every band is named."""

from typing import Any

import numpy as np

from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth.marks import Trace

INTERVAL = "95% interval"
# The spreads of more groups than this are one smear.
MOST_SPREADS = 3
_SYMBOLS = ("circle", "diamond", "square")
_STEP, _WIDEST = 9, 32  # pixels


def group_band(
    x: np.ndarray, ends: Any, group: str, kind: str, colour: str, opacity: float
) -> list[Trace]:
    """A band that comes and goes with its group, and that `with_keys` names by its `kind`."""
    shade = marks.band(x, ends[0], ends[1], f"{group}: {kind}", colour, opacity)
    return [trace | {"meta": {"key": kind}} for trace in marks.as_group(shade, group)]


def with_keys(traces: list[Trace]) -> list[Trace]:
    """Put all bands behind the other marks, and each kind of `group_band` in the legend once."""
    shades: dict[str, list[str]] = {}
    for trace in traces:
        if "meta" in trace:
            shades.setdefault(trace["meta"]["key"], []).append(trace["fillcolor"])
    keys = [_key(kind, own) for kind, own in shades.items()]
    return sorted([*traces, *keys], key=lambda trace: "fill" not in trace)


def _key(kind: str, shades: list[str]) -> Trace:
    opacity = float(shades[0].rpartition(",")[2].removesuffix(")"))
    shade = shades[0] if len({*shades}) == 1 else theme.translucent(theme.GREY, 1.5 * opacity)
    swatch = {"mode": "lines", "line": {"width": 0}, "fill": "toself", "fillcolor": shade}
    entry = {"name": kind, "legendgroup": kind, "legendrank": 2000, "meta": "decoration"}
    return {"x": [None], "y": [None], **swatch, **entry}


def set_apart(dots: Trace, ages: np.ndarray, place: int, groups: int) -> Trace:
    """A group's dots with a symbol of their own, beside those of others if the ages are whole.

    The shift is in pixels, so that the numbers of the figure stay the true ones.
    """
    if groups < 2:
        return dots
    marker = dots["marker"] | {"symbol": _SYMBOLS[place % len(_SYMBOLS)]}
    if "error_y" not in dots and not np.any(ages % 1):
        shift = (place - (groups - 1) / 2) * min(_STEP, _WIDEST / (groups - 1))
        marker |= {"standoff": abs(shift), "angle": -90 if shift > 0 else 90}
    return dots | {"marker": marker}
