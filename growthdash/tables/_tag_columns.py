"""Recognise tag returns, and find their lengths and times."""

import re

from growthdash.errors import InputError
from growthdash.tables._candidates import named
from growthdash.tables._units import AGE_UNITS, LENGTH_UNITS
from growthdash.tables._vocabulary import LOOSE, id_rank, is_date, rank
from growthdash.tables._words import key, word_set, words
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.table import Table

_RECAPTURE = word_set(
    "recapture recaptured recapt recap rec rc recovery recovered recov return returned final last "
    "end second recaptura terugvangst wiederfang gjenfangst aterfangst genfangst 2 r"
)
_RELEASE = word_set(
    "release released rel mark marked marking tag tagged tagging capture cap initial init first "
    "start marcado marcaje liberacion marquage lacher merken markierung merking markning 1 0 m"
)
_FILLERS = word_set("at of on in de du al bij bei ved vid")
_TIMES = word_set("t time date datum fecha dato data day")
_LIBERTY = re.compile(
    r".*libert[yae].*|(time)?(at)?large|d(elta)?t(ime)?|[dt]al|t(ime)?diff|difft(ime)?|interval|duration|"
    r"(time)?(elapsed|out|free|between.*|since(rel|tag|mark).*)(time)?"
)
_INCREMENT = re.compile(
    r"(d|delta|diff|change)(l|len|length|[tfs]l)|(l|len|length|growth)?(increment|incr?|change)|growth"
)
_RECAPTURES = re.compile(
    r".*(recap|liberty|atlarge).*|(len|length|l|tl|fl|date)rec|rec(len|length|date)"
)
_ROLES = {
    "release_length": "length at release",
    "length": "length at recapture",
    "liberty": "time at liberty",
    "release_date": "date of release",
    "recapture_date": "date of recapture",
}
_OWN_ROLES = tuple(role for role in _ROLES if role != "length")


def is_increment(header: str) -> bool:
    """Whether a column holds the growth since release, and not the length at recapture."""
    return _INCREMENT.fullmatch(_bare(header)) is not None


def looks_like_tags(headers: tuple[str, ...]) -> bool:
    """Whether headers speak of recaptures, or name two lengths and a time."""
    found = _guesses(list(headers)).keys()
    twice = found >= {"release_length", "length"} and bool(found & {"liberty", "recapture_date"})
    return twice or any(_RECAPTURES.fullmatch(key(header)) for header in headers)


def tag_columns(table: Table, choices: Choices) -> dict[str, str] | None:
    """The column of each role, or None unless the table holds tag returns.

    A table with a row for each capture has only an "id", a "length" and a "recapture_date". One
    that also names an age is read as lengths at age, until the user says otherwise.
    """
    chosen = {role: getattr(choices, f"{role}_column") for role in _ROLES}
    asked = choices.rows == "tags" or (not choices.rows and any(map(chosen.get, _OWN_ROLES)))
    aged = choices.age_column or (choices.age_column is None and named(table, "age", _all(table)))
    if not asked and (choices.rows or aged):
        return None
    given = {role: table.header(name) for role, name in chosen.items() if name}
    if len(set(given.values())) < len(given):
        raise InputError("One column was chosen for two roles. Give each role its own column.")
    guesses = _guesses([header for header in table.headers if header not in given.values()])
    found = {role: header for role, header in guesses.items() if chosen[role] is None} | given
    if {"release_date", "recapture_date"} <= found.keys() and "liberty" not in given:
        found.pop("liberty", None)
    elif "liberty" in found:
        found.pop("recapture_date", None)
    timed = "liberty" in found or {"release_date", "recapture_date"} <= found.keys()
    missing = [role for role in ("release_length", "length") if role not in found]
    missing += ["liberty"] * (not timed)
    if not missing:
        return {role: found[role] for role in _ROLES if role in found}
    if "release_length" in missing and (captures := _captures(table, choices, found, asked)):
        return captures
    if not (asked or looks_like_tags(table.headers)):
        return None
    text = f"Tag returns need a column with the {_ROLES[missing[0]]}, and none was found."
    options = tuple((header, header) for header in table.headers)
    raise AmbiguityError(Question(f"{missing[0]}_column", f"{text} Choose that column.", options))


def _all(table: Table) -> list[str]:
    """The headers, without a time at liberty, which "days since release" makes look like an age."""
    return [header for header in table.headers if not _LIBERTY.fullmatch(_bare(header))]


def _bare(header: str) -> str:
    """A header without its units and small words. "Day" and "m" may be more than units."""
    small = {*_FILLERS, *LENGTH_UNITS, *AGE_UNITS} - {"day"}
    name = "".join(word for word in words(header) if word not in small)
    return re.sub(r"(?<=.)(mm|cm)$", "", name)


def _is_length(name: str) -> bool:
    place = rank(name, "length")
    return place is not None and place < LOOSE["length"]


def _rests(header: str, moments: frozenset[str]) -> list[str]:
    """What a header says besides one of the `moments`. A letter or a digit must come last."""
    name = _bare(header)
    rests = [name.removesuffix(moment) for moment in moments]
    rests += [name.removeprefix(moment) for moment in moments if len(moment) > 1]
    return [rest for rest in rests if rest != name]


def _guesses(headers: list[str]) -> dict[str, str]:
    found: dict[str, str] = {}
    # L1, L2 and L3 are a fish's lengths at three ages.
    if any(_is_length(rest) for header in headers for rest in _rests(header, word_set("3"))):
        return found
    for header in headers:
        for moments, length, date in (
            (_RECAPTURE, "length", "recapture_date"),
            (_RELEASE, "release_length", "release_date"),
        ):
            rests = _rests(header, moments)
            role = length if any(map(_is_length, rests)) else date if _TIMES & {*rests} else None
            if role:
                found.setdefault(role, header)
                break
    rest = [header for header in headers if header not in found.values()]
    spans = [
        h for h in rest if key(h) in ("days", "weeks", "months", "years") or _bare(h) == "time"
    ]
    others = {
        "liberty": [h for h in rest if _LIBERTY.fullmatch(_bare(h))] + spans,
        "length": [h for h in rest if is_increment(h)],
    }
    # Beside "Recapture length", a plain "Length" is that at release.
    if "length" in found or others["length"]:
        others["release_length"] = [h for h in rest if _is_length(h)]
    if "recapture_date" in found:
        others["release_date"] = [h for h in rest if key(h) in _TIMES]
    return {role: own[0] for role, own in others.items() if own} | found


def _captures(
    table: Table, choices: Choices, found: dict[str, str], asked: bool
) -> dict[str, str] | None:
    """Unless it is called a tag, a number that repeats may be that of a fish in its own sample."""
    ids = [h for h in table.headers if id_rank(h) is not None]
    ids = [h for h in ids if asked or re.search("tag|pit", key(h))]
    candidates = {
        "id": [table.header(choices.id_column)] if choices.id_column else ids,
        "length": [found["length"]]
        if "length" in found
        else [*named(table, "length", _all(table))],
        "recapture_date": [
            h for h in table.headers if h == found.get("recapture_date", h if is_date(h) else None)
        ],
    }
    if choices.id_column == "" or not all(candidates.values()):
        return None
    columns = {role: headers[0] for role, headers in candidates.items()}
    tags = table.labels(columns["id"])[1]
    return columns if len({*tags[tags >= 0]}) < (tags >= 0).sum() else None
