"""A fishing result in words and as rows of a table."""

import math
from collections.abc import Iterable

from growthdash.analyses.fishing._spawners_left import SpawnersLeft
from growthdash.analyses.fishing.stocks import differences
from growthdash.analyses.fishing.yields import Fishing, FishingRequest, Harvest
from growthdash.core.fishing._today import offspring_of_a_rare_stock
from growthdash.core.fishing.plasticity import OptimumShift, Regret
from growthdash.core.fishing.stock import MAX_EFFORT, Stock

CAVEAT = (
    "This is a long-run model, not a stock assessment. Its efforts are far above those of real "
    "advice, because in it a few spawners can refill the stock. Compare them only with each other."
)
_MODEST_CAVEAT = (
    "This is a long-run model, not a stock assessment. Its efforts rest on how much more food a "
    "thinned stock would find, which growth does not show. Compare them only with each other."
)
_HUGE_FECUNDITY = 1e4  # offspring of an uncrowded fish
_ABOVE_UNFISHED = (
    "Spawning biomass above that of the unfished stock is no mistake. Unfished, the fish are so "
    "crowded that they grow slowly and few mature. Fishing thins them, and more grow large enough "
    "to spawn."
)
_NO_OPTIMUM = {
    "not-viable": (
        "the stock cannot replace itself even unfished, so there is no best effort. Check that "
        "fish can grow to their length at maturation, and that food and fecundity suffice."
    ),
    "no-landings": (
        "next to no fish reach the landing size, so there is no best effort. Try a lower "
        "landing size, or a gear that spares smaller fish."
    ),
    "still-rising": (
        f"yield still rises at {MAX_EFFORT:g} per year, because fish spawn before the gear takes "
        "them, so there is no best effort."
    ),
}
_NO_BEST = {
    "not-viable": "This stock dies out even if nobody fishes it.",
    "no-landings": "Hardly any fish grow large enough to be landed.",
    "still-rising": "In this model more fishing always lands more, so no effort is best.",
}
_NONE = "–"


def describe_fishing(result: Fishing) -> str:
    """Where the best effort lies, how far ϕ moves it, and what the chosen effort gives."""
    chosen, request = result.chosen, result.request
    best, collapse = chosen.curve.optimum, chosen.curve.collapse
    if best is None:
        text = f"At ϕ = {request.phi:g} {_NO_OPTIMUM[chosen.curve.outcome]}"
    else:
        others = [
            f"{_effort(each.curve.optimum.effort) if each.curve.optimum else 'no optimum'} with "
            + ("fully plastic growth" if each.curve.phi else "fixed growth")
            for each in result.harvests
            if each is not chosen
        ]
        text = (
            f"At ϕ = {request.phi:g} yield peaks at an effort of {_effort(best.effort)} per year, "
            f"against {' and '.join(others)}."
        )
    if request.effort >= collapse > 0:
        return (
            f"The stock collapses at an effort of {request.effort:g} per year: it persists only "
            f"below {_effort(collapse)}. {text}"
        )
    if best:
        share, peak = (
            _percent(amount / result.reference_yield)
            for amount in (chosen.present.landings[0], best.landings)
        )
        text += f" An effort of {request.effort:g} gives {share} of "
        fixed = request.phi == 0
        text += "that peak." if fixed else f"the {result.reference_name}, and the peak {peak}."
    return text


def _everyday(result: Fishing) -> str:
    """How far growth that follows food moves the best effort, without the field's terms."""
    request, chosen = result.request, result.chosen.curve
    if request.effort >= chosen.collapse > 0:
        return "Fishing this hard wipes the stock out."
    if chosen.optimum is None:
        return _NO_BEST[chosen.outcome]
    best = chosen.optimum.effort
    text = f"In this model the lasting catch is largest at an effort of {_rough(best)} per year"
    other = result.harvests[0 if request.phi else -1].curve.optimum
    if other is None:
        return f"{text}."
    rival = "grew at a fixed pace" if request.phi else "grew as fast as their food allows"
    if _rough(best) == _rough(other.effort):
        return f"{text}, as it would be if fish {rival}."
    return f"{text}. If fish {rival}, that would be {_rough(other.effort)}."


def _everyday_regret(left: SpawnersLeft) -> str:
    return (
        "If you cannot tell how much growth depends on food, an effort of "
        f"{_rough(left.regret.safest_effort)} per year forgoes the least catch. It may leave as "
        f"little as {_percent(left.low)} of the unfished stock's spawners, by weight."
    )


def describe_stock(request: FishingRequest) -> str:
    """Whether the stock is still the published one."""
    changes = len(differences(request.stock, request.base))
    if not changes:
        return "As in Croll (2022), Table 6.2."
    return f"Custom: {changes} {'value' if changes == 1 else 'values'} changed from {request.base}."


def describe_shift(shift: OptimumShift) -> str:
    """The jumps of the best effort."""
    jumps = [
        f"At ϕ = {jump.phi:.3f} the best effort jumps from {_effort(jump.before)} to "
        f"{_effort(jump.after)} per year."
        for jump in shift.jumps
    ]
    if not any(each.optimum for each in shift.optima):
        return "There is no best effort at any ϕ."
    return " ".join(jumps) or "The best effort does not jump as ϕ changes."


def describe_regret(regret: Regret | None) -> str:
    """The effort that loses least yield, and the most that a wrong ϕ can cost."""
    if regret is None:
        return "No ϕ in this range has a best effort, so there is none to miss."
    text = (
        f"For ϕ from {regret.phis[0]:.3g} to {regret.phis[-1]:.3g} the effort that loses least "
        f"yield is {_effort(regret.safest_effort)} per year: at most "
        f"{_percent(regret.safest_loss)} of MSY. Managing for one ϕ loses up to "
        f"{_percent(regret.loss.max())}."
    )
    if regret.left_out.size:
        values = ", ".join(f"{phi:.3g}" for phi in regret.left_out)
        text += f" Left out for want of an optimum: ϕ = {values}."
    return text


def _describe_spawners(left: SpawnersLeft) -> str:
    low, high = _percent(left.low), _percent(left.high)
    share = low if low == high else f"{low} to {high}"
    text = (
        "The effort that loses least says nothing about the safety of the stock: it leaves "
        f"{share} of the unfished spawning biomass."
    )
    return f"{text} {_ABOVE_UNFISHED}" if left.high > 1 else text


def _spawning_note(harvests: Iterable[Harvest]) -> str:
    """Why a table has a spawning biomass above 100%, if it has."""
    shares = (s for h in harvests for s in (h.relative_spawning, h.relative_spawning_at_msy))
    return _ABOVE_UNFISHED if any(share > 1.005 for share in shares) else ""


def _caveat(stock: Stock) -> str:
    return CAVEAT if offspring_of_a_rare_stock(stock) > _HUGE_FECUNDITY else _MODEST_CAVEAT


def reference_points(result: Fishing, harvest: Harvest) -> dict[str, str]:
    """One column of the table of reference points, by row heading."""
    curve, present = harvest.curve, harvest.present
    best = curve.optimum.effort if curve.optimum else None
    msy = curve.optimum.landings if curve.optimum else math.nan
    ranges = (f"{_effort(low)} to {_effort(high)}" for low, high in harvest.good_ranges)
    turns = (
        f"{'peak' if each.is_maximum else 'dip'} at {_effort(each.effort)}"
        for each in curve.extrema
        if each != curve.optimum
    )
    reference = result.reference_yield
    return {
        "F_MSY (per year)": _effort(best),
        f"MSY (of {result.reference_name})": _percent(msy / reference),
        "Efforts giving 95% of MSY": " and ".join(ranges) or _NONE,
        "Other turns of yield": ", ".join(turns) or _NONE,
        "Collapse effort (per year)": _effort(curve.collapse or None),
        "Spawning biomass at F_MSY (of unfished)": _percent(harvest.relative_spawning_at_msy),
        "Spawning biomass at chosen effort (of unfished)": _percent(harvest.relative_spawning),
        f"Yield at chosen effort (of {result.reference_name})": _percent(
            present.landings[0] / reference
        ),
    }


def per_recruit_row(result: Fishing) -> dict[str, str]:
    """The fixed-growth points, per year, by heading."""
    points = result.per_recruit
    efforts = {"F0.1": points.f_01, "Fmax": points.f_max, "F at 40% SPR": points.f_spr40}
    return {heading: _effort(effort) for heading, effort in efforts.items()}


def _effort(value: float | None) -> str:
    if value is None:
        return _NONE
    return f"over {MAX_EFFORT:g}" if math.isinf(value) else f"{float(f'{value:.3g}'):g}"


def _rough(value: float) -> str:
    return f"{float(f'{value:.2g}'):g}"


def _percent(share: float) -> str:
    if math.isnan(share):
        return _NONE
    return f"{float(f'{100 * share:.2g}'):g}%" if 1e-5 < share < 0.1 else f"{share:,.0%}"
