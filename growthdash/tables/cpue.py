"""A DATRAS file of catch per unit effort (CPUE) at length, and sampling weights from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._lengths import UNIT_QUESTION
from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import SEX, STRATA
from growthdash.tables._words import key
from growthdash.tables.choices import MILLIMETRES, AmbiguityError, Choices
from growthdash.tables.columns import strata
from growthdash.tables.fish import Fish, _records_at, tidy_fish
from growthdash.tables.species import species_name
from growthdash.tables.table import Table

WEIGHTINGS = {
    "raise-to-catch": "Raise to the catch (CPUE at length ÷ fish aged at length)",
    "inverse-cpue": "1 ÷ CPUE at length (Croll 2022)",
}

_HAUL_NUMBERS = ("HaulNo", "HaulNumber", "HaulID", "Haul", "Tow")
_HAUL_COLUMNS = ("Ship", "Platform", "Gear", "DateTime", *_HAUL_NUMBERS)
_RECTANGLES = ("SubArea", "StatRec")
_UNMATCHED = "no CPUE for its length, year and area"


@dataclass(frozen=True, eq=False)
class Cpue:
    """Mean numbers caught per hour in each stratum.

    `catch` has the columns "year", "length" (lower bound of the class, mm) and "cpue", and those
    of "species", "survey", "quarter" and "area" that the file has. A row of length 0 says that a
    stratum was fished without a catch. `summed_over` is a column of unknown meaning, such as a
    station, whose values had to be added up.
    """

    name: str
    catch: pd.DataFrame
    per_haul: bool
    summed_over: str | None
    warnings: tuple[str, ...]


def read_cpue(
    table: Table, *, by_rectangle: bool = True, columns: tuple[tuple[str, str], ...] = ()
) -> Cpue:
    """Read CPUE per length per area, per rectangle or per haul.

    Hauls are averaged within each ICES rectangle and rectangles within each area, as DATRAS does.
    Without `by_rectangle`, every haul in an area counts the same. `columns` pairs "species" or
    "area" with a header that stands for it, if the table has that header.
    """
    value = table.find("CPUE_number_per_hour", "CPUE")
    length = table.find("LngtClass", "LngtClas", "LengthClass")
    year = table.find("Year")
    if not (value and length and year):
        raise InputError(
            f"“{table.name}” is not a DATRAS file of CPUE per length: that has the columns Year, "
            f"LngtClass and CPUE_number_per_hour. This file has: {name_some(table.headers, 30)}."
        )
    places = strata(table) | {kind: found for kind, name in columns if (found := table.find(name))}
    rows = pd.DataFrame({kind: _labels(table, header) for kind, header in places.items()})
    for name, header in (("year", year), ("length", length), ("cpue", value)):
        rows[name] = table.numbers(header)
    usable = (rows[["year", "length", "cpue"]] >= 0).all(axis=1).to_numpy()
    if not (rows["cpue"][usable & (rows["length"] > 0)] > 0).any():
        raise InputError(f"“{table.name}” has no row with a year, a length and a CPUE above zero.")
    warnings = list(table.warnings)
    if not usable.all():
        warnings.append(
            f"Rows of “{table.name}” without a usable year, length or CPUE are ignored: "
            f"{np.sum(~usable):,}."
        )
    # Real downloads can hold a whole species twice.
    repeated = usable & _repeats(table, table.headers)
    if repeated.any():
        usable = usable & ~repeated
        warnings.append(
            f"Rows of “{table.name}” that repeat an earlier row exactly are ignored: "
            f"{repeated.sum():,}."
        )

    stratum = [*(kind for kind in places if kind != "species"), "year"]
    per_haul = table.find(*_HAUL_NUMBERS) is not None
    understood = [*places.values(), year, length, *_RECTANGLES, *_HAUL_COLUMNS * per_haul]
    summed_over = _summed_over(table, usable, understood, value)
    rows = rows[usable]
    if per_haul or table.find(*_RECTANGLES):
        rows["cpue"] *= _haul_shares(table, usable, rows[stratum], by_rectangle)
    cells = [name for name in rows if name != "cpue"]
    catch = rows.groupby(cells, observed=True, as_index=False)["cpue"].sum()
    return Cpue(table.name, catch, per_haul, summed_over, tuple(warnings))


def weigh_by_cpue(table: Table, choices: Choices, cpue: Cpue, weighting: str) -> Fish:
    """As `tidy_fish`, with one of `WEIGHTINGS`. Fish without a CPUE are left out and counted."""
    if weighting not in WEIGHTINGS:
        raise InputError(f"The weighting must be {' or '.join(WEIGHTINGS)}, not “{weighting}”.")
    fish = tidy_fish(table, choices)
    _check_fish(fish)
    shared = {
        kind: header
        for kind, header in strata(table).items()
        # An exchange file's AreaCode mixes rectangles with several other kinds of area.
        if kind in cpue.catch and key(header) != "areacode"
    }
    catch, warnings = _catch_by_stratum(cpue, list(shared))
    if cpue.summed_over:
        warnings.append(f"The CPUE in “{cpue.name}” is added up over “{cpue.summed_over}”.")
    widths = _class_widths(catch, fish)
    catch = _in_classes(catch, widths).groupby([*shared, "year", "length"])["cpue"].sum()
    cells = _cells(table, fish, shared, widths)
    at_length = catch.reindex(cells).to_numpy()
    matched = at_length > 0
    if not matched.any():
        raise InputError(f"No fish has a CPUE in “{cpue.name}”. {_mismatch(cells, catch.index)}")

    if weighting == "inverse-cpue":
        weight = 1 / at_length[matched]
    else:
        # The catch is of all ages and sexes, so it is shared among all fish that were aged.
        where = tuple(pair for pair in choices.where if table.header(pair[0]) in shared.values())
        everyone = tidy_fish(table, replace(choices, where=where, ages=None, plus_group="keep"))
        aged = np.fmax(
            _fish_per_cell(_cells(table, everyone, shared, widths), everyone.count, cells),
            _fish_per_cell(cells, fish.count, cells),
        )
        weight = (at_length / aged)[matched]

    if not matched.all():
        warnings.append(
            f"{fish.count[~matched].sum():,.0f} of {fish.total:,.0f} fish have no CPUE in "
            f"“{cpue.name}” and are left out. {_mismatch(cells[~matched], catch.index)}"
        )
    count = fish.count[matched]
    note = (
        f"Sampling weights from “{cpue.name}”: {WEIGHTINGS[weighting]}, matched by "
        f"{', '.join([*shared, 'year'])} and length. {_weight_of_evidence(count, weight)}"
    )
    return replace(
        _only(fish, matched, _UNMATCHED),
        weight=weight,
        weighting=weighting,
        raising_class=cells[matched].factorize()[0] if weighting != "inverse-cpue" else None,
        warnings=(*fish.warnings, *cpue.warnings, *warnings),
        notes=(*fish.notes, note),
    )


def stratum_label(text: str) -> str:
    """A value spelled the same way in every file: species by name, 1.0 as 1, one case."""
    if _values.is_missing(text):
        return "unknown"
    return _values.folded(species_name(text.removesuffix(".0")))


def _labels(table: Table, header: str) -> pd.Categorical:
    texts, codes = table.distinct(header)
    return pd.Categorical(list(map(stratum_label, texts)))[codes]


def _repeats(table: Table, headers: Iterable[str], rows: Any = slice(None)) -> np.ndarray:
    """Which of `rows` equal an earlier one in these columns, in less memory than pandas takes."""
    combined, combinations = np.zeros(len(table.cells), dtype=np.int64)[rows], 1
    for texts, codes in map(table.distinct, headers):
        if combinations * len(texts) >= 2**63:
            combined, distinct = pd.factorize(combined)
            combinations = distinct.size
        combined = combined * len(texts) + codes[rows]
        combinations *= len(texts)
    return pd.Index(combined).duplicated()


def _summed_over(table: Table, usable: np.ndarray, understood: list[str], value: str) -> str | None:
    """The column that best tells apart rows which agree in all that is understood."""
    known = {table.find(name) for name in understood}
    # The catch of the sexes does add up, as does that of two codes for one species.
    known |= {header for header in table.headers if key(header) in {*SEX, *STRATA["species"]}}
    keys = [header for header in table.headers if header in known]
    if not (repeats := _repeats(table, keys, usable).sum()):
        return None
    others = (header for header in table.headers if header not in (*keys, value))
    left = {header: _repeats(table, [*keys, header], usable).sum() for header in others}
    return min(
        (header for header in left if left[header] < repeats), key=left.__getitem__, default=None
    )


def _haul_shares(
    table: Table, usable: np.ndarray, stratum: pd.DataFrame, by_rectangle: bool
) -> pd.Series:
    """For each row, its haul's share in the mean of its stratum."""

    def codes(*names: str) -> list[np.ndarray]:
        return [table.distinct(name)[1][usable] for name in names if table.find(name)]

    def numbered(keys: list) -> pd.Series:
        return stratum.groupby(keys, observed=True).ngroup()

    area = numbered(list(stratum))
    rectangle = numbered([area, *codes(*_RECTANGLES)])
    haul = numbered([rectangle, *codes(*_HAUL_COLUMNS)])
    if not by_rectangle:
        return 1 / haul.groupby(area).transform("nunique")
    hauls = haul.groupby(rectangle).transform("nunique")
    return 1 / (hauls * rectangle.groupby(area).transform("nunique"))


def _check_fish(fish: Fish) -> None:
    if fish.rows in ("means", "series"):
        kind = "mean lengths" if fish.rows == "means" else "several lengths of each fish"
        raise InputError(f"Weighting by CPUE needs each fish's length at capture, not {kind}.")
    if fish.year is None:
        raise InputError("Weighting by CPUE needs the year of each fish. Choose a year column.")
    if fish.weight is not None:
        raise InputError(
            f"The fish already have the sampling weights in “{fish.columns['weight']}”. "
            "Use either that column or the CPUE file."
        )
    if fish.unit is None:
        text = "To match lengths with the CPUE file, say which unit they are in."
        raise AmbiguityError(replace(UNIT_QUESTION, text=text))


def _catch_by_stratum(cpue: Cpue, shared: list[str]) -> tuple[pd.DataFrame, list[str]]:
    """The catch, scaled so that its sum is the mean over strata that the fish do not state."""
    catch = cpue.catch
    kinds = [name for name in catch if name not in ("year", "length", "cpue")]
    pooled = [kind for kind in kinds if kind not in shared and catch[kind].nunique() > 1]
    if "species" in pooled:
        raise InputError(
            f"“{cpue.name}” holds several species, and the fish have no species column. "
            "Add one, or use a CPUE file of one species."
        )
    warnings = [
        f"The fish do not state their {kind} as the CPUE file does, so the CPUE is averaged over "
        f"every {kind} in “{cpue.name}”."
        for kind in pooled
    ]
    if pooled:
        stated = [*(kind for kind in shared if kind != "species"), "year"]
        part = catch.groupby(pooled, observed=True).ngroup()
        parts = part.groupby([catch[name] for name in stated], observed=True).transform("nunique")
        catch = catch.assign(cpue=catch["cpue"] / parts)
    return catch.loc[catch["length"] > 0, [*shared, "year", "length", "cpue"]], warnings


def _species(rows: pd.DataFrame) -> pd.Series:
    return rows["species"].astype(str) if "species" in rows else pd.Series("", index=rows.index)


def _class_widths(catch: pd.DataFrame, fish: Fish) -> pd.Series:
    """Per species, the length class (mm) to match in: the wider of the two files' classes."""
    in_centimetres = (catch["length"] % 10 == 0).groupby(_species(catch)).all()
    own = round(fish.class_width * MILLIMETRES[str(fish.unit)], 6)
    return in_centimetres.map({True: 10.0, False: 5.0}).clip(lower=own if own % 10 == 0 else 0)


def _in_classes(rows: pd.DataFrame, widths: pd.Series) -> pd.DataFrame:
    width = _species(rows).map(widths).fillna(10.0)
    # 23.0 cm can arrive as 229.99999999999997 mm.
    return rows.assign(length=np.floor(rows["length"] / width + 1e-6) * width)


def _cells(table: Table, fish: Fish, shared: dict[str, str], widths: pd.Series) -> pd.MultiIndex:
    """Each record's stratum, year and length class."""
    position = table.cells.index.get_indexer(fish.row)
    rows = pd.DataFrame({kind: _labels(table, header)[position] for kind, header in shared.items()})
    rows["year"] = np.asarray(fish.year, dtype=float)
    rows["length"] = fish.recorded_length * MILLIMETRES[str(fish.unit)]
    return pd.MultiIndex.from_frame(_in_classes(rows, widths))


def _fish_per_cell(cells: pd.MultiIndex, count: np.ndarray, wanted: pd.MultiIndex) -> np.ndarray:
    return pd.Series(count, cells).groupby(level=cells.names).sum().reindex(wanted).to_numpy()


def _mismatch(unmatched: pd.MultiIndex, known: pd.Index) -> str:
    """Say what the CPUE file lacks."""
    gaps = []
    for name in unmatched.names[:-1]:
        if absent := sorted(set(unmatched.unique(name)) - set(known.unique(name))):
            shown = (f"{value:g}" if name == "year" else value for value in absent)
            gaps.append(f"no {name} {name_some(shown)}")
    lacks = " and ".join(gaps) or "no catch of their length in their year and area"
    return f"That file has {lacks}."


def _weight_of_evidence(count: np.ndarray, weight: np.ndarray) -> str:
    return (
        f"The {count.sum():,.0f} weighted fish carry as much information as about "
        f"{(count @ weight) ** 2 / (count @ weight**2):,.0f} unweighted ones."
    )


def _only(fish: Fish, matched: np.ndarray, reason: str) -> Fish:
    rows = fish.left_out_row_numbers
    if not matched.all():
        rows = rows | {reason: np.unique(fish.row[~matched])}
    return replace(
        _records_at(fish, matched),
        left_out={reason: len(numbers) for reason, numbers in rows.items()},
        left_out_row_numbers=rows,
    )
