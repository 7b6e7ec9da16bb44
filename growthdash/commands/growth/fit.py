"""`growthdash fit`: fit a growth model to a file of ages and lengths."""

from collections.abc import Collection

from growthdash.analyses.dataset import load_records
from growthdash.analyses.growth import tables
from growthdash.analyses.growth._kinds import kind_of
from growthdash.analyses.growth.fit import fit_growth
from growthdash.analyses.growth.request import (
    _TITLES,
    AUTOMATIC,
    GrowthRequest,
)
from growthdash.analyses.growth.summary import describe_growth
from growthdash.commands._command import Command, Findings
from growthdash.commands._warnings import (
    dataset_warnings,
    with_answers,
)
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.figures.growth._panels import panels


def _run(request: GrowthRequest) -> Findings:
    """Fit a growth model to the ages and lengths in a table. No starting values are needed.

    The default is the curve of von Bertalanffy (1938), fitted by maximum likelihood:

        L(t) = L∞ (1 − exp(−K (t − t₀)))

    L∞ is in the unit of the lengths, t₀ in that of the ages, and K per unit of age. In the cohort
    models of Croll (2022, eq. 2.7), a cohort's mean length E grows from year T to the next as

        E' = E exp(−r_B) + L_T (1 − exp(−r_B)),

    with an asymptote L_T that is constant or differs between years. Further models are seasonal
    (Somers 1988), biphasic (Lester et al. 2004), individual for repeated sizes, and fabens and
    francis for tag returns, which are recognised from the table. `fix={"L0": 600}` holds a
    parameter at a value. The model cohort-smooth can `forecast` up to five years, and give the
    slope of L_T with a `driver`, such as a table of yearly temperatures.

    >>> fit = gd.fit("simulated_sample", model="gompertz", compare="Sex")
    >>> sorted(fit.to_dict()["groups"])
    ['F', 'M']
    """
    result = fit_growth(request)
    fish = load_records(result.request.dataset)
    values = {"model": result.request.model, "unit": result.unit, "left_out": fish.left_out}
    values |= {"age_unit": result.sampling.age_unit, "weighting": result.sampling.weighting}
    shown = {"Parameters": tables.parameter_table(result)} | tables.comparison_tables(result)
    kind = kind_of(result.request)
    values |= kind.values(result)
    summary = describe_growth(result)
    parts = [f"{_TITLES[result.request.model]}: {request.dataset.name}\n{summary}"]
    parts += [
        f"{title}\n{tables.rounded(table).to_string(index=False)}" for title, table in shown.items()
    ]
    if fish.left_out:
        reasons = (f"  {rows:,}: {reason}" for reason, rows in fish.left_out.items())
        parts.append("\n".join(["Rows left out", *reasons]))
    if notes := [*tables.table_notes(result), *fish.notes]:
        parts.append("\n".join(notes))
    return Findings(
        "\n\n".join(parts),
        values,
        [
            *_unused(request, result.request.model),
            *dataset_warnings(fish),
            *with_answers(result.warnings, result.sampling.remedies),
        ],
        summary=summary,
        tables={title.lower(): table.copy for title, table in shown.items()}
        | {kind.predicted.lower(): lambda: tables.prediction_table(result)},
        figures={panel.name: panel.draw for panel in panels(result)},
    )


def _unused(request: GrowthRequest, model: str) -> list[str]:
    """A sentence for each option that was given and that `model` does not take."""
    taken = request.for_model(model).changed_options()
    return [
        f"{flag(key)} needs --error cv."
        if (key, model) == ("reference_ages", "von-bertalanffy")
        else f"{flag(key)} does not apply to the model {model}."
        for key in request.changed_options()
        if key not in taken
    ]


def _check(request: GrowthRequest, _given: Collection[str]) -> list[str]:
    if request.model != AUTOMATIC and (unused := _unused(request, request.model)):
        raise InputError(unused[0])
    return []


_COMMAND = Command(GrowthRequest(model="von-bertalanffy"), _run, check=_check)
