"""Figures of the smooth cohort model: its forecast, hindcast, driver and asymptote."""

from functools import partial
from itertools import cycle

import numpy as np

from growthdash.analyses.growth._smooth import SmoothGrowth, SmoothStock
from growthdash.analyses.growth._smooth_summary import usual_age
from growthdash.analyses.growth._words import unit_label
from growthdash.core.growth._smooth.fit import Band
from growthdash.core.growth._smooth.hindcast import three_year_mean
from growthdash.figures import theme
from growthdash.figures.growth import marks
from growthdash.figures.growth._groups import INTERVAL, group_band, with_keys
from growthdash.figures.growth._panel import Panel

_YEAR = "Year in which the growth starts"
_MOST_AGES = 5
_FREE = "Each year on its own"


def smooth_panels(result: SmoothGrowth, _born: int | None) -> list[Panel]:
    """The forecast comes first if there is one, and then the driver."""
    found = _forecast_panels(result) if result.request.forecast else []
    if result.pooled.driver:
        name = result.pooled.driver_name
        caption = (
            "Each dot is one year's asymptote, estimated without the driver. The line is the "
            "model's slope, and the fan its 95% interval."
        )
        draw = partial(driver_figure, result)
        found.append(Panel("driver", "driver", f"Growth against {name}", draw, caption, wide=True))
    caption = (
        "The band is the 95% interval of the smooth asymptote. Dots are those of the yearly cohort "
        "model, in which no year borrows from its neighbours; an open one is poorly determined."
    )
    title = f"Asymptote through the years: {result.request.dataset.name}"
    draw = partial(asymptote_figure, result)
    found.append(Panel("asymptote", "asymptote", title, draw, caption, wide=True))
    if result.pooled.driver:
        draw = partial(driver_years_figure, result)
        found.append(Panel("driver-years", "driver by year", "The driver through the years", draw))
    if not result.request.forecast:
        draw = partial(length_figure, result, result.pooled)
        found.append(Panel("length", "length at age", "Length at age through the years", draw))
    draw = partial(residual_figure, result)
    return [*found, Panel("map", "residual map", "Residuals by year and age", draw)]


def _forecast_panels(result: SmoothGrowth) -> list[Panel]:
    caption = (
        "Dots are the survey's means and lines the model's. The dashed part is the forecast, with "
        "its 95% interval, and a cross is the mean of the last three years."
    )
    title = f"Forecast of length at age: {result.request.dataset.name}"
    if result.groups:
        title = f"Forecast of length at age {usual_age(result)}, by {result.request.compare}"
    draw = (
        partial(groups_figure, result)
        if result.groups
        else partial(length_figure, result, result.pooled)
    )
    found = [Panel("forecast", "forecast", title, draw, caption)]
    for number, (name, stock) in enumerate(result.shown.items()):
        key, suffix = (f"-{number}", f", {name}") if result.groups else ("", "")
        if result.groups:
            draw = partial(length_figure, result, stock)
            found.append(Panel(f"forecast{key}", f"forecast{suffix}", f"Forecast{suffix}", draw))
        if stock.hindcast:
            title, draw = f"Misses in past years{suffix}", partial(hindcast_figure, stock)
            found.append(Panel(f"hindcast{key}", f"hindcast{suffix}", title, draw))
        if stock.weight:
            title, draw = f"Forecast of weight{suffix}", partial(weight_figure, stock)
            found.append(Panel(f"weight{key}", f"weight{suffix}", title, draw))
    return found


def length_figure(result: SmoothGrowth, stock: SmoothStock) -> theme.Figure:
    """Length through the years at a few ages. A click in the legend shows the others."""
    traces, drawn = [], _ages_drawn(result, stock)
    colours = dict(zip(drawn, theme.SERIES, strict=False))
    for age in stock.fit.sizes.ages[stock.fit.sizes.sampled.any(axis=0)]:
        own = _one_age(stock, age, f"Age {age}", colours.get(age, theme.RED))
        traces += [trace | {"visible": age in drawn or "legendonly"} for trace in own]
    return _lengths(result, stock, traces)


def groups_figure(result: SmoothGrowth) -> theme.Figure:
    """The forecast of each group at one age."""
    age, traces = usual_age(result), []
    for (name, stock), colour in zip(result.groups.items(), cycle(theme.SERIES)):
        if age in stock.fit.sizes.ages:
            traces += _one_age(stock, age, theme.plain(name), colour)
    return _lengths(result, result.pooled, traces)


def weight_figure(stock: SmoothStock) -> theme.Figure:
    """Weight at age in the first and last year of the forecast."""
    assert stock.weight and stock.weighing
    ages, years, traces = stock.fit.sizes.ages, stock.fit.forecast_years, []
    for row, colour in zip(sorted({0, years.size - 1}), theme.SERIES, strict=False):
        traces += _banded(ages, stock.weight, np.s_[row], str(years[row]), colour)
    title = f"Mean weight ({unit_label(stock.weighing.unit)})"
    return theme.figure(
        with_keys(traces), marks.AGE, title, xaxis=marks.whole_numbers(ages), showlegend=True
    )


def hindcast_figure(stock: SmoothStock) -> theme.Figure:
    """How far both forecasts missed each past year."""
    assert stock.hindcast
    lead = stock.hindcast.scores()[0].years_ahead
    errors = stock.hindcast.squared_errors()[:, :, lead - 1]
    scored = np.isfinite(errors[0]).any(axis=1)
    years, misses = stock.hindcast.origins[scored] + lead, np.sqrt(np.nanmean(errors[:, scored], 2))
    lines = (("Model", theme.BLUE, "circle"), ("Three-year mean", theme.ORANGE, "x"))
    traces = [
        theme.line(years, 100 * miss, name, colour)
        | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 8}}
        for miss, (name, colour, symbol) in zip(misses, lines, strict=True)
    ]
    title = f"Miss, {lead} year{'s' * (lead > 1)} ahead (%)"
    axes = {"xaxis": marks.whole_numbers(years), "yaxis": {"rangemode": "tozero"}}
    return theme.figure(traces, "Year that was forecast", title, **axes)


def asymptote_figure(result: SmoothGrowth) -> theme.Figure:
    """The smooth asymptote beside the free yearly one."""
    traces, stocks = [], list(result.shown.items())
    for (name, stock), colour in zip(stocks, cycle(theme.SERIES)):
        years, label = stock.fit.sizes.years[:-1], theme.plain(name) or "Smooth"
        traces += _banded(years, stock.fit.asymptote, np.s_[:-1], label, colour)
        if stock.free:
            dots = _free_dots(stock, years, colour if name else theme.ORANGE)
            traces += marks.as_group([dots], label) if name else [dots]
    pooled, years = result.pooled, result.pooled.fit.sizes.years[:-1]
    if result.groups:
        mean = pooled.fit.asymptote.mean[:-1]
        traces.append(theme.line(years, mean, "All together", theme.GREY, dash="dash"))
    axes = {"xaxis": marks.whole_numbers(years), "yaxis": _firm_range([s for _, s in stocks])}
    return theme.figure(with_keys(traces), _YEAR, _asymptote_title(result), showlegend=True, **axes)


def driver_figure(result: SmoothGrowth) -> theme.Figure:
    """The yearly asymptotes against the driver, with the fitted slope."""
    traces = []
    for (name, stock), colour in zip(result.shown.items(), cycle(theme.SERIES)):
        label = theme.plain(name) or "Slope"
        values, across, line, ends = _slope(stock)
        traces += group_band(across, ends, label, INTERVAL, colour, 0.2)
        traces.append(theme.line(across, line, label, colour) | {"legendgroup": label})
        if stock.free:
            dots = _free_dots(stock, values, colour if name else theme.ORANGE)
            traces += marks.as_group([dots], label) if name else [dots]
    if result.groups:
        _, across, line, _ = _slope(result.pooled)
        traces.append(theme.line(across, line, "All together", theme.GREY, dash="dash"))
    name, yaxis = theme.plain(result.pooled.driver_name), _firm_range([*result.shown.values()])
    return theme.figure(
        with_keys(traces), name, _asymptote_title(result), yaxis=yaxis, showlegend=True
    )


def _slope(stock: SmoothStock) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """The driver in each year, three of its values, and at those the line and its interval."""
    slope = stock.fit.slope
    assert stock.driver and slope
    values = stock.driver.at(stock.fit.sizes.years[:-1])
    across = np.array([values.min(), values.mean(), values.max()])
    level, away = stock.fit.asymptote.mean[:-1].mean(), across - values.mean()
    ends = np.sort(level + np.outer([slope.low, slope.high], away), axis=0)
    return values, across, level + slope.value * away, ends


def driver_years_figure(result: SmoothGrowth) -> theme.Figure:
    """The driver as the model used it. Dots are the years for which it was given."""
    traces, years = [], result.pooled.fit.sizes.years
    years = np.append(years, result.pooled.fit.forecast_years[:-1])
    for (name, stock), colour in zip(result.shown.items(), cycle(theme.SERIES)):
        assert stock.driver
        marker = {"size": (7 * np.isin(years, stock.driver.years)).tolist(), "opacity": 1}
        line = theme.line(years, stock.driver.at(years), theme.plain(name) or "Driver", colour)
        traces.append(line | {"mode": "lines+markers", "marker": marker})
    title = theme.plain(result.pooled.driver_name)
    return theme.figure(traces, "Year", title, xaxis=marks.whole_numbers(years))


def residual_figure(result: SmoothGrowth) -> theme.Figure:
    """Observed minus fitted mean length, by year and age."""
    sizes, fitted = result.pooled.fit.sizes, result.pooled.fit.size.mean
    return marks.residual_map(sizes.years, sizes.ages, sizes.mean - fitted, unit_label(result.unit))


def _ages_drawn(result: SmoothGrowth, stock: SmoothStock) -> list[int]:
    """The age in the summary, and others far enough apart for their lines to be told apart."""
    sizes = stock.fit.sizes
    common = sizes.sampled.sum(axis=0) >= sizes.sampled.sum(axis=0).max() / 2
    ages, typical = sizes.ages[common], sizes.typical[common]
    targets = np.linspace(typical.min(), typical.max(), _MOST_AGES)
    drawn = ages[np.abs(typical - targets[:, None]).argmin(axis=1)]
    drawn[np.abs(drawn - usual_age(result)).argmin()] = usual_age(result)
    return np.unique(drawn).tolist()


def _one_age(stock: SmoothStock, age: int, name: str, colour: str) -> list[marks.Trace]:
    fit, column = stock.fit, age - stock.fit.sizes.ages[0]
    years, coming = fit.sizes.years, fit.forecast_years
    line = theme.line(years, fit.size.mean[:, column], name, colour) | {"legendgroup": name}
    dots = theme.line(years, fit.sizes.mean[:, column], f"{name}, survey", colour)
    others = [dots | {"mode": "markers", "marker": {"size": 6, "opacity": 0.7}}]
    if coming.size:
        across = np.append(years[-1], coming)
        mean, low, high = (
            np.append(getattr(fit.size, part)[-1, column], getattr(fit.forecast, part)[:, column])
            for part in ("mean", "low", "high")
        )
        others += group_band(across, (low, high), name, INTERVAL, colour, 0.2)
        others.append(theme.line(across, mean, f"{name}, forecast", colour, dash="dash"))
        recent = np.full(coming.size, three_year_mean(fit.sizes)[column])
        crosses = theme.line(coming, recent, f"{name}, three-year mean", colour)
        marker = {"symbol": "x-thin", "size": 8, "line": {"width": 2, "color": colour}}
        others.append(crosses | {"mode": "markers", "marker": marker})
    return [*marks.as_group(others, name), line]


def _lengths(result: SmoothGrowth, stock: SmoothStock, traces: list[marks.Trace]) -> theme.Figure:
    years, title = stock.fit.sizes.years, f"Mean length ({unit_label(result.unit)})"
    shapes = [theme.guide(x=int(years[-1]), label="Forecast")] * bool(result.request.forecast)
    legend = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "traceorder": "reversed"}
    return theme.figure(
        with_keys(traces),
        "Year",
        title,
        xaxis=marks.whole_numbers(years),
        shapes=shapes,
        legend=legend,
        hoverlabel={"namelength": -1},
    )


def _banded(
    x: np.ndarray, band: Band, part: int | slice, name: str, colour: str
) -> list[marks.Trace]:
    shade = group_band(x, (band.low[part], band.high[part]), name, INTERVAL, colour, 0.2)
    line = theme.line(x, band.mean[part], name, colour) | {"legendgroup": name}
    return [*shade, line]


def _free_dots(stock: SmoothStock, x: np.ndarray, colour: str) -> marks.Trace:
    assert stock.free
    marker = {"symbol": np.where(stock.free.weak[0], "circle-open", "circle").tolist(), "size": 8}
    return theme.line(x, stock.free.mean[0], _FREE, colour) | {
        "mode": "markers",
        "marker": marker,
        "customdata": stock.free.years.tolist(),
        "hovertemplate": "%{customdata}: %{y:.4~g}<extra></extra>",
    }


def _firm_range(stocks: list[SmoothStock]) -> dict[str, list[float]]:
    """One wild yearly asymptote would flatten the rest."""
    if not any(stock.free and stock.free.weak.any() for stock in stocks):
        return {}
    values = [end for s in stocks for end in (s.fit.asymptote.low[:-1], s.fit.asymptote.high[:-1])]
    values += [s.free.mean[~s.free.weak] for s in stocks if s.free]
    low, high = np.nanmin(np.concatenate(values)), np.nanmax(np.concatenate(values))
    return {"range": [low - 0.2 * (high - low), high + 0.2 * (high - low)]}


def _asymptote_title(result: SmoothGrowth) -> str:
    return f"Asymptotic length ({unit_label(result.unit)})"
