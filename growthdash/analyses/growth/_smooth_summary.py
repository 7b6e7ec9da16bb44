"""The smooth cohort model in a few sentences: its forecast, its driver, or else its asymptote."""

import math

import numpy as np

from growthdash.analyses.growth._smooth import SmoothGrowth, SmoothStock
from growthdash.analyses.growth._words import SIGNIFICANCE, length_text, with_convergence
from growthdash.core.growth._smooth.hindcast import Score, three_year_mean
from growthdash.core.growth.cohort.results import Estimate

_MOST_NAMED_GROUPS = 3
_VAGUE = 0.5  # the width of an interval, as a share of its estimate


def describe(result: SmoothGrowth) -> str:
    """The first sentence is about the main figure."""
    request, pooled, parts = result.request, result.pooled, []
    if request.forecast:
        parts += [_forecast(result), _hindcast(result)]
    whole = "With the groups together, " if result.groups else ""
    if pooled.fit.slope:
        text = _driver(pooled, pooled.fit.slope, result.unit)
        parts.append(whole + text if whole else text[0].upper() + text[1:])
    elif not request.forecast:
        text = _asymptote(pooled, result.unit)
        parts.append(whole + text if whole else text[0].upper() + text[1:])
    converged = all(stock.fit.converged for stock in (pooled, *result.groups.values()))
    return with_convergence(" ".join(parts), converged)


def usual_age(result: SmoothGrowth) -> int:
    """A common age in every group, past the youngest, whose length is not a matter of growth."""
    ages, fish = result.pooled.fit.sizes.ages, result.pooled.fish[-5:].sum(axis=0)
    middle = ages[np.searchsorted(np.cumsum(fish), fish.sum() / 2)]
    spans = [stock.fit.sizes.ages for stock in result.shown.values()]
    return int(np.clip(middle, max(own[1] for own in spans), min(own[-1] for own in spans)))


def is_clear(slope: Estimate) -> bool:
    """Whether the 95% interval leaves out zero."""
    return slope.low > 0 or slope.high < 0


def better(score: Score) -> str:
    """Which of the two had the smaller error, as a key of the JSON."""
    return "model" if score.model < score.three_year_mean else "three_year_mean"


def _forecast(result: SmoothGrowth) -> str:
    age, unit, year = usual_age(result), result.unit, result.pooled.fit.forecast_years[0]

    def expected(stock: SmoothStock) -> str:
        band, place = stock.fit.forecast, (0, age - stock.fit.sizes.ages[0])
        low, high = (length_text(max(end[place], 0), None) for end in (band.low, band.high))
        return f"{length_text(band.mean[place], unit)} (95% interval {low} to {high})"

    opening = f"Fish of age {age} are expected to average"
    if not result.groups:
        sizes = result.pooled.fit.sizes
        recent = three_year_mean(sizes)[age - sizes.ages[0]]
        before = f", against {length_text(recent, unit)} in the last three surveys"
        return f"{opening} {expected(result.pooled)} in {year}{before * math.isfinite(recent)}."
    current = {
        name: stock
        for name, stock in result.groups.items()
        if stock.fit.forecast_years[0] == year and age in stock.fit.sizes.ages
    }
    if not current:
        return "The groups share no year or age to forecast, so each has a figure of its own."
    if len(current) <= _MOST_NAMED_GROUPS:
        each = (f"{expected(stock)} for {name}" for name, stock in current.items())
        return f"{opening} {' and '.join(each)} in {year}."
    order = sorted(
        current, key=lambda n: current[n].fit.forecast.mean[0, age - current[n].fit.sizes.ages[0]]
    )
    least, most = (
        f"{expected(current[n])} for {result.request.compare} {n}" for n in order[:: len(order) - 1]
    )
    return f"{opening} from {least} to {most} in {year}."


def _hindcast(result: SmoothGrowth) -> str:
    checked = [stock.hindcast.scores() for stock in result.shown.values() if stock.hindcast]
    if not checked:
        reason = next(iter(result.shown.values())).unchecked
        return f"The forecast could not be tried on past years. {reason}"
    if result.groups:
        wins = sum(better(scores[0]) == "model" for scores in checked)
        return (
            f"Tried on past years, the model did better than the mean of the last three years in "
            f"{wins} of {len(checked)} groups."
        )
    first, last = checked[0][0], checked[0][-1]
    ours, theirs = f"{first.model:.1%}", f"{first.three_year_mean:.1%}"
    text = f"Tried on {first.years} past year{'s' * (first.years > 1)}, "
    if ours == theirs:
        return f"{text}the model and the three-year mean did equally well (typical miss {ours})."
    if better(first) == "model":
        text += (
            f"the model did better than the three-year mean (typical miss {ours} against {theirs})"
        )
    else:
        text += (
            f"the three-year mean did better than the model (typical miss {theirs} against {ours})"
        )
    text += "." if first.p_value < SIGNIFICANCE else ", though that may be chance."
    if better(last) != better(first):
        winner = "model" if better(last) == "model" else "three-year mean"
        text += f" Looking {last.years_ahead} years ahead, the {winner} did better."
    return text


def _driver(stock: SmoothStock, slope: Estimate, unit: str | None) -> str:
    assert stock.driver is not None
    step = 10 ** round(math.log10(np.std(stock.driver.at(stock.fit.sizes.years))))
    digits = max(0, 1 - math.floor(math.log10(step * (slope.high - slope.low))))
    value, low, high = (
        f"{step * each:+,.{digits}f}".replace("-", "−")
        for each in (slope.value, slope.low, slope.high)
    )
    name, rise = stock.driver_name, f"{step:,}" if step >= 1 else f"{step:g}"
    effect = (
        f"for each {rise} more, the length that they grow towards differs by {value}"
        f"{f' {unit}' if unit else ''} (95% interval {low} to {high})"
    )
    if not is_clear(slope):
        return (
            f"the fish's growth shows no clear association with {name}: {effect}. "
            "That does not rule out an effect."
        )
    return (
        f"the fish grew {'more' if slope.value > 0 else 'less'} in years of higher {name}: "
        f"{effect}. This is an association, and does not show a cause."
    )


def _asymptote(stock: SmoothStock, unit: str | None) -> str:
    band, years = stock.fit.asymptote, stock.fit.sizes.years
    mean, low, high = band.mean[:-1], band.low[:-1], band.high[:-1]
    subject = "the length that the fish grow towards"
    best, worst = int(np.argmax(low)), int(np.argmin(high))
    if low[best] > high[worst]:
        earlier, later = (
            f"about {length_text(mean[year], unit)} in {years[year]}"
            for year in sorted((best, worst))
        )
        text = f"{subject} {'fell' if best < worst else 'rose'} from {earlier} to {later}."
        if max(best, worst) < mean.size - 1:
            text += f" In {years[-2]} it was about {length_text(mean[-1], unit)}."
        return text
    if np.median((high - low) / np.abs(mean)) > _VAGUE:
        return f"{subject} cannot be pinned down, and neither can any change in it."
    return (
        f"{subject} is about {length_text(mean.mean(), unit)}. No two years between {years[0]} "
        f"and {years[-2]} differ clearly."
    )
