"""Find the column of species under a code, and any other column whose groups grow unalike."""

import re

import numpy as np
import pandas as pd

from growthdash.tables import _values
from growthdash.tables._evidence import codes_of
from growthdash.tables._vocabulary import names_species
from growthdash.tables._words import has_word, word_set, words
from growthdash.tables.species import species_name
from growthdash.tables.table import Table

_LATIN = re.compile(
    r"[A-Z][a-z]+(us|a|is|es|um|on|as|ps|ys|x|o)[ _][a-z]+(us|a|is|um|i|ae|ns|s|o|x)"
)
# Everyday names and FAO codes of animals that are often aged.
_FAMILIAR = word_set(
    "cod haddock whiting saithe pollock hake plaice sole dab flounder turbot halibut herring sprat "
    "sardine anchovy mackerel tuna salmon trout char charr whitefish grayling pike perch pikeperch "
    "zander walleye roach bream rudd carp eel bass bluegill crappie catfish snapper grouper "
    "rockfish had whg pok hke ple sol fle tur her spr pil ane mac hom whb nop"
)
_FOOD = word_set("prey bait diet food feed stomach target predator")
_MOST_GROUPS = 12
_MOST_SPECIES = 500


def coded_species(table: Table) -> str | None:
    """A header such as "SVSPP", or else a column of known codes or names."""
    if header := next((h for h in table.headers if names_species(h)), None):
        return header
    for header in table.headers:
        values = table.cells[header].array.categories
        if 2 <= len(values) <= _MOST_SPECIES:
            texts = [text for text in values[:20].tolist() if not _values.is_missing(text)]
            known = sum(
                species_name(text) != text or bool(_LATIN.fullmatch(text)) or _is_familiar(text)
                for text in texts
            )
            if known >= max(2, 0.7 * len(texts)) and not has_word(header, _FOOD):
                return header
    return None


def _is_familiar(text: str) -> bool:
    """Whether a cell is a name such as "Yellow perch", and not "Pike Lake"."""
    parts = words(text)
    return 1 <= len(parts) <= 2 and parts[-1] in _FAMILIAR


def unlike_groups(
    table: Table, headers: list[str], position: np.ndarray, age: np.ndarray, length: np.ndarray
) -> str | None:
    """The column that explains most of how fish of one age differ, if they differ by a fifth."""
    step = len(position) // 5000 + 1
    position, size = position[::step], np.log(length[::step])
    ages = np.floor(age[::step] * min(1, 20 / max(age.max(), 1)))
    best, share = None, 0.5
    residual = size - pd.Series(size).groupby(ages).transform("mean").to_numpy()
    for header in headers:
        if 2 <= len(table.cells[header].array.categories) <= min(_MOST_GROUPS, len(position) / 10):
            groups = codes_of(table, header)[position]
            fish = np.bincount(groups)
            means = np.bincount(groups, residual) / np.maximum(fish, 1)
            explained = fish @ means**2 / max(residual @ residual, 1e-12)
            # A fivefold gap is a change of unit, which has its own question.
            if explained > share and np.log(1.2) < np.ptp(means[fish >= 5]) < np.log(5):
                best, share = header, explained
    return best
