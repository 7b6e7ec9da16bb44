"""What a projection says, in sentences that claim no more than it supports."""

import math

import numpy as np

from growthdash.analyses.catch_options._known import KnownStock, figures
from growthdash.analyses.catch_options._outlook import HIGH, LOW, CatchOptions
from growthdash.core.catch_options._crowding import weight_factor
from growthdash.core.catch_options._long_term import ACCEPTED_RISK
from growthdash.core.catch_options._recruitment import MODELS, RECENT

WHY_THIS_SLOPE = (
    "Why a slope, and not the plasticity ϕ of the other pages? ϕ says how closely growth follows "
    "food, and an assessment measures no food. Its weights show only how growth follows biomass, "
    "which is ϕ times the unknown effect of biomass on food. That product is all that a projection "
    "needs."
)


def signed(change: float) -> str:
    """A fraction as "+28%"."""
    if not math.isfinite(change):
        return "–"
    return f"{change:+,.0%}".replace("-", "−") if abs(change) >= 0.005 else "0%"


def chance(share: float) -> str:
    """A share of simulated futures, which cannot show that a thing is certain or impossible."""
    if abs(share - ACCEPTED_RISK) < 0.005:
        return f"{share:.1%}"
    return "<1%" if share < 0.01 else ">99%" if share > 0.99 else f"{share:.0%}"


def rate(f: float | None) -> str:
    """A fishing mortality, to no more figures than it is known."""
    return "none" if f is None else f"{f:.{2 if f >= 0.1 or f == 0 else 3}f}"


def disclaimer(known: KnownStock) -> str:
    if known.assessment:
        return "This projects an assessment. It does not make one, and shares its errors."
    return "This is no assessment. It assumes a stock in balance with its present fishing."


def option_words(result: CatchOptions) -> str:
    """The chosen option, to follow "with"; empty for status quo."""
    plan, known, kind = result.plan, result.known, result.request.kind
    change, parts = float(plan.f) / known.stock.f_status_quo - 1, []
    if plan.catch is not None:
        parts.append(f"a yearly catch of {known.amount(plan.catch, 'catch')}")
    elif plan.trigger:
        parts.append(f"F at {rate(float(plan.f))} (less below {known.amount(plan.trigger)})")
    elif plan.f == 0:
        parts.append("no fishing")
    elif kind == "f" and change:
        parts.append(f"F at {plan.f:.3g}")
    elif change:
        parts.append(f"{abs(100 * change):.3g}% {'less' if change < 0 else 'more'} effort")
    if size := plan.mesh or plan.landing_size:
        what = "gear" if not plan.landing_size else "a landing size" if not plan.mesh else ""
        longer = f"{abs(100 * size):.3g}% {'longer' if size > 0 else 'shorter'} fish"
        parts.append(f"{what or 'gear and a landing size'} for {longer}")
    steps = f" in {plan.steps} yearly steps" if plan.steps > 1 and parts else ""
    return " and ".join(parts) + steps


def headline(result: CatchOptions) -> str:
    """The chosen option against status quo."""
    known, main, words = result.known, result.comparison(), option_words(result)
    first, last = known.year(result.advice_year), known.year(result.setting.years - 1)
    ahead = [_in_the_end(result, growth) for growth in result.growths_told]
    if words and main.chosen["landings"][-1]:
        now = _by(main.change("landings", result.advice_year), "higher", "lower")
        text = (
            f"with {words}, landings in {first} are {_than(now)} with fishing as now. "
            f"In {last} the projected spawning stock is "
        )
    elif words:
        text = (
            f"with {words} rather than fishing as now, the projected spawning stock in {last} is "
        )
    else:
        today = f"{known.amount(main.chosen['ssb'][0])} in {known.year(0)}"
        text = f"with fishing as now, the projected spawning stock goes from {today} to "
    text += ahead[0]
    for other in ahead[1:]:
        same = other == ahead[0].replace("landings ", "")
        text += f", {'also' if same else f'or {other}'} {_other_growth(result)}"
    text += "."
    if main.chosen.short > ACCEPTED_RISK:
        often = f" in {chance(main.chosen.short)} of futures" * bool(result.setting.replicates)
        text += f" The stock cannot supply that catch{often}."
    text = known.premise + text
    return text[0].upper() + text[1:]


def details(result: CatchOptions) -> str:
    """How sure the headline is, in the field's terms."""
    known, own, at = result.known, result.comparison().chosen, result.advice_year
    usual, ages = known.stock.f_status_quo, "–".join(map(str, known.stock.f_ages))
    text = (
        f"F at ages {ages} is {rate(own['f'][at])} in {known.year(at)}, against {rate(usual)} now."
    )
    if own.risk is not None:
        low, high = (known.amount(end) for end in own.bands["ssb"][[LOW, HIGH], -1])
        worst = at + 1 + int(own.risk[at + 1 :].argmax())
        risk = own.risk[worst]
        size = "stays under 1%" if risk < 0.01 else f"reaches {chance(risk)} in {known.year(worst)}"
        text += (
            f" In nine of ten futures the spawning biomass (SSB) ends between {low} and {high}."
            f" The yearly risk of being below {limit_words(result)} {size}."
        )
    if known.crowding and not known.crowding.slows_growth:
        text += " The stock's weights show no clear sign that crowding slows its growth."
    return text


def limit_words(result: CatchOptions) -> str:
    amount = result.known.amount(result.setting.limit)
    return (
        f"the limit of {amount}" if result.request.limit else f"{amount} ({result.known.limit_is})"
    )


def crowding_words(result: CatchOptions) -> str:
    """What the stock's weights say about density-dependent growth."""
    known, found = result.known, result.known.crowding
    if found is None or result.crowding is None:
        return f"How growth depends on density cannot be estimated here. {known.no_crowding}"
    if found.slows_growth:
        shift = found.lasting_shift(known.stock, np.array([0.2 * known.stock.recent_biomass]))
        lighter = 1 - weight_factor(known.stock, shift)[-1, 0]
        text = (
            "These fish have grown more slowly when the stock was large, though something else may "
            "have changed along with it. With a fifth more biomass, the oldest would in time "
            f"be {lighter:.0%} lighter."
        )
    elif found.low > 0:
        text = (
            "These fish have grown faster when the stock was large, which is the opposite of "
            "crowding. Good years may have raised both, so prefer the recent weights."
        )
    else:
        text = (
            "The stock's weights show no clear effect of crowding on growth: the slope's interval "
            "includes zero. They cannot rule out an effect within that interval."
        )
    slope, low, high = (_slope(value) for value in (found.slope, found.low, found.high))
    text += (
        f" The slope β is {slope} (95% interval {low} to {high}), in cube roots of a gram for a "
        "million tonnes."
    )
    if result.request.crowding:
        text += f" The slope is now held at {_slope(result.crowding.slope)}."
    return text


def long_term_words(result: CatchOptions) -> str:
    own, usual = result.long_term(), result.known.stock.f_status_quo
    if own.f_msy is None or own.good_range is None:
        text = f"Long-term landings have no peak up to an F of {rate(own.f[-1])}."
    else:
        low, high = own.good_range
        side = "below" if usual < low else "above" if high and usual > high else "within"
        text = (
            f"In this model, long-term landings are greatest at an F of {rate(own.f_msy)}. "
            f"The present {rate(usual)} is {side} the range that gives at least 95% of that."
        )
    if own.risk is not None and own.f_safe != np.inf:
        when = "even without fishing" if own.f_safe is None else f"above an F of {rate(own.f_safe)}"
        text += f" The risk of being below {limit_words(result)} is over 5% {when}."
    for growth in result.growths_told[1:]:
        peak = result.long_term(growth).f_msy
        where = f"The peak is at {rate(peak)}" if peak else "There is no peak"
        text += f" {where} {_other_growth(result)}."
    if _unlimited_recruits(result):
        text += (
            " Recruits are assumed to come however few spawners are left, which flatters a high F."
        )
    return text


def recruitment_words(result: CatchOptions) -> str:
    own = result.setting.recruitment
    if not own.recruits.size:
        return "Aged fish do not show how recruits depend on spawners, so this curve is assumed."
    classes = f"the {own.years.size} year classes of {own.years[0]}–{own.years[-1]}"
    if own.model == RECENT:
        return (
            f"Future recruits are drawn from {classes}, whatever the spawning stock. Their "
            f"geometric mean is {figures(float(own.median(1.0)) / 1000)} million fish."
        )
    text = (
        f"Future recruits follow the {MODELS[own.model]} fitted to {classes}, which scatter around "
        f"it by a factor of {math.exp(own.scatter):.1f}."
    ).replace("Segmented", "segmented")
    if not own.shape_is_known:
        text += " The data do not show where it bends, so each future draws a curve of its own."
    return text


def cautions(result: CatchOptions) -> list[str]:
    """The warnings of the reading, and those about the projection."""
    known, own, texts = result.known, result.comparison().chosen, list(result.known.warnings)
    if result.request.growth == "density" and known.crowding and known.crowding.low > 0:
        texts.append(crowding_words(result))
    if known.assessment:
        past = known.assessment.spawning_biomass
        if _unlimited_recruits(result) and own["ssb"].min() < 0.8 * past.min():
            texts.append(
                "The spawning stock falls well below any on record, while recruits are assumed to "
                "stay as in recent years. Try a recruitment curve."
            )
        if not past.min() / 30 < result.setting.limit < 30 * past.max():
            texts.append(
                f"The limit is far from the stock's past of {known.amount(past.min())} to "
                f"{known.amount(past.max())}. Check the units of both."
            )
    return texts


def _unlimited_recruits(result: CatchOptions) -> bool:
    own = result.setting.recruitment
    return own.model == RECENT or own.shapes[0] == 0


def _in_the_end(result: CatchOptions, growth: str) -> str:
    known, own, main = result.known, result.comparison(growth), growth == result.request.growth
    if not option_words(result):
        when = f" in {known.year(result.setting.years - 1)}" * main
        landed = known.amount(own.chosen["landings"][-1], "landings")
        return f"{known.amount(own.chosen['ssb'][-1])}{when} with {landed} landed"
    stock = _by(own.change("ssb", -1), "larger", "smaller")
    if not own.chosen["landings"][-1]:
        return stock
    return f"{stock} and {'landings ' * main}{_by(own.change('landings', -1), 'higher', 'lower')}"


def _other_growth(result: CatchOptions) -> str:
    if result.request.growth == "density":
        return "if weights do not depend on density after all"
    if result.request.crowding:
        return "with the crowding that you have set"
    return "if crowding slows growth as past weights suggest"


def _by(change: float, more: str, less: str) -> str:
    if not abs(change) >= 0.005:
        return "about the same"
    size = "over 99%" if -1 < change < -0.99 else f"{abs(change):,.0%}"
    return f"{size} {more if change > 0 else less}"


def _than(words: str) -> str:
    return f"{words} {'as' if words.endswith('same') else 'than'}"


def _slope(value: float) -> str:
    return figures(float(f"{value:.2g}")).replace("-", "−")
