"""The traits in words: labels, flags, warnings and the sentence above the figures."""

from fractions import Fraction

import numpy as np

from growthdash.analyses.life_history.traits.fit import Traits
from growthdash.analyses.life_history.traits.performance import PerformanceRequest, Trial
from growthdash.analyses.life_history.traits.reproduction import first_spawning
from growthdash.analyses.life_history.traits.request import _NO_COMMON_AGE, EXAMPLE, MAINTENANCE
from growthdash.analyses.life_history.traits.statistics import estimated
from growthdash.core.life_history.traits.fit import Flag
from growthdash.core.life_history.traits.trajectories import LengthWeight

TRAIT_NAMES = {
    "a": "Acquisition a",
    "b": "Maintenance b",
    "c": "Investment c",
    "b+c": "Sum b + c",
    "t_mat": "Maturation t_mat",
}
# With this share of the fish in the false mode, even the medians of the rates mislead.
_MANY = 1 / 3
_FEWEST_OLDER = 20
# Each flag in short, and what to do about it.
FLAGS = {
    Flag.REPEATED_ID: ("Repeated id, not fitted", "Correct the file, or add an id column."),
    Flag.TOO_FEW_OBSERVATIONS: (
        "Too few observations, not fitted",
        "A fit needs a size after age 0 for each trait: four, or three with b fixed.",
    ),
    Flag.TOO_YOUNG: ("Too young, not fitted", "Lower the earliest maturation."),
    Flag.NO_SPARE_OBSERVATION: (
        "Only as many observations as traits",
        "Nothing is left to check the fit. Fix b, or rely on older fish.",
    ),
    Flag.FEW_ADULT_OBSERVATIONS: (
        "Only one adult observation",
        "c and t_mat cannot be told apart, and the fish may be immature. Rely on older fish.",
    ),
    Flag.NO_JUVENILE_OBSERVATION: (
        "No juvenile observation",
        "b and t_mat cannot be told apart. Fix b, or raise the earliest maturation.",
    ),
    Flag.FALSE_MODE: (
        "False mode near b = 0",
        "c has taken over the maintenance, and a and b + c tend to be too low. Estimate the fish "
        "together, or fix b.",
    ),
    Flag.B_ON_BOUND: ("b on a bound", "The data do not separate b from c. Fix b."),
    Flag.C_ON_BOUND: (
        "c on a bound",
        "At c = 0 growth never slows, so t_mat means nothing. A fixed b may be too high.",
    ),
    Flag.T_MAT_ON_BOUND: (
        "t_mat on a bound",
        "No clear bend lies within the bounds and the fish's own ages. Check the bounds.",
    ),
    Flag.ASYMPTOTE_ON_BOUND: (
        "Asymptote on a bound",
        "Growth does not level off within the bounds. Widen them if the species allows it.",
    ),
    Flag.NO_ADULT_GROWTH: (
        "No growth as an adult",
        "The fit stops short of a fish that shrinks. Check its last sizes.",
    ),
    Flag.NOT_CONVERGED: ("Not converged", "The best curve found is shown. Narrow the bounds."),
}


def unit(name: str, exponent: str) -> str:
    """The unit of a trait."""
    power = 1 - Fraction(exponent)
    return {"a": f"g^({power}) per year", "t_mat": "years"}.get(name, "per year")


def flag_key(flag: Flag) -> str:
    """A flag's name in JSON, files and addresses."""
    return str(flag.name).lower()


def describe(result: Traits) -> str:
    """What the middle fish is like, and how many fish are fitted."""
    return " ".join(_headline(result))


def _headline(result: Traits) -> tuple[str, str]:
    """When the fish mature, in everyday words, and then the fit in the field's terms."""
    estimates, included = result.estimates, result.included
    fitted, total = int(estimates.fitted.sum()), len(result.fish)
    if not fitted:
        reason, remedy = FLAGS[Flag(int(np.bincount(estimates.flags).argmax()))]
        return f"None of the {total:,} fish can be fitted.", f"{reason}. {remedy}"
    method = "Four traits"
    if estimates.settings.traits == 3:
        origin = "estimated at" if result.population else "fixed at"
        method = f"With b {origin} {estimates.settings.b_min:.3g}, three traits"
    count = f"{fitted:,}" + (f" of {total:,}" if fitted < total else "")
    flagged = int((estimates.fitted & (estimates.flags != 0)).sum())
    text = f"{method} fitted to {count} fish{' together' * result.request.together}, "
    text += f"{flagged:,} flagged"
    confounded = _share(result, Flag.FALSE_MODE, included) >= _MANY
    if false := estimates.flagged(Flag.FALSE_MODE).sum():
        doubt = ", too many to trust a, b, c or b + c" * confounded
        text += f" ({false:,} in the false mode near b = 0{doubt})"
    if not len(included):
        return "No fish is left to summarise: include the flagged ones.", f"{text}."
    names = ("t_mat",) if confounded else estimated(estimates)
    medians = ", ".join(f"{name} = {np.median(estimates[name][included]):.3g}" for name in names)
    unflagged = " unflagged" * (result.request.include == "unflagged")
    who = f"The median{unflagged} fish" if total > 1 else "It"
    return _describe_maturation(result), f"{text}. {who} has {medians}."


def _describe_maturation(result: Traits) -> str:
    included = result.included
    who = "the typical fish" if len(result.fish) > 1 else "this fish"
    t_mat = np.median(result.estimates["t_mat"][included])
    if _bends_at_first_size(result):
        return (
            f"The growth of {who} slows too early, at {t_mat:.1f} years, to show when it matures."
        )
    if _shift_with_age(result):
        return "These sizes do not settle when the fish mature: that depends on the ages measured."
    age = np.quantile(result.last_ages[included], 0.5, method="lower")
    spawning = np.quantile(first_spawning(result)[included], 0.5, method="lower")
    return (
        f"Judged from its growth up to age {age:.3g}, {who} starts to mature at about {t_mat:.1f} "
        f"years and first spawns at {spawning:g}."
    )


def _shift_with_age(result: Traits) -> tuple[int, float, float] | None:
    """How many fish outlived the common age, and their t_mat then and later, if it differs much."""
    cut = result.compared.estimates
    older = cut.fitted & (result.last_ages > (result.common_age or np.inf))
    if older.sum() < _FEWEST_OLDER:
        return None
    short, long = (float(np.median(each["t_mat"][older])) for each in (cut, result.estimates))
    return (int(older.sum()), short, long) if abs(short - long) > 0.2 * long else None


def _bends_at_first_size(result: Traits) -> bool:
    """Whether most fish seem to mature by about their first size, so that none is seen before."""
    grown, fish = result.fish.keeping(result.fish.ages > 0), result.included
    early = result.estimates["t_mat"][fish] < 1.2 * grown.ages[grown.starts[fish]]
    return bool(len(fish) and early.mean() > 0.5)


def _describe_comparison(result: Traits) -> str:
    """On which fish and sizes a comparison of groups or cohorts rests, unless that is all."""
    parts = []
    if result.common_age is not None:
        kinds = "cohorts" if result.by_group is result else "groups and cohorts"
        parts.append(
            f"The estimates change with the age up to which a fish was measured, so {kinds} are "
            f"compared on sizes up to age {result.common_age:.3g}, in "
            f"{len(result.compared.included):,} of the {result.estimates.fitted.sum():,} fitted "
            "fish. Younger fish are left out."
        )
    elif result.request.common_age == _NO_COMMON_AGE:
        parts.append(
            "All sizes are used, so fish that were caught at different ages may differ for that "
            "reason alone."
        )
    if result.request.together:
        parts.append("All fish are drawn towards one population, which makes differences smaller.")
    return " ".join(parts)


def _share(result: Traits, flag: Flag, fish: np.ndarray) -> float:
    """The share of these fish (positions or a mask) that have a flag."""
    flagged = result.estimates.flagged(flag)[fish]
    return float(flagged.mean()) if len(flagged) else 0.0


def describe_fish(result: Traits, fish: int) -> str:
    """One fish's traits and flags."""
    estimates = result.estimates
    flags = Flag(int(estimates.flags[fish]))
    if not estimates.fitted[fish]:
        return ". ".join(FLAGS[flags])
    a, b, c, t_mat = estimates.traits[fish]
    asymptote = float(f"{estimates.asymptote[fish]:.3g}")
    text = (
        f"a = {a:.4g}, b = {b:.3g}, c = {c:.3g}, t_mat = {t_mat:.3g} years; it first spawns at "
        f"{first_spawning(result)[fish]:g} and tends to {asymptote:,.10g} g."
    )
    return text + (f" Flags: {'; '.join(FLAGS[flag][0] for flag in flags)}." if flags else "")


def describe_confounding(four: Traits) -> str:
    """How strongly b and c offset each other in a four-trait fit."""
    estimates = four.estimates
    b, c, total = (estimates[name][estimates.fitted] for name in ("b", "c", "b+c"))
    if len(b) < 3 or not (b.std() and c.std()):
        return "A growth curve hardly shows how b + c is split. To see that takes more fitted fish."
    return (
        f"With four traits, b + c varies by {total.std() / total.mean():.0%} between fish and b "
        f"alone by {b.std() / b.mean():.0%}; b and c correlate at "
        f"r = {np.corrcoef(b, c)[0, 1]:.2f}. "
        f"{estimates.flagged(Flag.FALSE_MODE).sum() / len(b):.0%} of the fish fall in the false "
        "mode, where c has taken over the maintenance and b + c tends to be too low. Estimating "
        "the fish together avoids the mode. So does fixing b, but c is then only as good as the b "
        "given."
    )


def describe_reading(result: Traits) -> list[str]:
    """What was read from which columns, and what was left out."""
    sizes = result.sizes
    first, *others = sizes.columns["size"]
    source = f"“{first}” to “{others[-1]}”" if others else f"“{first}”"
    source += "".join(f", at the ages in “{header}”" for header in sizes.columns["age"])
    lines = [
        f"{len(sizes.ages):,} {'lengths' if sizes.are_lengths else 'weights'} ({sizes.unit}) of "
        f"{len(sizes.names):,} fish from {source}."
    ]
    if sizes.columns["id"]:
        lines.append(f"Ids are in “{'” + “'.join(sizes.columns['id'])}”.")
    if sizes.left_out:
        reasons = ", ".join(f"{reason} ({rows:,})" for reason, rows in sizes.left_out.items())
        lines.append(f"Rows left out: {reasons}.")
    return [*lines, *sizes.notes]


def fit_warnings(result: Traits) -> list[str]:
    """What the fit has assumed or ignored, beyond the reader's own warnings."""
    request, warnings = result.request, _maintenance_warnings(result)
    warnings += _maturation_warnings(result)
    if result.sizes.are_lengths and request.length_weight == LengthWeight():
        warnings.append(
            "Lengths become weights by the general rule w = 0.01·l³ (g, cm). Give your species' "
            "own length-weight relation before you compare a, or any weight, with other studies."
        )
    birth_weight = result.estimates.settings.birth_weight
    if birth_weight > np.median(result.fish.weights[result.fish.ages > 0]):
        warnings.append(
            f"The birth weight, {birth_weight:g} g, is above most of the weights. Check its unit."
        )
    if not 2 / 3 < (ratio := _first_size_ratio(result)) < 3 / 2:
        warnings.append(
            f"At a fish's first age the curve typically gives {ratio:.0%} of its weight. The "
            "heavy, older sizes decide the fit. Try another birth weight or exponent: a and t_mat "
            "depend on both."
        )
    if result.population and result.population.in_false_mode:
        warnings.append(
            "The estimated maintenance is next to zero: the investment given takes up all that "
            "growth leaves. Check that it is in grams a year, averaged over all fish of an age."
        )
    if request.investment and not result.population:
        warnings.append("The investment at age is used only when maintenance is estimated.")
    if request.maintenance is not None and dict(request.given).keys() & {"b_min", "b_max"}:
        warnings.append("The bounds on b do not apply while it is the same in every fish.")
    return warnings


def _maintenance_warnings(result: Traits) -> list[str]:
    """Where the split of b + c is an artefact, or rests on a b that may not suit these fish."""
    request, fitted, warnings = result.request, result.estimates.fitted, []
    if (share := _share(result, Flag.FALSE_MODE, fitted)) >= _MANY:
        warnings.append(
            f"{share:.0%} of the fits fall in the false mode, so a, b, c, b + c and the "
            "reproductive investment are unreliable, and leaving those fish out biases the rest. "
            f"{'Fit' if request.together else 'Estimate the fish together, or fit'} three traits: "
            "with a published b for the species, or with b estimated from its investment."
        )
    plaice = request.data == EXAMPLE and request.exponent == "3/4"
    if request.maintenance == MAINTENANCE.default and not plaice:
        warnings.append(
            f"b = {MAINTENANCE.default:g} is that of North Sea plaice at the exponent 3/4. c is "
            "what remains of b + c, so without your own b use it only to compare fish."
        )
    share = float(np.mean(result.estimates["c"][fitted] == 0)) if fitted.any() else 0.0
    if request.maintenance is not None and share >= 0.2:
        warnings.append(
            f"In {share:.0%} of the fits b leaves nothing for c, so their t_mat means nothing. "
            "b is too high for these fish, or they are immature."
        )
    return warnings


def _maturation_warnings(result: Traits) -> list[str]:
    """Where the bend in growth may not be maturation."""
    warnings = []
    if _bends_at_first_size(result):
        warnings.append(
            "In most fish the bend in growth lies at about the first size or before it. It may "
            "mark the end of quick early growth and not maturation, and then b and c mean little. "
            "Raise the earliest maturation to what is known of the species."
        )
    if shift := _shift_with_age(result):
        count, short, long = shift
        warnings.append(
            f"The age of maturation is not firm. The same {count:,} fish start to mature at "
            f"{short:.1f} years by their sizes up to age {result.common_age:.3g}, and at "
            f"{long:.1f} by all their sizes. Compare it only between fish of one age."
        )
    return warnings


def _first_size_ratio(result: Traits) -> float:
    """The median of fitted over observed weight at the first age after 0."""
    grown = result.fish.keeping(result.fish.ages > 0)
    fish = np.flatnonzero(result.estimates.fitted)
    first = grown.starts[fish]
    ratios = result.estimates.weight(fish, grown.ages[first]) / grown.weights[first]
    return float(np.median(ratios)) if len(fish) else 1.0


def _performance_in_everyday_words(trials: dict[int, Trial]) -> str:
    """How far off the two methods are."""
    four, three = trials[4].overall_bias, trials[3].overall_bias
    start = "In simulated fish, whose true traits are known, the estimates are"
    if max(four, three) < 1e-3:
        return f"{start} almost exact."
    free, fixed = (f"{error:.0%}" if error >= 0.01 else "under 1%" for error in (four, three))
    return f"{start} off by {free} on average, or by {fixed} with maintenance held fixed."


def describe_performance(
    request: PerformanceRequest, trials: dict[int, Trial], together: Trial | None = None
) -> str:
    """How far off the two methods are, and the four traits when the fish are fitted `together`."""
    four, three = trials[4], trials[3]
    setting = f"With {100 * request.noise:g}% yearly noise" if request.noise else "Without noise"
    if request.exponent != "3/4":
        setting += f" and the wrong exponent {request.exponent}"
    errors = [t.overall_bias for t in (four, three)]
    if max(errors) < 1e-3:
        return f"{setting}, both methods recover the traits of simulated plaice to within 0.1%."
    text = (
        f"{setting}, the traits of simulated plaice are off by {errors[0]:.0%} on average when all "
        f"four are estimated, and by {errors[1]:.0%} with b fixed. The false mode near b = 0 "
        f"catches {four.false_mode_share:.0%} of the four-trait fits"
    )
    if abs(error := four._false_mode_error) >= 0.01:
        text += f", whose b + c is typically {abs(error):.0%} too {'low' if error < 0 else 'high'}"
    if together:
        text += (
            f". With the fish estimated together, the error is {together.overall_bias:.0%} and "
            f"the false mode catches {together.false_mode_share:.0%}"
        )
    return f"{text}."
