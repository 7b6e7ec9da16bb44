"""How the fish were sampled, and what any fit to them has to say about that."""

from dataclasses import dataclass, replace

import numpy as np

from growthdash.analyses.dataset import Dataset, load, load_table
from growthdash.analyses.growth.scatter import MOST_POINTS, Scatter, scatter
from growthdash.core.growth.cohort.cells import Cells, tabulate
from growthdash.core.growth.curves._clusters import FEWEST_HAULS
from growthdash.core.growth.curves.sample import AgeSample, summarise
from growthdash.errors import InputError
from growthdash.tables._dates import filled_times
from growthdash.tables._description import counted
from growthdash.tables._raising import RAISE_TO_SAMPLE, can_raise, is_datras
from growthdash.tables.choices import Question
from growthdash.tables.fish import Fish, _records_at
from growthdash.tables.table import Table

# The standard deviation of the dates, in years, from which they are of several seasons. Dates
# spread evenly over one quarter have 0.072.
_ONE_SEASON = 0.09


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """What a result keeps of its data.

    `counted` is "60 fish" or "121 lengths of 25 fish", and `rows` is `Fish.rows`. `means_only`
    are means without a spread, and `dated` fish have more than a quarter. The fish are
    `biased` if they were picked by length and no weights make up for it. The `cautions` belong
    among the warnings of every fit, and `remedies` has the options that answer some of them.
    """

    age_unit: str = "years"
    counted: str = ""
    rows: str = "fish"
    haul_column: str | None = None
    means_only: bool = False
    dated: bool = False
    weighting: str | None = None
    biased: bool = False
    seasons_pooled: bool = False
    cautions: tuple[str, ...] = ()
    remedies: tuple[Question, ...] = ()


def sampling_of(dataset: Dataset, *, whole_ages: bool = False) -> Sampling:
    """`whole_ages` is for a model that cannot take the fraction of a year."""
    fish = load(dataset)
    bias = length_bias(load_table(dataset), fish)
    offered = not whole_ages and dataset.choices.year_fraction is None
    seasons = _seasons(fish, offered) if seasons_pooled(fish) else None
    found = [each for each in (bias, seasons) if each]
    return Sampling(
        age_unit=fish.age_unit,
        counted=counted(fish),
        rows=fish.rows,
        haul_column=fish.haul_column,
        means_only=means_only(fish),
        dated=_is_dated(fish),
        weighting=fish.weighting,
        biased=bias is not None,
        seasons_pooled=seasons is not None,
        cautions=tuple(each.text for each in found),
        remedies=tuple(each for each in found if each.options),
    )


def counted_in(fish: Fish, rows: np.ndarray) -> str:
    """What a fit to one group rests on, such as "60 fish"."""
    part = _records_at(fish, rows)
    if part.fish_in_means is not None and part.weight is not None:
        part = replace(part, fish_in_means=float(part.weight.sum()))
    return counted(part)


def length_bias(table: Table, fish: Fish) -> Question | None:
    """A caution if the way in which fish were picked or weighted biases their length at age."""
    if fish.weighting == "inverse-cpue":
        text = (
            "Weights of 1 ÷ CPUE follow Croll (2022), but they favour rare lengths, which a "
            "length-stratified sample already holds too often. They make its bias worse, and "
            "raising to the catch removes it."
        )
        return Question("weighting", text, (("raise-to-catch", "Raise to the catch"),))
    if not fish.picked_by_length or fish.weight is not None:
        return None
    if is_datras(table, fish):
        cause = "DATRAS surveys age a fixed number of fish in each length class"
        source = "the catch in this file's HL records"
    else:
        cause = "The aged fish have other lengths than those that were only measured"
        source = "all the fish that were measured"
    text = (
        f"{cause}. Such a length-stratified sample biases length at age and the asymptote, often "
        "by more than the intervals show. To correct it, raise the aged fish to"
    )
    if not can_raise(table, fish):
        text += " the catch, with a DATRAS file of CPUE per length."
        return Question("cpue", text, (("FILE", "Upload CPUE"),))
    return Question("weighting", f"{text} {source}.", ((RAISE_TO_SAMPLE, "Raise to the sample"),))


def _seasons(fish: Fish, offered: bool) -> Question:
    text = (
        f"“{fish.date_column}” shows that seasons are pooled, but the ages are whole years. Fish "
        "of one age have then grown for different times, which distorts the growth rate. Keep one "
        "season with a filter"
    )
    if not offered:
        return Question("year_fraction", f"{text}.", ())
    text += ", or add the fraction of the year to each age."
    return Question("year_fraction", text, (("add", "Add the fraction of the year"),))


def seasons_pooled(fish: Fish) -> bool:
    """Whether fish with whole years of age were caught at very different times of the year."""
    if fish.time_of_year is None or not _has_whole_years(fish):
        return False
    times = filled_times(fish.time_of_year)
    offset = times - np.average(times, weights=fish.count)
    return bool(np.average(offset**2, weights=fish.count) > _ONE_SEASON**2)


def _has_whole_years(fish: Fish) -> bool:
    """Whether the ages are completed years at capture, to which a date can add."""
    return fish.age_unit == "years" and fish.rows != "series" and not np.any(fish.age % 1)


def _is_dated(fish: Fish) -> bool:
    """The middle of a quarter is no date: a survey can shift by weeks within it."""
    times = fish.time_of_year
    return times is not None and np.mean(np.abs(4 * times % 1 - 0.5) > 1e-9).item() > 0.5


def means_only(fish: Fish) -> bool:
    """Whether the records are means that say nothing of how single fish vary."""
    return fish.rows == "means" and "spread" not in fish.columns


def require_spread(fish: Fish) -> None:
    """Refuse means without a spread, which the cohort model of Croll (2022) cannot fit."""
    if means_only(fish):
        raise InputError(
            "The cohort model follows the spread of lengths as well as their mean, and these means "
            "have none. Add the number of fish and their s.d. or s.e., or choose another model."
        )


def points(fish: Fish, rows: slice | np.ndarray = slice(None), most: int = MOST_POINTS) -> Scatter:
    """These records as a figure shows them: a table of means as its means, with their spread."""
    age, length, count = fish.age[rows], fish.length[rows], fish.count[rows]
    if "spread" not in fish.columns or age.size > 2 * most:
        return scatter(age, length, count, most)
    low, high, number = length[::2], length[1::2], 2 * count[::2]
    spread = (high - low) / 2 * np.sqrt(number / np.maximum(number - 1, 1))
    return Scatter(age=age[::2], length=(low + high) / 2, fish=number, binned=False, spread=spread)


def clusters(fish: Fish) -> np.ndarray | None:
    """Which records are alike. Without hauls, the lengths of one fish go together."""
    return fish.individual if fish.haul is None and fish.animals >= FEWEST_HAULS else fish.haul


def age_sample(fish: Fish, rows: slice | np.ndarray = slice(None)) -> AgeSample:
    """These records as a curve takes them."""
    together = clusters(fish)
    return summarise(
        fish.age[rows],
        fish.length[rows],
        count=fish.count[rows],
        weight=None if fish.weight is None else fish.weight[rows],
        haul=None if together is None else together[rows],
    )


def cohort_cells(fish: Fish, rows: slice | np.ndarray = slice(None)) -> Cells:
    """These records as a cohort model takes them, with their weights, hauls and dates."""
    if fish.year is None:
        raise InputError(
            "The cohort model needs the year in which each fish was sampled. "
            "Choose a year column, or a classic curve such as von Bertalanffy."
        )
    if fish.age_unit != "years":
        raise InputError(
            f"The cohort model steps a year at a time, but the ages are in {fish.age_unit}. "
            "Fit a classic curve, or give the ages in whole years."
        )
    times = fish.time_of_year if _has_whole_years(fish) else None
    return tabulate(
        age=fish.age[rows],
        length=fish.length[rows],
        year=fish.year[rows],
        count=fish.count[rows],
        weight=None if fish.weight is None else fish.weight[rows],
        haul=None if fish.haul is None else fish.haul[rows],
        time_of_year=None if times is None else filled_times(times)[rows],
    )
