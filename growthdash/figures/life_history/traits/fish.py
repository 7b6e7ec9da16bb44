"""One fish: its fitted curve, its yearly investment, and how little its data say about b."""

import numpy as np

from growthdash.analyses.life_history.traits.fit import Traits, profile
from growthdash.analyses.life_history.traits.reproduction import years_lived
from growthdash.core.life_history.traits.fit import predict
from growthdash.figures import theme
from growthdash.figures.life_history.traits import marks

_NOT_FITTED = "This fish is not fitted."
_OTHERS = 40


def fish_figure(result: Traits, fish: int) -> theme.Figure:
    """The fish's sizes and curve, before a sample of the others."""
    others = [result.fish.of(i) for i in marks.thinned(np.arange(len(result.fish)), _OTHERS)]
    ages = np.concatenate([np.r_[other.ages, np.nan] for other in others])
    weights = np.concatenate([np.r_[other.weights, np.nan] for other in others])
    faint = theme.translucent(theme.GREY, 0.3)
    backdrop = theme.line(ages, result.as_measured(weights), "Others", faint, width=1)
    traces = [backdrop | {"hoverinfo": "skip"}] if len(others) > 1 else []
    own = result.fish.of(fish)
    observed = result.as_measured(own.weights)
    if result.estimates.fitted[fish]:
        traces += _curves(result, fish)
    traces.append(marks.dots(own.ages, observed, "Observed", theme.GREEN, size=10))
    top = max(1.3 * observed.max(), np.nanquantile(result.as_measured(weights), 0.98))
    return theme.figure(
        traces,
        "Age (years)",
        marks.size_title(result),
        xaxis={"rangemode": "tozero"},
        yaxis={"range": [0, top]},
    )


def _curves(result: Traits, fish: int) -> list[marks.Trace]:
    estimates = result.estimates
    a, b, _, t_mat = estimates.traits[fish]
    young, old = np.linspace(0, t_mat, 60), np.linspace(t_mat, 1.05 * result.last_ages[fish], 60)
    juvenile, adult = (result.as_measured(estimates.weight(fish, ages)) for ages in (young, old))
    barren = result.as_measured(predict(np.array([a, b, 0, t_mat]), old, estimates.settings)[0])
    return [
        theme.line(young, juvenile, "Juvenile", theme.JUVENILES),
        theme.line(old, adult, "Adult", theme.ADULTS),
        theme.line(old, barren, "If immature", theme.JUVENILES, dash="dot", width=1.5),
        marks.dots([t_mat], adult[:1], "Maturation", theme.PURPLE, size=13, symbol="diamond"),
    ]


def fish_investment_figure(result: Traits, fish: int) -> theme.Figure:
    """What the fish put into growth and into reproduction in each year."""
    if not result.estimates.fitted[fish]:
        return theme.message_figure(_NOT_FITTED)
    ages = years_lived(result, fish)
    parts = {
        "Growth": (np.diff(result.estimates.weight(fish, np.r_[0, ages])), theme.GROWTH),
        "Reproduction": (result.estimates.investment(fish, ages), theme.REPRODUCTION),
    }
    bars = [
        {"type": "bar", "x": ages.tolist(), "y": theme.compact(grams), "name": name}
        | {"marker": {"color": colour}}
        for name, (grams, colour) in parts.items()
    ]
    return theme.figure(bars, "In the year up to age", "Investment (g)", barmode="stack")


def profile_figure(result: Traits, fish: int) -> theme.Figure:
    """The best fit at each b. Where it is flat, c makes up for any change in b."""
    if not result.estimates.fitted[fish]:
        return theme.message_figure(_NOT_FITTED)
    values, squares = profile(result, fish)
    count = (result.fish.of(fish).ages > 0).sum()
    b, best = result.estimates["b"][[fish]], result.estimates.sum_of_squares[[fish]]
    name = f"Fish {theme.plain(result.sizes.names[fish])}"
    return theme.figure(
        [
            theme.line(values, np.sqrt(squares / count), name, theme.BLUE),
            marks.dots(b, np.sqrt(best / count), "Its b", theme.PURPLE, size=13, symbol="diamond"),
        ],
        "Maintenance b, held fixed (per year)",
        "RMS error (g)",
        yaxis={"rangemode": "tozero"},
    )
