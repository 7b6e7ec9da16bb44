"""Tables of mean length at age, with or without the number of fish and their spread."""

from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables._ages import Records
from growthdash.tables._evidence import Evidence, codes_of, combined
from growthdash.tables._report import Report, name_rows
from growthdash.tables._spreads import (
    SPREAD_NAMES,
    is_mean,
    relative_sd,
    spread_column,
    spread_kind,
)
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.table import Table

_OPTIONS = (("means", "Each row is a mean"), ("fish", "Each row is fish of one length"))


@dataclass(frozen=True)
class Means:
    """The header of the spread around the means, if the table has one."""

    spread: str | None


def find_means(
    evidence: Evidence, columns: dict[str, str], groups: list[str], choices: Choices
) -> Means | None:
    """Means are headed as such, or have a spread, or give many fish of an age one length."""
    table, length = evidence.table, columns["length"]
    chosen = choices.spread_column
    spread = spread_column(table, length) if chosen is None else chosen and table.header(chosen)
    if choices.rows == "means" and "age" not in columns:
        raise InputError("An age-length key cannot be read as a table of means.")
    if "age" not in columns or choices.rows not in (None, "means"):
        return None
    if choices.rows or chosen or (spread and ("count" in columns or is_mean(length))):
        return Means(spread or None)
    if len(table.cells) < 4 or len(table.cells) > len(evidence.rows):
        return Means(None) if "count" in columns and is_mean(length) else None
    keys = [columns["age"], *groups, *filter(None, [columns.get("year")])]
    alone = combined(*(codes_of(table, header) for header in keys)).max() + 1 == len(table.cells)
    if "count" not in columns:
        return Means(spread or None) if alone and (spread or is_mean(length)) else None
    counts = evidence.known(columns["count"])
    many = len(counts) > 0 and np.median(counts) >= 3
    return Means(None) if is_mean(length) or (alone and many) else None


def deviations(
    table: Table,
    means: Means,
    columns: dict[str, str],
    records: Records,
    length: np.ndarray,
    choices: Choices,
    report: Report,
) -> np.ndarray | None:
    """How far the fish of each record lie from its mean, as a share of it; None if unknown.

    Half of the fish at this distance either side have the table's mean and sum of squares, which
    is all that a fit with normal errors uses.
    """
    position, count = records.position, records.count
    if means.spread and "count" in columns:
        kind = choices.spread_kind or spread_kind(means.spread, columns["length"])
        if kind is None:
            text = f"The table does not say what kind of spread “{means.spread}” is. Choose one."
            options = tuple((own, name.capitalize()) for own, name in SPREAD_NAMES.items())
            raise AmbiguityError(Question("spread_kind", text, options))
        share = relative_sd(
            table.numbers(means.spread, choices.decimal_mark)[position], kind, length, count
        )
        known, rows = (share >= 0) & (count > 1), report.row_numbers[position]
        if (share[known] >= 1).any():
            raise InputError(
                f"As a {SPREAD_NAMES[kind]}, “{means.spread}” gives a spread as large as the "
                f"mean in {name_rows(rows[known & (share >= 1)])}. Check its unit, or choose "
                "another column."
            )
        if known.any():
            report.notes.append(
                f"Each row is read as the mean of “{columns['count']}” fish, with the "
                f"{SPREAD_NAMES[kind]} in “{means.spread}”."
            )
            if (absent := ~known & (count > 1)).any():
                share[absent] = np.sqrt(np.average(share[known] ** 2, weights=count[known] - 1))
                report.warnings.append(
                    f"“{means.spread}” has no value in {name_rows(rows[absent])}, so the spread "
                    "there is taken to be the same share of the mean as in the other rows."
                )
            return np.where(count > 1, share * np.sqrt(np.maximum(count - 1, 0) / count), 0)
    lacking = "their spread (s.d. or s.e.)" if "count" in columns else "the number of fish in each"
    weighted = f", weighted by “{columns['count']}”" if "count" in columns else ""
    text = (
        f"The rows are read as mean lengths, but the table lacks {lacking}. How much single fish "
        f"vary cannot be estimated. Each mean counts as one observation{weighted}, so σ, the "
        "standard errors and the tests rest on the scatter of the means alone."
    )
    if choices.rows is None:
        report.ask("rows", text, _OPTIONS)
    else:
        report.warnings.append(text)
    return None
