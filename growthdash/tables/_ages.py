"""Ages and counts, from one row a record or from a wide age-length key."""

from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._age_patterns import warn_of_age_patterns
from growthdash.tables._flags import (
    flagged_plus_group,
    leave_out_codes,
    leave_out_count_codes,
    leave_out_estimated_ages,
    warn_of_sliced_ages,
)
from growthdash.tables._gaps import leave_out_unreadable
from growthdash.tables._report import Report, name_rows, name_some
from growthdash.tables._vocabulary import SEX, is_like_key_column, key_columns
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.table import Table


@dataclass(frozen=True)
class Records:
    """Fish of one age, `position` being their row's place in the table."""

    position: np.ndarray
    age: np.ndarray
    count: np.ndarray


def read_records(
    table: Table,
    columns: dict[str, str],
    lengths: np.ndarray,
    factor: np.ndarray | float,
    choices: Choices,
    report: Report,
) -> Records:
    """The records in the rows still kept, without plus groups and ages that were not asked for.

    `lengths` has one for each row, and `factor` brings each row's age to the table's unit.
    """
    if "age" in columns:
        records, plus = _long(table, columns, lengths, factor, choices, report)
    else:
        records, plus = _wide(table, lengths, choices, report)
    plus = plus | flagged_plus_group(table, records.position, records.age)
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
    records = _only(records, _within(records.age, choices.ages), "outside the chosen ages", report)
    _screen_ages(records, report)
    warn_of_sliced_ages(records.age, lengths[records.position], report)
    warn_of_age_patterns(records.age, lengths[records.position], records.count, report)
    return records


def _screen_ages(records: Records, report: Report) -> None:
    """Point out calendar years, and ages that lie far beyond all other ages."""
    ages = np.unique(records.age)
    if len(ages) and ages[0] >= 1800 and ages[-1] <= 2200:
        report.warnings.append(
            f"The ages run from {ages[0]:g} to {ages[-1]:g}, like calendar years. If they are "
            "years of birth, add a column with the age at capture."
        )
    beyond = ages[1:][(ages[1:] > 3 * ages[:-1]) & (ages[1:] > 30)]
    for age in beyond:
        suspect = records.age >= age
        if suspect.mean() < 0.25 or age in (99, 999, 9999, ages[-1]):
            report.warnings.append(
                f"Ages of {age:g} or more are far beyond the rest, and are kept: "
                f"{name_rows(report.row_numbers[records.position[suspect]])}. If they are slips "
                "or stand for “not aged”, choose a range of ages without them."
            )
            return


def positive_numbers(
    table: Table, header: str, what: str, choices: Choices, report: Report
) -> np.ndarray:
    """A column of counts or weights; rows without a positive one are left out."""
    values = table.numbers(header, choices.decimal_mark)
    leave_out_unreadable(table, header, values, what, report, needed=True)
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
    table: Table,
    columns: dict[str, str],
    lengths: np.ndarray,
    factor: np.ndarray | float,
    choices: Choices,
    report: Report,
) -> tuple[Records, np.ndarray]:
    header = columns["age"]
    texts, codes = table.distinct(header)
    plain = _values.plain_ages(texts)
    age = _values.numbers(plain, header, choices.decimal_mark, table.delimiter)[codes] * factor
    leave_out_unreadable(table, header, age, "age", report)
    leave_out_codes(age, lengths, "age", choices, report)
    leave_out_codes(lengths, age, "length", choices, report)
    leave_out_estimated_ages(table, header, choices, report)
    if "count" in columns:
        count = positive_numbers(table, columns["count"], "count", choices, report)
        leave_out_count_codes(count, choices, report)
    else:
        count = np.ones(len(age))

    position = np.flatnonzero(report.kept)
    marked = np.array([text != _values.without_plus(text) for text in texts])[codes]
    plus = _plus_group(age[position], marked[position], choices, report)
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


def _wide(
    table: Table, lengths: np.ndarray, choices: Choices, report: Report
) -> tuple[Records, np.ndarray]:
    labels = key_columns(table.headers)
    counts = np.column_stack([table.numbers(header, choices.decimal_mark) for header in labels])
    unreadable = (counts < 0).sum(axis=1) > 0
    for header, column in zip(labels, counts.T, strict=True):
        unreadable |= np.isnan(column) & ~table.convert(header, _values.is_missing)
    report.leave_out(unreadable, "a count is negative or not a number", warn=True)
    report.leave_out((counts > 0).sum(axis=1) == 0, "no fish at this length")
    _check_key(table, list(labels), counts[report.kept], report)
    _check_numbered_samples(list(labels), counts[report.kept], lengths[report.kept], report)

    ages = np.array([float(label.rstrip("+")) for label in labels.values()])
    marked = np.array([label.endswith("+") for label in labels.values()])
    plus = _plus_group(ages, marked, choices, report)
    position, place = np.nonzero((counts > 0) & report.kept[:, None])
    return Records(position, ages[place], counts[position, place]), plus[place]


def _check_numbered_samples(
    headers: list[str], counts: np.ndarray, lengths: np.ndarray, report: Report
) -> None:
    """Bare numbers can head the length frequencies of months or hauls as well as of ages."""
    fish = np.nansum(counts, axis=0)
    if not all(header.isdigit() for header in headers) or (fish >= 5).sum() < 4:
        return
    means = (np.nansum(counts * lengths[:, None], axis=0) / np.maximum(fish, 1))[fish >= 5]
    span = f"The columns “{headers[0]}” to “{headers[-1]}”"
    if means[-2:].mean() < 1.1 * means[:2].mean():
        raise InputError(
            f"{span} hold fish of much the same lengths, so they look like length frequencies with "
            "no ages, and no growth curve can be fitted. If they are ages, head them “Age 1” and "
            "so on."
        )
    if headers == [str(month) for month in range(1, 13)]:
        report.warnings.append(
            f"{span} are taken as ages. If they are months, these are length frequencies with no "
            "ages, and the curve means nothing."
        )


def _check_key(table: Table, headers: list[str], counts: np.ndarray, report: Report) -> None:
    """Other tables have a column for each age too: make sure that this one holds counts."""
    steps = np.diff(counts, axis=1)
    rises = (steps > 0).sum()
    # Small counts can rise by chance, but in a key the youngest age ends where the fish outgrow it.
    enough = 3 if (counts[:, 0] > 5).all() else 10
    if rises > enough and rises > 20 * (steps <= 0).sum():
        raise InputError(
            f"The columns from “{headers[0]}” on rise along each row, like lengths at "
            "age and unlike the counts of an age-length key. Give each age and length a row."
        )
    if len(counts) >= 5 and (counts > 0).mean() > 0.7 and (steps == 0).mean() > 0.5:
        text = (
            f"{name_some(headers)} mostly agree, like readings of one fish's age and unlike the "
            "counts of an age-length key. Choose the age column."
        )
        raise AmbiguityError(Question("age_column", text, tuple((h, h) for h in headers)))
    if unread := [h for h in table.headers if is_like_key_column(h) and h not in headers]:
        report.warnings.append(
            f"Fish under {name_some(unread)} are not used: a key needs one column for each age."
        )
    report.notes.append("Read as an age-length key: each age column holds numbers of fish.")
    sums = np.nansum(counts, axis=1)
    if len(sums) > 2 and any(np.allclose(sums, whole, rtol=0.03) for whole in (1, 100)):
        report.warnings.append(
            "Every row of the key has the same sum, so it may hold proportions, not numbers of "
            "fish. Each length then counts equally, and the standard errors mean nothing."
        )
    if (
        table.find("LngtClass", "LengthClass")
        and table.find("AphiaID")
        and not table.find("PlusGr")
    ):
        # Some SMALK downloads have a column for each age too.
        is_smalk = table.find(*SEX, "Maturity") or "smalk" in f"{table.name} {table.sheet}".lower()
        report.notes.append(
            "A DATRAS key does not mark plus groups: the oldest age of a species may hold older "
            f"fish. Leave that age out{'' if is_smalk else ', or use the SMALK file'}."
        )
