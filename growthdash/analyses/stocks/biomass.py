"""Biomass per unit effort (BPUE) from a file of catch per unit effort at length."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from growthdash.analyses.dataset import load_cpue
from growthdash.analyses.stocks.request import Sample, StocksRequest, cached_for
from growthdash.analyses.stocks.species import published_constants, short_name, species_key
from growthdash.analyses.stocks.survey import EVERY, Survey
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.tables._options import NO_COLUMN
from growthdash.tables.choices import MILLIMETRES
from growthdash.tables.cpue import Cpue, stratum_label

_MOST_LISTED = 12
# A catch whose longest fish is below this share of the aged fish's length is not in mm.
_LEAST_LENGTH = 0.25


@dataclass(frozen=True, kw_only=True)
class Biomass:
    """kg per hour [species, area, year]: 0 where nothing was caught, NaN where that is unknown."""

    values: np.ndarray
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class _Wanted:
    """`lengths` has each species' mean length in mm, or 0 if that is unknown."""

    columns: tuple[tuple[str, str], ...]
    species: tuple[str, ...]
    lengths: tuple[float, ...]
    constants: tuple[LengthWeight | None, ...]
    areas: tuple[str, ...]
    years: np.ndarray
    quarter: str | None
    surveys: tuple[str, ...]


def read_catch(source: str, columns: tuple[tuple[str, str], ...] = ()) -> Cpue:
    """A CPUE file in which every haul of an area counts the same, as in Croll (2022, 3.2)."""
    return load_cpue(source, by_rectangle=False, columns=columns)


def catch_columns(sample: Sample) -> tuple[tuple[str, str], ...]:
    """The columns chosen for the fish, which are looked for in the CPUE file too."""
    chosen = {"species": sample.species_column, "area": sample.area_column}
    return tuple((kind, name) for kind, name in chosen.items() if name and name != NO_COLUMN)


def survey_biomass(request: StocksRequest, survey: Survey, years: np.ndarray) -> Biomass:
    """The biomass of the survey's pairs in `years`, in the quarter of its fish."""
    if request.cpue is None or not years.size:
        return Biomass(values=np.full((len(survey.species), len(survey.areas), years.size), np.nan))
    constants = {key: values for key, (_, values) in request.constants().items()}
    wanted = _Wanted(
        columns=catch_columns(request.sample),
        species=survey.species,
        lengths=tuple(_mean_length(survey, name) for name in survey.species),
        constants=tuple(constants.get(species_key(name)) for name in survey.species),
        areas=survey.areas,
        years=years,
        quarter=survey.quarter,
        surveys=survey.surveys,
    )
    return cached_for(request.cpue, _biomass)(request.cpue, wanted)


def _mean_length(survey: Survey, species: str) -> float:
    own = [pair.cells for pair in survey.pairs if pair.cells and pair.species == species]
    if not (own and survey.unit):
        return 0.0
    total = sum(np.sum(cells.fish * cells.mean) for cells in own)
    return float(total / sum(cells.fish.sum() for cells in own) * MILLIMETRES[survey.unit])


def _biomass(source: str, wanted: _Wanted) -> Biomass:
    cpue = read_catch(source, wanted.columns)
    try:
        catch = _matched(cpue, wanted)
    except InputError as mismatch:
        unknown = np.full((len(wanted.species), len(wanted.areas), wanted.years.size), np.nan)
        return Biomass(values=unknown, warnings=(f"There is no biomass. {mismatch}",))

    places = pd.MultiIndex.from_product([list(map(stratum_label, wanted.areas)), wanted.years])
    fished = places.isin(catch.groupby(["area", "year"]).size().index)
    # A file that lists its empty catches says nothing of a species that it does not list.
    lists_empty = bool((catch[["length", "cpue"]] == 0).any(axis=None))
    values = np.full((len(wanted.species), places.size), np.nan)
    absent, unweighed, stunted = [], [], []
    for row, (name, constants) in enumerate(zip(wanted.species, wanted.constants, strict=True)):
        own = catch[catch["species"] == species_key(name)]
        if own.empty:
            absent.append(short_name(name))
        elif constants is None:
            unweighed.append(name)
        elif 0 < own["length"].max() < _LEAST_LENGTH * wanted.lengths[row]:
            stunted.append(short_name(name))
        else:
            mass = _kilograms(own, constants).groupby([own["area"], own["year"]]).sum()
            values[row] = mass.reindex(places).to_numpy()
            values[row, fished & np.isnan(values[row]) & (not lists_empty)] = 0

    grid = fished.reshape(len(wanted.areas), wanted.years.size)
    visited = set(catch["area"].unique())
    unvisited = [area for area in wanted.areas if stratum_label(area) not in visited]
    gaps = {
        "species": absent,
        "area": unvisited,
        "year": wanted.years[~grid.any(axis=0)].tolist() if len(unvisited) < len(grid) else [],
    }
    warnings = [
        f"“{cpue.name}” has no {kind} {_listed(lacking)}. That biomass is unknown, not zero, and "
        "is left out of the trends with biomass."
        for kind, lacking in gaps.items()
        if lacking
    ]
    if unweighed:
        warnings.append(
            f"There is no biomass for {_listed(unweighed)}: add length-weight constants."
        )
    if stunted:
        warnings.append(
            f"There is no biomass for {_listed(stunted)}: the lengths in “{cpue.name}” are far "
            "below those of the aged fish. They must be in mm."
        )
    known = map(species_key, (*wanted.species, *published_constants()))
    if strays := sorted(set(catch["species"].unique()).difference(known)):
        warnings.append(
            f"Species in “{cpue.name}” that match none of the fish are not used: "
            f"{_listed(strays)}. Check their spelling if they should."
        )
    if cpue.per_haul and not lists_empty:
        warnings.append(
            f"“{cpue.name}” lists no haul without a catch. If there were any, biomass is too high."
        )
    note = (
        "Biomass is the mean over all hauls in an area, those without a catch included."
        if cpue.per_haul
        else "Biomass follows the file's means for each area. DATRAS takes those over rectangles, "
        "hauls without a catch included, whereas the thesis averages hauls directly."
    )
    return Biomass(
        values=values.reshape(-1, *grid.shape), warnings=(*warnings, *cpue.warnings), notes=(note,)
    )


def _matched(cpue: Cpue, wanted: _Wanted) -> pd.DataFrame:
    """The catch, with its species and areas labelled for comparison with those of the fish."""
    if cpue.summed_over:
        raise InputError(
            f"“{cpue.name}” is also divided by “{cpue.summed_over}”. Call that column Species, "
            "Area or HaulNo if it is one of these, or else keep one of its values."
        )
    catch = _one_season(cpue, wanted)
    for kind, labels in (("species", wanted.species), ("area", wanted.areas)):
        if kind not in catch:
            if len(labels) > 1:
                raise InputError(f"“{cpue.name}” has no {kind} column, and the fish have several.")
            catch[kind] = stratum_label(labels[0])
        elif labels == (EVERY,):
            if catch[kind].nunique() > 1:
                raise InputError(f"“{cpue.name}” is divided by {kind}, and the fish are not.")
            catch[kind] = EVERY
    catch["species"] = catch["species"].map(species_key).astype(str)
    catch["area"] = catch["area"].astype(str)
    return catch


def _one_season(cpue: Cpue, wanted: _Wanted) -> pd.DataFrame:
    """The catch of the fish's own quarter and survey."""
    catch = cpue.catch
    quarters = [wanted.quarter] if wanted.quarter else []
    for kind, labels in (("quarter", quarters), ("survey", wanted.surveys)):
        if kind not in catch:
            continue
        if labels:
            catch = catch[catch[kind].isin(list(map(stratum_label, labels)))]
        if catch.empty:
            raise InputError(f"“{cpue.name}” has no {kind} {_listed(labels)}, as the fish have.")
        if catch[kind].nunique() > 1:
            raise InputError(
                f"“{cpue.name}” has the {kind}s {_listed(sorted(catch[kind].unique()))}. Give the "
                f"fish a {kind} column and select one, or use a CPUE file of one {kind}."
            )
    return catch.copy()


def _kilograms(catch: pd.DataFrame, constants: LengthWeight) -> pd.Series:
    """Each row's catch by mass, with its fish in the middle of their length class."""
    length = catch["length"].to_numpy()
    caught = length[length > 0]
    width = next((w for w in (10, 5) if np.sum(caught % w == 0) >= 0.75 * caught.size), 1)
    return catch["cpue"] * (length > 0) * constants.kilograms(length + width / 2)


def _listed(items: Sequence[object]) -> str:
    more = f" and {len(items) - _MOST_LISTED} more" if items[_MOST_LISTED:] else ""
    return ", ".join(map(str, items[:_MOST_LISTED])) + more
