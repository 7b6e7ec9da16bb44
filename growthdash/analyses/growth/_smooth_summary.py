"""The smooth cohort model in a few sentences: its forecast, its driver, or else its asymptote."""

import math

import numpy as np

from growthdash.analyses.growth._comparison import MOST_NAMED, each_group
from growthdash.analyses.growth._smooth import SmoothGrowth, SmoothStock, levels_off
from growthdash.analyses.growth._words import (
    SIGNIFICANCE,
    length_text,
    rate_text,
    unit_label,
    with_convergence,
)
from growthdash.core.growth._smooth.fit import Change, SmoothFit
from growthdash.core.growth._smooth.hindcast import Score, three_year_mean
from growthdash.core.growth.cohort.results import Estimate
from growthdash.tables._report import name_some

WINNERS = {"model": "model", "three_year_mean": "three-year mean"}
_MOST_NAMED_GROUPS = 3
_CLEAR = 2.39  # standard errors: a chance of 5% for three comparisons together
_VAGUE = 0.5  # the width of an interval, as a share of its estimate


def describe(result: SmoothGrowth) -> str:
    """The findings, of which the first is about the main figure, and a line of their figures."""
    pooled, said = result.pooled, []
    if result.request.forecast:
        said += [(_forecast(result), ""), _hindcast(result)]
    elif result.groups and not pooled.fit.slope:
        said.append((_group_levels(result), ""))
    if pooled.fit.slope or not result.request.forecast:
        finding, terms = _driver(result) if pooled.fit.slope else _asymptote(pooled, result.unit)
        finding = "with the groups together, " * bool(result.groups) + finding
        said.append((finding[0].upper() + finding[1:], terms))
    said.append(("", _group_terms(result)))
    findings, figures = (" ".join(filter(None, parts)) for parts in zip(*said, strict=True))
    converged = all(stock.fit.converged for stock in (pooled, *result.groups.values()))
    return f"{with_convergence(findings, converged)}\n{figures}"


def _group_levels(result: SmoothGrowth) -> str:
    """The mean of each group's drawn asymptote."""
    values = {}
    for name, stock in result.groups.items():
        mean = float(stock.fit.asymptote.mean[:-1].mean())
        level = "an unknown length" if _is_vague(stock.fit) else length_text(mean, result.unit)
        values[name] = mean, f"{level} for {{}} ({stock.counted})"
    return f"The fish grow towards, on average, {each_group(values, result.request.compare)}."


def _group_terms(result: SmoothGrowth) -> str:
    """Each group's fish and slope, where the findings have not given them."""
    if not (result.request.forecast or result.pooled.fit.slope) or len(result.groups) > MOST_NAMED:
        return ""
    said = []
    for name, stock in result.groups.items():
        slope = stock.fit.slope
        own = ", slope {} ({} to {})".format(*_per_step(slope, _step(result))) if slope else ""
        said.append(f"{name}: {stock.counted}{own}.")
    return " ".join(said)


def lasting_change(fit: SmoothFit) -> Change | None:
    """The change from first to last third if that is clear, or else the clearest other one."""
    clear = [each for each in fit.changes if each.z * np.sign(each.after - each.before) > _CLEAR]
    if fit.changes[0] in clear:
        return fit.changes[0]
    return max(clear, key=lambda each: abs(each.z), default=None)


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


def _hindcast(result: SmoothGrowth) -> tuple[str, str]:
    checked = [stock.hindcast.scores() for stock in result.shown.values() if stock.hindcast]
    if not checked:
        reason = next(iter(result.shown.values())).unchecked
        return "", f"The forecast could not be tried on past years. {reason}"
    if result.groups:
        wins = sum(better(scores[0]) == "model" for scores in checked)
        return (
            "In past years the model forecast better than the three-year mean in "
            f"{wins} of {len(checked)} groups.",
            "",
        )
    first, last = checked[0][0], checked[0][-1]
    ours, theirs = f"{first.model:.1%}", f"{first.three_year_mean:.1%}"
    lead = f", {first.years_ahead} years ahead" * (first.years_ahead > 1)
    terms = (
        f"Hindcast of {first.years} past year{'s' * (first.years > 1)}{lead}: the model typically "
        f"missed by {ours}, and the three-year mean by {theirs}."
    )
    if better(last) != better(first):
        terms += f" Looking {last.years_ahead} years ahead, the {WINNERS[better(last)]} did better."
    if ours == theirs:
        return "In past years the model and the three-year mean forecast equally well.", terms
    (loser,) = (name for key, name in WINNERS.items() if key != better(first))
    doubt = "" if first.p_value < SIGNIFICANCE else ", though that may be chance"
    winner = WINNERS[better(first)]
    return f"In past years the {winner} forecast better than the {loser}{doubt}.", terms


def _step(result: SmoothGrowth) -> float:
    """A round change in the driver, near its standard deviation."""
    stock = result.pooled
    assert stock.driver
    return 10 ** round(math.log10(np.std(stock.driver.at(stock.fit.sizes.years))))


def _per_step(slope: Estimate, step: float) -> list[str]:
    """A slope and the ends of its interval, to the digits that those support."""
    width = step * (slope.high - slope.low)
    digits = max(0, 1 - math.floor(math.log10(width))) if 0 < width < math.inf else 0
    ends = (slope.value, slope.low, slope.high)
    return [f"{step * each:+,.{digits}f}".replace("-", "−") for each in ends]


def _driver(result: SmoothGrowth) -> tuple[str, str]:
    stock, slope, step = result.pooled, result.pooled.fit.slope, _step(result)
    assert slope
    value, low, high = _per_step(slope, step)
    name, rise = stock.driver_name, f"{step:,}" if step >= 1 else f"{step:g}"
    unit = f" {unit_label(result.unit)}" if result.unit else ""
    terms = (
        f"Slope: {value}{unit} of asymptotic length for each {rise} more of the driver "
        f"(95% interval {low} to {high})."
    )
    if clear := [
        g for g, own in result.groups.items() if own.fit.slope and is_clear(own.fit.slope)
    ]:
        terms += (
            f" Of {len(result.groups)} groups, the interval leaves out zero for "
            f"{name_some(clear)}; one in twenty would by chance."
        )
    if not is_clear(slope):
        return f"growth shows no clear association with {name}, though one may exist.", terms
    return (
        f"the fish grew {'more' if slope.value > 0 else 'less'} in years of higher {name}. "
        "This is an association, and does not show a cause.",
        terms,
    )


def _is_vague(fit: SmoothFit) -> bool:
    band = fit.asymptote
    return not levels_off(fit) or bool(
        np.median((band.high - band.low) / np.abs(band.mean)) > _VAGUE
    )


def _asymptote(stock: SmoothStock, unit: str | None) -> tuple[str, str]:
    fit, subject = stock.fit, "the length that the fish grow towards"
    band, rate = fit.asymptote, fit.growth_rate
    terms = "The smooth asymptotic length is compared between the thirds of the years."
    if levels_off(fit):
        terms += f" The growth rate r_B is {rate_text(rate.value, rate.standard_error)} per year."
    vague = _is_vague(fit)
    if change := lasting_change(fit):
        earlier, later = (
            "–".join(map(str, sorted({*run}))) for run in (change.earlier, change.later)
        )
        way = "rose" if change.z > 0 else "fell"
        if vague:
            return f"growth {way} between {earlier} and {later}.", terms
        before, after = (length_text(mean, unit) for mean in (change.before, change.after))
        return f"{subject} {way} from about {before} in {earlier} to {after} in {later}.", terms
    if vague:
        return f"{subject} cannot be pinned down, and no lasting change in it shows.", terms
    mean = length_text(band.mean[:-1].mean(), unit)
    return f"{subject} is about {mean}, with no clear lasting change over the years.", terms
