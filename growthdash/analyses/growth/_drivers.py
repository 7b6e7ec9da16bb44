"""The driver of growth: a column of the fish's file, a second table, or biomass."""

import dataclasses
from pathlib import Path

import numpy as np

from growthdash.analyses.dataset import Dataset, _locate, load, load_table, source_name
from growthdash.analyses.growth.request import GrowthRequest
from growthdash.analyses.stocks.biomass import _biomass, _Wanted, read_catch
from growthdash.analyses.stocks.species import published_constants, short_name
from growthdash.analyses.stocks.survey import EVERY
from growthdash.core.stocks.biomass import LengthWeight
from growthdash.errors import InputError
from growthdash.tables._body_weight import body_weight_column
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import rank
from growthdash.tables._yearly import (
    YearlySeries,
    read_series,
    series_columns,
    year_column,
    yearly_means,
)
from growthdash.tables.catch_options._assessment import read_assessment
from growthdash.tables.catch_options._sheets import NoAssessmentError
from growthdash.tables.choices import MILLIMETRES
from growthdash.tables.columns import strata
from growthdash.tables.cpue import stratum_label
from growthdash.tables.fish import Fish
from growthdash.tables.table import Table

_CAUGHT, _ASSESSED = "biomass (kg per hour)", "total biomass (1000 t)"


def load_driver(request: GrowthRequest, fish: Fish) -> YearlySeries | None:
    """The series that the request names, for these fish. None if it names none."""
    table = driver_table(request)
    if table is None:
        if request.driver_where:
            raise InputError("A filter for the driver needs a table of its own.")
        return _from_fish(request, request.driver_column, fish) if request.driver_column else None
    if request.driver and not request.driver_column:
        if _is_cpue(table):
            return _from_catch(request, request.driver, table, fish)
        if assessed := _from_assessment(request, table):
            return assessed
    return read_series(table, request.driver_column, _with_own_strata(request, table, fish))


def driver_table(request: GrowthRequest) -> Table | None:
    """The driver's own table: another file, or another sheet of the fish's file."""
    if not (request.driver or request.driver_sheet):
        return None
    path = Path(request.driver or "")
    if path.is_absolute() and not path.exists() and load_table(request.dataset).find(path.name):
        raise InputError(
            f"“{path.name}” is a column of the fish's file, not a file. Give it as the driver "
            "column (--driver-column)."
        )
    source = request.driver or request.dataset.source
    return load_table(Dataset(source=source, sheet=request.driver_sheet))


def driver_columns(request: GrowthRequest) -> tuple[list[str], str | None]:
    """The columns to choose from, and the name of the driver while none is chosen."""
    if table := driver_table(request):
        if _is_cpue(table):
            return [], _CAUGHT
        if _from_assessment(request, table):
            return [], _ASSESSED
        columns = series_columns(table, [year_column(table)])
        return columns, columns[0] if len(columns) == 1 else None
    table, fish = load_table(request.dataset), load(request.dataset)
    taken = [*fish.columns.values(), fish.haul_column, fish.date_column, fish.id_column]
    return series_columns(table, [*filter(None, [*taken, body_weight_column(table)])]), None


def _is_cpue(table: Table) -> bool:
    """Whether a table holds catch per unit effort by length."""
    length = table.find("LngtClass", "LngtClas", "LengthClass")
    return bool(length and table.find("CPUE_number_per_hour", "CPUE"))


def strata_of(request: GrowthRequest, fish: Fish) -> dict[str, list[str]]:
    """The species, surveys, quarters and areas that these fish are of, where their file says."""
    table = load_table(request.dataset)
    places, found = table.cells.index.get_indexer(fish.row), {}
    for kind, header in strata(table).items():
        labels, codes = table.labels(header)
        if present := [labels[code] for code in np.unique(codes[places]) if code >= 0]:
            found[kind] = present
    return found


def _from_fish(request: GrowthRequest, name: str, fish: Fish) -> YearlySeries:
    table = load_table(request.dataset)
    header = table.header(name)
    sizes = {"age": fish.columns["age"], "length": fish.columns["length"]}
    for role, own in (sizes | {"weight": body_weight_column(table)}).items():
        if header == own:
            raise InputError(f"“{header}” is the fish's own {role}, so it cannot be the driver.")
    assert fish.year is not None
    places, mark = table.cells.index.get_indexer(fish.row), request.dataset.choices.decimal_mark
    return yearly_means(table, header, places, fish.year, fish.count, mark)


def _with_own_strata(request: GrowthRequest, table: Table, fish: Fish) -> list[tuple[str, str]]:
    """The filters asked for, and the fish's own species and areas if the table has those too."""
    where, own = list(request.driver_where), strata_of(request, fish)
    filtered = {table.header(name) for name, _ in where}
    for kind, header in strata(table).items():
        pairs = [(header, label) for label in own.get(kind, [])]
        if kind in ("species", "area") and header not in filtered and table.matches(pairs).any():
            where += pairs
    return where


def _from_assessment(request: GrowthRequest, table: Table) -> YearlySeries | None:
    """Total biomass, if the table is an assessment with a row for each year and age."""
    by_age = any(rank(header, "age") == 0 for header in table.headers)
    if not (request.driver and by_age) or request.driver_where:
        return None
    try:
        reading = read_assessment(*_locate(request.driver))
    except NoAssessmentError:
        return None
    return YearlySeries(
        name=_ASSESSED,
        years=reading.assessment.years,
        values=reading.assessment.total_biomass / 1000,
        warnings=tuple(reading.warnings),
        notes=(f"The driver is numbers times weight in “{table.name}”, summed over the ages.",),
    )


def _from_catch(request: GrowthRequest, source: str, table: Table, fish: Fish) -> YearlySeries:
    """Biomass per hour of the fish's own species, as a mean over their areas."""
    catch, own = read_catch(source).catch, strata_of(request, fish)
    kinds = {header: kind for kind, header in strata(table).items()}
    asked: dict[str, list[str]] = {}
    for name, value in request.driver_where:
        if table.header(name) not in kinds:
            raise InputError(f"A CPUE file can be filtered by {name_some(kinds)}, not by “{name}”.")
        asked.setdefault(kinds[table.header(name)], []).append(value)
    held = {kind: sorted(map(str, catch[kind].unique())) for kind in kinds.values()}
    # An exchange file's areas may be rectangles, which a CPUE file does not know.
    if not {*map(stratum_label, own.get("area", []))} & {*held.get("area", [])}:
        own.pop("area", None)
    wanted = held | {kind: labels for kind, labels in own.items() if kind in held} | asked
    for kind in ("species", "quarter", "survey"):
        if len(wanted.get(kind, [])) > 1 and (kind != "species" or kind not in own | asked):
            header = strata(table)[kind]
            raise InputError(
                f"Biomass from “{table.name}” needs one {kind}, and there are "
                f"{name_some(wanted[kind])}. Select the fish of one, or give the driver a filter "
                f"such as {header}={wanted[kind][0]}."
            )
    species = wanted.get("species") or own.get("species", [EVERY])[:1]
    constants = [published_constants().get(short_name(name)) for name in species]
    assumed = LengthWeight(**dict(zip("ab", request.length_weight, strict=False)))
    millimetres = np.average(fish.length, weights=fish.count) * MILLIMETRES.get(str(fish.unit), 0)
    years = np.arange(int(catch["year"].min()), int(catch["year"].max()) + 1)
    found = _biomass(
        source,
        _Wanted(
            columns=(),
            species=tuple(species),
            lengths=(float(millimetres) * ("species" not in asked),) * len(species),
            constants=tuple(each or assumed for each in constants),
            areas=tuple(wanted.get("area", [EVERY])),
            years=years,
            quarter=wanted.get("quarter", [None])[0],
            surveys=tuple(wanted.get("survey", ())),
        ),
    )
    by_area = found.values[np.isfinite(found.values).any(axis=(1, 2))]
    if not by_area.size:
        raise InputError(" ".join(found.warnings))
    of = "; ".join(f"{kind} {name_some(map(short_name, wanted[kind]))}" for kind in wanted)
    note = f"The driver is the catch in kg per hour in “{source_name(source)}”"
    note += f" ({of})." if of else "."
    if None in constants:
        note += f" Its weights follow W = {assumed.a:g}·L^{assumed.b:g}, in g and cm."
    series = _over_areas(years, by_area.sum(axis=0))
    # Years without a catch are the concern of the fit, which knows the years that it needs.
    warnings = tuple(text for text in found.warnings if " has no year " not in text)
    return dataclasses.replace(series, warnings=warnings, notes=(note, *found.notes))


def _over_areas(years: np.ndarray, biomass: np.ndarray) -> YearlySeries:
    """The mean of [area, year]. An area that a year lacks is taken to move with the others."""
    biomass = biomass[np.isfinite(biomass).any(axis=1)]
    usual = np.nanmean(biomass, axis=1)
    expected = usual @ np.isfinite(biomass)
    known = expected > 0
    values = np.nansum(biomass, axis=0)[known] / expected[known] * usual.mean()
    return YearlySeries(name=_CAUGHT, years=years[known], values=values)
