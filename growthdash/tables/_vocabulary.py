"""What headers mean, in the languages of Europe's fisheries institutes.

Words are written in lower case without accents, and names without spaces.
"""

import re
from functools import lru_cache

from growthdash.tables._units import AGE, AGE_UNITS, LENGTH, LENGTH_UNITS, is_time_since_birth
from growthdash.tables._words import either, has_word, key, word_set, words

_YEARS = frozenset(word for word, unit in AGE_UNITS.items() if unit == "years")
_YEAR = word_set("year yr jaar jahr annee ano anio ar aar anno rok vuosi год 年份")
_DATE = word_set("date datum fecha dato datetime pvm paivamaara")
_CATCH = word_set(
    "catch capture sample sampling survey collection cruise vangst fang fangst fiske prov prove "
    "captura muestreo peche cap capt cpt caught captured collected sampled coleta amostragem "
    "cattura campionamento polowu pyynti"
)
_FILLERS = word_set("of at de du d la del van da do di")
MEANS = word_set(
    "mean means avg ave average gemiddelde gem mittel mittelwert mittlere moyenne moy media medio "
    "promedio medel srednia keskiarvo keski mn"
)
# A header with one of these words describes something other than the animal as it was caught.
_OTHER_THINGS = word_set(
    "sd se cv var error code type unit units method source reader quality flag plus id otolith "
    "scale radius head gonad gut sweep warp net mesh tow haul maturity mature birth calculation "
    "weight min max log ln prep preparation godkand number count hatch hatching stocking "
    "confidence certainty readability score precision accuracy structure comment comments notes "
    "stdev stddev dev deviation sem variance lower upper ci vessel boat line transect"
)
_PARTS = word_set(
    "fin snout jaw tail eye clasper spine wing tarsus bill beak foot ear flipper chela claw prey "
    "stomach intestine pectoral dorsal anal caudal pelvic operculum cleithrum statolith egg "
    "liver kidney gill fillet antenna"
)
_OTHER_DATES = word_set("born spawning aged read reading entry entered modified processed stocked")


def _joined(first: frozenset[str], second: frozenset[str]) -> frozenset[str]:
    return frozenset(name for a in first for b in second for name in (a + b, b + a))


def _lengths(kinds: str, names: str = "") -> frozenset[str]:
    return _joined(LENGTH, word_set(kinds)) | word_set(names)


CLASS = word_set(
    "class clas cls cat bin group klasse klass groep gruppe grupp classe clase sklasse sgruppe "
    "klasa luokka ryhma"
)
_HOW_MANY = word_set("n no nb num number count aantal anzahl nombre numero antal antall liczba")
_ANIMALS = word_set(
    "fish fishes individuals ind specimens animals measured aged vissen fische individuen poissons "
    "individus peces individuos ejemplares fisk fiskar individer peixes individui ryb samples"
)
# The measures of a whole animal, each with its place in the order of preference and its headers.
_MEASURES = {
    "total length": (
        0,
        _lengths(
            "total totale totaal tot gesamt calkowita kokonais",
            "tl lt totl ltot totall ltotal tlen tlength stl 全长 全長 전장",
        ),
    ),
    "length": (0, LENGTH - word_set("tl fl sl") | _lengths("fish vis body corpo ciala")),
    "length class": (0, _joined(LENGTH, CLASS) | word_set("lcat")),
    "fork length": (
        1,
        _lengths(
            "fork vork gabel fourche furcal horquilla gaffel forca",
            "fl lf forkl flen flength cfl sfl ljfl 叉长 尾叉長",
        ),
    ),
    "standard length": (2, _lengths("standard standaard estandar std padrao", "sl ls stdl")),
    "precaudal length": (3, _lengths("precaudal", "pcl precaudal")),
    "snout–vent length": (3, _lengths("snoutvent snouttovent", "svl snoutvent")),
    "carapace length": (
        3,
        _lengths("carapace curvedcarapace straightcarapace", "ccl scl cl mcl carapace"),
    ),
    "mantle length": (3, _lengths("mantle dorsalmantle", "dml ml")),
    "shell length": (3, _lengths("shell")),
    "disc width": (4, word_set("discwidth diskwidth dw")),
    "carapace width": (4, word_set("carapacewidth curvedcarapacewidth cw ccw scw")),
    "shell height": (4, word_set("shellheight shellht sh")),
    "size": (5, word_set("l size bodysize")),
}
_RINGS = word_set(
    "ring rings annulus annuli band bands bandpair bandpairs increment increments zone zones glgs"
)
_RING_COUNTS = (
    {ring + "count" for ring in _RINGS}
    | {number + ring for number in _HOW_MANY for ring in _RINGS if ring[-1] in "si"}
    | {"daily" + ring for ring in _RINGS}
    | word_set("bandpairs opaquezones glgs")
)
# For each role, sets of whole names from the most to the least certain.
_NAMES = {
    "age": (
        AGE | word_set("agerings individualage"),
        _joined(AGE, word_set("final consensus agreed best resolved")) | {"consensus"},
        _joined(AGE, CLASS | word_set("fish otolith"))
        | word_set("rings winterrings annuli")
        | _RING_COUNTS,
    ),
    "length": tuple(
        frozenset().union(*(names for own, names in _MEASURES.values() if own == place))
        for place in range(6)
    ),
    "year": (
        _YEAR,
        _joined(_YEAR, _CATCH),
        _DATE | _joined(_DATE | {"data"}, _CATCH) | {"data"},
    ),
    "count": (
        word_set(
            "n count counts freq frequency canoatlngt noatalk numberatlength nfish numberfish "
            "nofish fishcount individuals aantal anzahl effectif frequence frecuencia cantidad "
            "antal antall samplesize nobs hlnoatlngt frequencia quantidade frequenza liczba "
            "liczebnosc kpl lukumaara lkm"
        )
        | {number + animals for number in _HOW_MANY for animals in _ANIMALS},
        word_set("number numbers num no nb nombre numero"),
    ),
    "weight": (
        word_set(
            "samplingweight samplingweights statisticalweight surveyweight weighting "
            "weightingfactor raisingfactor expansionfactor weegfactor gewichtung ponderation "
            "ponderacion viktning vaegtning vekting"
        ),
    ),
}
_WORDS = {"age": AGE, "length": LENGTH, "year": _DATE}
ROLES = tuple(_NAMES)
# The rank of a header that has the role's word among words of unknown meaning.
LOOSE = {role: len(names) for role, names in _NAMES.items()}
_AGE_AFFIX = either(
    _CATCH,
    frozenset(AGE_UNITS),
    word_set("oto otolith scale spine vert fin ray est obs true read bc dec frac int adj i o s"),
)
_LENGTH_AFFIX = either(_CATCH, MEANS, word_set("obs bc backcalc backcalculated i m total fork"))
# Names whose parts are run together, as in "otoage" and "lencap".
_COMPOUNDS = {
    "age": re.compile(rf"(?!s?i?ages?$){_AGE_AFFIX}{{0,2}}{either(AGE)}{_AGE_AFFIX}{{0,2}}"),
    "length": re.compile(
        rf"{_LENGTH_AFFIX}{{0,2}}{either(LENGTH)}{_LENGTH_AFFIX}{{0,2}}|"
        rf"l(cap|capt|cpt|capture)|l[tfs]?{either(MEANS)}|{either(MEANS)}l[tfs]?"
    ),
}

# Columns that should not be pooled unknowingly. The first name that a table has is used.
STRATA = {
    "species": (
        *("species", "scientificname", "validaphiaid", "validaphia", "aphiaid", "aphia"),
        *("speccode", "speciescode", "soort", "art", "fischart", "espece", "especie"),
        *("speciesname", "latinname", "commonname", "spp", "sp", "taxon", "vissoort", "artnamn"),
        *("specie", "gatunek", "laji", "kalalaji"),
    ),
    "survey": ("survey",),
    "quarter": ("quarter", "qtr", "kwartaal", "quartal", "trimestre", "kvartal"),
    "area": ("area", "areacode", "gebied", "gebiet", "zone", "zona", "omrade", "omraade"),
}
_SPECIES = re.compile(
    r"(?!.*(type|count|number|weight|richness|list|group|val$))"
    r"(.*(species|spp|aphia|taxon|espece|especie|sciname|scientific|comname).*|"
    r"(sp|spe|spc|spec|art|fao|itis|tsn|nodc|worms)(code|cd|id|no|nr|name|kod|kode|tsn)?|"
    r"(x3a|alpha3|3a)code)"
)
SEX = word_set(
    "sex individualsex gender geslacht geschlecht sexe sexo kon kjonn koen sesso plec sukupuoli"
)
UNIT_COLUMNS = ("lengthunit", "lengthunits", "unit", "units", "eenheid", "einheit", "enhet")
TOTALS = word_set(
    "total totals grandtotal subtotal sum totaal eindtotaal som summe gesamt gesamtergebnis "
    "insgesamt totalgeneral somme suma summa totalt totalsumma ialt mean average gemiddelde "
    "mittelwert moyenne promedio medel totale razem yhteensa keskiarvo srednia"
)
# Too short to mark a summary row by themselves: "SD" or "N" can be a station.
STATISTICS = word_set(
    "sd stdev stddev std se sem cv var variance min minimum max maximum median n count"
)

_KEY_COLUMN = re.compile(
    r"(?P<name>[^\W\d_]*)[ _.-]?(?P<from>>=|≥|>)? ?(?P<age>[0-9]{1,2})(?P<after>[\w +&]{0,30})"
)
_AND_OLDER = word_set(
    "plus and or older over up en ouder und alter et y mas och aldre og eldre aeldre"
)
_MOST_WORDS = 7  # More is a sentence, not a header.

_ANIMAL = (
    r"(fish|individual|indiv|ind|animal|specimen|vis|fisk|fisch|poisson|individu|pez|individ|"
    r"individuo|peixe|pesce|esemplare|ejemplar|ryba|ryby|osobnik|osobnika|kala|kalan|yksilo)"
)
_NUMBER = r"(id|ids|no|nr|num|number|nummer|numero|code|name|label|identifier)"
_IDS = (
    re.compile(rf"{_ANIMAL}{_NUMBER}?|{_NUMBER}{_ANIMAL}|id|.*unique{_ANIMAL}id"),
    re.compile(rf"(tag|pit|pittag|otolith|scale|sample|unique|subject){_NUMBER}|tag|pit|pittag"),
    re.compile(rf"(lop|lobe|serial|volg)?{_NUMBER}|subject|sample"),
)


def _bare_name(header: str, role: str) -> str:
    """A header without its unit and its small words."""
    units = {"age": {*AGE_UNITS, "in", "h", "m"}, "length": {*LENGTH_UNITS, "m"}}.get(role, ())
    name = "".join(word for word in words(header) if word not in units and word not in _FILLERS)
    return re.sub(r"(?<=.)(mm|cm)$", "", name) if role == "length" else name


@lru_cache(maxsize=4096)
def rank(header: str, role: str) -> int | None:
    """How well a header names a role: 0 is best, and None is not at all.

    The length of a part, such as a fin, comes after `LOOSE`.
    """
    if age_of_key_column(header):
        return None
    # A header that repeats is numbered when read, and must tie with the first of its name.
    header = re.sub(r" \(\d+\)$", "", header)
    parts, name = words(header), _bare_name(header, role)
    for place, names in enumerate(_NAMES[role]):
        if name in names or key(header) in names:
            return place
    if _counts_lengths(parts):
        return 0 if role == "count" else None
    if len(parts) > _MOST_WORDS or (role == "age" and has_word(header, LENGTH)):
        return None
    if role == "year" and has_word(header, _OTHER_DATES):
        return None
    if role == "age" and is_time_since_birth(header):
        return LOOSE[role]
    if role in _COMPOUNDS and _COMPOUNDS[role].fullmatch(name):
        return LOOSE[role]
    if has_word(header, _WORDS.get(role, frozenset())) and not has_word(header, _OTHER_THINGS):
        of_part = role == "length" and has_word(header, _PARTS) and "fork" not in parts
        return LOOSE[role] + of_part
    return LOOSE[role] + 1 if role == "length" and name in MEANS else None


def _counts_lengths(parts: tuple[str, ...]) -> bool:
    """Whether a header is one such as "Count of TL", which a pivot table writes."""
    rest = set(parts) - _FILLERS - set(LENGTH_UNITS)
    return len(rest) == 2 and not rest.isdisjoint(LENGTH) and not rest.isdisjoint({"n", "count"})


def names_part(header: str) -> bool:
    """Whether a header names the length of a part, such as a fin."""
    return rank(header, "length") == LOOSE["length"] + 1 and has_word(header, _PARTS)


def measure_name(header: str) -> str:
    """What a column of lengths measures, such as "fork length", as far as its header says."""
    rest = " ".join(word for word in words(header) if word not in MEANS | _CATCH)
    name = _bare_name(rest, "length")
    if name != "ml":
        name = re.sub(rf"^{either(MEANS)}", "", name)
    return next((measure for measure, (_, names) in _MEASURES.items() if name in names), "length")


def names_other_thing(header: str) -> bool:
    """Whether a header says that its column is no age or length of the whole animal."""
    return has_word(header, _OTHER_THINGS | _PARTS)


def names_species(header: str) -> bool:
    """Whether a header is one for the species, be it a code such as "SVSPP"."""
    return key(header) in STRATA["species"] or _SPECIES.fullmatch(key(header)) is not None


def id_rank(header: str) -> int | None:
    """How well a header names the fish: 0 is best, and None is not at all."""
    return next((place for place, form in enumerate(_IDS) if form.fullmatch(key(header))), None)


def is_at_capture(header: str) -> bool:
    """Whether the header of a year, an age or a length says that it is the one at capture."""
    return any(word in key(header) for word in _CATCH) and "carapace" not in key(header)


def is_date(header: str) -> bool:
    return has_word(header, _DATE) or words(header)[:1] == ("data",)


def age_of_key_column(header: str) -> str | None:
    """The age that heads a column of a wide age-length key: "Age_3" gives "3", "10+" itself."""
    match = _KEY_COLUMN.fullmatch(header)
    if not match or not (key(match["name"]) in AGE or key(match["name"]) in ("", "a", "x")):
        return None
    after = set(words(match["after"])) - _YEARS
    if not after <= _AND_OLDER:
        return None
    plus = after or match["from"] or "+" in match["after"]
    return str(int(match["age"]) + (match["from"] == ">")) + ("+" if plus else "")


def is_like_key_column(header: str) -> bool:
    """Whether a header names ages by number, be it a range such as "Age 4-6"."""
    rest = [word for word in words(header) if word not in AGE]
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
