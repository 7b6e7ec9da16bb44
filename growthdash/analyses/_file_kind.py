"""What a file is best used for, judged by the readers of each analysis."""

import contextlib
from collections.abc import Sequence

import numpy as np

from growthdash.analyses import dataset as datasets
from growthdash.analyses.biology._specimens import load_any
from growthdash.analyses.catch_options._loading import accept_uploads
from growthdash.analyses.dataset import Dataset
from growthdash.errors import InputError
from growthdash.runtime import uploads
from growthdash.tables._age_readings import reading_columns
from growthdash.tables._body_weight import body_weight_column
from growthdash.tables._maturity_stages import maturity_column
from growthdash.tables.catch_options._assessment import _NEEDED
from growthdash.tables.catch_options._shapes import layers
from growthdash.tables.catch_options._sheets import read_sheets
from growthdash.tables.choices import AmbiguityError
from growthdash.tables.columns import strata
from growthdash.tables.table import Table
from growthdash.tables.trajectories.choices import TrajectoryChoices
from growthdash.tables.trajectories.tidy import tidy_trajectories

# Columns called F and M alone may well count females and males.
_FEWEST_QUANTITIES = 3
_FEWEST_SIZES = 3
# Beyond this, a column such as "Recruits at age 1" has been taken for the age.
_OLDEST = 200


def sort_uploads(ids: Sequence[str]) -> tuple[str, str]:
    """The command that suits these uploads, and the id under which they are kept.

    Several files are the tables of one assessment. What nothing can use is refused and not kept.
    """
    if not ids or not all(map(uploads.is_upload_id, ids)):
        raise InputError("No file has arrived. Choose it again.")
    if len(set().union(*map(_assessed_quantities, ids))) >= _FEWEST_QUANTITIES:
        return "project", accept_uploads(ids)
    try:
        if len(ids) > 1:
            raise InputError(
                "Several files can only be the tables of one assessment, and these are not. "
                "Give one file of fish at a time."
            )
        return _command_for_fish(Dataset(source=ids[0])), ids[0]
    except InputError:
        for each in ids:
            datasets.discard(each)
        raise


def _assessed_quantities(upload_id: str) -> set[str]:
    """Those that the file has of the quantities that every assessment needs."""
    upload, found = uploads.find(upload_id), set[str]()
    with contextlib.suppress(InputError):
        for sheet in read_sheets(upload.path, upload.name)[0]:
            with contextlib.suppress(InputError):
                found |= {layer.quantity for layer in layers(sheet)}
    return found & set(_NEEDED)


def _command_for_fish(dataset: Dataset) -> str:
    table = datasets.load_table(dataset)
    try:
        fish = datasets.load_records(dataset)
    except InputError as error:
        if _has_yearly_sizes(table):
            return "traits"
        if _has_other_biology(dataset, table):
            return "biology"
        if isinstance(error, AmbiguityError):
            return "fit"  # whose page puts the question
        raise
    if fish.rows in ("series", "one-per-fish") and _has_yearly_sizes(table):
        return "traits"
    # A survey's export has a column of maturity whatever it was downloaded for.
    is_survey = "species" in strata(table) and fish.year is not None
    studied = maturity_column(table) or reading_columns(table)
    return "biology" if studied and fish.rows == "fish" and not is_survey else "fit"


def _has_other_biology(dataset: Dataset, table: Table) -> bool:
    """Whether a file without both ages and lengths has ages, or lengths with something more."""
    try:
        fish = load_any(dataset)
    except InputError:
        return False
    if "age" in fish.columns:
        return bool(np.median(fish.age) <= _OLDEST)
    return bool(maturity_column(table) or body_weight_column(table))


def _has_yearly_sizes(table: Table) -> bool:
    """Whether each fish has a size for every year of its life, as otoliths and scales give."""
    try:
        sizes = tidy_trajectories(table, TrajectoryChoices())
    except InputError:
        return False
    yearly = np.mean(np.diff(sizes.ages) == 1) > 0.5
    return bool(yearly and np.median(np.diff(sizes.starts)) >= _FEWEST_SIZES)
