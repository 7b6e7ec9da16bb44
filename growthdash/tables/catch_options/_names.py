"""What working groups and their programs call each table, and the units that a name states."""

import re

from growthdash.tables._words import has_word, word_set, words

# Each quantity as messages name it, and a header or file name that is always understood.
QUANTITIES = {
    "numbers": ("numbers in the stock", "stock_n"),
    "f": ("fishing mortality", "F"),
    "m": ("natural mortality", "M"),
    "maturity": ("maturity", "maturity"),
    "weight": ("weights in the stock", "stock_weight"),
    "catch_n": ("numbers caught", "catch_n"),
    "catch_weight": ("weights in the catch", "catch_weight"),
    "landings_n": ("numbers landed", "landings_n"),
    "landings_weight": ("weights in the landings", "landings_weight"),
    "discards_n": ("numbers discarded", "discards_n"),
    "discards_weight": ("weights in the discards", "discards_weight"),
    "landed": ("the landed share", "landed_fraction"),
    "f_before": ("the share of F before spawning", "propf"),
    "m_before": ("the share of M before spawning", "propm"),
}
WEIGHTS = ("weight", "catch_weight", "landings_weight", "discards_weight")
CATCHES = ("catch_n", "landings_n", "discards_n")
SHARES = ("maturity", "landed", "f_before", "m_before")
# In kg and in thousands.
WEIGHT_UNITS = {"kg": 1.0, "g": 1e-3, "t": 1e3}
NUMBER_UNITS = {"thousands": 1.0, "fish": 1e-3, "millions": 1e3, "billions": 1e6}

# The second number on the second line of a Lowestoft file, as FLR reads and writes it.
LOWESTOFT = {
    **{2: "landings_n", 3: "landings_weight", 4: "weight", 5: "m", 6: "maturity"},
    **{7: "f_before", 8: "m_before", 12: "f", 13: "numbers", 22: "discards_n"},
    **{23: "discards_weight", 25: "catch_n", 26: "catch_weight", 27: "f", 28: "numbers"},
}

# The names of ICES's Transparent Assessment Framework, SAM, FLR and the Lowestoft suite.
_SHORT = {
    "numbers": "n natage naa ntable",
    "f": "f fatage faa faytable harvest",
    "m": "m natmort natmor nm matage maa",
    "maturity": "mat mo matprop propmat",
    "weight": "wstock sw west waa stockwt",
    "catch_n": "catage cn canum caa",
    "catch_weight": "wcatch cw weca catchwt",
    "landings_n": "latage ln lanum",
    "landings_weight": "wlandings lw weland",
    "discards_n": "datage dn disnum",
    "discards_weight": "wdiscards dw wedis",
    "landed": "lf landfrac",
    "f_before": "propf pf fprop",
    "m_before": "propm pm mprop",
}
_BY_SHORT = {name: quantity for quantity, names in _SHORT.items() for name in names.split()}
_PARTS = {
    "catch": word_set("catch catches caught"),
    "landings": word_set("landing landings landed land lan"),
    "discards": word_set("discard discards discarded disc dis"),
}
_WEIGHT = word_set("weight weights wt wts wgt w mass waa")
_NUMBER = word_set("n no num number numbers abundance")
_SHARE = word_set("fraction frac share proportion prop ratio")
# A table that is about one of the quantities, and is not that quantity itself.
_OTHER = word_set(
    "survey surveys index indices tuning fleet cpue residual residuals res sd se cv var variance "
    "lo low lower hi high upper log bar fbar biomass ssb total length selectivity sel retro"
)
_UNIT_WORDS = {
    "kg": word_set("kg kilo kilogram kilograms"),
    "g": word_set("g gr gram grams grammes"),
    "t": word_set("t tonne tonnes tons"),
    "thousands": word_set("thousand thousands 000 000s 1000 1000s"),
    "millions": word_set("million millions mill"),
    "billions": word_set("billion billions"),
    "fish": word_set("individuals ind"),
}


def quantity(name: str) -> str | None:
    """The quantity that a header, a file's name or a title stands for.

    >>> [quantity(name) for name in ("stock.wt", "cod_natage", "M before spawning", "survey_n")]
    ['weight', 'numbers', 'm_before', None]
    """
    if is_about_something_else(name):
        return None
    # The Lowestoft name for weights ends a file's name. Elsewhere it is a direction.
    own = {*words(name)[-1:], *(word for word in words(name) if word != "west")}
    short = {_BY_SHORT[word] for word in own - {"harvest"} if len(word) > 3 and word in _BY_SHORT}
    if short:
        return short.pop() if len(short) == 1 else None
    fishing, natural = own & {"f", "fishing", "harvest"}, own & {"m", "natural"}
    if own & {"spwn", "spawn", "spawning", *_SHARE} and bool(fishing) != bool(natural):
        return "f_before" if fishing else "m_before"
    part = next((part for part, names in _PARTS.items() if own & names), None)
    if own & _WEIGHT:
        return f"{part}_weight" if part else "weight"
    if part and own & _SHARE:
        return "landed" if part == "landings" else None
    if part:
        return f"{part}_n" if own & {*_NUMBER, "age"} or len(own) == 1 else None
    if own & {"maturity", "mature", "ogive"}:
        return "maturity"
    if "mortality" in own and bool(fishing) != bool(natural):
        return "f" if fishing else "m"
    short = {_BY_SHORT[word] for word in own if word in _BY_SHORT}
    if own & (_NUMBER - {"n", "no"}) or (not short and "population" in own):
        return "numbers"
    return short.pop() if len(short) == 1 else None


def is_about_something_else(name: str) -> bool:
    """Whether a name speaks of a survey, an error or a total, whatever else it names."""
    return has_word(name, _OTHER)


def stated_unit(text: str, units: dict[str, float]) -> str | None:
    """The one of `units` that a header or title names."""
    text = re.sub(
        r"(?:10\^|10\*\*|1e\+?0?)([369])", lambda power: f" e{'x' * int(power[1])} ", text
    )
    own = set(words(text))
    powers = {"exxx": "thousands", "exxxxxx": "millions", "exxxxxxxxx": "billions"}
    own |= {powers[word] for word in own & powers.keys()}
    named = [unit for unit in units if own & _UNIT_WORDS[unit]]
    return named[0] if len(named) == 1 else None
