"""Numbers, ages and years from the text of cells."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import chain, pairwise

import numpy as np

from growthdash.tables._units import age_unit_of
from growthdash.tables.choices import AmbiguityError, Question

_MISSING = {"", "na", "n/a", "#n/a", "nan", "null", "none", "nd", "-", "--", "–", "—", ".", "?"}
_MISSING_CODE = re.compile(r"[-−]9(?:[.,]0*)?")
_NUMBER = re.compile(r"[-+−]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_PLAIN = re.compile(r"[0-9]{1,14}(?:\.[0-9]+)?")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' \u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*([.,][0-9]+)?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_UNIT = re.compile(r"([0-9.,]+) ?(?:[mcuµμ]m|in|(?-i:m))", re.IGNORECASE)
_AGE_WITH_UNIT = re.compile(r"([0-9.,]+) ?([^\W\d_]{1,12})\.?")
_AND_OLDER = re.compile(
    r"(?:\+|(?<=[0-9]) ?(?:plus|(?:and|or|&) (?:older|over|up)))$", re.IGNORECASE
)
_AGE_GROUP = re.compile(
    r"^(?:age|group|gr\.?)[ _-]?(?=\w)|(?<=\w)[ -]?(?:group|gr\.?)$", re.IGNORECASE
)
_YEARS_AND_MONTHS = re.compile(
    r"([0-9]{1,3}) ?(?:y|yrs?|years?),? ?([0-9]{1,2}) ?(?:m|mos?|months?)", re.IGNORECASE
)
_ROMAN = re.compile(r"(XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50}
_CELL_ERROR = re.compile(r"#[^\W\d][\w/ ]{1,20}[!?]|Err:[0-9]{3}")
# East Asian keyboards have wide forms of the digits and letters.
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
UNSAVED_FORMULA = "(unsaved formula)"
_FULL_YEAR = re.compile(r"(?<![0-9])(1[6-9][0-9]{2}|2[01][0-9]{2})(?![0-9])")
_SHORT_DATE = re.compile(r"[0-9]{1,2}([./-])(?:[0-9]{1,2}|[^\W\d]{3,9})\1([0-9]{2})(?: .*)?")
# Sums of squares of anything larger overflow; nothing measured on an animal comes near.
_LARGEST = 1e15


def is_missing(text: str) -> bool:
    return text.lower() in _MISSING or _MISSING_CODE.fullmatch(text) is not None


def folded(text: str) -> str:
    """The same for a name in any case, and with its accents stored in either way."""
    return unicodedata.normalize("NFKC", text).casefold()


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def number(text: str, thousands: str = "") -> float:
    """The value of a cell, or NaN. `thousands` is the mark that groups digits in "1,234"."""
    if thousands != "." and _PLAIN.fullmatch(text):
        return float(text)
    text = text if text.isascii() else text.translate(_FULL_WIDTH)
    grouped = _GROUPED.fullmatch(text)
    if grouped and (grouped[1] == thousands or not is_number(text)):
        if grouped[2] and grouped[2][0] == grouped[1]:
            return math.nan
        text = text.replace(grouped[1], "")
    if not is_number(text) or _MISSING_CODE.fullmatch(text):
        return math.nan
    value = float(text.replace(",", ".").replace("−", "-"))
    return value if abs(value) < _LARGEST else math.nan


def numbers(
    texts: Sequence[str], header: str, decimal_mark: str | None, delimiter: str | None
) -> np.ndarray:
    """The values of one column's different cells, which together show what "1,234" means."""
    if decimal_mark:
        thousands = "." if decimal_mark == "," else ","
    else:
        thousands = _thousands_mark(texts, header, delimiter)
    return np.array([number(text, thousands) for text in texts], dtype=float)


def _thousands_mark(texts: Sequence[str], header: str, delimiter: str | None) -> str:
    for mark in ",.":
        marked = (text for text in texts if mark in text and is_number(text))
        example = next(marked, "")
        if not all(map(_EITHER_WAY.fullmatch, chain([example], marked))):
            continue
        unmarked = [number(text) for text in texts if mark not in text]
        # 1.020 among values such as 980 is more likely a thousand than one.
        dwarfed = any(value > 50 * number(example) for value in unmarked)
        usual_decimal_mark = mark == "." or delimiter == ";"
        if dwarfed or not usual_decimal_mark:
            other = "." if mark == "," else ","
            decimal, whole = example.replace(",", "."), example.replace(mark, "")
            raise AmbiguityError(
                Question(
                    "decimal_mark",
                    f"“{example}” in column “{header}” can be a decimal number or {whole}. "
                    "Say which decimal mark the file uses, or save it without thousands marks.",
                    ((mark, f"A decimal number: {decimal}"), (other, f"Thousands: {whole}")),
                )
            )
    return ""


def without_plus(age: str) -> str:
    """An age without the mark of "10+", ">=10" or "≥10"."""
    return _AND_OLDER.sub("", age).removeprefix(">=").removeprefix("≥").strip()


def plain_ages(texts: Sequence[str]) -> list[str]:
    """One column's ages in figures: without "+" or a unit, and from Roman numerals or "YOY"."""
    bare = [text if _PLAIN.fullmatch(text) else _bare_age(text) for text in texts]
    numerals = {
        text: _roman(text.upper()) for text in bare if text and _ROMAN.fullmatch(text.upper())
    }
    # A lone "X" among figures marks a fish that could not be aged.
    figures = sum(number(text) > 0 for text in bare)
    roman = len(numerals) > 2 or (numerals and not figures)
    spelled = {**numerals, "O": "0"} if roman else {}
    return [spelled.get(text) or _age_in_figures(text) for text in bare]


def _bare_age(text: str) -> str:
    # Unicode has a letter for each Roman numeral, and some write a full stop after theirs.
    spelled = re.sub("[\u2160-\u217f]", lambda match: folded(match[0]), text.translate(_FULL_WIDTH))
    spelled = re.sub(r"(?<=[IVX])\.$", "", spelled)
    return _AGE_GROUP.sub("", without_plus(spelled))


def _age_in_figures(text: str) -> str:
    if both := _YEARS_AND_MONTHS.fullmatch(text):
        return f"{int(both[1]) + int(both[2]) / 12:.6f}"
    if text.upper() == "YOY":
        return "0"
    match = _AGE_WITH_UNIT.fullmatch(text)
    return match[1] if match and age_unit_of(match[2]) else text


def _roman(numeral: str) -> str:
    digits = [_ROMAN_DIGITS[letter] for letter in numeral]
    return str(sum(-a if a < b else a for a, b in pairwise([*digits, 0])))


def is_cell_error(text: str) -> bool:
    """Whether a spreadsheet shows an error here, such as #DIV/0!."""
    return _CELL_ERROR.fullmatch(text) is not None


def lower_bound(length: str) -> str:
    """The lower bound of a class written as "10-14"; any other text as it is."""
    match = re.fullmatch(r"([0-9.,]+) ?[-–] ?([0-9.,]+)", length)
    return match[1] if match and number(match[1]) < number(match[2]) else length


def without_unit(length: str) -> str:
    """A length without the unit of "23 cm"."""
    match = _WITH_UNIT.fullmatch(length)
    return match[1] if match else length


def has_short_year(text: str) -> bool:
    return _SHORT_DATE.fullmatch(text) is not None


def year(text: str) -> float:
    """The year in a cell that holds a year or a date, or NaN."""
    value = number(text)
    if 0 <= value < 2200 and not re.fullmatch(r"[0-9]{1,2}\.[12][0-9]{3}", text):
        return math.floor(value)
    if 10_000 <= value < 80_000 and not text.startswith("0"):  # A spreadsheet's count of days.
        return (date(1899, 12, 30) + timedelta(days=value)).year
    if re.fullmatch(r"(19|20)[0-9]{2}(0[1-9]|1[0-2])([0-3][0-9])?", text):
        return int(text[:4])
    if short := _SHORT_DATE.fullmatch(text):
        return int(short[2]) + (1900 if int(short[2]) >= 50 else 2000)
    full = _FULL_YEAR.search(text)
    return int(full[1]) if full and not value < 0 else math.nan
