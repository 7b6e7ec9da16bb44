"""Columns and codes that change what an age or a length means."""

import re

import numpy as np

from growthdash.tables import _values
from growthdash.tables._report import Report, name_rows
from growthdash.tables._units import AGE
from growthdash.tables._words import either, key, word_set
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_YES = word_set("+ y yes t true ja oui si sim tak x plus 1 1.0")
_PLUS_NAMES = ("plusgr", "ageplusgroup", "plusgroup", "plusgrp")
_MOST_FLAG_VALUES = 30
_ESTIMATED = (
    "estimate|estimated|est|assigned|imputed|predicted|derived|modell?ed|inferred|calculated|alk"
)
_FROM_LENGTH = re.compile(
    r".*(agelengthkey|fromlength|fromkey|lengthbased|bylength|lengthfreq|slic(ed|ing)).*|alk"
)
_NOT_READ = re.compile(rf"({_ESTIMATED})(age)?|lb|key|length|lf|model")
_AGE = rf"(?:{either(AGE)}|ageing|aging|aged)"
_SOURCE_HEADER = re.compile(
    rf"(?={_AGE}|.*{_AGE}$).*(source|src|method|meth|type|origin|basis|flag|status|structure|by).*"
    r"|source|method"
)
_ESTIMATED_HEADER = re.compile(
    rf"(is)?({_AGE}(is)?({_ESTIMATED}|fromkey|fromlength)|({_ESTIMATED}){_AGE}|imputed)(flag)?"
)
_CODES = (99, 99.9, 99.99, 999, 999.9, 9999, 99999)


def flagged_plus_group(table: Table, position: np.ndarray, age: np.ndarray) -> np.ndarray:
    """The records that a column marks as being of their age or older."""
    plus = np.zeros(len(age), dtype=bool)
    for header in _short_lists(table):
        texts, codes = table.distinct(header)
        if key(header) in _PLUS_NAMES:
            # Some surveys give the age at which the plus group starts.
            start = np.array([_values.number(text) for text in texts])
            start = np.where(start > 1, start, np.inf)
            start[[text.lower() in _YES for text in texts]] = -np.inf
            plus |= age >= start[codes[position]]
        elif "plus" in key(header) or "+" in texts:
            marks = _YES if "plus" in key(header) else {"+"}
            marked = np.array([text.lower() in marks for text in texts])[codes[position]]
            # Growth beyond the last ring is marked with a plus too, but at every age.
            if marked.any() and not marked.all():
                youngest = age[marked].min()
                plus |= marked & (np.mean(age[~marked] > youngest) < 0.05) & (youngest > age.min())
    return plus


def leave_out_estimated_ages(table: Table, age: str, choices: Choices, report: Report) -> None:
    """An age that was worked out from the length says nothing new about growth."""
    for header in _short_lists(table):
        texts, codes = table.distinct(header)
        if header == age or not any(marks := _marks_of_estimates(header, texts)):
            continue
        estimated = np.array(marks)[codes] & report.kept
        if not estimated.any():
            continue
        every = not (report.kept & ~estimated).any()
        text = (
            f"“{header}” says that the ages in {name_rows(report.row_numbers[estimated])} were "
            "estimated from length, not read. Such ages repeat the key or curve that made them, "
            "and make a fit look surer than it is."
        )
        if choices.estimated_ages == "keep" or (every and choices.estimated_ages is None):
            report.warnings.append(f"{text} They are used.")
            return
        if choices.estimated_ages is None:
            options = (("drop", "Leave them out"), ("keep", "Use them"))
            report.ask("estimated_ages", f"{text} They are left out.", options)
        report.leave_out(estimated, "age was estimated from length")


def warn_of_sliced_ages(age: np.ndarray, length: np.ndarray, report: Report) -> None:
    """Real ages overlap in length. Ages cut from the lengths meet without a gap or an overlap."""
    step = len(age) // 3000 + 1
    pairs = np.unique(np.column_stack([length[::step], age[::step]]), axis=0)
    gaps, older = np.diff(pairs, axis=0).T
    borders = older > 0
    if (
        len(pairs) < 25
        or (older < 0).any()
        or (gaps == 0).any()
        or not 3 <= borders.sum() < len(pairs) / 4
    ):
        return
    if np.median(gaps[borders]) <= 2 * np.median(gaps[~borders]):
        report.warnings.append(
            "No two ages overlap in length, as if they were estimated from length and not read. "
            "A fit to such ages only gives back the rule that made them."
        )


def _marks_of_estimates(header: str, texts: list[str]) -> list[bool]:
    if _ESTIMATED_HEADER.fullmatch(key(header)):
        is_flag = all(t.lower() in _YES or not _values.number(t) > 0 for t in texts)
        return [is_flag and text.lower() in _YES for text in texts]
    if not _SOURCE_HEADER.fullmatch(key(header)):
        return []
    about_age = key(header) not in ("source", "method")
    return [
        bool(_FROM_LENGTH.fullmatch(key(text)) or (about_age and _NOT_READ.fullmatch(key(text))))
        for text in texts
    ]


def _short_lists(table: Table) -> list[str]:
    cells = table.cells
    return [h for h in table.headers if len(cells[h].array.categories) <= _MOST_FLAG_VALUES]


def leave_out_codes(
    values: np.ndarray, partner: np.ndarray, role: str, choices: Choices, report: Report
) -> None:
    """Leave out ages or lengths such as 99 and 999 that stand apart from the real ones.

    `partner` holds the lengths that go with ages, or the ages that go with lengths.
    """
    if choices.missing_codes == "keep":
        return
    high = report.kept & (values >= _CODES[0])
    present = [code for code in _CODES if (high & (values == code)).any()] if high.any() else []
    if not present:
        return
    others = report.kept & ~np.isin(values, present)
    codes = [code for code in present if _is_code(code, values, partner, others, report.kept)]
    if not codes:
        return
    rows = np.isin(values, codes) & report.kept
    if choices.missing_codes is None:
        listed = " and ".join(f"{code:g}" for code in codes)
        report.ask(
            "missing_codes",
            f"{role.capitalize()}s of {listed} stand apart from the rest, and are taken as a code "
            f"for “no {role}”: {name_rows(report.row_numbers[rows])}. They are left out.",
            (("drop", "Leave them out"), ("keep", f"They are real {role}s")),
        )
    report.leave_out(rows, f"no {role}")


def _is_code(
    code: float, values: np.ndarray, partner: np.ndarray, others: np.ndarray, kept: np.ndarray
) -> bool:
    if not others.any():
        return False
    real, coded = values[others], kept & (values == code)
    near = np.unique(real[np.abs(real - code) <= 0.15 * code], return_counts=True)[1]
    apart = code > 1.3 * real.max()
    spike = coded.sum() >= 5 and coded.sum() > 8 * (near.mean() if len(near) else 0.5)
    if not (apart or spike):
        return False
    if code > 3 * real.max() or (len(near) >= 3 and code < real.max()):
        return True
    # Fish that really are so old are as long as the oldest of the rest, and the other way about.
    closest = others & (np.abs(values - code) <= np.quantile(np.abs(real - code), 0.2))
    own, theirs = (partner[rows & ~np.isnan(partner)] for rows in (coded, closest))
    if not (len(own) and len(theirs)):
        return apart
    if apart:
        return bool(own.min() <= np.median(theirs))
    return bool(np.mean(own < np.quantile(theirs, 0.05)) > 0.25)
