"""Divide a file's fish into species-area pairs, and trim each for its fit."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from growthdash.analyses.dataset import Dataset, load, load_table
from growthdash.analyses.growth._sampling import cohort_cells, length_bias, require_spread
from growthdash.analyses.stocks.request import Sample, cached_for
from growthdash.analyses.stocks.species import short_name
from growthdash.core.growth.cohort.cells import Cells
from growthdash.core.stocks.trimming import trim
from growthdash.errors import InputError
from growthdash.tables._options import NO_COLUMN
from growthdash.tables._raising import RAISE_TO_SAMPLE
from growthdash.tables.choices import AmbiguityError, Question
from growthdash.tables.columns import strata
from growthdash.tables.fish import Fish
from growthdash.tables.table import Table

EVERY = "all"  # the one species or area of a table without that column

_MOST_OF_A_KIND = 30
_MOST_PAIRS = 300
_LONGEST_PAUSE = 10  # years


@dataclass(frozen=True, kw_only=True)
class Pair:
    """One species in one area. Without `cells` it is skipped, for `reason`.

    `dataset` selects exactly the fish in `cells`, so that the growth page can repeat the fit.
    """

    species: str
    area: str
    dataset: Dataset
    cells: Cells | None = None
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Survey:
    """Every pair of `species` and `areas`, row by row. `surveys` names those that the fish have.

    `bias` is the caution for fish that were picked by length.
    """

    species: tuple[str, ...]
    areas: tuple[str, ...]
    quarter: str | None
    surveys: tuple[str, ...]
    unit: str | None
    pairs: tuple[Pair, ...]
    left_out: dict[str, int]
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    questions: tuple[Question, ...]
    bias: Question | None = None

    @property
    def cells(self) -> list[Cells]:
        """Those of the pairs that are not skipped."""
        return [pair.cells for pair in self.pairs if pair.cells]


def read_survey(sample: Sample) -> Survey:
    """The pairs, summarised so that no fit has to read the file again."""
    files = (sample.dataset.source, sample.dataset.cpue or "")
    return cached_for(max(files, key=lambda file: Path(file).is_absolute()), _read)(sample)


def pair_columns(sample: Sample) -> dict[str, str]:
    """The headers of the species, area, quarter and survey, where the table has them."""
    table = load_table(sample.dataset)
    columns = strata(table)
    for kind, chosen in (("species", sample.species_column), ("area", sample.area_column)):
        if chosen == NO_COLUMN:
            columns.pop(kind, None)
        elif chosen:
            columns[kind] = table.header(chosen)
        elif kind not in columns:
            text = f"No {kind} column was found in “{table.name}”. Choose the {kind} column."
            options = (*((header, header) for header in table.headers), ("", "There is none"))
            raise AmbiguityError(Question(f"{kind}_column", text, options))
    if "species" in columns and columns["species"] == columns.get("area"):
        raise InputError("One column was chosen for both the species and the area.")
    return columns


def _read(sample: Sample) -> Survey:
    table, dataset = load_table(sample.dataset), sample.dataset
    try:
        columns = pair_columns(sample)
    except AmbiguityError:
        _fish(_unweighted(dataset))  # that a table holds no fish is the better thing to say
        raise
    dataset = _narrowed(dataset, table, {}, plus_group=dataset.choices.plus_group or "drop")
    quarter = None
    warnings: list[str] = []
    if header := columns.get("quarter"):
        quarter, warnings = _one_quarter(table, _fish(_unweighted(dataset)), header)
        dataset = _narrowed(dataset, table, {header: quarter}) if quarter else dataset
    fish = _fish(dataset)
    if fish.year is None:
        raise InputError("Comparing stocks needs the year of each fish. Choose a year column.")
    if fish.age_unit != "years" or dataset.choices.adds_fraction:
        raise InputError("Comparing stocks follows year classes, and needs ages in whole years.")

    species, of_species = _labels(table, fish, columns.get("species"))
    areas, of_area = _labels(table, fish, columns.get("area"))
    left_out = dict(fish.left_out)
    if (unplaced := (of_species < 0) | (of_area < 0)).any():
        left_out["no species or no area"] = rows = np.unique(fish.row[unplaced]).size
        warnings.append(f"Rows without a species or an area are left out: {rows:,}.")
    _check_size(len(species), len(areas))
    require_spread(fish)
    warnings += _pauses(fish) + _synonyms(species) + ([] if quarter else _seasons(table, fish))
    # These readings depend on the other fish, so a pair is read as the growth page reads it.
    age_texts = table.distinct(fish.columns["age"])[0] if "age" in fish.columns else []
    read_alone = dataset.choices.tenfold == "correct" or any("+" in text for text in age_texts)
    read_alone |= dataset.weighting == RAISE_TO_SAMPLE

    pairs = []
    for row, column in np.ndindex(len(species), len(areas)):
        place = {"species": species[row], "area": areas[column]}
        where = {columns[kind]: label for kind, label in place.items() if kind in columns}
        pair = Pair(
            species=species[row], area=areas[column], dataset=_narrowed(dataset, table, where)
        )
        try:
            records = np.flatnonzero((of_species == row) & (of_area == column))
            if not records.size:
                raise InputError("There are no fish with an age and a length.")
            own = _fish(pair.dataset) if read_alone else fish
            pairs.append(_trimmed(pair, own, np.arange(own.age.size) if read_alone else records))
        except InputError as reason:
            pairs.append(replace(pair, reason=str(reason)))

    divided = [f"Select by “{columns[kind]}”" for kind in ("species", "area") if kind in columns]
    warnings += [text for text in fish.warnings if not any(words in text for words in divided)]
    return Survey(
        species=species,
        areas=areas,
        quarter=quarter,
        surveys=_labels(table, fish, columns["survey"])[0] if "survey" in columns else (),
        unit=fish.unit,
        pairs=tuple(pairs),
        left_out=left_out,
        warnings=tuple(warnings),
        notes=fish.notes,
        questions=fish.questions,
        bias=length_bias(table, fish),
    )


def _fish(dataset: Dataset) -> Fish:
    """Without the labels of groups, which take more memory than the fish."""
    return load(replace(dataset, choices=replace(dataset.choices, group_columns=())))


def _unweighted(dataset: Dataset) -> Dataset:
    return replace(dataset, cpue=None, weighting=None, class_width=None)


def _narrowed(dataset: Dataset, table: Table, only: dict[str, str], **choices: Any) -> Dataset:
    """The dataset with the filters on some columns replaced by one value each."""
    where = [pair for pair in dataset.choices.where if table.header(pair[0]) not in only]
    return replace(
        dataset, choices=replace(dataset.choices, where=(*where, *only.items()), **choices)
    )


def _labels(table: Table, fish: Fish, header: str | None) -> tuple[tuple[str, ...], np.ndarray]:
    """The values that the fish have in a column, and each record's position among them or −1."""
    if header is None:
        return (EVERY,), np.zeros(fish.row.size, dtype=int)
    labels, codes = table.labels(header)
    codes = codes[table.cells.index.get_indexer(fish.row)]
    present = np.unique(codes[codes >= 0])
    places = np.where(codes < 0, -1, np.searchsorted(present, codes))
    return tuple(labels[code] for code in present), places


def _one_quarter(table: Table, fish: Fish, header: str) -> tuple[str | None, list[str]]:
    """Cohorts step a year at a time, so seasons are never pooled."""
    quarters, places = _labels(table, fish, header)
    if len(quarters) < 2:
        return next(iter(quarters), None), []
    fullest = quarters[np.bincount(places + 1, fish.count)[1:].argmax()]
    return fullest, [
        f"The fish are from quarters {', '.join(quarters)}. Only quarter {fullest}, which has "
        f"the most, is used. Select by “{header}” for another."
    ]


def _seasons(table: Table, fish: Fish) -> list[str]:
    """Without quarters, only the user can tell whether the fish of a year are of one season."""
    for header in filter(None, map(table.find, ("Season", "Month", "Date"))):
        times = np.unique([np.asarray(fish.year), _labels(table, fish, header)[1]], axis=1)
        if times.shape[1] > np.unique(times[0]).size:
            return [
                f"Fish of one year differ in “{header}”, and are pooled as one survey. If they "
                "are from different seasons, add a column Quarter or keep one season."
            ]
    return []


def _pauses(fish: Fish) -> list[str]:
    """One mistyped year stretches its pair's series, and so trims more of its ages."""
    years = np.unique(np.asarray(fish.year))
    return [
        f"There are no fish between {years[n]:g} and {years[n + 1]:g}. Is a year mistyped?"
        for n in np.flatnonzero(np.diff(years) > _LONGEST_PAUSE)[-1:]
    ]


def _synonyms(species: tuple[str, ...]) -> list[str]:
    names = [short_name(label) for label in species]
    return [
        f"“{species[names.index(name)]}” and “{species[n]}” are one species, but are compared as "
        "two. Give it one name in the file."
        for n, name in enumerate(names)
        if names.index(name) < n
    ]


def _check_size(species: int, areas: int) -> None:
    if not species * areas:
        raise InputError("No fish has both a species and an area. Check those two columns.")
    if max(species, areas) > _MOST_OF_A_KIND or species * areas > _MOST_PAIRS:
        raise InputError(
            f"{species:,} species in {areas:,} areas are too many: the limits are "
            f"{_MOST_OF_A_KIND} of each and {_MOST_PAIRS} pairs. Choose fewer."
        )


def _trimmed(pair: Pair, fish: Fish, records: np.ndarray) -> Pair:
    year = np.asarray(fish.year)
    kept = records[trim(age=fish.age[records], year=year[records], count=fish.count[records])]
    cells = cohort_cells(fish, kept)
    ages, years = ((float(axis[0]), float(axis[-1])) for axis in (cells.ages, cells.years))
    choices = replace(pair.dataset.choices, ages=ages, years=years)
    return replace(pair, cells=cells, dataset=replace(pair.dataset, choices=choices))
