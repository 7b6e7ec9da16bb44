"""Name the kind of a table that does not hold ages with lengths."""

import re

from growthdash.tables._candidates import named, unexplained
from growthdash.tables._evidence import Evidence
from growthdash.tables._tag_columns import looks_like_tags
from growthdash.tables._vocabulary import age_of_key_column, key_columns, rank
from growthdash.tables._words import key

_SIZE_AT_AGE = re.compile(r"(l|len|length|tl|fl|bc|w|anu|rad|inc)\d{1,2}")
_WEIGHT = re.compile(r".*(weight|wgt|mass|gewicht|poids|peso|vikt).*|wt?(g|kg)?")
_TOTALS = re.compile(r".*(catch|landings|effort|cpue|ssb|biomass|recruit|yield).*")
_AGE_OR_SIZE = re.compile(r"ring|band|annul|increment|count(?!r|y)|span|width|length")
_NUMBERS = re.compile(r"(catch|landings|stock|abundance|caught)(n|no|number|numbers)?|ct")


def tag_returns(headers: tuple[str, ...]) -> str | None:
    """What to say if these are the headers of fish measured at release and at recapture."""
    if not looks_like_tags(headers):
        return None
    return (
        "These look like tag returns, with a length at release and at recapture. A curve of "
        "length against age needs the age and the length of each fish. The growth page and the "
        "command fit can take tag returns."
    )


def other_kind(evidence: Evidence, columns: dict[str, str]) -> str | None:
    """What a table is that lacks the age or the length, unless some column could still be it."""
    table = evidence.table
    rest = [header for header in table.headers if header not in columns.values()]
    keys = list(map(key, rest))
    if sum(bool(_SIZE_AT_AGE.fullmatch(name)) for name in keys) >= 3 and "length" not in columns:
        return (
            "This looks like a row for each fish with a column for its size at each age. Such a "
            "table can be used to estimate traits; a growth curve needs a row for each length."
        )
    if "year" in columns and columns.keys().isdisjoint({"age", "length"}):
        if key_columns(table.headers):
            return (
                "This looks like a table of years by ages, as a stock assessment has. A growth "
                "curve needs a row for each age and length."
            )
        if any(map(_TOTALS.fullmatch, keys)) and len(table.distinct(columns["year"])[0]) > 3:
            return (
                "These look like totals for each year, such as catch, effort or stock size. A "
                "growth curve needs fish with an age and a length."
            )
    if "length" not in columns and _are_readings(evidence):
        return (
            "These look like several readings of each fish's age, with no lengths. A growth curve "
            "needs a length beside each age."
        )
    if "length" not in columns and "age" in columns:
        if "count" in columns or any(map(_NUMBERS.fullmatch, keys)):
            kind = "numbers at age, as in a catch curve or a stock assessment"
        elif any(map(_WEIGHT.fullmatch, keys)) and not _could_hide(evidence, rest, columns["age"]):
            kind = "weights at age"
        else:
            return None
        return f"These are {kind}, with no lengths. A growth curve needs a length beside each age."
    if "length" not in columns or (
        _could_hide(evidence, rest, columns["length"]) and not _by_sample(evidence, columns)
    ):
        return None
    if any(map(_WEIGHT.fullmatch, keys)) and "count" not in columns:
        kind = "lengths and weights"
    else:
        kind = (
            "length frequencies"
            if "count" in columns or _by_sample(evidence, columns)
            else "lengths"
        )
    return (
        f"These are {kind} with no ages, so no growth curve can be fitted to them. That takes "
        "fish whose age is known, from otoliths or scales for example."
    )


def _could_hide(evidence: Evidence, headers: list[str], partner: str) -> bool:
    """Whether a column of unknown meaning holds numbers that may rise with the partner's."""
    unknown = [h for h in unexplained(evidence.table, headers) if key(h) not in ("month", "day")]
    unknown += [header for header in headers if _AGE_OR_SIZE.search(key(header))]
    return any(
        len(evidence.known(header)) and not abs(evidence.correlation(header, partner)) < 0.25
        for header in unknown[:100]
    )


def _by_sample(evidence: Evidence, columns: dict[str, str]) -> bool:
    """Whether there is a row for each length class, and a column of counts for each sample."""
    lengths = evidence.known(columns["length"])
    steps = set((lengths[1:] - lengths[:-1]).round(6))
    return len(lengths) >= 6 and len(steps) == 1 and steps != {0}


def _are_readings(evidence: Evidence) -> bool:
    table = evidence.table
    headers = [
        *named(table, "age", list(table.headers)),
        *(
            h
            for h in table.headers
            if age_of_key_column(h) or key(h).startswith(("read", "oto", "scale"))
        ),
    ]
    first, *others = list(dict.fromkeys(h for h in headers if rank(h, "length") is None))[:5] or [
        ""
    ]
    return any(
        len(ratios := evidence.ratios(first, other)) and (ratios == 1).mean() > 0.3
        for other in others
    )
