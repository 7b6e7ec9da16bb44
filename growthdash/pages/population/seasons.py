"""The controls for a seasonal K, wherever a population is simulated."""

from collections.abc import Mapping

from dash import html

from growthdash.core.parameters import declared
from growthdash.core.population.season import Season
from growthdash.pages import widgets
from growthdash.pages.controls import slider

CAVEAT = (
    "Seasons are an extension: K(t) = K (1 + A sin(2πt/P)). Croll (2022) keeps K constant, so "
    "there is no published result to compare them with."
)


def season_controls(group: str, values: Mapping[str, float]) -> html.Details:
    """Sliders in `group`, unfolded if there are seasons."""
    sliders = (slider(group, key, p, values[key]) for key, p in declared(Season).items())
    section = widgets.folded("Seasons (an extension)", *sliders)
    section.open = values["season_amplitude"] > 0  # type: ignore[attr-defined]
    return section
