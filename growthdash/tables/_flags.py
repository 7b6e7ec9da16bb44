"""Columns and codes that change what an age or a length means."""

import re

import numpy as np

from growthdash.tables import _values
from growthdash.tables._report import Report, name_rows
from growthdash.tables._units import AGE
from growthdash.tables._words import either, has_word, key, word_set
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_YES = word_set("+ y yes t true j ja oui si sim tak x plus 1 1.0")
_PLUS_NAMES = ("plusgr", "ageplusgroup", "plusgroup", "plusgrp")
_PLUS_HEADER = re.compile(r".*(plus|older).*|pg|min(imum)?age|age(is)?min(imum)?")
_PLUS_MARK = re.compile(
    r"\+|>=?|≥|(age )?plus([ -]?(group|grp|gr))?|(or|and) older|at least|minimum( age)?"
)
_MOST_FLAG_VALUES = 30
_ESTIMATED = (
    "estimate|estimated|est|assigned|imputed|predicted|derived|modell?ed|inferred|calculated|alk"
)
_FROM_LENGTH = re.compile(
    r".*(agelengthkey|lengthagekey|from(the)?(length|size|key|alk)|lengthbased|bylength|lengthfreq|"
    r"slic(ed|ing)|bertalanffy|vbgf|growthcurve).*|alk"
)
_NOT_READ = re.compile(rf"({_ESTIMATED})(age)?|lb|key|length|lf|model")
_AGE = rf"(?:{either(AGE)}|ageing|aging|aged)"
_SOURCE_HEADER = re.compile(
    rf"(?={_AGE}|.*{_AGE}$).*(source|src|method|meth|type|origin|basis|flag|status|structure|by).*"
    r"|source|method|howaged"
)
_ESTIMATED_HEADER = re.compile(
    rf"(is)?({_AGE}(is)?({_ESTIMATED})?({_ESTIMATED}|fromkey|fromlength)|"
    rf"({_ESTIMATED}){_AGE}|imputed|(from)?alk)(flag)?"
)
_REMARKS = re.compile(r"(comment|remark|note)s?")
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
        elif any(marks := _marks_of_plus(header, texts)):
            marked = np.array(marks)[codes[position]]
            # Growth beyond the last ring is marked with a plus too, but at every age.
            if marked.any() and not marked.all():
                youngest = age[marked].min()
                plus |= marked & (np.mean(age[~marked] > youngest) < 0.05) & (youngest > age.min())
    return plus


def _marks_of_plus(header: str, texts: list[str]) -> list[bool]:
    is_flag = _PLUS_HEADER.fullmatch(key(header)) and len(texts) <= 3
    return [
        bool(_PLUS_MARK.fullmatch(text.lower()) or (is_flag and text.lower() in _YES))
        for text in texts
    ]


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
        is_remark = _REMARKS.fullmatch(key(header))
        return [
            has_word(t, AGE) and bool(_FROM_LENGTH.fullmatch(key(t))) for t in texts if is_remark
        ]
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
    _leave_out_coded(np.isin(values, codes) & report.kept, codes, role, choices, report)


def _leave_out_coded(
    rows: np.ndarray, codes: list[float], role: str, choices: Choices, report: Report
) -> None:
    if choices.missing_codes is None:
        listed = " and ".join(f"{code:g}" for code in codes)
        report.ask(
            "missing_codes",
            f"{role.capitalize()}s of {listed} stand apart from the rest, and are taken as a code "
            f"for “no {role}”: {name_rows(report.row_numbers[rows])}. They are left out.",
            (("drop", "Leave them out"), ("keep", f"They are real {role}s")),
        )
    report.leave_out(rows, f"no {role}")


def leave_out_count_codes(count: np.ndarray, choices: Choices, report: Report) -> None:
    """Leave out counts such as 999 that are many times any other."""
    coded = report.kept & (count >= _CODES[3])
    coded[coded] = np.isin(count[coded], _CODES)
    if choices.missing_codes == "keep" or not coded.any():
        return
    if (others := count[report.kept & ~coded]).size and count[coded].min() > 5 * others.max():
        _leave_out_coded(coded, np.unique(count[coded]).tolist(), "count", choices, report)


def _is_code(
    code: float, values: np.ndarray, partner: np.ndarray, others: np.ndarray, kept: np.ndarray
) -> bool:
    if not others.any():
        return False
    real, coded = values[others], kept & (values == code)
    near = np.unique(real[np.abs(real - code) <= 0.15 * code], return_counts=True)[1]
    apart = code > 1.3 * real.max()
    # Where only some lengths have decimals, every whole number is far commoner than the average.
    usual = max(8 * near.mean(), 2.5 * near.max()) if len(near) else 0
    spike = coded.sum() >= max(5, usual + 1)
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
