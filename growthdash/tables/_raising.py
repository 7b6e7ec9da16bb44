"""Fish that were picked for ageing by their length: notice them, and raise them to the sample.

Each aged fish is weighted by fish measured ÷ fish aged in its length class (Quinn and Deriso 1999,
section 8.2), within each species, survey, quarter, area and year.
"""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from growthdash.errors import InputError
from growthdash.tables import _values
from growthdash.tables._description import unit_sign
from growthdash.tables._evidence import combined, rough_numbers
from growthdash.tables._exchange import of_own_haul, same_haul
from growthdash.tables._lengths import read_lengths
from growthdash.tables._report import Report
from growthdash.tables._vocabulary import SEX
from growthdash.tables._words import key
from growthdash.tables.choices import MILLIMETRES, Choices
from growthdash.tables.columns import strata
from growthdash.tables.cpue import _labels, _only, _weight_of_evidence
from growthdash.tables.fish import Fish, tidy_fish
from growthdash.tables.table import Table

RAISE_TO_SAMPLE = "raise-to-sample"

_DATRAS_LENGTHS = ("lngtclass", "lngtclas")
_DATRAS_MARKS = ("AphiaID", "ValidAphiaID", "LengthCode", "RecordHeader")
_COUNTS = {"nh", "nl", "nmeasured", "naged", "measured", "aged", "nlengths", "nages"}
_LENGTH_GROUPS = 10
_SIGNIFICANCE = 0.01
# Shares of the measured fish that are too small to matter.
_NEGLIGIBLE = 0.02


def is_datras(table: Table, fish: Fish) -> bool:
    """Whether these are aged fish from DATRAS, whose surveys age a fixed number at each length."""
    name = key(fish.columns["length"])
    return name in _DATRAS_LENGTHS or (name == "lengthclass" and bool(table.find(*_DATRAS_MARKS)))


def can_raise(table: Table, fish: Fish) -> bool:
    """Whether the file itself says how many fish were measured at each length."""
    if is_datras(table, fish):
        return "HL" in table.other_records
    return _has_gaps(table, fish) or _stated_factors(table, fish) is not None


def picked_by_length(table: Table, choices: Choices, fish: Fish) -> bool:
    """Whether the aged fish are known or seen to have other lengths than all that were measured."""
    if is_datras(table, fish) or _stated_factors(table, fish) is not None:
        return True
    if fish.rows in ("means", "series") or not _has_gaps(table, fish):
        return False
    return _lengths_differ(_measured(table, choices, fish))


def raise_to_sample(table: Table, choices: Choices, fish: Fish, width: float | None) -> Fish:
    """The fish with their weights. `width` is that of a length class, in the fish's unit."""
    _check(table, fish)
    warnings: list[str] = []
    if (weight := _stated_factors(table, fish)) is not None:
        classes = combined(weight)
        source = "as the file's own two columns give them"
    else:
        exchange = is_datras(table, fish)
        rows = (_caught if exchange else _measured)(table, choices, fish)
        own = _rows(table, fish.row, fish.year, fish.recorded_length, list(rows))
        widths = _widths(rows, fish, width)
        sums = _in_classes(rows, widths).groupby(list(own))[["measured", "aged"]].sum()
        cells = pd.MultiIndex.from_frame(_in_classes(own, widths))
        weight = (sums["measured"] / sums["aged"]).reindex(cells).to_numpy()
        classes = sums.index.get_indexer(cells)
        if not (weight > 0).any():
            raise InputError("No HL record has the species, year and length of an aged fish.")
        warnings = _gaps(sums, fish.count[~(weight > 0)].sum(), fish.total)
        used = " or ".join(f"{each:g}" for each in sorted(set(widths[own["species"].unique()])))
        unit = f" {unit_sign(fish.unit)}" if fish.unit else ""
        source = f"in classes of {used}{unit}, from the "
        source += "catch in the HL records" if exchange else "rows without an age"
    matched = weight > 0
    note = (
        f"Each fish is weighted by fish measured ÷ fish aged at its length, {source}. "
        f"{_weight_of_evidence(fish.count[matched], weight[matched])}"
    )
    return replace(
        _only(fish, matched, "no HL record for its length"),
        weight=weight[matched],
        weighting=RAISE_TO_SAMPLE,
        raising_class=classes[matched],
        warnings=(*fish.warnings, *warnings),
        notes=(*fish.notes, note),
    )


def _check(table: Table, fish: Fish) -> None:
    if fish.rows in ("means", "series"):
        kind = "mean lengths" if fish.rows == "means" else "several lengths of each fish"
        raise InputError(f"Raising to the sample needs each fish's length at capture, not {kind}.")
    if fish.weight is not None:
        raise InputError(
            f"The fish already have the sampling weights in “{fish.columns['weight']}”. "
            "Use either that column or a weighting."
        )
    if is_datras(table, fish) and not can_raise(table, fish):
        raise InputError(
            f"“{table.name}” holds only the fish taken for ageing, so it cannot be raised to the "
            "sample. Raise it to the catch with a CPUE file, or use an exchange file with its HL "
            "records."
        )
    if not can_raise(table, fish):
        raise InputError(
            f"Every fish in “{table.name}” has an age, so there is no larger sample to raise them "
            "to. Add the fish that were only measured, as rows with an empty age."
        )


def _has_gaps(table: Table, fish: Fish) -> bool:
    """Whether any row lacks an age, be it one that a filter removes."""
    header = fish.columns.get("age")
    if fish.unaged is not None or header is None:
        return fish.unaged is not None
    return any(map(_values.is_missing, table.distinct(header)[0]))


def _stated_factors(table: Table, fish: Fish) -> np.ndarray | None:
    """Measured ÷ aged, where two columns such as "Nh" and "nh" give these for each fish's class."""
    headers = [h for h in table.headers if key(h) in _COUNTS and h not in fish.columns.values()]
    if len(headers) != 2:
        return None
    position = table.cells.index.get_indexer(fish.row)
    aged, measured = sorted((rough_numbers(table, h, position) for h in headers), key=np.sum)
    plausible = ((measured >= aged) & (aged >= 1)).all() and (measured > aged).any()
    return measured / aged if plausible else None


def _rows(
    table: Table, row: np.ndarray, year: np.ndarray | None, length: np.ndarray, kinds: list[str]
) -> pd.DataFrame:
    """The species, year and length of these rows, and those of their strata that are in `kinds`."""
    position = table.cells.index.get_indexer(row)
    known = {kind: h for kind, h in strata(table).items() if kind in kinds}
    labels = {kind: np.asarray(_labels(table, header)[position]) for kind, header in known.items()}
    years = 0.0 if year is None else year.astype(float)
    return pd.DataFrame({"species": "", **labels, "year": years, "length": length})


def _everyone(table: Table, choices: Choices, kept: list[str]) -> Fish:
    """Fish are picked by length alone, so those of every age and sex share the weight."""
    where = tuple(pair for pair in choices.where if table.header(pair[0]) in kept)
    choices = replace(choices, group_columns=(), haul_column="", year_fraction="ignore")
    return tidy_fish(table, replace(choices, where=where, ages=None, plus_group="keep"))


def _measured(table: Table, choices: Choices, fish: Fish) -> pd.DataFrame:
    """Every fish with a length, and the numbers "measured" and "aged" in each row."""
    unaged = table.convert(fish.columns["age"], _values.is_missing)
    kept = [
        header
        for header in (table.header(name) for name, _ in choices.where)
        if key(header) not in SEX and not key(header).startswith("matur")
        if 2 * table.convert(header, _values.is_missing)[unaged].sum() <= unaged.sum()
    ]
    everyone = _everyone(table, choices, kept)
    parts = [
        _rows(table, part.row, part.year, part.recorded_length, list(strata(table))).assign(
            measured=part.count, aged=part.count * (part is everyone)
        )
        for part in (everyone, everyone.unaged)
        if part is not None
    ]
    return pd.concat(parts, ignore_index=True)


def _caught(table: Table, choices: Choices, fish: Fish) -> pd.DataFrame:
    """As `_measured`, for an exchange file: the catch per hour, and the aged fish."""
    catch = replace(table.other_records["HL"], delimiter=table.delimiter)
    length, year = catch.find("LngtClass", "LngtClas", "LengthClass"), catch.find("Year")
    number = catch.find("HLNoAtLngt", "NumberAtLength")
    if not (length and year and number):
        raise InputError("The HL records lack one of the columns Year, LngtClass and HLNoAtLngt.")
    report = Report(catch.cells.index.to_numpy())
    lengths = read_lengths(catch, length, Choices(decimal_mark=choices.decimal_mark), report)
    count = catch.numbers(number, choices.decimal_mark) * _to_an_hour(table, catch)
    used = report.kept & (count > 0)
    kinds = [kind for kind in strata(catch) if kind != "area"]
    kept = [header for kind, header in strata(table).items() if kind in kinds]
    for header in {table.header(name) for name, _ in choices.where} - {*kept}:
        pairs = [pair for pair in choices.where if table.header(pair[0]) == header]
        if catch.find(header) and key(header) not in SEX and header != fish.columns["length"]:
            used &= catch.matches(pairs)
        elif key(header).startswith("area"):
            own, theirs = same_haul(table, catch)
            used &= np.isin(theirs, own[table.matches(pairs)])
        else:
            continue
        kept.append(header)
    everyone = _everyone(table, choices, kept)
    aged = _rows(table, everyone.row, everyone.year, everyone.recorded_length, kinds)
    scale = 1 / MILLIMETRES[fish.unit or "mm"]
    years = None if fish.year is None else catch.numbers(year)[used]
    caught = _rows(catch, report.row_numbers[used], years, lengths.values[used] * scale, list(aged))
    widths = 10.0 if lengths.widths is None else lengths.widths[used]
    caught = caught.assign(measured=count[used], aged=0.0, width=widths * scale)
    caught = caught[caught["species"].isin(aged["species"].unique())]
    return pd.concat([aged.assign(measured=0.0, aged=everyone.count), caught], ignore_index=True)


def _to_an_hour(table: Table, catch: Table) -> np.ndarray:
    """What brings each HL record to the whole catch of an hour; 0 if its haul is invalid."""
    factor = np.ones(len(catch.cells))
    if header := catch.find("SubFactor", "SubsamplingFactor"):
        factor = np.fmax(catch.convert(header, _values.number), 1)
    hauls = table.other_records.get("HH")
    if hauls is None or not (duration := hauls.find("HaulDur", "HaulDuration")):
        return factor
    minutes = hauls.convert(duration, _values.number)
    per_hour = 60 / np.where(minutes > 0, minutes, 60)
    if header := hauls.find("DataType"):
        per_hour[hauls.matches([(header, "C")])] = 1
    if header := hauls.find("HaulVal", "HaulValidity"):
        per_hour[hauls.matches([(header, "I")])] = 0
    return factor * np.nan_to_num(of_own_haul(catch, hauls, per_hour), nan=1)


def _strata(rows: pd.DataFrame) -> list[str]:
    return [name for name in rows if name not in ("length", "measured", "aged", "width")]


def _widths(rows: pd.DataFrame, fish: Fish, chosen: float | None) -> pd.Series:
    """The width of each species' classes."""
    if chosen and chosen < fish.class_width * (1 - 1e-9):
        raise InputError(
            f"The lengths are recorded in classes of {fish.class_width:g}, so a class for raising "
            f"cannot be as narrow as {chosen:g}."
        )
    widths = {name: chosen or _width(own, fish) for name, own in rows.groupby("species")}
    return pd.Series(widths)


def _width(rows: pd.DataFrame, fish: Fish) -> float:
    """The usual class of 1 cm, or one that suits the range, widened if many have no aged fish."""
    span = float(np.ptp(rows["length"]))
    centimetre = 10 / MILLIMETRES[fish.unit] if fish.unit in ("mm", "cm", "m") else math.inf
    if "width" in rows and rows["width"].notna().any():
        width = max(rows["width"].quantile(0.95, interpolation="higher"), centimetre / 2)
    elif span >= 8 * centimetre:
        width = max(centimetre, fish.class_width)
    else:
        width = max(10.0 ** math.floor(math.log10(span / 12 or 1)), fish.class_width)
    for factor in (1, 2, 5):
        if _in_holes(rows, width * factor) <= _NEGLIGIBLE:
            break
    return float(width * factor)


def _in_holes(rows: pd.DataFrame, width: float) -> float:
    """The share of fish in classes that have no aged fish and lie between classes that have."""
    keys = _strata(rows)
    sums = _in_classes(rows, width).groupby([*keys, "length"])[["measured", "aged"]].sum()
    aged = sums["aged"].groupby(keys)
    below = aged.cumsum()
    holes = (sums["aged"] == 0) & (below > 0) & (below < aged.transform("sum") - 1e-6)
    return sums["measured"][holes].sum() / max(sums["measured"].sum(), 1)


def _in_classes(rows: pd.DataFrame, widths: pd.Series | float) -> pd.DataFrame:
    width = rows["species"].map(widths) if isinstance(widths, pd.Series) else widths
    return rows.assign(length=np.floor(rows["length"] / width + 1e-6))


def _gaps(sums: pd.DataFrame, unmatched: float, fish: float) -> list[str]:
    """Warnings on measured fish that no aged fish stands for, and the other way about."""
    keys = sums.index.names[:-1]
    sums = sums[sums["aged"].groupby(keys).transform("sum") > 0]
    share = sums["measured"][sums["aged"] == 0].sum() / sums["measured"].sum()
    warnings = []
    if share > _NEGLIGIBLE:
        warnings.append(
            f"{share:.0%} of the measured fish are of lengths at which none was aged, so the "
            "weights leave them out. Wider length classes may take them in."
        )
    if unmatched:
        warnings.append(
            f"{unmatched:,.0f} of {fish:,.0f} aged fish have no HL record of their length in a "
            "valid haul, and are left out."
        )
    return warnings


def _lengths_differ(rows: pd.DataFrame) -> bool:
    """Whether aged fish are no random share of their stratum (Mantel and Haenszel 1959)."""
    stratum = combined(*(rows[name].to_numpy() for name in _strata(rows)))
    at_length = rows.groupby([stratum, "length"])[["measured", "aged"]].sum()
    measured = at_length["measured"].groupby(level=0)
    below = (measured.cumsum() - at_length["measured"] / 2) / measured.transform("sum")
    # The ends are cut finer, since they are where fish are picked most unevenly.
    group = np.floor(_LENGTH_GROUPS * np.arccos(1 - 2 * below.to_numpy()) / np.pi)
    sums = at_length.groupby([at_length.index.get_level_values(0), group]).sum()
    fish, aged = (sums[name].unstack(fill_value=0).to_numpy() for name in ("measured", "aged"))
    total, picked = fish.sum(axis=1, keepdims=True), aged.sum(axis=1, keepdims=True)
    shares = fish / total
    excess = (aged - picked * shares).sum(axis=0)
    size = picked * (total - picked) / np.maximum(total - 1, 1)
    covariance = np.diag((size * shares).sum(axis=0)) - shares.T @ (size * shares)
    values, vectors = np.linalg.eigh(covariance)
    seen = values > 1e-9 * max(values.max(), 1)
    if not seen.any():
        return False
    p_value = chdtrc(seen.sum(), np.sum((excess @ vectors[:, seen]) ** 2 / values[seen]))
    return bool(p_value < _SIGNIFICANCE and np.abs(excess).sum() / 2 > _NEGLIGIBLE * picked.sum())
