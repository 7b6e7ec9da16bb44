"""From a file to a stock that can be projected."""

import dataclasses
import re
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path, PurePath

import numpy as np

from growthdash.analyses import dataset
from growthdash.analyses._request import values
from growthdash.analyses.catch_options._from_fish import stock_from_fish
from growthdash.analyses.catch_options._known import KnownStock
from growthdash.analyses.catch_options._request import (
    ASSESSMENT_KEYS,
    EXAMPLE,
    EXAMPLE_NAME,
    FISH_KEYS,
    StockChoices,
)
from growthdash.core.catch_options._crowding import Crowding, fit_crowding
from growthdash.core.catch_options._stock import RECENT_YEARS, Assessment, present_stock
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.runtime import settings, uploads
from growthdash.runtime.cache import _remembered
from growthdash.tables.catch_options._assessment import Reading, read_assessment
from growthdash.tables.catch_options._sheets import NoAssessmentError

_SOURCES = ("Quantity", "Found in", "Years", "Ages", "Unit")


def load_stock(choices: StockChoices) -> KnownStock:
    """The stock in a file. The last few are kept in memory and shared: do not change them."""
    if choices.source == EXAMPLE:
        path, name = settings.DATA / "examples" / f"{EXAMPLE}.csv", f"{EXAMPLE}.csv"
    else:
        path, name = dataset._locate(choices.source)
    # An upload never changes, but files on the user's disk can.
    files = [path, *path.glob("*")] if str(path) == choices.source and path.exists() else []
    with dataset._lock(f"stock in {choices.source}"):
        return _stock(choices, path, name, tuple(file.stat().st_mtime_ns for file in files))


def accept_uploads(ids: Sequence[str]) -> str:
    """The id of one upload that holds these and is a usable stock. Nothing else of them is kept."""
    if not ids or not all(map(uploads.is_upload_id, ids)):
        raise InputError("No file has arrived. Choose it again.")
    source = ids[0]
    try:
        if len(ids) > 1:
            source = _zipped([uploads.find(each) for each in ids])
        load_stock(StockChoices(source=source))
    except InputError:
        uploads._remove(source)
        raise
    finally:
        for each in set(ids) - {source}:
            uploads._remove(each)
    return source


def _zipped(files: Sequence[uploads.Upload]) -> str:
    with tempfile.TemporaryFile() as packed:
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for file in files:
                if file.name.lower().endswith(".zip") or file.name in archive.namelist():
                    raise InputError(f"Give “{file.name}” on its own, or else each table once.")
                archive.write(file.path, file.name)
        packed.seek(0)
        return uploads.save(packed, "my_stock.zip").id


def _load(choices: StockChoices, path: Path, name: str, changed: tuple[int, ...]) -> KnownStock:
    try:
        reading, crowding, why_not = _assessed(
            path,
            name,
            changed,
            choices.stock_weight_unit,
            choices.stock_number_unit,
            None if choices.last_year is None else int(choices.last_year),
            choices.fish.choices.decimal_mark,
        )
    except NoAssessmentError as error:
        return _from_fish(choices, changed, error)

    assessment, notes = reading.assessment, list(reading.notes)
    shares = {"f_before": choices.f_before_spawning, "m_before": choices.m_before_spawning}
    for key, share in shares.items():
        if share is not None:
            assessment = dataclasses.replace(assessment, **{key: 0 * assessment.f + share})
    if not (assessment.f_before.any() or assessment.m_before.any()):
        notes.append("No mortality comes before spawning, so spawning biomass is on 1 January.")
    f_ages = _f_ages(choices.fbar_ages or reading.f_ages, assessment)
    if not (choices.fbar_ages or reading.f_ages):
        notes.append(
            f"F is the mean over ages {f_ages[0]}–{f_ages[1]}, which give most of the catch. Set "
            "the ages of the mean F if your working group uses others."
        )
    stock = present_stock(assessment, f_ages)
    if not stock.f_status_quo > 0:
        raise InputError(
            f"F at ages {f_ages[0]}–{f_ages[1]} is 0 in the last {RECENT_YEARS} years of “{name}”, "
            "so there is no fishery to change. Choose an earlier last year, or other ages."
        )
    warnings = [*reading.warnings, *_without_effect(choices, FISH_KEYS, "an assessment")]
    if np.sum(stock.weight > 0) < 2:
        raise InputError(f"“{name}” has weights in the stock for only one age.")
    spawners = np.where(assessment.spawning_biomass > 0, assessment.spawning_biomass, np.inf)
    return KnownStock(
        name=EXAMPLE_NAME if choices.source == EXAMPLE else _plain_name(name),
        stock=stock,
        limit=float(spawners.min()),
        limit_is="the lowest on record",
        sources=[_SOURCES, *reading.sources],
        notes=notes,
        warnings=warnings,
        assessment=assessment,
        crowding=crowding,
        no_crowding=why_not,
    )


def _from_fish(choices: StockChoices, changed: object, why: InputError) -> KnownStock:
    try:
        fish = dataset.load(choices.dataset)
    except InputError as error:
        raise InputError(
            f"{why} As an assessment it needs numbers, F, M, maturity and weights by year and "
            f"age. As a file of aged fish: {error}"
        ) from error
    name = choices.dataset.name
    name = name if choices.source in dataset.EXAMPLES else _plain_name(name)
    known = stock_from_fish(choices.dataset, choices.assumed, name, changed)
    idle = _without_effect(choices, ASSESSMENT_KEYS, "one of aged fish")
    warnings = list(dict.fromkeys([*known.warnings, *fish.warnings, *idle]))
    return dataclasses.replace(known, warnings=warnings, notes=[fish.description, *known.notes])


def _read(
    path: Path,
    name: str,
    _changed: tuple[int, ...],
    weight_unit: str | None,
    number_unit: str | None,
    last_year: int | None,
    decimal_mark: str | None,
) -> tuple[Reading, Crowding | None, str]:
    reading = read_assessment(
        path,
        name,
        weight_unit=weight_unit,
        number_unit=number_unit,
        last_year=last_year,
        decimal_mark=decimal_mark,
    )
    try:
        return reading, fit_crowding(reading.assessment, reading.sampled), ""
    except InputError as error:
        return reading, None, str(error)


_stock, _assessed = _remembered(_load, last=32), _remembered(_read, last=32)


def _f_ages(given: tuple[float, float] | None, assessment: Assessment) -> tuple[int, int]:
    if given is None:
        return assessment.main_ages()
    first, last = assessment.ages[[0, -1]]
    low, high = (
        own if np.isinf(end) else end for end, own in zip(given, (first, last), strict=True)
    )
    if not (first <= low <= high <= last and low % 1 == high % 1 == 0):
        raise InputError(
            f"The ages of the mean F must be whole and within {first}–{last}, not {low:g}–{high:g}."
        )
    return int(low), int(high)


def _without_effect(choices: StockChoices, keys: tuple[str, ...], kind: str) -> list[str]:
    given = [flag(key) for key, value in values(choices).items() if key in keys and value]
    return [f"The file is {kind}, so {', '.join(given)} has no effect."] if given else []


def _plain_name(file_name: str) -> str:
    name = re.sub(r"[_\s]+", " ", PurePath(file_name).stem).strip().removesuffix(" tables")
    return name[:1].upper() + name[1:]
