"""What the allocation tab is made of."""

import dash_mantine_components as dmc
from dash import dcc, html

from growthdash.analyses.life_history.allocation.request import (
    AllocationRequest,
    _cases,
    presets,
)
from growthdash.pages import widgets
from growthdash.pages._form import refusals, take
from growthdash.pages.controls import (
    throttle_stores,
)
from growthdash.pages.life_history.allocation._view import FORM
from growthdash.pages.page import Query

GROUP = FORM.group
_EQUATIONS = r"""
An animal is born with the mass $m_0$ and matures at the age $\alpha$. It grows as

$$\frac{dm}{dt} = a m^x - b m \quad (t < \alpha), \qquad
\frac{dm}{dt} = a m^x - b m - c m^\rho \quad (t \ge \alpha).$$

Maintenance is $b = a/M^{1/4}$, or scaled with the exponent, $b = a/M^{1-x}$. The animal dies at
the rate $Z$, with $Z\alpha$ fixed, and its investment loses effect at the rate $\kappa$. A
newborn's expected lifetime output, in grams, is

$$R_0 = e^{-Z\alpha} \int_\alpha^\infty c\, m(t)^\rho\, e^{-(\kappa + Z)(t - \alpha)}\, dt .$$

The adult shrinks if $c\, m_\alpha^\rho$ exceeds its surplus $S = a m_\alpha^x - b m_\alpha$. On
that boundary it keeps its mass, and $R_0 = e^{-Z\alpha} S / (\kappa + Z)$ whatever $\rho$ is.
"""
_METHOD = (
    "R₀ is integrated over the logarithm of mass, up to the asymptote and with no limit on "
    "lifespan, for 100 × 100 allocations. The optimum is then refined off that grid: the best c "
    "for each ρ traces a crest, and the ridge is the part of it within 1% of the highest point. "
    "Where many allocations tie, the one with the steepest ρ is marked. The first two presets are "
    "the resting and the field metabolism of Vassor (2019, Figs. 3 and 4); the others go beyond it."
)
_MECHANISM = (
    "Energy spent on offspring now is lost to growth, and a larger mother could have made more of "
    "them later, if she lived that long."
)
_CAVEATS = (
    "Allocations that shrink the adult are ruled out. Optima in the thesis lie across that "
    "boundary, so they differ from those here.",
    "An optimum on a flat ridge says little about ρ, and it moves with the range that is searched.",
    "Survival to maturity is exp(−Zα), not the integral printed in eq. 4 of the thesis. As Zα is "
    "fixed, maturing later costs no survival.",
    "With the thesis's intake a juvenile nears its asymptote within months, far sooner than a "
    "real 20 kg fish.",
    "Growth counts as running away if mass becomes infinite, if R₀ diverges, or if mass passes "
    "10¹²⁰ g before maturity or while output still rises.",
)
_SOURCES = (
    "Vassor, L. J. (2019). Realistic intake rate scaling allows for hyperallometric fecundity "
    "rate and later maturity in fish. MSc thesis, Imperial College London.",
)


def layout(query: Query) -> html.Div:
    """The tab in the state that `query` describes."""
    request, problems = FORM.open(query)
    rest = FORM.controls(request)
    to_optimum = dmc.Button("Choose the optimum", id="allocation-to-optimum", size="xs")
    controls = [
        dmc.Select(
            id="allocation-preset",
            label="Preset",
            placeholder="Your own settings",
            data=[{"value": name, "label": case["label"]} for name, case in _cases().items()],
            value=next((name for name in presets() if is_case(request, name)), None),
            allowDeselect=False,
            size="xs",
        ),
        *take(rest, ("intake_exponent", "maturity_age", "senescence", "maintenance", "c", "rho")),
        dmc.Group([to_optimum, html.Small("or click the map")], gap="xs", className="no-report"),
        widgets._diagram("allocation", _MECHANISM),
        widgets.folded("Advanced", *rest.values()),
    ]
    figures = [
        widgets.figure_card("allocation-map", "Lifetime output of each strategy", height=450),
        widgets.figure_card("allocation-growth", "Growth curve", height=200),
        widgets.figure_card("allocation-ages", "Best ρ by age at maturity", height=200),
    ]
    results = [
        refusals(problems),
        html.Div(id="allocation-notice"),
        widgets.summary("allocation-summary"),
        html.Div(figures, className="allocation-figures"),
        html.P(id="allocation-life", className="allocation-life"),
        html.Div(id="allocation-cautions"),
        widgets.equations(_EQUATIONS),
        widgets.method(_METHOD, caveats=_CAVEATS, sources=_SOURCES),
        widgets.command_line("allocation-command"),
        dcc.Store(id="allocation-query"),
        *throttle_stores(GROUP),
    ]
    return widgets.page_layout(controls, results)


def is_case(request: AllocationRequest, name: str | None) -> bool:
    """Whether `request` is the preset of this name, whichever point is chosen on its map."""
    case = presets().get(name or "")
    return case is not None and (case.animal, case.region) == (request.animal, request.region)
