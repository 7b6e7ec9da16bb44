"""What the headers of a trajectory file mean, beyond those of a file of ages and lengths."""

import re

from growthdash.tables._units import age_unit_of, unit_of
from growthdash.tables._vocabulary import is_date, rank
from growthdash.tables._words import key, words

_WEIGHT = re.compile(
    r"(body|total|somatic|wet|fish|bc)?(weights?|wt|wgt|w|mass|gewicht|poids|peso|vikt|vaegt|vekt)"
)
_NOT_THE_BODY = re.compile(
    r"gonad|ovar|liver|otolith|stomach|egg|sampling|statistic|repro|invest|birth|type|typ$|unit"
)
_DERIVED = re.compile(r"ln|log|inc|incr|increments?|gain|change|diff|delta|rate")
_BACK_CALCULATED = re.compile(r"(bc|back(calc(ulated)?)?)(len|length|l|tl|fl)|(len|length|l)bc|li")
_RADIUS = re.compile(
    r"^(r|rad|radi|radii|radius|radcap|anu|ann|inc|incr|increment|otolith.*|scale.*)$"
)
_RING = re.compile(r"annulus|annuli|ann|ring|bcage|agebc|backcalculatedage")
_CAPTURE_AGE = re.compile(r"agecap|capage")
_CLOCK = re.compile(r"t|time")
_COHORT = re.compile(
    r"cohorte?|kohorte?|yearclass|yc|(birth|hatch|brood)(year|yr)|year(of)?birth|born|"
    r"jaarklasse|geboortejaar|jahrgang|arsklasse?|aargang|argang|fodelsear"
)
_INVESTMENT = re.compile(r"(annual)?(reproductive|repro)?investment(m?g|kg)?")
_SPELLINGS = {
    "ug": ("ug", "\N{GREEK SMALL LETTER MU}g"),
    "mg": ("mg", "milligram", "milligrams"),
    "g": ("g", "gr", "gm", "gram", "grams"),
    "kg": ("kg", "kgs", "kilogram", "kilograms"),
    "lb": ("lb", "lbs", "pound", "pounds"),
    "oz": ("oz", "ounce", "ounces"),
}
_UNITS = {word: unit for unit, spellings in _SPELLINGS.items() for word in spellings}
_AGE_IN_HEADER = re.compile(r"(\D*)(\d{1,4}(?:[.,]\d+)?)(\D*)")


def age_rank(header: str) -> int | None:
    """The same for an age, or the number of a growth ring."""
    other = any(form.fullmatch(key(header)) for form in (_RING, _CAPTURE_AGE, _CLOCK))
    return 9 if other else rank(header, "age")


def may_be_capture_age(header: str) -> bool:
    """Whether this could be a fish's whole age in years, beside the ages of its sizes."""
    named = rank(header, "age") is not None or _CAPTURE_AGE.fullmatch(key(header)) is not None
    return named and not numbered(header) and not age_unit(header)


def is_clock(header: str) -> bool:
    """Whether a header says "time", which is seldom in years."""
    return _CLOCK.fullmatch(key(header)) is not None


def is_moment(stem: str) -> bool:
    """Whether numbered columns could say when each size was taken."""
    return is_date(stem) or is_clock(stem) or rank(stem, "age") == 0


def is_cohort(header: str) -> bool:
    return _COHORT.fullmatch(key(header)) is not None


def is_investment(header: str) -> bool:
    return _INVESTMENT.fullmatch(key(header)) is not None


def is_radius(stem: str) -> bool:
    """Whether numbered columns are marks on an otolith or a scale, not sizes of the fish."""
    return any(_RADIUS.match(word) for word in words(stem))


def size_unit(text: str) -> str | None:
    """The unit of length or weight that a header or a cell mentions."""
    parts = words(text)
    unit = next((_UNITS[word] for word in parts if word in _UNITS), None)
    length = unit_of(text)
    if length in (None, "m") and (last := _last_m(text)):
        length = "m" if last == "metres" else None
    return unit or length


def _last_m(header: str) -> str | None:
    """What a closing "m" stands for: metres in "L3 (m)", but months in "L 3m" and "Age (m)"."""
    *parts, last = words(header) or ("",)
    if not parts or last != "m":
        return None
    no_length = any(_WEIGHT.fullmatch(word) for word in parts) or rank(header, "age") is not None
    return "months" if no_length or re.search(r"\dm\W*$", header.lower()) else "metres"


def age_unit(header: str) -> str | None:
    """Hours, days, weeks or months, if the header says so."""
    unit = age_unit_of(header)
    if last := _last_m(header):
        unit = "months" if last == "months" else age_unit_of(" ".join(words(header)[:-1]))
    if unit is None and (
        words(header)[1:][-1:] == ("d",) or re.search(r"(?<![a-z])d\d", header.lower())
    ):
        return "days"
    return None if unit == "years" else unit


def measure(header: str) -> str | None:
    """ "weight", "length", "size" if the header leaves that open, or None for anything else."""
    parts = words(header)
    if _NOT_THE_BODY.search(key(header)) or any(map(_DERIVED.fullmatch, parts)):
        return None
    if any(_WEIGHT.fullmatch(word) for word in parts):
        return "weight"
    if "size" in parts and rank(header, "age") is None:
        return "size"
    bare = "".join(word for word in parts if size_unit(word) is None)
    named = rank(header, "length") is not None or _BACK_CALCULATED.fullmatch(bare)
    return "length" if named else None


def numbered(header: str) -> tuple[str, float] | None:
    """A header such as "L3 (mm)" without its number, and that number."""
    match = _AGE_IN_HEADER.fullmatch(header)
    # The reader numbers the columns that have no header, and those whose header repeats.
    if match is None or re.fullmatch(r"Column \d+|.* \(\d+\)", header):
        return None
    age = float(match[2].replace(",", "."))
    if age >= 1000 and age_unit(header) is None:  # a calendar year
        return None
    return " ".join(words(f"{match[1]} {match[3]}")), age
