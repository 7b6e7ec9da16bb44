"""The page's presets and main sliders."""

from typing import Any

Controls = dict[str, Any]

GROUP = "bifurcation"
MAIN = ("phi", "zeta", "kappa", "K")
PANELS = {
    f"Fig. 4.2{panel}: ζ = {zeta:g}, κ = {kappa:g}": {"zeta": zeta, "kappa": kappa}
    for panel, zeta, kappa in (("a", 0.1, 0.3), ("b", 1, 0.3), ("c", 0.1, 0.9), ("d", 1, 0.9))
}


def _menu() -> Any:
    """The panels, each labelled with the animal that it maps."""
    return [
        {
            "value": name,
            "label": f"{'Fast' if panel['zeta'] > 0.5 else 'Slow'} set pace, "
            f"{'growth' if panel['kappa'] > 0.5 else 'eggs'} favoured",
        }
        for name, panel in PANELS.items()
    ]
