"""Find the quantities in a sheet: a long table, years by ages either way, or a Lowestoft file."""

import dataclasses
import math
import re
from collections.abc import Callable, Iterator
from itertools import pairwise

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._vocabulary import names_age_and_length
from growthdash.tables._words import key
from growthdash.tables.catch_options._names import (
    LOWESTOFT,
    QUANTITIES,
    is_about_something_else,
    quantity,
)
from growthdash.tables.catch_options._sheets import NoAssessmentError, Sheet, lowestoft_header

Place = tuple[int, int]
_AGE = re.compile(r"(?:age|a|x|v)?[ _.]*(?:>=|≥|\+)?([0-9]{1,3})(?:[.,]0)? ?(\+|\.|plus|gp)?", re.I)
_YEAR = re.compile(r"[xy]?(1[89][0-9]{2}|2[01][0-9]{2})(?:[.,]0)?\*?", re.I)
_YEAR_HEADERS, _AGE_HEADERS = ("year", "years", "yr"), ("age", "ages", "agegroup", "ageclass")
_NAME_HEADERS = ("slot", "qname", "variable", "quantity", "name")
_ROWS_SEARCHED = 30


@dataclasses.dataclass
class Layer:
    """One quantity's cells by year and age. The year is None if a value holds for all years.

    `label` is the text that named it, and may state its unit. `heads` has a cell that names each
    age. With `plus` the oldest age is marked as a plus group.
    """

    quantity: str
    sheet: Sheet
    label: str
    column: str = ""
    cells: dict[tuple[int | None, int], Place] = dataclasses.field(default_factory=dict)
    heads: dict[int, Place] = dataclasses.field(default_factory=dict)
    plus: bool = False

    @property
    def name(self) -> str:
        return f"“{self.column}” in {self.sheet.name}" if self.column else self.sheet.name

    def add(self, year: int | None, age: int, place: Place, head: Place) -> None:
        if (year, age) in self.cells:
            raise InputError(
                f"{sentence_start(self.sheet.cell(*place))}: age {age}{f' in {year}' * bool(year)} "
                f"is already in row {self.cells[year, age][0] + 1}. Give one stock and one fleet, "
                "with each year and age once."
            )
        self.cells[year, age] = place
        self.heads.setdefault(age, head)
        self.plus |= bool(re.search(r"[+≥>]|plus|gp", text_at(self.sheet, head), re.I))


def sentence_start(text: str) -> str:
    return text[:1].upper() + text[1:]


def text_at(sheet: Sheet, place: Place) -> str:
    row = sheet.rows[place[0]]
    return row[place[1]] if place[1] < len(row) else ""


def layers(sheet: Sheet) -> list[Layer]:
    """The quantities that a sheet holds at age, which may be none."""
    if sheet.delimiter == " " and (header := lowestoft_header(sheet.rows)):
        return list(_lowestoft(sheet, *header))
    for top, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        if len(_across(row, _year)) > 1 or len(_across(row, _age)) > 2:
            return list(_matrix(sheet, top))
        has_ages = _find(row, _AGE_HEADERS) is not None and sum(map(bool, row)) > 1
        if has_ages and (found := _long(sheet, top)):
            return found
        if not has_ages and names_age_and_length(row):
            raise _single_fish(sheet)
    return []


def yearly_columns(sheet: Sheet) -> dict[str, dict[int, float]]:
    """The columns of a table with one row a year, such as an assessment's summary."""
    header, *body = sheet.rows or [[]]
    at = _find(header, _YEAR_HEADERS)
    if at is None:
        return {}
    rows = {year: row for row in body if len(row) == len(header) and (year := _year(row[at]))}
    return {
        name: {year: _values.number(row[place]) for year, row in rows.items()}
        for place, name in enumerate(header)
        if len(rows) > len(body) / 2
    }


def _age(text: str) -> int | None:
    return int(match[1]) if (match := _AGE.fullmatch(text)) else None


def _year(text: str) -> int | None:
    return int(match[1]) if (match := _YEAR.fullmatch(text)) else None


def _find(row: list[str], names: tuple[str, ...]) -> int | None:
    bare = (key(re.sub(r"\(.*\)", "", cell)) for cell in row)
    return next((place for place, name in enumerate(bare) if name in names), None)


def _across(row: list[str], read: Callable[[str], int | None]) -> dict[int, int]:
    """The years or ages along a header, by column, if they are most of it and mostly rise."""
    found = {place: value for place, cell in enumerate(row) if (value := read(cell)) is not None}
    values = list(found.values())
    steps = sum(b - a == 1 for a, b in pairwise(values))
    return found if 2 * steps >= len(values) and 2 * len(found) >= sum(map(bool, row)) else {}


def _named(sheet: Sheet, above: list[list[str]]) -> tuple[str | None, str]:
    """A table's quantity, from the name of its file or sheet or else from its title."""
    names = [*sheet.title.split("\n"), *(" ".join(row) for row in above)]
    found = (
        None
        if is_about_something_else(names[0])
        else next(filter(None, map(quantity, names)), None)
    )
    return found, " ".join(names)


def _matrix(sheet: Sheet, top: int) -> Iterator[Layer]:
    header = sheet.rows[top]
    years = _across(header, _year)
    across = years or _across(header, _age)
    side = min(across)
    what, label = _named(sheet, [*sheet.rows[:top], header[:side]])
    if what is None:
        return
    layer = Layer(what, sheet, label)
    body = [(at, row) for at, row in enumerate(sheet.rows) if at > top and any(row)]
    # R writes no header over the names of the rows.
    moved = int(side == 0 and bool(body) and len(body[0][1]) == len(header) + 1)
    for place, cell in enumerate(header):
        if (
            place not in across
            and (re.fullmatch(r"\+ ?gp|plus ?group|\+", cell, re.I))
            and not years
        ):
            across[place], layer.plus = max(across.values()) + 1, True
        elif place not in across and side < place < max(across):
            raise _not_a(sheet, (top, place), "year" if years else "age")
    for at, row in body:
        labels = [(place, cell) for place, cell in enumerate(row[: side + moved]) if cell]
        read = _age if years else _year
        found = [(place, value) for place, cell in labels if (value := read(cell)) is not None]
        if years and labels and re.fullmatch(r"\+ ?gp", labels[-1][1], re.I) and layer.heads:
            found = [(labels[-1][0], max(layer.heads) + 1)]
        if not found and (years or len(body) > 1):
            if (
                labels
                and re.fullmatch(r"[-0-9][^ ]*", labels[-1][1])
                and "-" not in labels[-1][1][1:]
            ):
                raise _not_a(sheet, (at, labels[-1][0]), "age" if years else "year")
            continue  # a total, a mean or a footnote
        if len(row) > len(header) + moved and any(row[len(header) + moved :]):
            raise InputError(
                f"{sentence_start(sheet.cell(at, len(row) - 1))} has no header above it. Look for "
                "a missing age, or for decimal commas in a file that is separated by commas."
            )
        for place, value in across.items():
            if years:
                layer.add(value, found[-1][1], (at, place + moved), (at, found[-1][0]))
            else:
                layer.add(found[-1][1] if found else None, value, (at, place + moved), (top, place))
    if layer.cells:
        yield layer


def _long(sheet: Sheet, top: int) -> list[Layer]:
    """A row for each year and age, with a column for each quantity or one that names it."""
    header = sheet.rows[top]
    age_at, year_at = _find(header, _AGE_HEADERS), _find(header, _YEAR_HEADERS)
    name_at, value_at = _find(header, _NAME_HEADERS), _find(header, ("data", "value"))
    assert age_at is not None
    columns = {place: what for place, cell in enumerate(header) if (what := quantity(cell))}
    if names_age_and_length(header) and not {"numbers", "f"} <= {*columns.values()}:
        raise _single_fish(sheet)
    found = {
        str(place): Layer(what, sheet, header[place], header[place])
        for place, what in columns.items()
    }
    what, label = _named(sheet, sheet.rows[:top])
    if value_at is not None and name_at is None and what:
        found, columns = {str(value_at): Layer(what, sheet, label)}, {value_at: what}
    stacked = value_at is not None and name_at is not None
    for at, row in enumerate(sheet.rows):
        if at <= top or not any(row) or row == header or not (found or stacked):
            continue
        age = _age(text_at(sheet, (at, age_at)))
        year = None if year_at is None else _year(text_at(sheet, (at, year_at)))
        if text_at(sheet, (at, age_at)).lower() in ("all", "total") or sum(map(bool, row)) == 1:
            continue
        if age is None:
            raise _not_a(sheet, (at, age_at), "age")
        if year_at is not None and year is None:
            raise _not_a(sheet, (at, year_at), "year")
        if any(row[len(header) :]) or (sheet.delimiter and len(row) < len(header)):
            raise InputError(
                f"Row {at + 1} of {sheet.name} has {len(row)} values, and its header {len(header)}."
            )
        if name_at is None or value_at is None:
            for place in columns:
                found[str(place)].add(year, age, (at, place), (at, age_at))
        elif what := quantity(name := row[name_at]):
            layer = found.setdefault(name, Layer(what, sheet, name, name))
            layer.add(year, age, (at, value_at), (at, age_at))
    return [layer for layer in found.values() if layer.cells]


def _lowestoft(sheet: Sheet, code: int, years: range, ages: range, layout: int) -> Iterator[Layer]:
    """Layout 1 has a row a year, 2 one row for all years, 3 one value, and 5 no ages."""
    # SAM's files copy one another's codes, so a name goes first.
    title = " ".join(sheet.rows[0])
    what = quantity(sheet.title) or quantity(title) or LOWESTOFT.get(code)
    if what is None or layout == 5 or is_about_something_else(sheet.title):
        return
    layer = Layer(what, sheet, f"{sheet.title} {title}", plus=True)
    body = [at for at, row in enumerate(sheet.rows) if at > 4 and row]
    rows, width = len(years) if layout == 1 else 1, 1 if layout == 3 else len(ages)
    places = [[(at, place) for place in range(len(sheet.rows[at]))] for at in body]
    if len(body) != rows and sum(map(len, places)) == rows * width:  # long rows are wrapped
        flat = [place for row in places for place in row]
        places = [flat[start : start + width] for start in range(0, len(flat), width)]
    if len(places) < rows or (layout == 1 and len(places) > rows and _is_full(sheet, places[rows])):
        raise InputError(
            f"{sentence_start(sheet.name)}, line 3, gives the years {years[0]}–{years[-1]}, but "
            f"{len(places)} rows of {QUANTITIES[what][0]} follow."
        )
    for year, row in zip(years if layout == 1 else [None], places, strict=False):
        if len(row) < width or (len(row) > width and layout == 1 and _is_full(sheet, row)):
            raise InputError(
                f"{sentence_start(sheet.name)}, line {row[0][0] + 1}, has {len(row)} values, but "
                f"line 4 gives {len(ages)} ages, {ages[0]}–{ages[-1]}."
            )
        for place, age in enumerate(ages):
            layer.add(year, age, row[min(place, width - 1)], (3, int(place > 0)))
    yield layer


def _single_fish(sheet: Sheet) -> NoAssessmentError:
    return NoAssessmentError(f"{sentence_start(sheet.name)} holds ages and lengths of fish.")


def _is_full(sheet: Sheet, places: list[Place]) -> bool:
    return not any(math.isnan(_values.number(text_at(sheet, place))) for place in places)


def _not_a(sheet: Sheet, place: Place, kind: str) -> InputError:
    text, wanted = text_at(sheet, place), "an age in whole years" if kind == "age" else "a year"
    return InputError(f"{sentence_start(sheet.cell(*place))}: “{text}” is not {wanted}.")
