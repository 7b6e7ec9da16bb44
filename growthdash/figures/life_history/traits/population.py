"""The traits over many fish: distributions, correlations, groups, cohorts and confounding."""

import numpy as np

from growthdash.analyses.life_history.traits import statistics
from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.core.life_history.traits.fit import Estimates, Flag, predict
from growthdash.figures import theme
from growthdash.figures.life_history.traits import marks

_BINS = 36


def distribution_figure(result: Traits) -> theme.Figure:
    """A histogram of each trait (Fig. 1 of the paper), with the flagged fish on top."""
    fish, estimates = result.included, result.estimates
    if not len(fish):
        return theme.message_figure(marks.NO_FISH)
    contents = [
        (
            _histogram(estimates[name][fish], estimates.flags[fish] != 0, ("No flag", "Flagged")),
            marks.trait_title(name, result.request.exponent),
            "Fish",
        )
        for name in statistics.estimated(estimates)
    ]
    return marks.panels(contents, barmode="stack", bargap=0.05)


def _histogram(values: np.ndarray, marked: np.ndarray, names: tuple[str, str]) -> list[marks.Trace]:
    """Stacked bars. The rare estimate that lies far off counts in the last bar."""
    low, high = values.min(), min(values.max(), 2 * np.quantile(values, 0.99))
    edges = np.histogram_bin_edges([low, high] if high - low > 1e-6 else [low], _BINS)
    parts = zip(names, (~marked, marked), (marks.UNFLAGGED, marks.FLAGGED), strict=True)
    return [
        {
            "type": "bar",
            "x": theme.compact((edges[1:] + edges[:-1]) / 2),
            "y": theme.compact(np.histogram(np.minimum(values[part], edges[-1]), edges)[0]),
            "name": name,
            "marker": {"color": colour},
        }
        for name, part, colour in parts
        if part.any()
    ]


def correlation_figure(result: Traits) -> theme.Figure:
    """Pearson's r between every two traits."""
    if len(result.included) < 3:
        return theme.message_figure("Correlations need three fish or more.")
    table = statistics.correlations(result)
    names = [marks.trait_name(name).split(" ", 1)[1] for name in table]
    ends = [theme.translucent(colour, 0.75) for colour in (theme.RED, theme.BLUE)]
    heat = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": table.round(3).to_numpy().tolist(),
        "name": "r",
        "zmin": -1,
        "zmax": 1,
        "colorscale": [[0, ends[0]], [0.5, theme.translucent(theme.GREY, 0.1)], [1, ends[1]]],
        "showscale": False,
        "texttemplate": "%{z:.2f}",
        "textfont": {"color": "#212529", "size": 15},
        "hovertemplate": "%{x} with %{y}: r = %{z:.2f}<extra></extra>",
        "xgap": 2,
        "ygap": 2,
    }
    bare = {"showgrid": False, "showline": False}
    return theme.figure([heat], xaxis=bare, yaxis=bare | {"autorange": "reversed"})


def scatter_figure(result: Traits, x: str, y: str) -> theme.Figure:
    """Two traits, with a colour for each group."""
    if not len(result.included):
        return theme.message_figure(marks.NO_FISH)
    shown = marks.thinned(result.included)
    traces = [
        _fish_dots(result, np.intersect1d(fish, shown), x, y, theme.plain(group), colour)
        for (group, fish), colour in zip(
            statistics.groups(result).items(), theme.SERIES, strict=False
        )
    ]
    return theme.figure(traces, *(marks.trait_title(n, result.request.exponent) for n in (x, y)))


def _fish_dots(
    result: Traits, fish: np.ndarray, x: str, y: str, name: str, colour: str
) -> marks.Trace:
    """Dots that carry their fish's id, for a click to open it."""
    names = result.sizes.names[fish].tolist()
    trace = marks.dots(
        result.estimates[x][fish], result.estimates[y][fish], name, colour, opacity=0.6
    )
    return trace | {
        "customdata": names,
        "text": [theme.plain(name) for name in names],
        "hovertemplate": "Fish %{text}: %{x:.3g}, %{y:.3g}<extra></extra>",
    }


def group_figure(result: Traits) -> theme.Figure:
    """Each group's median, quartiles and central 90% of each trait, at a common age."""
    result = result.by_group
    groups = statistics.groups(result)
    if not groups:
        return theme.message_figure(marks.NO_FISH)
    contents = []
    for name in statistics.estimated(result.estimates):
        traces = []
        for (group, fish), colour in zip(groups.items(), theme.SERIES, strict=False):
            levels = np.quantile(result.estimates[name][fish], (0.05, 0.25, 0.5, 0.75, 0.95))
            label = theme.plain(group)
            traces += [
                theme.line(levels[[0, 4]], [], f"{label}, 5–95%", colour, width=2)
                | {"y": [label] * 2, "mode": "lines+markers", "marker": {"size": 4}},
                theme.line(
                    levels[[1, 3]],
                    [],
                    f"{label}, quartiles",
                    theme.translucent(colour, 0.5),
                    width=14,
                )
                | {"y": [label] * 2},
                marks.dots(levels[[2]], [], f"{label}, median", colour, size=12) | {"y": [label]},
            ]
        contents.append((traces, marks.trait_title(name, result.request.exponent), ""))
    figure = marks.panels(contents, showlegend=False)
    for key, axis in figure["layout"].items():
        if key.startswith("yaxis"):
            axis |= {"type": "category", "range": [len(groups) - 0.5, -0.5]}
    return figure


def cohort_figure(result: Traits) -> theme.Figure:
    """The mean of each trait by year of birth, with its 95% interval, at a common age."""
    result = result.compared
    series = {g: statistics.cohorts(result, fish) for g, fish in statistics.groups(result).items()}
    if not any(series.values()):
        return theme.message_figure(
            f"No cohort has {statistics.FEWEST_IN_COHORT} fitted fish.<br>"
            "Choose a column with the year of birth under “Reading the file”."
        )
    contents = []
    for name in statistics.estimated(result.estimates):
        traces = []
        for (group, cohorts), colour in zip(series.items(), theme.SERIES, strict=False):
            means = [statistics.mean(result.estimates[name][fish]) for fish in cohorts.values()]
            middle, margin = np.array([m.value for m in means]), np.array([m.margin for m in means])
            years, label = list(cohorts), theme.plain(group)
            traces.append(marks.band(years, middle - margin, middle + margin, label, colour))
            traces.append(marks.joined(years, middle, label, colour))
        title = marks.trait_title(name, result.request.exponent).replace(" (", "<br>(")
        contents.append((traces, "Year of birth", title))
    return marks.panels(contents, x={"tickformat": "d"})


def confounding_figure(result: Traits) -> theme.Figure:
    """c against b in a four-trait fit of all fish, and the two modes of b."""
    estimates, fish = result.estimates, np.flatnonzero(result.estimates.fitted)
    if not len(fish):
        return theme.message_figure("No fish has the four sizes that it takes to estimate b.")
    false, shown = estimates.flagged(Flag.FALSE_MODE), marks.thinned(fish)
    total = np.median(estimates["b+c"][fish])
    scatter = [
        _fish_dots(result, shown[~false[shown]], "b", "c", "Main mode", marks.UNFLAGGED),
        _fish_dots(result, shown[false[shown]], "b", "c", "False mode", marks.FLAGGED),
        theme.line([0, total], [total, 0], "Median b + c", theme.GREY, dash="dash"),
    ]
    b, c = (marks.trait_title(name, result.request.exponent) for name in "bc")
    contents = [(scatter, b, c), (maintenance_histogram(estimates), b, "Fish")]
    return marks.panels(contents, barmode="stack", bargap=0.05)


def maintenance_histogram(estimates: Estimates) -> list[marks.Trace]:
    """The bars of b in a four-trait fit."""
    false = estimates.flagged(Flag.FALSE_MODE)[estimates.fitted]
    return _histogram(estimates["b"][estimates.fitted], false, ("Main mode", "False mode"))


def mean_fish_figure(result: Traits) -> theme.Figure:
    """The fit that gave the maintenance (Fig. 2 of the paper)."""
    assert result.population is not None
    weight, investment = result.population.weight, result.population.investment
    ages = np.linspace(0, max(weight.ages[-1], investment.ages[-1]), 150)
    curves = predict(result.population.traits, ages, result.estimates.settings)
    series = [
        ("Mean weight", weight, theme.GROWTH),
        ("Yearly investment", investment, theme.REPRODUCTION),
    ]
    traces = []
    for (name, means, colour), curve in zip(series, curves, strict=True):
        traces.append(marks.dots(means.ages, means.grams, name, colour, size=9))
        traces.append(theme.line(ages, curve, f"{name}, fitted", colour))
    return theme.figure(traces, "Age (years)", "Weight (g)")
