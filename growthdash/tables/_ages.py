"""Ages and counts, from one row a record or from a wide age-length key."""

from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import Report
from growthdash.tables._vocabulary import SHORTER_THAN_YEARS, key_columns, words
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table


@dataclass(frozen=True)
class Records:
    """Fish of one age, `position` being their row's place in the table."""

    position: np.ndarray
    age: np.ndarray
    count: np.ndarray


def read_records(
    table: Table, columns: dict[str, str], choices: Choices, report: Report
) -> Records:
    """The records in the rows still kept, without plus groups and ages that were not asked for."""
    if "age" in columns:
        records, plus = _long(table, columns, choices, report)
    else:
        records, plus = _wide(table, choices, report)
    if plus.any() and choices.plus_group != "keep":
        if choices.plus_group is None and _within(records.age[plus], choices.ages).any():
            report.ask(
                "plus_group",
                f"{records.count[plus].sum():,.10g} fish are in a plus group (age "
                f"{records.age[plus].min():g} or older). They are left out, because their true "
                "ages are unknown.",
                (("drop", "Leave them out"), ("keep", "Use them at the age given")),
            )
        records = _only(records, ~plus, "plus group", report)
    elif plus.any():
        report.notes.append("Fish in a plus group are used at its lowest age.")
    return _only(records, _within(records.age, choices.ages), "outside the chosen ages", report)


def positive_numbers(
    table: Table, header: str, what: str, choices: Choices, report: Report
) -> np.ndarray:
    """A column of counts or weights; rows without a positive one are left out."""
    values = table.numbers(header, choices.decimal_mark)
    report.leave_out(table.convert(header, _values.is_missing), f"no {what}", warn=True)
    report.leave_out(np.isnan(values), f"{what} is not a number", warn=True)
    report.leave_out(values < 0, f"negative {what}", warn=True)
    report.leave_out(values == 0, f"{what} is zero")
    return values


def _within(ages: np.ndarray, span: tuple[float, float] | None) -> np.ndarray:
    low, high = span or (-np.inf, np.inf)
    return (low <= ages) & (ages <= high)


def _only(records: Records, wanted: np.ndarray, reason: str, report: Report) -> Records:
    emptied = np.ones(len(report.kept), dtype=bool)
    emptied[records.position[wanted]] = False
    report.leave_out(emptied, reason)
    return Records(records.position[wanted], records.age[wanted], records.count[wanted])


def _long(
    table: Table, columns: dict[str, str], choices: Choices, report: Report
) -> tuple[Records, np.ndarray]:
    header = columns["age"]
    texts, codes = table.distinct(header)
    bare = [_values.without_plus(text) for text in texts]
    age = _values.numbers(bare, header, choices.decimal_mark, table.delimiter)[codes]
    report.leave_out(table.convert(header, _values.is_missing), "no age")
    report.leave_out(np.isnan(age), "age is not a number", warn=True)
    report.leave_out(age < 0, "negative age", warn=True)
    if not SHORTER_THAN_YEARS.isdisjoint(words(header)) or words(header)[-1:] == ("d",):
        report.warnings.append(
            f"“{header}” is not in years. Rates and t0 are in the file's unit of time, and the "
            "cohort models, which step a year at a time, do not apply."
        )
    if "count" in columns:
        count = positive_numbers(table, columns["count"], "count", choices, report)
    else:
        count = np.ones(len(age))

    position = np.flatnonzero(report.kept)
    marked = np.array([text != plain for text, plain in zip(texts, bare, strict=True)])[codes]
    plus = _plus_group(age[position], marked[position], choices, report)
    if flag := table.find("PlusGr", "AgePlusGroup", "PlusGroup"):
        plus |= table.convert(flag, lambda text: text == "+")[position]
    return Records(position, age[position], count[position]), plus


def _plus_group(
    age: np.ndarray, marked: np.ndarray, choices: Choices, report: Report
) -> np.ndarray:
    """Only the oldest age can be a plus group: 2+ also means a fish in its third summer."""
    if not marked.any():
        return marked
    oldest = marked & (age == age.max()) & (age > 0)
    if oldest.any() and not (marked & ~oldest & (age > 0)).any():
        return oldest
    if oldest.any() and choices.plus_group is not None:
        return oldest
    text = "Ages such as 2+ are read as completed years"
    if oldest.any():
        report.ask(
            "plus_group",
            f"{text}, and so is the oldest, {age.max():g}+, though it could be a plus group.",
            (("keep", "It is an age like the others"), ("drop", "Leave it out as a plus group")),
        )
    else:
        report.notes.append(f"{text}.")
    return np.zeros(len(age), dtype=bool)


def _wide(table: Table, choices: Choices, report: Report) -> tuple[Records, np.ndarray]:
    labels = key_columns(table.headers)
    counts = np.column_stack([table.numbers(header, choices.decimal_mark) for header in labels])
    unreadable = (counts < 0).sum(axis=1) > 0
    for header, column in zip(labels, counts.T, strict=True):
        unreadable |= np.isnan(column) & ~table.convert(header, _values.is_missing)
    report.leave_out(unreadable, "a count is negative or not a number", warn=True)
    report.leave_out((counts > 0).sum(axis=1) == 0, "no fish at this length")
    steps = np.diff(counts[report.kept], axis=1)
    if (steps > 0).sum() > 10 and (steps > 0).sum() > 20 * (steps <= 0).sum():
        raise InputError(
            f"The columns from “{next(iter(labels))}” on rise along each row, like lengths at "
            "age and unlike the counts of an age-length key. Give each age and length a row."
        )
    report.notes.append("Read as an age-length key: each age column holds numbers of fish.")

    ages = np.array([float(label.rstrip("+")) for label in labels.values()])
    marked = np.array([label.endswith("+") for label in labels.values()])
    plus = _plus_group(ages, marked, choices, report)
    position, place = np.nonzero((counts > 0) & report.kept[:, None])
    return Records(position, ages[place], counts[position, place]), plus[place]
