"""From a forecast of mean length to one of mean weight."""

from dataclasses import dataclass

import numpy as np

from growthdash.analyses.dataset import load_table
from growthdash.analyses.growth._drivers import strata_of
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.stocks.species import published_constants, short_name
from growthdash.core.biology._weight import fit_weight_length
from growthdash.core.growth._smooth.fit import Band
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.tables._body_weight import (
    are_totals,
    body_weight_column,
    likely_unit,
    read_body_weights,
)
from growthdash.tables.choices import MILLIMETRES
from growthdash.tables.fish import Fish

_FEWEST_IN_A_YEAR = 10


@dataclass(frozen=True, kw_only=True)
class Weighing:
    """Mean weight is `factor`·Lᵇ, in `unit`. `doubt` is the s.d. of its logarithm in a new year."""

    factor: float
    b: float
    unit: str | None
    doubt: float
    note: str

    def of(self, length: Band, spread: np.ndarray) -> Band:
        """Mean weights [year, age]. Fish that differ by `spread` [age] outweigh their mean fish."""
        centre = length.mean.clip(1e-9)
        mean = (
            self.factor * centre**self.b * (1 + self.b * (self.b - 1) / 2 * (spread / centre) ** 2)
        )
        down, up = (
            np.hypot(self.b * np.log(np.maximum(end / centre, 1e-3)), 1.96 * self.doubt)
            for end in (length.low, length.high)
        )
        sd = mean * np.hypot(self.b * length.sd / centre, self.doubt)
        return Band(mean=mean, sd=sd, low=mean * np.exp(-down), high=mean * np.exp(up))


def weighing(request: GrowthRequest, fish: Fish) -> Weighing:
    """By the constants given, the fish's own weights, or published constants, in that order.

    An `InputError` says what is lacking if there are none of these.
    """
    if request.length_weight:
        a, b = request.length_weight
        return _by_constants(LengthWeight(a=a, b=b), fish, "the constants given")
    table = load_table(request.dataset)
    header = body_weight_column(table, list(fish.columns.values()))
    if header and fish.rows != "series":
        return _by_own_weights(request, header, fish)
    species = [short_name(name) for name in strata_of(request, fish).get("species", [])]
    if len(species) == 1 and (constants := published_constants().get(species[0])):
        source = f"the constants for North Sea {species[0].lower()} in Croll (2022, Table 3.1)"
        return _by_constants(constants, fish, source)
    raise InputError("A column of body weights, or length-weight constants, would add one.")


def _by_constants(constants: LengthWeight, fish: Fish, source: str) -> Weighing:
    if fish.unit is None:
        raise InputError("State the unit of length, so that it can be turned into weight.")
    note = (
        f"Weights follow W = {constants.a:g}·L^{constants.b:g}, in g and cm, by {source}. Their "
        "intervals leave out how plump the fish will be."
    )
    factor = 1000 * float(constants.kilograms(np.array(MILLIMETRES[fish.unit])))
    return Weighing(factor=factor, b=constants.b, unit="g", doubt=0.0, note=note)


def _by_own_weights(request: GrowthRequest, header: str, fish: Fish) -> Weighing:
    table = load_table(request.dataset)
    weight, unit = read_body_weights(table, header, request.dataset.choices.decimal_mark)
    weight = weight[table.cells.index.get_indexer(fish.row)]
    if are_totals(fish.length, weight, fish.count):
        weight = weight / fish.count
    if unit is None and fish.unit:
        unit = likely_unit(fish.length * MILLIMETRES[fish.unit], weight)
    curve = fit_weight_length(fish.length, weight, fish.count, haul=fish.haul)

    assert fish.year is not None
    known = weight > 0
    place, count = np.unique(fish.year[known], return_inverse=True)[1], fish.count[known]
    weighed = np.bincount(place, count)
    sums = np.bincount(place, count * curve.residuals(fish.length[known], weight[known]))
    plumpness = (sums / weighed)[weighed >= _FEWEST_IN_A_YEAR]
    note = (
        f"Weights follow W = {curve.a:.4g}·L^{curve.b:.3f}, fitted to “{header}”. Their intervals "
    )
    if plumpness.size >= 3:
        doubt = np.std(plumpness, ddof=1) * np.sqrt(1 + 1 / plumpness.size)
        note += "include how much the fish's condition has differed between years."
    else:
        doubt = curve.sigma / np.sqrt(curve.fish)
        note += "leave out changes in condition, as fish were weighed in fewer than three years."
    factor = curve.a * curve.correction
    return Weighing(factor=factor, b=curve.b, unit=unit, doubt=float(doubt), note=note)
