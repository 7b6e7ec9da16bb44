"""The unit of a table's ages: from the user, the cells, the header or the title."""

import re

import numpy as np

from growthdash.tables._report import Report
from growthdash.tables._units import YEARS, age_unit_in, age_unit_of
from growthdash.tables.choices import MILLIMETRES
from growthdash.tables.table import Table

_UNIT_COLUMNS = ("ageunit", "ageunits", "unitofage", "timeunit")
_MOST_RECORDS = 20_000
_SUFFIX = re.compile(r"[0-9.,]+ ?([^\W\d_]{1,12})\.?")


def stated_age_unit(
    table: Table, header: str | None, chosen: str | None, report: Report
) -> tuple[str | None, np.ndarray | float]:
    """The unit, if anyone states it, and the factor that brings each row's age to it."""
    usual = chosen or (header and age_unit_of(header))
    if not usual and (usual := age_unit_in(titles(table))) not in (None, "years"):
        report.notes.append(f"The text beside the table says that ages are in {usual}.")
    source = table.find(*_UNIT_COLUMNS) or header
    if source is None:
        return usual, 1.0
    texts, codes = table.distinct(source)
    if source == header:
        texts = [match[1] if (match := _SUFFIX.fullmatch(text)) else "" for text in texts]
    units = [age_unit_of(f"age {text.lower()}") if text else None for text in texts]
    stated = sorted({unit for unit in units if unit}, key=YEARS.__getitem__)
    if not stated:
        return usual, 1.0
    unit = usual or stated[0]
    if stated != [unit]:
        report.notes.append(f"Ages were converted to {unit} from the units in “{source}”.")
    # Among "6 mo" and "18 mo", a bare 3 is in years.
    bare = usual or ("years" if source == header else unit)
    return unit, np.array([YEARS[own or bare] / YEARS[unit] for own in units])[codes]


def titles(table: Table) -> list[str]:
    """The text above and below the table, and the name of its sheet."""
    texts = table.set_aside["text"]
    return [*texts[texts != ""].head(200), table.sheet or ""]


def question_years(age: np.ndarray, length: np.ndarray, unit: str | None, report: Report) -> None:
    """Ask for the unit of ages that nobody has stated, if they look wrong for years."""
    oldest = age.max()
    if oldest <= 12 or age.min() >= 1800:
        return
    step = len(age) // _MOST_RECORDS + 1
    youngest, age, length = age.min(), age[::step], length[::step]
    ages = np.unique(age)
    spaced = len(ages) >= 4 and np.diff(ages).min() >= 3 and 2 * len(ages) <= len(age)
    usual_oldest = np.quantile(age, 0.95, method="higher")
    longest = np.quantile(length, 0.99) * MILLIMETRES[unit] if unit else np.inf
    tiny = longest < (200 if usual_oldest > 25 else 40)
    if spaced or tiny or usual_oldest > 100 or _still_growing(age, length, usual_oldest):
        report.ask(
            "age_unit",
            f"The ages run from {youngest:g} to {oldest:g}, which is unusual for years. They are "
            "taken as years until you say which unit they are in.",
            ((name, name.capitalize()) for name in YEARS),
        )


def _still_growing(age: np.ndarray, length: np.ndarray, oldest: float) -> bool:
    """Few animals gain two fifths of their length in the second half of a life of thirty years."""
    late, middle = age >= 0.8 * oldest, (age >= 0.4 * oldest) & (age <= 0.6 * oldest)
    if oldest < 30 or not middle.any():
        return bool(oldest >= 30 and age.min() >= 15)
    return bool(np.median(length[late]) > 1.4 * np.median(length[middle]))
