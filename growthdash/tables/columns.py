"""Decide which column holds the age, the length, the year, the count and the sampling weight."""

import numpy as np

from growthdash.errors import InputError
from growthdash.tables._report import Report, name_some
from growthdash.tables._values import is_missing, is_number
from growthdash.tables._vocabulary import (
    ROLES,
    SEX,
    STRATA,
    is_like_key_column,
    key,
    key_columns,
    rank,
)
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.table import Table

_MOST_GROUP_COLUMNS = 8
_MOST_GROUPS = 30


def guess_columns(table: Table) -> dict[str, str]:
    """The likeliest header for each role that has one."""
    columns: dict[str, str] = {}
    for role in ROLES:
        if candidates := _candidates(table, role, columns):
            columns[role] = candidates[0]
    return columns


def choose_columns(table: Table, choices: Choices, report: Report) -> dict[str, str]:
    """The user's columns, completed by guesses. A wide age-length key has no age column."""
    chosen = {role: getattr(choices, f"{role}_column") for role in ROLES}
    columns = {role: table.header(name) for role, name in chosen.items() if name}
    if len(set(columns.values())) < len(columns):
        raise InputError("One column was chosen for two roles. Give each role its own column.")
    for role in ROLES:
        if chosen[role] is None and (candidates := _candidates(table, role, columns)):
            columns[role] = candidates[0]
            _question_guess(role, candidates, report)
    if chosen["count"] is None and "count" not in columns:
        _question_serial_number(table, columns, report)
    if "age" not in columns and key_columns(table.headers):
        columns.pop("count", None)
    elif "age" not in columns:
        raise _not_found(table, "age")
    if "length" not in columns:
        raise _not_found(table, "length")
    return {role: columns[role] for role in ROLES if role in columns}


def strata(table: Table) -> dict[str, str]:
    """The headers of the species, survey, quarter and area, where the table has them."""
    found = {kind: table.find(*names) for kind, names in STRATA.items()}
    return {kind: header for kind, header in found.items() if header}


def group_columns(table: Table, taken: dict[str, str]) -> list[str]:
    """Columns that could divide the fish into groups: sex, strata, then other short lists."""
    known = [header for header in table.headers if key(header) in SEX]
    known += strata(table).values()
    for header in table.headers:
        if 1 < len(table.cells[header].cat.categories) <= min(_MOST_GROUPS, len(table.cells) / 2):
            texts = [text for text in table.distinct(header)[0] if not is_missing(text)]
            if len(texts) > 1 and not any(map(is_number, texts)):
                known.append(header)
    free = [header for header in dict.fromkeys(known) if header not in taken.values()]
    return free[:_MOST_GROUP_COLUMNS]


def _candidates(table: Table, role: str, taken: dict[str, str]) -> list[str]:
    ranks = {
        header: place
        for header in table.headers
        if (place := rank(header, role)) is not None and header not in taken.values()
    }
    found = [
        header for header in sorted(ranks, key=ranks.__getitem__) if _has_digits(table, header)
    ]
    if role == "age" and key_columns(table.headers):
        return [header for header in found if not is_like_key_column(header)]
    if role == "count":
        return [header for header in found if not _numbers_the_rows(table, header)]
    # An age or length column without values is still the right one to complain about.
    return found or (list(ranks)[:1] if role in ("age", "length") else [])


def _has_digits(table: Table, header: str) -> bool:
    texts = table.distinct(header)[0]
    return any(not is_missing(text) and any(map(str.isdigit, text)) for text in texts)


def _numbers_the_rows(table: Table, header: str) -> bool:
    """Whether a column headed "N" or "Number" is a serial number."""
    values = table.numbers(header, ".")
    if len(values) < 5:
        return False
    consecutive = np.array_equal(np.sort(values), values.min() + np.arange(len(values)))
    steps = np.diff(values)
    rising = len(values) >= 20 and (steps > 0).all()
    return bool(consecutive or rising or np.mean(steps == 1) > 0.7)


def _question_guess(role: str, candidates: list[str], report: Report) -> None:
    best = candidates[0]
    tied = [header for header in candidates if rank(header, role) == rank(best, role)]
    field = f"{role}_column"
    options = tuple((header, header) for header in candidates)
    if len(tied) > 1 and role in ("age", "length"):
        text = f"Several columns could be the {role}: {name_some(tied)}. Choose the {role} column."
        raise AmbiguityError(Question(field, text, options))
    if len(tied) > 1 or (role in ("age", "length") and len(candidates) > 1):
        others = name_some(f"“{header}”" for header in candidates[1:])
        report.ask(field, f"“{best}” is used as the {role}; it could also be {others}.", options)
    elif role == "count" and rank(best, role):
        text = f"“{best}” is taken as the number of fish in a row, not as a fish's own number."
        report.ask(field, text, ((best, "Number of fish"), ("", "Each row is one fish")))


def _question_serial_number(table: Table, taken: dict[str, str], report: Report) -> None:
    for header in table.headers:
        named = rank(header, "count") is not None and header not in taken.values()
        if named and _numbers_the_rows(table, header):
            text = f"“{header}” seems to number the rows, so each row is taken as one fish."
            report.ask(
                "count_column", text, (("", "Each row is one fish"), (header, "It counts fish"))
            )
            return


def _not_found(table: Table, role: str) -> AmbiguityError:
    text = (
        f"No {role} column was found among: {name_some(table.headers, 30)}. "
        f"Choose the {role} column, or name it “{role}” in the file."
    )
    if role == "age" and any(key(header).startswith("cpue") for header in table.headers):
        text = (
            "No age column was found: this is a CPUE file, which can only weight the fish of "
            "another file. Load the aged fish (SMALK, ALK or exchange data) first."
        )
    options = tuple((header, header) for header in table.headers)
    return AmbiguityError(Question(f"{role}_column", text, options))
