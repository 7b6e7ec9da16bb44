"""From a user's files to an assessment in thousands and kg, with an account of how it was read."""

import dataclasses
import math
import re
from pathlib import Path

import numpy as np

from growthdash.core.catch_options._stock import Assessment, ratio, share_caught
from growthdash.errors import InputError
from growthdash.tables._report import name_some
from growthdash.tables._words import key
from growthdash.tables.catch_options import _names
from growthdash.tables.catch_options._joining import Joining, from_nearest_years
from growthdash.tables.catch_options._matrix import Matrix, matrix, span
from growthdash.tables.catch_options._names import NUMBER_UNITS, QUANTITIES, WEIGHT_UNITS
from growthdash.tables.catch_options._shapes import Layer, layers, sentence_start, yearly_columns
from growthdash.tables.catch_options._sheets import NoAssessmentError, read_sheets

_NEEDED = ("numbers", "f", "m", "maturity", "weight")
# No stock that is assessed at age has older fish of a greater mean weight, in kg.
_HEAVIEST = 400
_AGREEMENT = 0.02
_MEAN_F = re.compile(r"(?:mean)?f(?:bar)?\W*_?(\d{1,2})[-–_.]+(\d{1,2})\W*", re.IGNORECASE)
Values = dict[str, np.ndarray]


@dataclasses.dataclass(frozen=True, kw_only=True)
class Reading:
    """`sources` has rows of a quantity and where it was found, with its years, ages and unit.

    `f_ages` are those of F̄, if a summary among the files names them. `sampled` tells the weights
    in the stock that were given from those that were filled in.
    """

    assessment: Assessment
    sources: list[tuple[str, ...]]
    f_ages: tuple[int, int] | None
    sampled: np.ndarray
    notes: list[str]
    warnings: list[str]


def read_assessment(
    path: Path,
    name: str,
    *,
    weight_unit: str | None = None,
    number_unit: str | None = None,
    last_year: int | None = None,
    decimal_mark: str | None = None,
) -> Reading:
    """Read a long table, or a workbook, zip or folder with a table for each quantity."""
    sheets, unused = read_sheets(path, name)
    found: list[Layer] = []
    of_fish = None
    summary: dict[str, tuple[str, dict[int, float]]] = {}
    for sheet in sheets:
        try:
            own = layers(sheet)
        except NoAssessmentError as error:
            own, of_fish = [], error
        found += own
        yearly = {} if own else yearly_columns(sheet)
        useful = {h: v for h, v in yearly.items() if key(h) == "ssb" or _MEAN_F.fullmatch(h)}
        summary |= {header: (sheet.name, values) for header, values in useful.items()}
        unused += [sheet.name] * (not own and not useful and any(map(any, sheet.rows)))
    if not {"f", "m"} & {layer.quantity for layer in found}:
        if of_fish:
            raise of_fish
        if len(sheets) == 1 and all(layer.column for layer in found):
            raise NoAssessmentError(f"“{name}” has no numbers and mortalities at age.")
    join = Joining(_by_quantity(found, decimal_mark))
    _check_complete(join, name, unused)
    if unused:
        join.notes.append(f"Not recognised, and so not used: {name_some(unused, 20)}.")
    years, ages, values = join.joined(last_year)
    units = _convert_weights(join, values, weight_unit) | _convert_numbers(
        join, values, number_unit
    )
    none = np.zeros_like(values["f"])
    assessment = Assessment(
        years=years,
        ages=ages,
        **{name: values[name] for name in _NEEDED},
        **_catches(join, values),
        f_before=values.get("f_before", none),
        m_before=values.get("m_before", none),
    )
    if not assessment.spawning_biomass[-1] > 0:
        raise InputError(f"“{name}” has no mature fish with a weight in {years[-1]}.")
    for header, (where, published) in summary.items():
        if key(header) == "ssb":
            _compare(join, assessment, where, published)
    matches = [match for header in summary if (match := _MEAN_F.fullmatch(header))]
    return Reading(
        assessment=assessment,
        sources=[_source(table, units.get(own, "")) for own, table in join.tables.items()],
        f_ages=(int(matches[0][1]), int(matches[0][2])) if matches else None,
        sampled=join.tables["weight"].on(years, ages) > 0,
        notes=join.notes,
        warnings=join.warnings,
    )


def _by_quantity(found: list[Layer], decimal_mark: str | None) -> dict[str, Matrix]:
    tables: dict[str, Matrix] = {}
    for layer in found:
        if (table := matrix(layer, decimal_mark)) is None:
            continue
        other = tables.setdefault(layer.quantity, table)
        if not np.array_equal(other.values, table.values, equal_nan=True):
            raise InputError(
                f"Both {other.name} and {table.name} seem to hold {table.what}, and they differ. "
                "Remove or rename one."
            )
    return {name: tables[name] for name in QUANTITIES if name in tables}


def _check_complete(join: Joining, name: str, unused: list[str]) -> None:
    tables = join.tables
    stand_in = tables.get("catch_weight") or tables.get("landings_weight")
    if "weight" not in tables and stand_in:
        layer = dataclasses.replace(stand_in.layer, quantity="weight")
        tables["weight"] = dataclasses.replace(stand_in, layer=layer)
        join.warnings.append(
            f"“{name}” has no table of weights in the stock, so those of {stand_in.name} are used. "
            "Fish in the catch are often heavier, which would make the biomass too high."
        )
    if missing := [QUANTITIES[each] for each in _NEEDED if each not in tables]:
        raise InputError(
            f"“{name}” has no table of {' or of '.join(what for what, _ in missing)} at age. Add "
            f"a column, sheet or file called {' and one called '.join(own for _, own in missing)}."
            + f" Not recognised: {name_some(unused)}."
            * bool(unused)
        )


def _convert_weights(join: Joining, values: Values, given: str | None) -> dict[str, str]:
    """Bring all weights to kg. One without a stated unit takes that which fits the stock's."""
    stated = {
        name: _names.stated_unit(join.tables[name].layer.label, WEIGHT_UNITS)
        for name in _names.WEIGHTS
        if name in values
    }
    unit = given or stated["weight"] or _unit_from_others(values, stated, "weight", WEIGHT_UNITS)
    if unit is None:
        unit = "g" if np.median(values["weight"][:, -1]) > _HEAVIEST else "kg"
        oldest = values["weight"][-1, -1]
        # Nothing in the tables tells a sprat in g from a cod in kg.
        (join.warnings if oldest > 15 and unit == "kg" else join.notes).append(
            f"The weights state no unit, and are read as {unit}: the oldest fish then weigh "
            f"{oldest:.3g} {unit}. Set the unit of weights if that is wrong."
        )
    values["weight"] *= WEIGHT_UNITS[unit]
    units = {"weight": unit}
    for name in stated.keys() - {"weight"}:
        units[name] = _fitting_unit(
            join, name, values, values["weight"], stated[name], WEIGHT_UNITS
        )
    return units


def _convert_numbers(join: Joining, values: Values, given: str | None) -> dict[str, str]:
    """Bring all numbers to thousands. Catches take the unit that fits the stock's numbers and F."""
    stated = {
        name: _names.stated_unit(join.tables[name].layer.label, NUMBER_UNITS)
        for name in ("numbers", *_names.CATCHES)
        if name in values
    }
    dying = share_caught(values["f"], values["m"])
    whole = {"numbers": values["numbers"] * dying} | {
        name: values[name] for name in ("catch_n", "landings_n") if name in values
    }
    unit = given or stated["numbers"] or _unit_from_others(whole, stated, "numbers", NUMBER_UNITS)
    if unit is None:
        unit = "thousands"
        join.notes.append("The numbers state no unit, and are read as thousands.")
    values["numbers"] *= NUMBER_UNITS[unit]
    units = {"numbers": unit}
    for name in _names.CATCHES:
        if name == "discards_n" and name in values and len(units) > 1:
            # Discards can be any share of the catch, so their size tells nothing of their unit.
            units[name] = stated[name] or list(units.values())[-1]
            values[name] *= NUMBER_UNITS[units[name]]
        elif name in values:
            expected = values["numbers"] * dying
            units[name] = _fitting_unit(join, name, values, expected, stated[name], NUMBER_UNITS)
    return units


def _nearest_unit(own: np.ndarray, expected: np.ndarray, units: dict[str, float]) -> str | None:
    both = (own > 0) & (expected > 0)
    if not both.any():
        return None
    factor = expected[both].sum() / own[both].sum()
    return min(units, key=lambda unit: abs(math.log(units[unit] / factor)))


def _unit_from_others(
    values: Values, stated: dict[str, str | None], name: str, units: dict[str, float]
) -> str | None:
    for other, unit in stated.items():
        if unit and other in values:
            return _nearest_unit(values[name], values[other] * units[unit], units)
    return None


def _fitting_unit(
    join: Joining,
    name: str,
    values: Values,
    expected: np.ndarray,
    stated: str | None,
    units: dict[str, float],
) -> str:
    """Convert one table, and give the unit that it had."""
    unit = _nearest_unit(values[name], expected, units) or stated or next(iter(units))
    if stated and unit != stated:
        join.warnings.append(
            f"{sentence_start(join.tables[name].name)} is said to be in {stated}, but fits the "
            f"stock only in {unit}, and is read so. Check the units of both."
        )
    values[name] *= units[unit]
    return unit


def _catches(join: Joining, values: Values) -> Values:
    """The numbers caught, the share landed, and the weights of both parts."""
    # In a year that has a catch, an empty cell is an age of which none were caught.
    catch, landings, discards = (
        np.where(np.isnan(own).all(axis=1, keepdims=True), np.nan, np.nan_to_num(own))
        for own in (values.get(name, np.nan * values["f"]) for name in _names.CATCHES)
    )
    if "landings_n" not in values and np.nansum(np.maximum(discards - catch, 0)) > 0.01 * np.nansum(
        catch
    ):
        raise InputError(
            f"{sentence_start(join.tables['discards_n'].name)} has more fish discarded than "
            f"{join.tables['catch_n'].name} has caught. If that table holds the landings, call it "
            "landings_n."
        )
    if "landed" in values:
        landed = values["landed"]
    elif "discards_n" in values and {"landings_n", "catch_n"} & values.keys():
        landings = landings if "landings_n" in values else np.maximum(catch - discards, 0)
        landed = ratio(landings, landings + discards)
    elif {"landings_n", "catch_n"} <= values.keys():
        landed = np.minimum(ratio(landings, catch), 1)
    else:
        landed = np.ones_like(catch)
        join.notes.append("No discards can be told from the tables, so all the catch is landed.")
    if "catch_n" not in values:
        catch = (
            ratio(landings, landed) if "landed" in values else landings + np.nan_to_num(discards)
        )
    if np.isnan(catch).all():
        join.notes.append("No numbers caught are given, so past catches are those that F gives.")
    expected = values["numbers"] * share_caught(values["f"], values["m"])
    recent = (
        ~np.isnan(catch) * values["weight"] * (np.arange(len(catch)) >= len(catch) - 5)[:, None]
    )
    reported, implied = np.nansum(catch * recent), np.sum(expected * recent)
    if reported > 0 and implied > 0 and not 2 / 3 < reported / implied < 3 / 2:
        join.warnings.append(
            f"The catches of the last five years are {reported / implied:.2g} times those that the "
            "stock's numbers and F give, and the projection follows the latter. Check that all "
            "tables are from one assessment, and that the catch is complete."
        )
    result = {
        "caught": np.where(np.isnan(catch), expected, catch),
        "landed": np.nan_to_num(from_nearest_years(landed), nan=1.0),
    }
    for name in ("landings_weight", "discards_weight"):
        order = [name, "catch_weight", "landings_weight", "weight"]
        first, *others = (each for each in order if each in values)
        weight = from_nearest_years(values[first])
        for other in others:
            weight = np.where(np.isnan(weight), from_nearest_years(values[other]), weight)
        result[name] = weight
        share = result["landed"] if name == "landings_weight" else 1 - result["landed"]
        used = (share > 0) & (values["f"] > 0)
        if first not in (name, "catch_weight") and used.any():
            join.notes.append(
                f"No {QUANTITIES[name][0]} are given, so those of "
                f"{join.tables[first].name} are used."
            )
        elif gaps := int(np.sum(np.isnan(values[first]) & used)):
            join.notes.append(
                f"{sentence_start(join.tables[first].name)} lacks {gaps:,} weights. They are taken "
                "from the nearest years, or else from the stock."
            )
    return result


def _compare(join: Joining, assessment: Assessment, where: str, given: dict[int, float]) -> None:
    """Hold the spawning biomass that the tables give against the assessment's own."""
    published = np.array([given.get(year, np.nan) for year in assessment.years.tolist()])
    quotient = ratio(assessment.spawning_biomass, published)
    if np.isnan(quotient).all():
        return
    gap = np.abs(quotient - 1)
    if np.nanmax(gap) < _AGREEMENT:
        join.notes.append(f"The spawning biomass agrees with {where} within {_AGREEMENT:.0%}.")
        return
    worst, last = np.nanargmax(gap), np.flatnonzero(~np.isnan(gap))[-1]
    years = [
        f"{assessment.spawning_biomass[at]:,.0f} t against {published[at]:,.0f} in "
        f"{assessment.years[at]}"
        for at in sorted({worst, last})
    ]
    cause = (
        "Check the units and the mortality before spawning."
        if np.nanmedian(gap) > _AGREEMENT
        else "It may rest on other maturities or weights in those years."
    )
    join.warnings.append(
        f"The spawning biomass of these tables differs from that in {where} by more than "
        f"{_AGREEMENT:.0%} in {np.sum(gap >= _AGREEMENT)} of {np.sum(~np.isnan(gap))} years: "
        f"{', and '.join(years)}. {cause}"
    )


def _source(table: Matrix, unit: str) -> tuple[str, ...]:
    years = "all" if table.years is None else span(table.years)
    ages = span(table.ages) + "+" * table.layer.plus
    return sentence_start(table.what), table.name, years, ages, unit
