"""What the headers of a trajectory file mean, beyond those of a file of ages and lengths."""

import re

from growthdash.tables._vocabulary import SHORTER_THAN_YEARS, key, rank, unit_of, words

_ANIMAL = r"(fish|individual|indiv|ind|animal|specimen|vis|fisk|fisch|poisson|individu|pez|individ)"
_NUMBER = r"(id|ids|no|nr|num|number|nummer|numero|code|name|label|identifier)"
_IDS = (
    re.compile(rf"{_ANIMAL}{_NUMBER}?|{_NUMBER}{_ANIMAL}|id"),
    re.compile(rf"(tag|pit|pittag|otolith|scale|sample|unique|subject){_NUMBER}|tag|pit|pittag"),
    re.compile(rf"(lop|lobe|serial|volg)?{_NUMBER}|subject|sample"),
)
_WEIGHT = re.compile(
    r"(body|total|somatic|wet|fish|bc)?(weights?|wt|wgt|w|mass|gewicht|poids|peso|vikt|vaegt|vekt)"
)
_NOT_THE_BODY = re.compile(
    r"gonad|ovar|liver|otolith|stomach|egg|sampling|statistic|repro|invest|birth|type|typ$|unit"
)
_BACK_CALCULATED = re.compile(r"(bc|back(calc(ulated)?)?)(len|length|l|tl|fl)|(len|length|l)bc|li")
_RADIUS = re.compile(r"^(r|rad|radius|anu|ann|inc|incr|increment|otolith.*|scale.*)$")
_RING = re.compile(r"annulus|annuli|ann|ring|bcage|agebc|backcalculatedage|t|time")
_COHORT = re.compile(
    r"cohorte?|kohorte?|yearclass|yc|(birth|hatch|brood)(year|yr)|year(of)?birth|born|"
    r"jaarklasse|geboortejaar|jahrgang|arsklasse?|aargang|argang|fodelsear"
)
_INVESTMENT = re.compile(r"(annual)?(reproductive|repro)?investment(m?g|kg)?")
_WEIGHT_UNITS = {"mg": "mg", "g": "g", "gr": "g", "gram": "g", "grams": "g", "kg": "kg"}
_AGE_IN_HEADER = re.compile(r"(\D*)(\d{1,3}(?:[.,]\d+)?)(\D*)")


def id_rank(header: str) -> int | None:
    """How well a header names the fish: 0 is best, and None is not at all."""
    return next((place for place, form in enumerate(_IDS) if form.fullmatch(key(header))), None)


def age_rank(header: str) -> int | None:
    """The same for an age, or the number of a growth ring."""
    return 9 if _RING.fullmatch(key(header)) else rank(header, "age")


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
    weight = next((_WEIGHT_UNITS[word] for word in parts if word in _WEIGHT_UNITS), None)
    return weight or unit_of(text) or ("m" if len(parts) > 1 and parts[-1] == "m" else None)


def age_unit(header: str) -> str | None:
    """Days, weeks or months, if the header says so."""
    parts = words(header)
    word = next((word for word in parts if word in SHORTER_THAN_YEARS), None)
    if word is None:
        return "days" if parts[1:][-1:] == ("d",) else None
    return "months" if word[0] == "m" else "weeks" if word[0] in "ws" else "days"


def measure(header: str) -> str | None:
    """ "weight", "length", "size" if the header leaves that open, or None for anything else."""
    if _NOT_THE_BODY.search(key(header)):
        return None
    parts = words(header)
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
    return " ".join(words(f"{match[1]} {match[3]}")), float(match[2].replace(",", "."))
