"""A curve for each fish that was measured several times."""

import dataclasses
import math

import numpy as np

from growthdash.analyses.dataset import load, load_table
from growthdash.analyses.growth._fitted import FittedForm, FormGrowth, Rows
from growthdash.analyses.growth._forms import at_ages, form_growth
from growthdash.analyses.growth.curves import _drawn_ages
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.growth.scatter import scatter
from growthdash.core.growth._forms.estimates import Solved
from growthdash.core.growth._forms.individual import consistency_p_value, fit_individuals
from growthdash.core.growth._forms.likelihood import Design
from growthdash.core.growth._forms.rivals import Rivals, ranked
from growthdash.core.growth.curves.fit import fit_curve
from growthdash.core.growth.curves.sample import summarise
from growthdash.errors import InputError
from growthdash.tables.fish import Fish

_UNRANKED = "Fish with their own K too are ranked when you ask for them (--random L_inf,K)."


@dataclasses.dataclass(frozen=True, kw_only=True)
class FittedFish(FittedForm):
    """For each fish: its id if any, its first row in the file, its own curve, and its last age.

    The `residuals` are from each fish's own curve.
    """

    ids: np.ndarray
    row: np.ndarray
    asymptote: np.ndarray
    rate: np.ndarray
    last_age: np.ndarray


def individual_growth(request: GrowthRequest) -> FormGrowth:
    """Fit a mean curve, and how the fish vary around it. That takes all the rows of a fish."""
    dataset = request.dataset
    if dataset.choices.rows is None and load(dataset).rows == "one-per-fish":
        choices = dataclasses.replace(dataset.choices, rows="series")
        request = dataclasses.replace(
            request, dataset=dataclasses.replace(dataset, choices=choices)
        )
    if load(request.dataset).individual is None:
        raise InputError(
            "A curve for each fish needs several lengths of each, on rows that share an id. "
            "Choose the id column, and use the whole series (--id-column, --rows series)."
        )
    return form_growth(request, _fit)


def _fit(request: GrowthRequest, fish: Fish, rows: Rows, most: int) -> tuple[Solved, FittedFish]:
    age, length = fish.age[rows], fish.length[rows]
    who = np.unique(np.asarray(fish.individual)[rows], return_inverse=True)[1]
    series = (age, length, who, Design(fish.count, fish.weight, fish.haul)[rows])
    own = fit_individuals(*series, own_rate=request.random != "L_inf", fixed=request._fixed())
    solved, fit = own.solved, own.solved.fit
    rivals, p_value = [fit], math.nan
    if not fit.fixed.keys() & {"sd_L_inf", "sd_K", "correlation"}:
        if request.random != "L_inf":
            shared_rate = fit_individuals(*series, fixed=fit.fixed).solved.fit
            rivals = [dataclasses.replace(fit, model="individual-K"), shared_rate]
        rivals.append(fit_individuals(*series, fixed=fit.fixed | {"sd_L_inf": 0}).solved.fit)
        p_value = consistency_p_value(fit_curve(summarise(age, length)).predict(age), length, who)
    expected = -own.asymptote[who] * np.expm1(-own.rate[who] * (age - fit.estimates["t0"].value))
    drawn = at_ages(solved, fish, rows, most, _drawn_ages(age.min(), age.max()))
    drawn["residuals"] = scatter(age, (length - expected) / fit.sigma, fish.count[rows], most)
    first_rows, last_age = fish.row[rows][own.row], np.zeros(own.row.size)
    np.maximum.at(last_age, who, age)
    ids = (
        load_table(request.dataset).cells.loc[first_rows, fish.id_column] if fish.id_column else []
    )
    return solved, FittedFish(
        **drawn,
        rivals=Rivals(ranked(rivals), notes=(_UNRANKED,) * (request.random == "L_inf")),
        p_value=p_value,
        ids=np.array(ids, dtype=str),
        row=first_rows,
        asymptote=own.asymptote,
        rate=own.rate,
        last_age=last_age,
    )
