"""What headers mean, in English, Dutch, German, French, Spanish and the Scandinavian languages.

Words are written in lower case without accents, and names without spaces.
"""

import re
import unicodedata
from functools import lru_cache


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_UNITS = {
    **dict.fromkeys(_set("mm millimeter millimeters millimetre millimetres milimetros"), "mm"),
    **dict.fromkeys(_set("cm centimeter centimeters centimetre centimetres centimetros"), "cm"),
    **dict.fromkeys(_set("in inch inches zoll pouces pulgadas tum tommer"), "in"),
}
_YEARS = _set("y yr yrs year years jaar jaren jahr jahre ans annees anos ar aar")
SHORTER_THAN_YEARS = _set(
    "day days dagen tage jours dias dagar dage dager week weeks month months maanden monate "
    "mois meses manader maneder mo mos mth mths wk wks weken wochen semaines semanas dph dpf"
)
_AGE = _set("age ages leeftijd alter edad alder aalder")
_LENGTH = _set(
    "length lengths len lngt lgth lengte lange laenge longueur taille longitud talla largo langd "
    "laengd laengde lengde tl fl sl"
)
_YEAR = _set("year yr jaar jahr annee ano anio ar aar")
_DATE = _set("date datum fecha dato datetime")
_CATCH = _set(
    "catch capture sample sampling survey collection cruise vangst fang fangst fiske prov prove "
    "captura muestreo peche"
)
_FILLERS = _set("of at de du d la del van")
# A header with one of these words describes something other than the animal as it was caught.
_OTHER_THINGS = _set(
    "sd se cv var error code type unit units method source reader quality flag plus id otolith "
    "scale radius head gonad gut sweep warp net mesh tow haul maturity mature birth calculation "
    "weight min max log ln prep preparation godkand number count hatch hatching stocking"
)
_OTHER_DATES = _set("born spawning aged read reading entry entered modified processed stocked")


def _joined(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    return frozenset(name for a in first for b in second for name in (a + b, b + a))


_CLASS = _set("class clas group klasse klass groep gruppe grupp classe clase sklasse sgruppe")
_HOW_MANY = _set("n no nb num number count aantal anzahl nombre numero antal antall")
_ANIMALS = _set(
    "fish fishes individuals ind specimens animals measured aged vissen fische individuen poissons "
    "individus peces individuos ejemplares fisk fiskar individer"
)
# For each role, sets of whole names from the most to the least certain.
_NAMES = {
    "age": (
        _AGE | _set("agerings individualage"),
        _joined(_AGE, _CLASS | _set("fish final otolith")) | _set("rings winterrings annuli"),
    ),
    "length": (
        _LENGTH - _set("fl sl")
        | _joined(_LENGTH, _CLASS | _set("total totale totaal tot gesamt fish vis body"))
        | _set("lt"),
        _joined(_LENGTH, _set("fork vork gabel fourche furcal horquilla gaffel")) | _set("fl lf"),
        _joined(_LENGTH, _set("standard standaard estandar std")) | _set("sl ls"),
        _set("l size svl"),
    ),
    "year": (_YEAR, _joined(_YEAR, _CATCH), _DATE | _joined(_DATE, _CATCH)),
    "count": (
        _set(
            "n count counts freq frequency canoatlngt noatalk numberatlength nfish numberfish "
            "nofish fishcount individuals aantal anzahl effectif frequence frecuencia cantidad "
            "antal antall samplesize nobs"
        )
        | {number + animals for number in _HOW_MANY for animals in _ANIMALS},
        _set("number numbers num no nb nombre numero"),
    ),
    "weight": (
        _set(
            "samplingweight samplingweights statisticalweight surveyweight weighting "
            "weightingfactor raisingfactor expansionfactor weegfactor gewichtung ponderation "
            "ponderacion viktning vaegtning vekting"
        ),
    ),
}
_WORDS = {"age": _AGE, "length": _LENGTH, "year": _DATE}
ROLES = tuple(_NAMES)

# Columns that should not be pooled unknowingly. The first name that a table has is used.
STRATA = {
    "species": (
        *("species", "scientificname", "validaphiaid", "validaphia", "aphiaid", "aphia"),
        *("speccode", "speciescode", "soort", "art", "fischart", "espece", "especie"),
        *("speciesname", "latinname", "commonname", "spp", "sp", "taxon", "vissoort", "artnamn"),
    ),
    "survey": ("survey",),
    "quarter": ("quarter", "qtr", "kwartaal", "quartal", "trimestre", "kvartal"),
    "area": ("area", "areacode", "gebied", "gebiet", "zone", "zona", "omrade", "omraade"),
}
SEX = _set("sex individualsex gender geslacht geschlecht sexe sexo kon kjonn koen")
UNIT_COLUMNS = ("lengthunit", "lengthunits", "unit", "units", "eenheid", "einheit", "enhet")
TOTALS = _set(
    "total totals grandtotal subtotal sum totaal eindtotaal som summe gesamt gesamtergebnis "
    "insgesamt totalgeneral somme suma summa totalt totalsumma ialt mean average gemiddelde "
    "mittelwert moyenne promedio medel"
)
# Too short to mark a summary row by themselves: "SD" or "N" can be a station.
STATISTICS = _set(
    "sd stdev stddev std se sem cv var variance min minimum max maximum median n count"
)

_KEY_COLUMN = re.compile(
    r"(?P<name>[^\W\d_]*)[ _.-]?(?P<from>>=|≥|>)? ?(?P<age>[0-9]{1,2})(?P<after>[\w +&]{0,30})"
)
_AND_OLDER = _set("plus and or older over up en ouder und alter et y mas och aldre og eldre aeldre")
_MOST_WORDS = 7  # More is a sentence, not a header.
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ß": "ss"})


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split at spaces, punctuation, digits and camelCase; drop accents and case."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    letters = unicodedata.normalize("NFKD", spaced.lower().translate(_LETTERS))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def key(text: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    return "".join(words(text))


def unit_of(header: str) -> str | None:
    """The length unit that a header ends in or mentions."""
    parts = words(header)
    for word in parts:
        # "in" is a unit in "Length (in)" but not in "Length in mm".
        if word in _UNITS and (word != "in" or word == parts[-1]):
            return _UNITS[word]
    glued = re.fullmatch(r"(.+)(mm|cm)", key(header))
    return glued[2] if glued and any(glued[1] in names for names in _NAMES["length"]) else None


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit, as in a row of units under the header."""
    return any(key(text) in units for units in (_UNITS, _YEARS, SHORTER_THAN_YEARS, ("g", "kg")))


@lru_cache(maxsize=4096)
def rank(header: str, role: str) -> int | None:
    """How well a header names a role: 0 is best, and None is not at all."""
    if age_of_key_column(header):
        return None
    # A header that repeats is numbered when read, and must tie with the first of its name.
    parts = words(re.sub(r" \(\d+\)$", "", header))
    extras = {"age": _YEARS | SHORTER_THAN_YEARS | {"in"}, "length": set(_UNITS)}.get(role, ())
    name = "".join(word for word in parts if word not in extras and word not in _FILLERS)
    if role == "length":
        name = re.sub(r"(mm|cm)$", "", name)
    for place, names in enumerate(_NAMES[role]):
        if name in names or "".join(parts) in names:
            return place
    if len(parts) > _MOST_WORDS or (role == "age" and not _LENGTH.isdisjoint(parts)):
        return None
    if role == "year" and not _OTHER_DATES.isdisjoint(parts):
        return None
    if not _WORDS.get(role, frozenset()).isdisjoint(parts) and _OTHER_THINGS.isdisjoint(parts):
        return len(_NAMES[role])
    return None


def is_catch_year(header: str) -> bool:
    """Whether the header of a year or date says that it is the one of capture."""
    return any(word in key(header) for word in _CATCH)


def is_date(header: str) -> bool:
    return not _DATE.isdisjoint(words(header))


def age_of_key_column(header: str) -> str | None:
    """The age that heads a column of a wide age-length key: "Age_3" gives "3", "10+" itself."""
    match = _KEY_COLUMN.fullmatch(header)
    if not match or not (key(match["name"]) in _AGE or key(match["name"]) in ("", "a", "x")):
        return None
    after = set(words(match["after"])) - _YEARS
    if not after <= _AND_OLDER:
        return None
    plus = after or match["from"] or "+" in match["after"]
    return str(int(match["age"]) + (match["from"] == ">")) + ("+" if plus else "")


def is_like_key_column(header: str) -> bool:
    """Whether a header names ages by number, be it a range such as "Age 4-6"."""
    rest = [word for word in words(header) if word not in _AGE]
    return bool(rest) and all(word.isdigit() for word in rest)


def names_age_and_length(headers: list[str] | tuple[str, ...]) -> bool:
    """Whether these are the headers of fish with an age and a length, long or wide."""
    lengths = {header for header in headers if rank(header, "length") is not None}
    others = [header for header in headers if header not in lengths]
    return bool(lengths) and (
        any(rank(header, "age") is not None for header in others) or len(key_columns(others)) > 0
    )


def key_columns(headers: list[str] | tuple[str, ...]) -> dict[str, str]:
    """The columns of a wide age-length key with their ages; empty unless the ages run on."""
    ages = {header: age for header in headers if (age := age_of_key_column(header))}
    values = [int(age.rstrip("+")) for age in ages.values()]
    return ages if len(values) >= 2 and values == sorted(set(values)) else {}
