"""How well the traits of simulated fish are recovered."""

import numpy as np

from growthdash.analyses.life_history.traits.performance import Trial
from growthdash.analyses.life_history.traits.statistics import estimated
from growthdash.core.life_history.traits.fit import TRAITS
from growthdash.figures import theme
from growthdash.figures.life_history.traits import marks
from growthdash.figures.life_history.traits.population import maintenance_histogram

_METHODS = {4: ("Four traits", theme.PURPLE), 3: ("Three traits, b fixed", theme.GREEN)}
_MOST_POINTS = 300


def recovery_figure(trials: dict[int, Trial]) -> theme.Figure:
    """Estimated against true traits."""
    contents = []
    for name in TRAITS:
        ends = np.quantile(trials[4].truth[name], (0, 1))
        traces = []
        for count, trial in trials.items():
            if name in estimated(trial.estimates):
                true, found = (
                    marks.thinned(e[name], _MOST_POINTS) for e in (trial.truth, trial.estimates)
                )
                traces.append(marks.dots(true, found, *_METHODS[count], size=5, opacity=0.6))
        traces.append(theme.line(ends, ends, "No error", theme.GREY, dash="dash"))
        contents.append((traces, f"{marks.trait_title(name, '3/4')}, true", "Estimate"))
    return marks.panels(contents)


def bias_figure(levels: dict[float, dict[int, Trial]]) -> theme.Figure:
    """The median and central 90% of the error as noise grows (Fig. 6 of the paper)."""
    noise, contents = 100 * np.array(list(levels)), []
    for name in TRAITS:
        traces = []
        for count, (method, colour) in _METHODS.items():
            trials = [level[count] for level in levels.values()]
            if name in estimated(trials[0].estimates):
                errors = [100 * trial.errors(name) for trial in trials]
                low, middle, high = np.quantile(errors, (0.05, 0.5, 0.95), axis=1)
                traces.append(marks.band(noise, low, high, method, colour))
                traces.append(marks.joined(noise, middle, method, colour))
        contents.append((traces, "Yearly noise (CV, %)", f"{marks.trait_name(name)}<br>error (%)"))
    return marks.panels(contents)


def artefact_figure(trial: Trial) -> theme.Figure:
    """The false mode of b, and how errors in b and c offset each other (Fig. 5 of the paper)."""
    b, c = (marks.thinned(trial.estimates[name] - trial.truth[name]) for name in "bc")
    errors = marks.dots(b, c, *_METHODS[4], size=5, opacity=0.6)
    contents = [
        (maintenance_histogram(trial.estimates), "Estimated b (per year)", "Fish"),
        ([errors], "Error in b (per year)", "Error in c (per year)"),
    ]
    return marks.panels(contents, barmode="stack", bargap=0.05)
