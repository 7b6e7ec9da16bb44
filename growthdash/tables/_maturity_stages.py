"""The column that says which fish are mature: in words, as 0 and 1, or on a scale of stages."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._report import name_some
from growthdash.tables._words import key, word_set, words
from growthdash.tables.table import Table

_MOST_STAGES = 40
_MATURITY = (
    "maturity|maturation|mature|mat|maturite|madurez|maturidade|maturacao|maturita|reife|"
    "reifegrad|rijpheid|mognad|konsmognad|modenhet|modenhed|modning|dojrzalosc|sukukypsyys"
)
_STAGE = (
    "stage|stages|status|state|code|kod|kode|class|phase|condition|stadium|stadie|stade|estadio|"
    "estado|stadio|grad|s"
)
_KIND = (
    "individual|sexual|sexuelle|gonad|gonads|gonadal|ovary|visual|macro|macroscopic|histological|"
    "histo|functional|biological|binary|bin|is|de|01|yn|yesno|im"
)
_SHARE = "p|prop|proportion|fraction|share"
_PERCENT = "percent|pct|perc|percentage"
_NUMBER = "n|no|nb|num|number|count"
_COUNTED = rf"(?:{_NUMBER})(?:of)?mat(?:ure)?|mat(?:ure)?(?:{_NUMBER})"
# From the most to the least certain.
_NAMES = [
    re.compile(name)
    for name in (
        rf"(?:{_KIND})*(?:{_MATURITY})(?:{_KIND})*(?:\d(?:im|not)?(?:{_MATURITY}|yes|no))*",
        rf"(?:{_KIND}|{_STAGE})*(?:{_MATURITY})(?:{_KIND}|{_STAGE})*",
        rf"(?:{_SHARE}|{_PERCENT})(?:of)?mat(?:ure)?|{_COUNTED}",
        rf"(?:gonad|gonadal|ovary|ovarian|repro|reproductive|spawning|sexual)(?:{_STAGE})+",
        "stage|stadium|stade|estadio|stadio",
    )
]
_IMMATURE = word_set(
    "immature immat imm juvenile juv virgin subadult no false not non nee nein nej onrijp juveniel "
    "unreif juvenil inmaduro inmadura imaturo imatura immaturo immatura omogen umoden"
)
_MATURE = word_set(
    "mature mat adult adulte adulto maturing developing developed ripening ripe running spawning "
    "spawned spent postspawning prespawning resting recovering recovery regressing regenerating "
    "gravid pregnant hydrated berried ovigerous yes true ja oui si rijp reif maduro madura maturo "
    "matura mogen moden"
)
_NO_STAGE = word_set(
    "unknown unk undetermined indeterminate unidentified unstaged unsexed abnormal uncertain "
    "examined determined recorded staged checked onbekend unbekannt inconnu indetermine "
    "indeterminado okand ukjent ukendt"
)
# Scales that are known by their codes: those that are immature, mature and neither.
_SCALES = {
    "letters": ("i j n", "m a y", "u x"),
    "truth": ("f", "t", ""),
    "binary": ("0", "1", "9 99"),
    "ices": ("a ba i", "b bb c ca cb d da db e m", "f u"),
    "datras": ("1 61 a ba i", "2 3 4 5 62 63 64 65 b bb c ca cb d da db e m", "6 66 f u"),
}
_NUMBERED = re.compile(r"(?:stage|stadium|st|f|m)?\W*(\d+|viii|vii|vi|iv|ix|v|iii|ii|i)(.*)")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")


@dataclass(frozen=True, kw_only=True)
class Stages:
    """How the column `header` is read. Fish at a stage in neither list are not used.

    `usual` are the stages that count as mature unless the user says otherwise. They are `assumed`
    if the scale is not a known one. A column of numbers or shares of mature fish has no stages.
    """

    header: str
    stages: tuple[str, ...] = ()
    mature: tuple[str, ...] = ()
    immature: tuple[str, ...] = ()
    usual: tuple[str, ...] = ()
    assumed: bool = False

    @property
    def description(self) -> str:
        """Which stages count as what."""
        if not self.stages:
            return f"“{self.header}” gives the mature part of the fish in each row."
        unused = [stage for stage in self.stages if stage not in (*self.mature, *self.immature)]
        kinds = {"Mature": self.mature, "Immature": self.immature, "Not used": unused}
        lists = (f"{kind}: {name_some(own, _MOST_STAGES)}." for kind, own in kinds.items() if own)
        return f"Stages in “{self.header}”. {' '.join(lists)}"


def maturity_column(table: Table, taken: Collection[str] = ()) -> str | None:
    """The likeliest header that has values, apart from those `taken` for other roles."""
    free = [header for header in table.headers if header not in taken]
    named = (header for name in _NAMES for header in free if name.fullmatch(key(header)))
    return next((h for h in named if not all(map(_values.is_missing, table.distinct(h)[0]))), None)


def read_maturity(
    table: Table, header: str, count: np.ndarray | None, chosen: Sequence[str] = ()
) -> tuple[np.ndarray, Stages]:
    """The mature share of each row's fish, NaN if it is not known, and how it was found.

    `count` has the fish in each row, if the table counts them. `chosen` stages count as mature.
    """
    if (shares := _shares(table, header, count)) is not None:
        return shares, Stages(header=header)
    labels, places = table.labels(header)
    names = [_spelled(label) for label in labels]
    if len(names) > _MOST_STAGES:
        raise InputError(f"“{header}” has {len(names):,} different values, too many for stages.")
    usual, assumed = _meanings(names, in_datras=_is_datras(table, names))
    meanings = dict(usual)
    if chosen:
        known = {_values.folded(name): name for name in names}
        if absent := [s for s in chosen if _values.folded(_spelled(s)) not in known]:
            raise InputError(
                f"“{header}” has no stage {name_some(absent)}. It has {name_some(names, 20)}."
            )
        wanted = {known[_values.folded(_spelled(stage))] for stage in chosen}
        meanings = {name: 0.0 for name in names if not np.isnan(usual.get(name, 0.0))}
        meanings |= dict.fromkeys(wanted, 1.0)

    def having(meaning: float, among: dict[str, float]) -> tuple[str, ...]:
        return tuple(name for name in names if among.get(name) == meaning)

    stages = Stages(
        header=header,
        stages=tuple(names),
        mature=having(1, meanings),
        immature=having(0, meanings),
        usual=having(1, usual),
        assumed=assumed and not chosen,
    )
    return np.array([*(meanings.get(name, np.nan) for name in names), np.nan])[places], stages


def _spelled(stage: str) -> str:
    """A stage's name has no comma, since commas separate stages, and 2.0 is 2."""
    return " ".join(re.sub(r"^(\d+)[.,]0+$", r"\1", stage).replace(",", " ").split())[:60]


def _shares(table: Table, header: str, count: np.ndarray | None) -> np.ndarray | None:
    """The shares, if the column holds the number, share or percentage of mature fish in a row."""
    values = np.array([_values.number(text) for text in table.distinct(header)[0]])
    values = values[table.distinct(header)[1]]
    known = values[values >= 0]
    fractions = known.size > 0 and known.max() <= 1 and bool((known % 1 > 0).any())
    name = key(header)
    percent = "%" in header or re.match(_PERCENT, name)
    counted = bool(re.fullmatch(_COUNTED, name))
    if name == "mature" and count is not None and known.size and known.max() > 1:
        counted = not (values > count).any()
    if not (fractions or percent or counted):
        return None
    if count is None:
        raise InputError(
            f"“{header}” gives numbers or shares of mature fish. A maturity curve also needs the "
            "number of fish examined in each row: choose that column as the number of fish."
        )
    shares = values / (count if counted else 100 if percent and known.max(initial=0) > 1 else 1)
    if (shares > 1 + 1e-9).any():
        raise InputError(f"“{header}” gives more mature fish than a row holds.")
    return np.where(shares >= 0, shares, np.nan)


def _is_datras(table: Table, names: list[str]) -> bool:
    headers = table.find("LngtClass", "LngtClas", "LengthCode") and table.find("Survey", "Ship")
    return bool(headers) or any(re.fullmatch("6[1-6]", name) for name in names)


def _meanings(names: list[str], *, in_datras: bool) -> tuple[dict[str, float], bool]:
    """1 for mature, 0 for immature, NaN for neither; and whether any of that is only assumed.

    A stage whose meaning is not known is absent.
    """
    found = {name: meaning for name in names if (meaning := _in_words(name)) is not None}
    codes = {name: name.casefold() for name in names if name not in found}
    for scale in ["datras"] if in_datras else ["letters", "truth", "binary", "ices"]:
        meanings = {
            code: meaning
            for listed, meaning in zip(_SCALES[scale], (0.0, 1.0, np.nan), strict=True)
            for code in listed.split()
        }
        if in_datras or meanings.keys() >= {*codes.values()}:
            found |= {name: meanings[code] for name, code in codes.items() if code in meanings}
            return found, len(found) < len(names) or scale == "ices"
    # On most scales only the first stage is immature. A lone 9 or 99 stands for "not known".
    numbers = {name: number for name in codes if (number := _number(name)) is not None}
    for name, number in numbers.items():
        apart = number in (9, 99, 999) and number - 1 not in numbers.values()
        found[name] = np.nan if apart else float(number > 1)
    return found, True


def _in_words(name: str) -> float | None:
    own = set(words(name))
    if own & _NO_STAGE:
        return np.nan
    if own & _IMMATURE:
        return 0.0
    return 1.0 if own & _MATURE else None


def _number(name: str) -> int | None:
    match = _NUMBERED.fullmatch(name.casefold())
    if match and match[1].isdigit():
        return int(match[1])
    # "Inactive" is no Roman numeral.
    lettered = match and re.fullmatch(r"[a-d]?(?:\W.*)?", match[2])
    return _ROMAN.index(match[1]) + 1 if match and lettered else None
