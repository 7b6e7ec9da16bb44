"""Play, Pause and a slider for a figure with frames. `assets/player.js` adds the keyboard."""

from typing import Any


def player(days: list[str], *, active: int = 0) -> dict[str, Any]:
    """Layout for frames that are named by their index and fall on `days`."""

    def action(frames: list[str | None] | None, milliseconds: int = 0) -> dict[str, Any]:
        timing = {"frame": {"duration": milliseconds}, "transition": {"duration": 0}}
        return {"method": "animate", "args": [frames, timing | {"mode": "immediate"}]}

    buttons = [{"label": "Play"} | action(None, 150), {"label": "Pause"} | action([None])]
    place = {"y": -0.16, "yanchor": "top"}
    menu = {"type": "buttons", "direction": "left", "x": 0, "xanchor": "left", "pad": {"t": 24}}
    steps = [{"label": day} | action([str(index)]) for index, day in enumerate(days)]
    clear = {"l": 140, "t": 20}  # of the buttons, however narrow the figure
    slider = {"x": 0, "pad": clear, "steps": steps, "currentvalue": {"prefix": "Day "}}
    return {
        "updatemenus": [menu | place | {"buttons": buttons, "bgcolor": "#e9ecef"}],
        "sliders": [slider | place | {"active": active}],
    }
