"""The allocation tab's callbacks."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update
from dash.exceptions import PreventUpdate

from growthdash.analyses.life_history.allocation import summary
from growthdash.analyses.life_history.allocation.life import life, rounded
from growthdash.analyses.life_history.allocation.maturity import maturity_curve, maturity_curve_at
from growthdash.analyses.life_history.allocation.request import (
    AllocationRequest,
    presets,
)
from growthdash.analyses.life_history.allocation.surface import output_surface
from growthdash.core.life_history.allocation.model import Allocation, Animal, Region, mature
from growthdash.core.life_history.allocation.optimum import optimum
from growthdash.errors import InputError
from growthdash.figures.life_history.allocation import growth_figure, maturity_figure, output_figure
from growthdash.pages import widgets
from growthdash.pages.controls import answer
from growthdash.pages.life_history.allocation._view import FORM
from growthdash.pages.life_history.allocation.layout import is_case, layout

__all__ = ["layout", "register", "warm"]

_PROPERTIES = {
    **dict.fromkeys(("notice", "summary", "life", "cautions", "command"), "children"),
    **dict.fromkeys(("map", "growth", "ages"), "figure"),
    **dict.fromkeys(("query", "done"), "data"),
    "preset": "value",
    "to-optimum": "disabled",
}
_OUTPUTS = {name: Output(f"allocation-{name}", kind) for name, kind in _PROPERTIES.items()}


def register(app: Dash) -> None:
    """Add the tab's callbacks to `app`."""
    FORM.register(app)
    widgets.keep_in_url(app, "allocation-query")

    @app.callback(
        output=_OUTPUTS,
        inputs={"controls": Input("allocation-request", "data")},
        state={"preset": State("allocation-preset", "value")},
        prevent_initial_call=True,
    )
    def redraw(controls: dict[str, Any], preset: str | None) -> dict[str, Any]:
        return answer(lambda values: _show(FORM.read(values), preset), controls, _OUTPUTS)

    @app.callback(
        output=_boxes(*FORM.keys),
        inputs={"name": Input("allocation-preset", "value")},
        prevent_initial_call=True,
    )
    def choose_preset(name: str | None) -> dict[str, Any]:
        if name not in presets():
            raise PreventUpdate
        return FORM.values(presets()[name])

    @app.callback(
        output=_boxes("c", "rho") | {"click": Output("allocation-map", "clickData")},
        inputs=[Input("allocation-map", "clickData"), Input("allocation-to-optimum", "n_clicks")],
        state=[State("allocation-request", "data")],
        prevent_initial_call=True,
    )
    def choose_point(click: Any, _clicks: int, controls: dict[str, Any]) -> dict[str, Any]:
        try:
            request = FORM.read(controls)
        except InputError:  # the page already says which value is wrong
            raise PreventUpdate from None
        if ctx.triggered_id == "allocation-map" and click:
            c, rho = click["points"][0]["x"], click["points"][0]["y"]
        elif (best := output_surface(request.animal, request.region).optimum).exists:
            c, rho = best.c, best.rho
        else:
            raise PreventUpdate
        # Forgetting the click lets the same point be chosen again.
        return vars(rounded(request.animal, c, rho)) | {"click": None}


def warm() -> None:
    """Compile the kernels, even those whose results are cached, and compute the opening result."""
    optimum(mature(Animal()), Region())
    _show(AllocationRequest(), None)


def _boxes(*keys: str) -> dict[str, Output]:
    return {key: FORM.output(key) for key in keys}


def _show(request: AllocationRequest, preset: str | None) -> dict[str, Any]:
    animal, region, c = request.animal, request.region, request.chosen.c
    surface = output_surface(animal, region)
    best, chosen = surface.optimum, life(animal, request.chosen)
    best_life = life(animal, Allocation(c=best.c, rho=best.rho)) if best.exists else None
    curves = maturity_curve(animal, region), maturity_curve_at(c, animal, region)
    age = animal.maturity_age
    return {
        "summary": widgets._headline(
            summary._in_everyday_words(best), summary.describe_optimum(request, best, chosen)
        ),
        "life": summary.describe_life(request, best, chosen),
        "cautions": [widgets.notice(text) for text in summary.cautions(request, best, chosen)],
        "map": output_figure(surface, request.chosen),
        "growth": growth_figure(chosen, best_life, age),
        "ages": maturity_figure(*curves, c=c, maturity_age=age, rho_max=region.rho_max),
        "to-optimum": not best.exists,
        "command": request.command(),
        "query": {"tab": "allocation"} | FORM.query(request),
        "preset": no_update if is_case(request, preset) else None,
    }
