"""Which fish were caught together: in one haul, at one station or on one trip."""

import re

import numpy as np

from growthdash.tables import _values
from growthdash.tables._evidence import combined
from growthdash.tables._report import Report, name_some
from growthdash.tables._words import key
from growthdash.tables.columns import strata
from growthdash.tables.table import Table

_NUMBER = "(id|no|nr|n|num|number|nummer|numero|code|name|key|nom)"
# From the smallest unit of sampling to the largest.
_HAULS, _STATIONS, _TRIPS = (
    re.compile(rf"(unique|fishing|sampling)?{_NUMBER}?(de|du)?({names}){_NUMBER}?")
    for names in (
        "haul|tow|trawl|set|netset|netlift|lift|trek|hol|trait|lance|cala|zaciag|veto|trekk|traek",
        "station|stat(?=n[or])|stn|sta|st(?=n[or])|stasjon|estacion|estacao|stazione|stacja|site",
        "trip|cruise|voyage|reis|reise|resa|tokt|togt|maree|marea|viaje|viagem|rejs|landing",
    )
)
# Haul numbers start again on every ship and with every survey.
_FLEET = ("Country", "Ship", "Platform", "Vessel", "Boat", "Gear")


def read_hauls(
    table: Table,
    chosen: str | None,
    taken: dict[str, str],
    position: np.ndarray,
    year: np.ndarray | None,
    report: Report,
) -> tuple[str | None, np.ndarray | None]:
    """The column that names the hauls, and a number for the haul of each record at `position`."""
    free = [header for header in table.headers if header not in taken.values()]
    named = [h for form in (_HAULS, _STATIONS, _TRIPS) for h in free if form.fullmatch(key(h))]
    if chosen is None:
        header = next((h for h in named if _is_label(table, h, position)), None)
    else:
        header = table.header(chosen) if chosen else None
    if header is None:
        return None, None
    own = table.labels(header)[1][position]
    known = strata(table)
    wider = [*map(table.find, _FLEET), known.get("survey"), known.get("quarter")]
    if _HAULS.fullmatch(key(header)):
        wider += [h for h in named if not _HAULS.fullmatch(key(h))]
    elif _STATIONS.fullmatch(key(header)):
        wider += [h for h in named if _TRIPS.fullmatch(key(h))]
    elif not _TRIPS.fullmatch(key(header)):
        wider = []
    parts = {h: table.labels(h)[1][position] for h in wider if h}
    haul = combined(own)
    within: list[str] = []
    for name, codes in (parts if year is None else {"year": year} | parts).items():
        if (finer := combined(haul, codes)).max() > haul.max():
            haul, within = finer, [*within, name]
    text = f"Fish that share their “{header}” are taken as caught together"
    text += f", within each {name_some(within)}." if within else "."
    if unnamed := int(np.sum(own < 0)):
        text += f" So are the {unnamed:,} rows that have none."
    report.notes.append(text)
    return header, haul


def _is_label(table: Table, header: str, position: np.ndarray) -> bool:
    """Most fish must have a value, and not all the same one."""
    texts, codes = table.distinct(header)
    rows = np.bincount(codes[position], minlength=len(texts))
    rows[list(map(_values.is_missing, texts))] = 0
    return bool(2 * rows.sum() > len(position) and np.count_nonzero(rows) > 1)
