"""The units of length and of age that a header, a cell or a title states."""

import re
from collections.abc import Iterable
from itertools import pairwise

from growthdash.tables._words import either, key, word_set, words

AGE = word_set(
    "age ages leeftijd alter edad alder aalder idade eta wiek ika возраст 年龄 年齢 연령"
)
LENGTH = word_set(
    "length lengths len lngt lgth lngth lengte lange laenge longueur taille longitud talla largo "
    "langd laengd laengde lengde comprimento lunghezza dlugosc pituus tl fl sl длина 体长 体長 체장"
)

YEARS = {"years": 1.0, "months": 1 / 12, "weeks": 7 / 365, "days": 1 / 365, "hours": 1 / 8760}


def _spelled(**spellings: str) -> dict[str, str]:
    return {word: unit for unit, text in spellings.items() for word in word_set(text)}


LENGTH_UNITS = _spelled(
    mm="mm millimeter millimeters millimetre millimetres milimetros millimetri мм 毫米",
    cm="cm centimeter centimeters centimetre centimetres centimetros centimetri см 厘米",
    m="meter meters metre metres metros metri",
    um="um µm micron microns micrometer micrometers micrometre micrometres",
    **{"in": "in inch inches zoll pouces pulgadas tum tommer"},
)
AGE_UNITS = _spelled(
    years="y yr yrs year years jaar jaren jahr jahre ans annees anos ar aar anni lat lata v vuotta",
    months="month months mo mos mon mons mth mths mnth mnths maanden monate monaten mois meses "
    "manader maneder mesi miesiace miesiecy kk kuukautta",
    weeks="week weeks wk wks weken wochen semaines semanas veckor uger uker settimane tygodnie "
    "tygodni vko viikkoa wph wpf",
    days="day days dagen tage tagen jours dias dagar dage dager giorni dni vrk paivaa dph dpf dah "
    "daf dps 日龄 日齢",
    hours="hour hours hr hrs uren stunden heures horas timmar ore godziny tuntia hpf hph",
)
# A letter is a unit only at the end of a header, as in "Age (d)".
_AGE_LETTERS = {"d": "days", "h": "hours", "m": "months"}
_GLUED_LENGTH = re.compile(
    rf"(?:.*{either(LENGTH)}(?:class|cap)?|l|lt|lf|ls|size|svl|pcl|[cs]c[lw]|cl|cw|dw|sh|ml)(mm|cm|um)"
)
_GLUED_AGE = re.compile(rf".*{either(AGE)}(?:in)?({either(frozenset(AGE_UNITS))}|d)")
_ALSO_WORDS = word_set("v ar lat ore")
_SINCE = word_set("old post after since")
_ORIGINS = word_set("hatch hatching birth fertilisation fertilization settlement old")


def unit_of(header: str) -> str | None:
    """The length unit that a header or a cell ends in or mentions."""
    parts = words(header)
    for word in parts:
        # "in" is a unit in "Length (in)" but not in "Length in mm".
        if word in LENGTH_UNITS and (word != "in" or word == parts[-1]):
            return LENGTH_UNITS[word]
    # "Length M" is of males.
    if parts[-1:] == ("m",) and re.search(r"(m|[(\[]M)\W*$", header):
        return "m"
    glued = _GLUED_LENGTH.fullmatch(key(header))
    return glued[1] if glued else None


def age_unit_of(header: str) -> str | None:
    """The unit of age that a header or a cell mentions; of two, the first that is no other word."""
    parts = words(header)
    # "Age at day of capture" names a moment.
    stated = [w for before, w in pairwise(("", *parts)) if w in AGE_UNITS and before != "at"]
    if stated:
        return AGE_UNITS[min(stated, key=_ALSO_WORDS.__contains__)]
    if "daily" in parts:
        return "days"
    # "Age M" is of males, and "Age D" is by a fourth reader.
    if parts and parts[-1] in _AGE_LETTERS and re.search(r"([dhm]|[(\[][DHM])\W*$", header):
        return _AGE_LETTERS[parts[-1]]
    glued = _GLUED_AGE.fullmatch(key(header))
    if glued is None or key(header).endswith("aged") or glued[1] in _ALSO_WORDS:
        return None
    return AGE_UNITS.get(glued[1], "days")


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit, as in a row of units under the header."""
    others = ("g", "kg", *_AGE_LETTERS)
    return any(key(text) in units for units in (LENGTH_UNITS, AGE_UNITS, others))


def age_unit_in(titles: Iterable[str]) -> str | None:
    """The unit in words such as "ages in days" or "weeks after hatching", if they agree."""
    titles = list(titles)
    found = {
        _AGE_LETTERS[letter]
        for title in titles
        for letter in re.findall(r"\b(?i:ages?) ?[(\[]([dh])[)\]]", title[:2000])
    }
    for clause in _clauses(titles):
        for place, word in enumerate(clause):
            if word == "daily" and not AGE.isdisjoint(clause[place + 1 : place + 2]):
                found.add("days")
            if len(word) < 3 or word not in AGE_UNITS or _follows_number(clause, place):
                continue
            if _is_since_birth(clause, place) or _is_unit_of(AGE, clause, place):
                found.add(AGE_UNITS[word])
    return found.pop() if len(found) == 1 else None


def is_time_since_birth(header: str) -> bool:
    """Whether a header is an age in other words, such as "Days post hatch" or "dph"."""
    parts = words(header)
    return any(w in AGE_UNITS and _is_since_birth(parts, place) for place, w in enumerate(parts))


def _is_since_birth(clause: tuple[str, ...], place: int) -> bool:
    after = clause[place + 1 : place + 3]
    spelled = bool(after) and after[0] in _SINCE and not _ORIGINS.isdisjoint(after)
    return spelled or clause[place][1:] in ("ph", "pf", "ah")


def length_unit_in(titles: Iterable[str]) -> str | None:
    """The unit in words such as "total length in mm", if they agree."""
    found = {
        LENGTH_UNITS[word]
        for clause in _clauses(titles)
        for place, word in enumerate(clause)
        if word in LENGTH_UNITS and word != "in" and not _follows_number(clause, place)
        if _is_unit_of(LENGTH, clause, place)
    }
    return found.pop() if len(found) == 1 else None


def _clauses(titles: Iterable[str]) -> list[tuple[str, ...]]:
    return [words(clause) for title in titles for clause in re.split(r"[;.]\s", title[:2000])]


def _follows_number(clause: tuple[str, ...], place: int) -> bool:
    return place > 0 and clause[place - 1].isdigit()


def _is_unit_of(names: frozenset[str], clause: tuple[str, ...], place: int) -> bool:
    """Whether a unit comes straight after one of `names`, or soon after and behind "in"."""
    before = clause[max(place - 5, 0) : place]
    if {"unit", "units"} & set(before[-2:]):
        return not names.isdisjoint(before[-2:])
    if before[-1:] in (("in",), ("en",), ("em",), ("i",), ("w",)):
        return not names.isdisjoint(before)
    # "Age, month, sex" lists columns.
    return not names.isdisjoint(before[-1:]) and clause[place] not in ("day", "week", "month")
