"""Tables of mean length at age, with or without the number of fish and their spread."""

import re
from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables._ages import Records
from growthdash.tables._evidence import Evidence, codes_of, combined
from growthdash.tables._report import Report, name_rows
from growthdash.tables._units import AGE, LENGTH
from growthdash.tables._vocabulary import MEANS
from growthdash.tables._words import either, has_word, key, word_set, words
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_SPREADS = {
    "standard error": "se|sem|stderr|stderror|standarderror|sterr|ee|errorestandar|erropadrao",
    "standard deviation": "sd|s|std|stdev|stddev|stdv|sdev|standarddeviation|sigma|dp|de|"
    "ecarttype|standardabweichung|standaardafwijking|desviacionestandar|desviacion|desviopadrao|"
    "devst|deviazionestandard|keskihajonta",
    "variance": "var|variance|varianza|varianz",
    "coefficient of variation": "cv|coefficientofvariation",
}
_OF_LENGTH = rf"(?:{either(LENGTH, MEANS)}|l|of|the|at|age|total|fork|size|mm|cm|in|um|m){{0,4}}"
_SPREAD_HEADERS = {
    kind: re.compile(rf"{_OF_LENGTH}(?:{names}){_OF_LENGTH}\d?") for kind, names in _SPREADS.items()
}
_MEAN_HEADER = re.compile(
    rf"{either(MEANS)}(?:{either(LENGTH)}|l).*|.*{either(LENGTH)}{either(MEANS)}.*"
)
_OPTIONS = (("means", "Each row is a mean"), ("fish", "Each row is fish of one length"))


@dataclass(frozen=True)
class Means:
    """The header of the spread around the means, if the table has one."""

    spread: str | None


def says_means(table: Table, length: str) -> bool:
    """Whether the headers alone suggest a table of means."""
    return _is_mean(length) or _spread_column(table, length) is not None


def find_means(
    evidence: Evidence, columns: dict[str, str], groups: list[str], choices: Choices
) -> Means | None:
    """Means are headed as such, or have a spread, or give many fish of an age one length."""
    table, length = evidence.table, columns["length"]
    chosen = choices.spread_column
    spread = _spread_column(table, length) if chosen is None else chosen and table.header(chosen)
    if choices.rows == "means" and "age" not in columns:
        raise InputError("An age-length key cannot be read as a table of means.")
    if "age" not in columns or choices.rows not in (None, "means"):
        return None
    if choices.rows or chosen or (spread and ("count" in columns or _is_mean(length))):
        return Means(spread or None)
    if len(table.cells) < 4 or len(table.cells) > len(evidence.rows):
        return Means(None) if "count" in columns and _is_mean(length) else None
    keys = [columns["age"], *groups, *filter(None, [columns.get("year")])]
    alone = combined(*(codes_of(table, header) for header in keys)).max() + 1 == len(table.cells)
    if "count" not in columns:
        return Means(None) if alone and _is_mean(length) else None
    counts = evidence.known(columns["count"])
    many = len(counts) > 0 and np.median(counts) >= 3
    return Means(None) if _is_mean(length) or (alone and many) else None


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
        kind = _spread_kind(means.spread) or "standard deviation"
        share = _relative_sd(
            table.numbers(means.spread, choices.decimal_mark)[position], kind, length, count
        )
        known, rows = (share >= 0) & (count > 1), report.row_numbers[position]
        if (share[known] >= 1).any():
            raise InputError(
                f"As a {kind}, “{means.spread}” gives a spread as large as the mean in "
                f"{name_rows(rows[known & (share >= 1)])}. Check its unit, or choose "
                "another column."
            )
        if known.any():
            report.notes.append(
                f"Each row is read as the mean of “{columns['count']}” fish, with the {kind} in "
                f"“{means.spread}”."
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


def _relative_sd(
    values: np.ndarray, kind: str, length: np.ndarray, count: np.ndarray
) -> np.ndarray:
    values = np.where(values >= 0, values, np.nan)
    if kind == "coefficient of variation":
        return values / 100 if (values >= 1).any() else values
    if kind == "variance":
        return np.sqrt(values) / length
    return values * (np.sqrt(count) if kind == "standard error" else 1) / length


def _is_mean(header: str) -> bool:
    return has_word(header, MEANS | word_set("lbar mlaa")) or bool(
        _MEAN_HEADER.fullmatch(key(header))
    )


def _spread_kind(header: str) -> str | None:
    return next(
        (kind for kind, form in _SPREAD_HEADERS.items() if form.fullmatch(key(header))), None
    )


def _spread_column(table: Table, length: str) -> str | None:
    """The spread that names the length, or else follows it before any other mean does."""
    headers = table.headers
    spreads = [
        header
        for header in headers
        if _spread_kind(header) and (has_word(header, LENGTH) or not has_word(header, AGE))
    ]
    if not spreads:
        return None
    own = [h for h in spreads if set(words(h)) & set(words(length)) & (LENGTH | {"l"})]
    if not own:
        for header in headers[headers.index(length) + 1 :]:
            if header in spreads:
                own.append(header)
            elif own or _is_mean(header) or re.search("weight|mass|wt", key(header)):
                break
    if not own and len(spreads) == 1 and headers.index(spreads[0]) < headers.index(length):
        own = spreads * (not any(map(_is_mean, headers[: headers.index(spreads[0])])))
    # A letter alone is a spread only beside a mean: "S" can be the sex or the salinity.
    own = [h for h in own if key(h) not in ("s", "de", "dp", "ee") or _is_mean(length)]
    return min(own, key=lambda h: _spread_kind(h) != "standard deviation", default=None)
