"""Figures of the cohort model, after Croll (2022, Figs. 2.1 to 2.4)."""

import numpy as np
from plotly.colors import hex_to_rgb, label_rgb, make_colorscale, sample_colorscale

from growthdash.analyses.growth.cohorts import CohortGrowth
from growthdash.analyses.growth.tables import length_unit
from growthdash.core.growth.cohort.results import Asymptotes, LengthAtAge
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._groups import INTERVAL, group_band, with_keys

_YEAR = "Year in which the growth starts"
_BIRTH_COLOURS = (theme.ORANGE, theme.GREEN, theme.BLUE)


def asymptote_figure(result: CohortGrowth) -> theme.Figure:
    """The asymptote through the years, with its interval and the spread between individuals."""
    shown = result.limitation or result.fit.asymptotes
    if np.isnan(shown.mean).all():
        return theme.message_figure("These data give no asymptote. Add older fish or more years.")
    years, several = shown.years, len(shown.groups) > 1
    bands, traces = [], []
    for row, (group, colour) in enumerate(zip(shown.groups, theme.SERIES, strict=False)):
        name, mean, spread = theme.plain(group), shown.mean[row], 2 * shown.spread[row]
        for kind, ends, opacity in (
            ("±2 s.d. between fish", (mean - spread, mean + spread), 0.1),
            (INTERVAL, (shown.low[row], shown.high[row]), 0.3),
        ):
            if several:
                bands += group_band(years, ends, name, kind, colour, opacity)
            else:
                bands += marks.band(years, *ends, kind, colour, opacity)
        symbols = np.where(shown.weak[row], "circle-open", "circle").tolist()
        style = {"mode": "lines+markers", "marker": {"symbol": symbols, "size": 8}}
        line = theme.line(years, mean, name if several else "Mean", colour)
        traces.append(line | style | {"legendgroup": name})
    if result.fit.yearly and not several:
        constant = result.comparison.constant.asymptotes.mean[0] / _scale(result)
        traces.append(theme.line(years, constant, "Constant model", theme.RED, dash="dash"))
    return _through_years(result, with_keys(bands + traces), shown)


def jackknife_figure(result: CohortGrowth) -> theme.Figure:
    """The asymptotes with each year left out in turn."""
    if (refits := result.jackknife) is None:
        return theme.message_figure("No jackknife was run.")
    shown = result.limitation or result.fit.asymptotes
    traces = []
    for row, (group, colour) in enumerate(zip(shown.groups, theme.SERIES, strict=False)):
        suffix = f", {theme.plain(group)}" if len(shown.groups) > 1 else ""
        for year, asymptote in zip(refits.omitted_years, refits.asymptote[:, row], strict=True):
            scaled, name = asymptote / _scale(result), f"Without {year}{suffix}"
            faint = theme.line(refits.years, scaled, name, theme.translucent(colour, 0.5), width=1)
            traces.append(faint | {"showlegend": False, "hoverlabel": {"namelength": -1}})
        traces.append(theme.line(shown.years, shown.mean[row], f"All years{suffix}", colour))
    return _through_years(result, traces, shown)


def length_figure(result: CohortGrowth, born: int | None = None) -> theme.Figure:
    """All fish with the prediction over their years, or the cohort `born` under both models."""
    lengths = result.fit.length_at_age
    if born is None:
        traces = [marks.dots(result.scatter, result.scatter.length, "Fish", theme.GREY)]
        traces += _prediction(lengths.ages, *_over_years(lengths), "Predicted", theme.BLUE)
    elif np.any(lengths.fish[cohort := _births(lengths) == born]):
        ages = np.broadcast_to(lengths.ages, cohort.shape)[cohort]
        traces = []
        for name, fit, colour in (
            ("Constant", result.comparison.constant, theme.RED),
            ("Yearly", result.comparison.yearly, theme.BLUE),
        ):
            mean, deviation = fit.length_at_age.mean, fit.length_at_age.standard_deviation
            traces += _prediction(ages, mean[cohort], deviation[cohort], name, colour)
        observed = theme.line(ages, lengths.observed_mean[cohort], "Observed ±2 s.d.", theme.GREY)
        bars = {"array": theme.compact(2 * lengths.observed_standard_deviation[cohort])}
        traces.append(observed | {"mode": "markers", "error_y": bars, "marker": {"size": 8}})
    else:
        sampled = _births(lengths)[lengths.fish > 0]
        span = f"Cohorts run from {sampled.min()} to {sampled.max()}."
        return theme.message_figure(f"No fish in the data was born in {born}.<br>{span}")
    return theme.figure(with_keys(traces), marks.AGE, f"Length ({length_unit(result)})")


def cohort_figure(result: CohortGrowth) -> theme.Figure:
    """The predicted mean length of every cohort, coloured by year of birth."""
    lengths = result.fit.length_at_age
    births, known = _births(lengths), np.isfinite(lengths.mean)
    cohorts = np.unique(births[known])
    ages = np.broadcast_to(lengths.ages, births.shape)
    shares = (cohorts - cohorts[0]) / max(np.ptp(cohorts), 1)
    scale = make_colorscale([label_rgb(hex_to_rgb(colour)) for colour in _BIRTH_COLOURS])
    traces = [
        theme.line(ages[births == b], lengths.mean[births == b], f"Born {b}", colour, width=1.5)
        for b, colour in zip(cohorts, sample_colorscale(scale, shares.tolist()), strict=True)
    ]
    bar = {"title": {"text": "Year of birth", "side": "right"}, "thickness": 12, "tickformat": "d"}
    key = {"color": cohorts[[0, -1]].tolist(), "colorscale": scale, "colorbar": bar}
    traces.append({"x": [None], "y": [None], "name": "Key", "mode": "markers", "marker": key})
    title = f"Predicted mean length ({length_unit(result)})"
    return theme.figure(traces, marks.AGE, title, showlegend=False)


def residual_figure(result: CohortGrowth) -> theme.Figure:
    """How far the mean of each year and age lies from the prediction."""
    lengths = result.fit.length_at_age
    year, age = np.nonzero(lengths.fish)
    dots = {
        "x": lengths.ages[age].tolist(),
        "y": theme.compact(lengths.standardised_residual[year, age]),
        "customdata": lengths.years[year].tolist(),
        "name": "Mean of a year and age",
        "mode": "markers",
        "marker": {"color": theme.translucent(theme.BLUE, 0.5), "size": 7},
        "hovertemplate": "%{customdata}, age %{x}: %{y:+.2f}<extra></extra>",
    }
    title = "Residual (standard errors)"
    return theme.figure([dots], marks.AGE, title, yaxis=marks.ZERO_LINE)


def residual_map_figure(result: CohortGrowth) -> theme.Figure:
    """The same residuals by year and age, as lengths."""
    lengths = result.fit.length_at_age
    return marks.residual_map(lengths.years, lengths.ages, lengths.residual, length_unit(result))


def _scale(result: CohortGrowth) -> float:
    return result.request.maximum_length or 1.0


def _births(lengths: LengthAtAge) -> np.ndarray:
    return lengths.years[:, None] - lengths.ages


def _through_years(
    result: CohortGrowth, traces: list[marks.Trace], shown: Asymptotes
) -> theme.Figure:
    """The axis follows the well-determined years, which one wild interval would flatten."""
    title = f"Asymptotic length ({length_unit(result)})"
    if result.limitation:
        title = "Asymptote ÷ maximum length"
    yaxis = {}
    firm = np.isfinite(shown.mean) & ~shown.weak
    if firm.any() and shown.weak.any():
        reach = np.fmax(2 * shown.spread, shown.high - shown.mean)[firm]
        low, high = np.min(shown.mean[firm] - reach), np.max(shown.mean[firm] + reach)
        yaxis["range"] = [low - 0.2 * (high - low), high + 0.2 * (high - low)]
    return theme.figure(traces, _YEAR, title, xaxis=marks.whole_numbers(shown.years), yaxis=yaxis)


def _over_years(lengths: LengthAtAge) -> tuple[np.ndarray, np.ndarray]:
    """Mean and standard deviation at each age of the years' predictions, mixed as sampled."""
    total = lengths.fish.sum(axis=0)
    share = lengths.fish / np.where(total > 0, total, np.nan)
    mean = np.sum(share * np.nan_to_num(lengths.mean), axis=0)
    squares = lengths.standard_deviation**2 + (lengths.mean - mean) ** 2
    return mean, np.sqrt(np.sum(share * np.nan_to_num(squares), axis=0))


def _prediction(
    ages: np.ndarray, mean: np.ndarray, deviation: np.ndarray, name: str, colour: str
) -> list[marks.Trace]:
    ends = (mean - 2 * deviation, mean + 2 * deviation)
    shade = group_band(ages, ends, name, "±2 s.d. between fish", colour, 0.15)
    return [*shade, theme.line(ages, mean, name, colour) | {"legendgroup": name}]
