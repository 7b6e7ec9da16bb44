"""Decide which column holds the age, the length, the year, the count and the sampling weight."""

from growthdash.tables._evidence import Evidence
from growthdash.tables._report import Report
from growthdash.tables._roles import confirm_columns, likeliest_columns
from growthdash.tables._species_column import coded_species
from growthdash.tables._values import is_missing, is_number
from growthdash.tables._vocabulary import SEX, STRATA
from growthdash.tables._words import key
from growthdash.tables.choices import Choices
from growthdash.tables.table import Table

_MOST_GROUP_COLUMNS = 8
_MOST_GROUPS = 30


def guess_columns(table: Table) -> dict[str, str]:
    """The likeliest header for each role that has one."""
    return likeliest_columns(_evidence(table), Choices())[0]


def choose_columns(table: Table, choices: Choices, report: Report) -> dict[str, str]:
    """The user's columns, completed by guesses. A wide age-length key has no age column."""
    evidence = _evidence(table)
    return confirm_columns(evidence, *likeliest_columns(evidence, choices), report)


def strata(table: Table) -> dict[str, str]:
    """The headers of the species, survey, quarter and area, where the table has them."""
    found = {kind: table.find(*names) for kind, names in STRATA.items()}
    found["species"] = found["species"] or coded_species(table)
    return {kind: header for kind, header in found.items() if header}


def group_columns(table: Table, taken: dict[str, str]) -> list[str]:
    """Columns that could divide the fish into groups: sex, strata, then other short lists."""
    known = [header for header in table.headers if key(header) in SEX]
    known += strata(table).values()
    for header in table.headers:
        if 1 < len(table.cells[header].cat.categories) <= min(_MOST_GROUPS, len(table.cells) / 2):
            texts = [text for text in table.distinct(header)[0] if not is_missing(text)]
            if len(texts) > 1 and not any(map(is_number, texts)):
                known.append(header)
    free = [header for header in dict.fromkeys(known) if header not in taken.values()]
    return free[:_MOST_GROUP_COLUMNS]


def _evidence(table: Table) -> Evidence:
    return Evidence(table, strata(table).get("species"))
