"""The columns that go with a mean length: its spread, and its number of fish."""

import re

import numpy as np

from growthdash.tables._units import AGE, LENGTH
from growthdash.tables._vocabulary import MEANS, rank
from growthdash.tables._words import either, has_word, key, word_set, words
from growthdash.tables.table import Table

SPREAD_NAMES = {
    "sd": "standard deviation",
    "se": "standard error",
    "variance": "variance",
    "cv": "coefficient of variation",
    "ci": "half-width of the 95% confidence interval",
}
# The header of the numbers that a table writes after "±" without saying what they are.
UNNAMED_SPREAD = "±"

_HEADERS = {
    "se": "1?(se|sem)|stderr|stderror|standarderror|sterr|errorestandar|erropadrao|errorestandard|"
    "standardfehler|erreurtype|bladstandardowy|keskivirhe",
    "sd": "1?sd|std|stdev|stddev|stdv|sdev|st(andar)?ddeviation|sigma|ecarttype|stabw|"
    "standardabweichung|standaardafwijking|desviacion(estandar|tipica)?|desviopadrao|devst|"
    "deviazionestandard|(keski)?hajonta|odchylenie(standardowe)?|standardavvik(else)?",
    "variance": "var|variance|varianza|varianz",
    "cv": "cv|coefficientofvariation",
    "ci": "(95)?(ci|cl|confidenceinterval)95|95(ci|cl|confidenceinterval)",
}
# These are a spread only as a word of their own beside a mean: "S" can be the sex, "SL" a length.
_LETTERS = {"s": "sd", "de": "sd", "dp": "sd", "ds": "sd", "ee": "se", "ep": "se", "es": "se"}
_OF_LENGTH = (
    rf"(?:{either(LENGTH, MEANS)}|l[tfs]?|of|the|at|age|total|fork|size|mm|cm|in|um|m){{0,4}}"
)
_FORMS = {
    kind: re.compile(rf"{_OF_LENGTH}(?:{names}){_OF_LENGTH}\d?") for kind, names in _HEADERS.items()
}
_MEAN_HEADER = re.compile(
    rf"{either(MEANS)}(?:{either(LENGTH)}|l).*|.*{either(LENGTH)}{either(MEANS)}.*"
)
_HOW_MANY = word_set("n count number no sample samples fish obs observations individuals")


def is_mean(header: str) -> bool:
    return has_word(header, MEANS | word_set("lbar mlaa")) or bool(
        _MEAN_HEADER.fullmatch(key(header))
    )


def says_means(table: Table, length: str) -> bool:
    """Whether the headers alone suggest a table of means."""
    return is_mean(length) or spread_column(table, length) is not None


def spread_kind(header: str, length: str) -> str | None:
    """What a header says its spread is. It may share words, such as "Males", with the length's."""
    own = _own_name(header, length)
    for kind, form in _FORMS.items():
        if form.fullmatch(key(header)) or form.fullmatch(own):
            return kind
    return _LETTERS.get(own) if is_mean(length) else None


def spread_column(table: Table, length: str) -> str | None:
    """The spread that names the length, or else follows it before any other mean does."""
    headers = table.headers
    spreads = [
        header
        for header in headers
        if header != length and (header == UNNAMED_SPREAD or spread_kind(header, length))
        if has_word(header, LENGTH) or not has_word(header, AGE)
        if rank(header, "length") not in range(5)  # "Std length" is the standard length
    ]
    if not spreads:
        return None
    own = [h for h in spreads if set(words(h)) & set(words(length)) & (LENGTH | {"l"})]
    if not own:
        for header in headers[headers.index(length) + 1 :]:
            if header in spreads:
                own.append(header)
            elif own or is_mean(header) or re.search("weight|mass|wt", key(header)):
                break
    if not own and len(spreads) == 1 and headers.index(spreads[0]) < headers.index(length):
        own = spreads * (not any(map(is_mean, headers[: headers.index(spreads[0])])))
    return min(own, key=lambda header: spread_kind(header, length) != "sd", default=None)


def counts_of_means(table: Table, length: str, free: list[str]) -> list[str]:
    """Headers such as "Sample" or "Males n", which count fish only beside a mean."""
    if not is_mean(length):
        return []
    return [header for header in free if _own_name(header, length) in _HOW_MANY]


def relative_sd(values: np.ndarray, kind: str, mean: np.ndarray, count: np.ndarray) -> np.ndarray:
    """The standard deviation of the fish as a share of their mean; NaN where it is not given."""
    values = np.where(values >= 0, values, np.nan)
    if kind == "cv":
        return values / 100 if (values >= 1).any() else values
    if kind == "variance":
        return np.sqrt(values) / mean
    if kind == "ci":
        from scipy.special import stdtrit  # Slow to import, and seldom needed.

        values = values / stdtrit(np.maximum(count - 1, 1), 0.975)
    return values * (1 if kind == "sd" else np.sqrt(count)) / mean


def _own_name(header: str, length: str) -> str:
    return "".join(word for word in words(header) if word not in words(length))
