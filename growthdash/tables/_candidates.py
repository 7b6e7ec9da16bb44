"""The columns that could hold the age or the length, by their headers and by their values."""

import math
import re
from dataclasses import dataclass

import numpy as np

from growthdash.tables._evidence import Evidence, is_whole, rough_numbers
from growthdash.tables._units import AGE, age_unit_of, unit_of
from growthdash.tables._values import is_missing
from growthdash.tables._vocabulary import (
    LOOSE,
    ROLES,
    SEX,
    STRATA,
    age_of_key_column,
    id_rank,
    is_like_key_column,
    key_columns,
    measure_name,
    names_other_thing,
    rank,
)
from growthdash.tables._words import has_word, key, word_set, words
from growthdash.tables.table import Table

_OTHER_ROLE = {"age": "length", "length": "age"}
# Rank correlations between an age and a length.
_UNRELATED, _RELATED, _CLOSE = 0.2, 0.4, 0.6
# Much else rises with age, and could pass for an age or a length by its values.
_NEITHER = re.compile(
    r".*(weight|wght|wgt|mass|gewicht|poids|peso|vikt|vekt|vaegt|paino|waga|matur|stage|stadi|"
    r"gonad|fecund|eggs|radi|girth|depth|temp|cpue|catch|landing|discard|biomass|cohort|"
    r"condition|increment|liberty|percent|prop|prob|select|mortal).*|"
    r"(w|wt|tw|bw|f|m|z|k|mat|gsi|rad|r|anu|ann|inc|oto|ow|lat|lon|long)(cap|i|g|kg|mm|\d+)?"
)
_BY_MASS = word_set("g kg mg gr grams lb lbs oz wt")
_LATITUDE = re.compile(r"(.*latitud[eo]?.*|(start|end|shoot|haul|dec)?lat(dd|dec|deg|n|s)?)")
_MOST_AGE = 20_000
_CALENDAR = {"month": 12, "mes": 12, "mois": 12, "monat": 12, "maand": 12, "week": 53}


@dataclass(frozen=True)
class Candidates:
    """`headers` has the likeliest first, of which `tied` are equally likely.

    `passed_over` have a name as good as the first, but values that do not suit the role.
    """

    headers: tuple[str, ...] = ()
    tied: int = 1
    by_values: bool = False
    passed_over: tuple[str, ...] = ()


def find_candidates(
    evidence: Evidence, role: str, free: list[str], taken: dict[str, str]
) -> Candidates:
    """The candidates for "age" or "length" among the `free` columns, given the roles `taken`."""
    table, other = evidence.table, _OTHER_ROLE[role]
    ranks = named(table, role, free)
    if role == "age" and key_columns(table.headers) and not ranks:
        return Candidates()
    partners = [taken[other]] if other in taken else list(named(table, other, free))[:5]

    def rise(header: str) -> float:
        found = (evidence.correlation(header, p) for p in partners if p != header)
        return max((value for value in found if not math.isnan(value)), default=math.nan)

    rises = {header: rise(header) for header in list(ranks)[:20]}
    unfit = {header for header in rises if _is_longitude(table, header, rises[header])}
    if any(value >= _RELATED for value in rises.values()):
        unfit |= {header for header, value in rises.items() if value < _UNRELATED}
    fit = _without_copies(evidence, role, [h for h in rises if h not in unfit], ranks)
    if not fit:
        return _by_values(evidence, role, free, partners, tuple(h for h in ranks if h in unfit))

    filled = {header: len(evidence.known(header)) for header in fit}
    place = {h: (4 * filled[h] < max(filled.values()), ranks[h], _is_class(h)) for h in fit}
    fit.sort(key=place.__getitem__)
    best, tied = fit[0], sum(place[header] == place[fit[0]] for header in fit)
    if rises[best] < _UNRELATED or ranks[best] >= LOOSE[role]:
        rivals = [h for h in _unnamed(evidence, role, free, partners) if h not in ranks]
        if not rises[best] < _UNRELATED:
            rivals = [h for h in rivals if role == "length" and _is_larger(evidence, h, best)]
        if rivals and ranks[best] >= LOOSE[role] + (rises[best] >= _UNRELATED):
            return Candidates((*rivals, *fit), tied=len(rivals) + tied)
        fit += rivals
    passed_over = tuple(h for h in ranks if h in unfit and ranks[h] <= ranks[best])
    return Candidates(tuple(fit), tied, passed_over=passed_over)


def named(table: Table, role: str, free: list[str]) -> dict[str, int]:
    """The rank of each header that names a role and has values, best first."""
    ranks = {header: place for header in free if (place := rank(header, role)) is not None}
    if role == "age" and key_columns(table.headers):
        ranks = {header: ranks[header] for header in ranks if not is_like_key_column(header)}
        return {h: ranks[h] for h in sorted(ranks, key=ranks.__getitem__) if _has_values(table, h)}
    if role == "age":  # "age2" is an age when no other ages are numbered.
        ranks |= {h: LOOSE[role] for h in free if age_of_key_column(h) and has_word(h, AGE)}
    order = sorted(ranks, key=ranks.__getitem__)
    found = [header for header in order if _has_values(table, header)]
    # An age or length column without values is still the right one to complain about.
    empty = order[:1] if role in _OTHER_ROLE else []
    return {header: ranks[header] for header in found or empty}


def unexplained(table: Table, headers: list[str]) -> list[str]:
    """The headers that say nothing of what their columns hold."""
    known = {*SEX, *(name for names in STRATA.values() for name in names)}
    return [
        header
        for header in headers
        if not (_NEITHER.fullmatch(key(header)) or has_word(header, _BY_MASS))
        and not (names_other_thing(header) or key(header) in known)
        and id_rank(header) is None
        and all(rank(header, role) is None for role in ROLES)
    ]


def _has_values(table: Table, header: str) -> bool:
    texts = table.distinct(header)[0]
    if any(not is_missing(text) and any(map(str.isdigit, text)) for text in texts):
        return True
    return rank(header, "age") is not None and not np.isnan(rough_numbers(table, header)).all()


def _is_class(header: str) -> bool:
    return measure_name(header) == "length class"


def _is_longitude(table: Table, header: str, rise: float) -> bool:
    """Spanish has one word for length and longitude."""
    if words(re.sub(r" \(\d+\)$", "", header)) != ("longitud",) or rise >= _RELATED:
        return False
    place = table.headers.index(header)
    near = table.headers[max(place - 1, 0) : place + 2] if math.isnan(rise) else table.headers
    return any(_LATITUDE.fullmatch(key(other)) for other in near)


def _is_larger(evidence: Evidence, header: str, other: str) -> bool:
    """Whether a column is a steady multiple of another, as the body is of one of its parts."""
    ratios = evidence.ratios(header, other)
    return len(ratios) > 0 and np.median(ratios) > 1.5 and np.std(np.log(ratios)) < 0.2


def _without_copies(
    evidence: Evidence, role: str, headers: list[str], ranks: dict[str, int]
) -> list[str]:
    """Of columns with the same values, in one unit or in two, the one that says most."""
    if len(headers) < 2:
        return headers

    def merit(header: str) -> tuple[float, ...]:
        known = evidence.known(header)
        # The longest unit of age and the finest of length go first, then a unit that is stated.
        if role == "age":
            return ranks[header], -len(known), known.max(initial=0), not age_unit_of(header)
        return ranks[header], -len(known), -known.max(initial=0), not unit_of(header)

    kept: list[str] = []
    for header in sorted(headers, key=merit):
        if not any(_is_copy(evidence, header, other, ranks) for other in kept):
            kept.append(header)
    return [header for header in headers if header in kept]


def _is_copy(evidence: Evidence, header: str, other: str, ranks: dict[str, int]) -> bool:
    ratios = evidence.ratios(header, other)
    if len(ratios) and (ratios == 1).all():
        own, others = (rough_numbers(evidence.table, name) for name in (header, other))
        return bool(((own == others) | np.isnan(own)).all())
    if len(ratios) < 5 or ranks[header] != ranks[other]:
        return False
    factor = math.exp(abs(np.median(np.log(ratios))))
    converts = any(abs(factor / f - 1) < 0.03 for f in (2.54, 7, 10, 12, 24, 25.4, 100, 365, 1000))
    return converts and np.std(np.log(ratios)) < 0.03


def _by_values(
    evidence: Evidence, role: str, free: list[str], partners: list[str], unfit: tuple[str, ...]
) -> Candidates:
    if not partners and role == "age":
        unknown = unexplained(evidence.table, free)[:12]
        partners = [header for header in unknown if _could_be(evidence, header, "length")]
    found = _unnamed(evidence, role, free, partners)
    return Candidates(tuple(found), len(found), by_values=True, passed_over=unfit)


def _unnamed(evidence: Evidence, role: str, free: list[str], partners: list[str]) -> list[str]:
    """The columns of unknown meaning whose values suit a role and rise with a partner's."""
    found = []
    for header in unexplained(evidence.table, free)[:100]:
        pairs = [(header, p) if role == "age" else (p, header) for p in partners if p != header]
        if _could_be(evidence, header, role) and any(_grows(evidence, *pair) for pair in pairs):
            found.append(header)
    return [h for h in found if not any(_is_mass(evidence, h, other) for other in found)]


def _could_be(evidence: Evidence, header: str, role: str) -> bool:
    values = evidence.known(header)
    different = len(np.unique(values))
    if different < 3 or np.mean(values < 0) > 0.02:
        return False
    if role == "length":
        return different >= 6 and np.mean(values == 0) < 0.1 and not age_unit_of(header)
    if values.max() <= _CALENDAR.get(key(header), -1):
        return False
    if age_unit_of(header) or any(word in key(header) for word in ("age", "time", "annul", "ring")):
        return True
    return (
        is_whole(values)
        and values.min() <= 10
        and values.max() <= 120
        and 2 * different <= len(values)
    )


def _grows(evidence: Evidence, age: str, length: str) -> bool:
    """Whether one column rises with another as a length does with age, and a weight does not."""
    if not evidence.correlation(age, length) >= _CLOSE:
        return False
    ages, lengths = evidence.numbers(age), evidence.numbers(length)
    both = (ages >= 0) & (lengths > 0)
    if np.mean(ages == lengths) > 0.2:  # two readings of the age
        return False
    if len(np.unique(ages[both])) < 2 or np.median(ages[both]) > _MOST_AGE:
        return False
    return bool(np.polyfit(np.log(ages[both] + 1), np.log(lengths[both]), 1)[0] < 1.3)


def _is_mass(evidence: Evidence, header: str, other: str) -> bool:
    """Whether a column goes with about the cube of another."""
    a, b = evidence.numbers(header), evidence.numbers(other)
    both = (a > 0) & (b > 0)
    if not evidence.correlation(header, other) > 0.9 or not both.any():
        return False
    return bool(2.3 * np.std(np.log(b[both])) < np.std(np.log(a[both])))
