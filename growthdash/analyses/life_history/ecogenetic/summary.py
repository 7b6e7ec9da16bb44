"""What a study shows, in words and tables."""

import numpy as np

from growthdash.analyses.life_history.ecogenetic.observations import compare, known_mean, periods
from growthdash.analyses.life_history.ecogenetic.study import Study, stacked
from growthdash.core.life_history.ecogenetic.model import FIRST_YEAR
from growthdash.core.life_history.ecogenetic.simulation import F_MAX_LIMIT

ASSUMPTIONS = (
    "Assumed, as the supplement of Mollet et al. (2016) lacks them: the equations of maturation "
    "and mesh selection, how steeply foraging raises the risk of being eaten, an oldest age and "
    "the shape of the fishing history."
)
QUANTITIES = {
    "weight": "weight at age",
    "midpoint": "reaction-norm midpoint",
    "relative_investment": "reproductive investment",
}
_MISFIT = "Misfit to observed plaice (root mean square)"
_DECADE = 10
# Table S2's width is the distance between the quartiles, and is easily taken for the scale.
_PRINTED_WIDTH = 0.11
# The least rise in the share of food that is called a release from crowding.
_RELEASE = 0.05


def describe(study: Study) -> str:
    """How the traits and the yield change under fishing, and how far the stock then recovers."""
    endings = [run.extinct_in for run in study.evolving if run.extinct_in]
    if len(endings) == len(study.evolving):
        return (
            f"The stock is extinct by {max(endings)}. Lower the fishing mortality or the natural "
            "mortality, or choose another preset."
        )
    a, c, u = (known_mean(stacked(study.evolving, trait)) for trait in "acu")
    turn = study.last_fished - FIRST_YEAR
    text = (
        f"By {study.last_fished} the maturation intercept u goes from {u[0]:.1f} to {u[turn]:.1f} "
        f"cm, investment c changes by {_change(c[turn] / c[0])} and acquisition a by "
        f"{_change(a[turn] / a[0])}."
    )
    if turn + 1 < study.years.size:
        text += f" In {study.years[-1]} u is {u[-1]:.1f} cm."
    name = "yield" if study.request.model.target_mortality(study.years[-1]) else "biomass"
    evolved, fixed = (
        stacked(runs, name)[:, -_DECADE:].mean() for runs in (study.evolving, study.fixed)
    )
    if fixed:
        text += f" The final {name} is {evolved / fixed:.0%} of that without evolution."
    return text


def _in_everyday_words(study: Study) -> str:
    """What the fish inherit at the end of the fishing, beside what they did at the start."""
    turn = study.last_fished - FIRST_YEAR
    c, u = (known_mean(stacked(study.evolving, trait)) for trait in "cu")
    if all(run.extinct_in for run in study.evolving) or np.isnan(u[turn]):
        return "The simulated plaice die out."
    shift, ratio, changes = u[turn] - u[0], c[turn] / c[0], []
    if abs(shift) >= 1:
        changes.append(
            f"to mature about {abs(shift):.0f} cm {'longer' if shift > 0 else 'shorter'}"
        )
    if abs(ratio - 1) >= 0.05:
        changes.append(f"to spend {'more' if ratio > 1 else 'less'} on reproduction")
    born = " and ".join(changes) + " than" if changes else "to mature and reproduce much as"
    return f"By {study.last_fished} the simulated plaice are born {born} in {FIRST_YEAR}."


def _describe_crowding(study: Study) -> str:
    """Whether young fish get more food today than they did, as Table S2 assumes."""
    intake = known_mean(stacked(study.evolving, "intake_share"))
    spans = periods()["historic"], periods()["present"]
    then, now = (known_mean(intake[a - FIRST_YEAR : b - FIRST_YEAR + 1]) for a, b in spans)
    if np.isnan(then + now):
        return ""
    text = (
        f"Crowding leaves young fish {then:.0%} of their food in {spans[0][0]}–{spans[0][1]} and "
        f"{now:.0%} in {spans[1][0]}–{spans[1][1]}. The paper assumes that crowding had ended by "
        "then, so that young fish grow faster today."
    )
    if now - then < _RELEASE:
        text += " This run has little or none of that release; the steep preset has more."
    return text


def warnings(study: Study) -> list[str]:
    """What a reader of the means would otherwise miss."""
    notes = []
    if study.request.model.width == _PRINTED_WIDTH:
        notes.append(
            f"A scale σ of {_PRINTED_WIDTH} makes the reaction norm 2.2 times as wide as the "
            f"paper's, whose {_PRINTED_WIDTH} is the distance between its quartiles. Every preset "
            "has the paper's width."
        )
    for runs, kind in ((study.evolving, "with"), (study.fixed, "without")):
        if endings := [run.extinct_in for run in runs if run.extinct_in]:
            notes.append(
                f"The stock dies out in {len(endings)} of {len(runs)} runs {kind} evolution, "
                f"first in {min(endings)}."
            )
    limited = (stacked(study.evolving + study.fixed, "f_max") >= F_MAX_LIMIT).mean(axis=0) >= 0.5
    if limited.sum() >= _DECADE:
        notes.append(
            f"The target F is out of reach in {limited.sum()} years: too many fish pass through "
            "the mesh. Lower the target or the mesh size."
        )
    if (stacked(study.evolving, "a") > 3 * study.request.model.a_start).any():
        notes.append("Acquisition a runs away, as foraging carries too little risk. Raise ω or ν.")
    intake = stacked(study.evolving, "intake_share")
    if ((np.abs(np.diff(intake)) > 0.15).sum(axis=1) >= _DECADE).any():
        notes.append("Crowding makes the growth of nursery fish cycle. A lower δ₂ damps this.")
    elif (intake[:, -_DECADE:] < 0.5).all(axis=1).any():
        notes.append(
            "The stock ends up stunted: crowded fish stay in the nursery and keep it crowded. "
            "A lower δ₁ or δ₂ prevents this."
        )
    return notes


def misfit_rows(study: Study) -> list[tuple[str, str, str]]:
    """Each column of Table S3, the ages compared, and the root-mean-square relative error."""
    rows = []
    for column in compare(study.request.model, study.evolving):
        name = "{}–{}, {}".format(*periods()[column.period], QUANTITIES[column.quantity])
        ages = column.ages[np.isfinite(column.modelled)]
        if ages.size:
            rows.append((name, f"{ages[0]}–{ages[-1]}", f"{column.misfit:.1%}"))
        else:
            rows.append((name, "none", "too few fish"))
    return rows


def _change(ratio: float) -> str:
    percent = round(100 * (ratio - 1))
    return f"{percent:+d}%".replace("-", "−") if percent else "0%"
