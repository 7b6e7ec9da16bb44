"""Give each fish one row, and each number a cell of its own, in tables that do not."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._age_unit import titles
from growthdash.tables._evidence import codes_of, combined
from growthdash.tables._fish_ids import differs_within, distinguish
from growthdash.tables._report import name_rows, name_some
from growthdash.tables._spreads import UNNAMED_SPREAD
from growthdash.tables._units import age_unit_of, unit_of
from growthdash.tables._vocabulary import id_rank, names_species, rank
from growthdash.tables._words import key
from growthdash.tables.table import Table

_MOST_VARIABLES = 60
_MOST_COLUMNS = 60
_MOST_MEANS = 20_000
_VALUE = re.compile(
    r"(?!.*(unit|id$|type)).*(value|result|waarde|wert|valeur|valor|arvo|wartosc).*"
)
_WITH_SPREAD = re.compile(r"([0-9.,]+) ?(?:(?:±|\+/-|\+-) ?([0-9.,]+)|\(±? ?([0-9.,]+)\))")
_WITH_RANGE = re.compile(r"([0-9.,]+) ?[(\[][0-9.,]+ ?[-–] ?[0-9.,]+[)\]]")
_SPREAD_IN_HEADER = re.compile(
    r" ?[(\[]?(?:±|\+/-|\+-)? ?\b(?:1 ?)?(s\.? ?d|s\.? ?e\.? ?m?|stdev)\b\.?[)\]]?", re.IGNORECASE
)
_SPREAD_IN_TITLE = re.compile(r"(?:±|\+/-) ?(?:1 ?)?(s\.? ?[de])", re.IGNORECASE)


def reshaped(table: Table) -> Table:
    """The table with a row for each fish, and with "216 ± 21" in two columns."""
    return _with_spread_apart(_from_long_form(table))


def _with_spread_apart(table: Table) -> Table:
    for header in table.headers:
        stated = _SPREAD_IN_HEADER.search(header)
        name = _SPREAD_IN_HEADER.sub("", header).strip()
        if rank(name, "length") is None:
            continue
        # No table of means is long, and the lengths of a survey are too many to look at twice.
        if len(table.cells) > _MOST_MEANS or (name != header and name in table.headers):
            continue
        texts, codes = table.distinct(header)
        matches = [_WITH_SPREAD.fullmatch(text) or _WITH_RANGE.fullmatch(text) for text in texts]
        if 2 * sum(map(bool, matches)) < (1 if stated else len(texts)):
            continue
        means = [match[1] if match else text for match, text in zip(matches, texts, strict=True)]
        spreads = [(m[2] or m[3]) if m and m.re is _WITH_SPREAD else "" for m in matches]
        stated = stated or _SPREAD_IN_TITLE.search(" ".join(titles(table)))
        spread = UNNAMED_SPREAD if not stated else "SE" if "e" in key(stated[1])[:2] else "SD"
        cells = table.cells.rename(columns={header: name})
        cells[name] = pd.Categorical(means)[codes]
        if any(spreads):
            if spread in table.headers:
                continue
            cells.insert(table.headers.index(header) + 1, spread, pd.Categorical(spreads)[codes])
        return replace(table, cells=cells)
    return table


def _from_long_form(table: Table) -> Table:
    """One measurement a row, as in the BV table of ICES RDBES or in Darwin Core."""
    if len(table.headers) < 3 or any(rank(header, "age") == 0 for header in table.headers):
        return table
    variable = next(
        (h for h in table.headers[: _MOST_COLUMNS * 3] if _names_variables(table, h)), None
    )
    if variable is None:
        return table
    others = [header for header in table.headers if header != variable]
    as_read, table = table, _with_one_spelling(table, variable)
    fish = _fish(table, variable, others)
    value = _value_column(table, variable, others, fish) if fish is not None else None
    if fish is None or value is None:
        return as_read

    names, kinds = table.distinct(variable)
    first = np.unique(fish, return_index=True)[1]
    cells = table.cells.iloc[first][
        [h for h in others if h != value and not differs_within(fish, codes_of(table, h)).any()]
    ].apply(lambda column: column.cat.remove_unused_categories())
    again = pd.Series(combined(fish, kinds)).duplicated().to_numpy()
    units = _unit_column(table, variable, [header for header in others if header != value])
    for kind, name in enumerate(names):
        rows = np.flatnonzero((kinds == kind) & ~again)
        header, texts = _with_unit(table, name or "Unnamed", value, units, rows)
        column = np.full(len(first), "", dtype=object)
        column[fish[rows]] = texts
        while header in cells:
            header += " (2)"
        cells[header] = pd.Categorical(column)
    note = (
        f"The file has a row for each measurement. Its {len(fish):,} rows were joined into "
        f"{len(first):,} fish, each under the number of its first row, with a column for each "
        f"“{variable}”: {name_some(names)}."
    )
    warnings = table.warnings
    samples = table.find("SAid")
    if samples and len(table.distinct(samples)[0]) > 1 and not any(map(names_species, cells)):
        warnings += (
            f"A BV table does not name the species, and this has several samples (“{samples}”). "
            "If they are of several species, add that column from the SA table.",
        )
    if again.any():
        warnings += (
            "Of a measurement that a fish has twice, the first is used. Not used: "
            f"{name_rows(table.cells.index.to_numpy()[again])}.",
        )
    return replace(table, cells=cells, notes=(*table.notes, note), warnings=warnings)


def _with_one_spelling(table: Table, variable: str) -> Table:
    """The table with "Age", "age" and "Age." as one measurement, in its commonest spelling."""
    names, kinds = table.distinct(variable)
    spelling = {key(names[kind]): names[kind] for kind in np.argsort(np.bincount(kinds))}
    cells = table.cells.copy(deep=False)
    cells[variable] = pd.Categorical([spelling[key(name)] for name in names])[kinds]
    return replace(table, cells=cells) if len(spelling) < len(names) else table


def _names_variables(table: Table, header: str) -> bool:
    names = table.cells[header].array.categories
    if not 2 <= len(names) <= _MOST_VARIABLES or "unit" in key(header):
        return False
    return all(any(rank(name, role) is not None for name in names) for role in ("age", "length"))


def _fish(table: Table, variable: str, others: list[str]) -> np.ndarray | None:
    """Each row's fish, by the id under which a measurement is least often made twice."""
    kinds = codes_of(table, variable)
    ids = [h for h in others if id_rank(h) is not None or re.search(r"(id|unitname)$", key(h))]
    ids = ids or [header for header in others if not _VALUE.fullmatch(key(header))][:3]
    best, fewest = None, 0.2 * len(kinds)
    for header in sorted(ids, key=lambda h: (id_rank(h) is None, id_rank(h)))[:8]:
        if len(table.cells[header].array.categories) <= 0.9 * len(kinds):
            spare = [h for h in others if h != header and not _VALUE.fullmatch(key(h))]
            fish = distinguish(
                table,
                np.arange(len(kinds)),
                kinds,
                (header,),
                spare=spare[:_MOST_COLUMNS],
                lifelong=[],
            ).fish
            twice = len(kinds) - 1 - combined(fish, kinds).max()
            if twice < fewest and fish.max() + 1 <= 0.9 * len(kinds):
                best, fewest = fish, twice
            if best is not None and id_rank(header) == 0:
                break
    return best


def _value_column(table: Table, variable: str, others: list[str], fish: np.ndarray) -> str | None:
    """The column of numbers that changes within a fish; of several, the one headed "value"."""
    measured = table.convert(variable, lambda name: rank(name, "length") is not None)
    found = [
        header
        for header in others
        if differs_within(fish, codes_of(table, header)).any()
        and table.convert(header, lambda text: _values.number(text) > 0)[measured].mean() > 0.5
    ]
    named = [header for header in found if _VALUE.fullmatch(key(header))]
    return named[0] if named else found[0] if len(found) == 1 else None


def _unit_column(table: Table, variable: str, others: list[str]) -> str | None:
    for header in others:
        texts = table.cells[header].array.categories
        if "unit" in key(header) and len(texts) <= _MOST_VARIABLES and any(map(_unit, texts)):
            return header
    return None


def _unit(text: str) -> str | None:
    return unit_of(text) or age_unit_of(text)


def _with_unit(
    table: Table, name: str, value: str, units: str | None, rows: np.ndarray
) -> tuple[str, np.ndarray]:
    """A measurement's header and cells. Its unit goes into the header if all its rows share it."""
    texts = table.cells[value].iloc[rows].to_numpy(dtype=object)
    if units is None or (rank(name, "age") is None and rank(name, "length") is None):
        return name, texts
    own = table.convert(units, lambda text: _unit(text) or "")[rows].astype(object)
    if len(set(own)) == 1:
        return f"{name} ({own[0]})" if own[0] and not _unit(name) else name, texts
    cells = [
        f"{t} {u}".strip() if _values.is_number(t) else t for t, u in zip(texts, own, strict=True)
    ]
    return name, np.array(cells, dtype=object)
