"""Give each role its likeliest column, and say or ask where the choice is not plain."""

from growthdash.errors import InputError
from growthdash.tables._candidates import Candidates, find_candidates, named
from growthdash.tables._counts import looks_unlike_counts, numbers_the_fish
from growthdash.tables._evidence import Evidence
from growthdash.tables._other_kinds import other_kind, tag_returns
from growthdash.tables._report import Report, name_some
from growthdash.tables._spreads import counts_of_means
from growthdash.tables._values import is_missing
from growthdash.tables._vocabulary import ROLES, key_columns, names_part, rank
from growthdash.tables._words import key
from growthdash.tables.choices import AmbiguityError, Choices, Question
from growthdash.tables.table import Table


def likeliest_columns(
    evidence: Evidence, choices: Choices, unused: tuple[str, ...] = ()
) -> tuple[dict[str, str], dict[str, Candidates]]:
    """The columns, and the candidates of each one that was guessed. None is among `unused`."""
    table = evidence.table
    chosen = {role: getattr(choices, f"{role}_column") for role in ROLES}
    columns = {role: table.header(name) for role, name in chosen.items() if name}
    if len(set(columns.values())) < len(columns):
        raise InputError("One column was chosen for two roles. Give each role its own column.")
    guesses = {}
    for role in (role for role in ROLES if chosen[role] is None):
        free = [h for h in table.headers if h not in columns.values() and h not in unused]
        if role in ("age", "length"):
            found = find_candidates(evidence, role, free, columns)
        else:
            ranks = named(table, role, free)
            if role == "count" and not ranks and "length" in columns:
                ranks = dict.fromkeys(counts_of_means(table, columns["length"], free), 0)
            serial = [
                h for h in ranks if role == "count" and numbers_the_fish(evidence, h, columns)
            ]
            headers = tuple(header for header in ranks if header not in serial)
            tied = sum(ranks[header] == ranks[headers[0]] for header in headers)
            found = Candidates(headers, tied, passed_over=tuple(serial))
        guesses[role] = found
        if found.headers:
            columns[role] = found.headers[0]
    return columns, guesses


def confirm_columns(
    evidence: Evidence,
    columns: dict[str, str],
    guesses: dict[str, Candidates],
    report: Report,
) -> dict[str, str]:
    """Refuse what lacks an age or a length, ask about close choices, and point out the others."""
    table = evidence.table
    is_key = "age" not in columns and bool(key_columns(table.headers))
    absent = [
        role
        for role in ("age", "length")
        if role not in columns and (role, is_key) != ("age", True)
    ]
    unsure = absent or any(found.by_values and found.headers for found in guesses.values())
    if unsure and (text := tag_returns(table.headers)):
        raise InputError(text)
    if absent:
        raise _not_found(evidence, absent[0], columns)
    if "age" in guesses and "age" in columns and _is_empty(table, columns["age"]):
        raise InputError(
            f"“{columns['age']}” is empty, so these are lengths with no ages, and no growth curve "
            "can be fitted to them."
        )
    for role, found in guesses.items():
        if role == "count":
            odd = bool(found.headers) and looks_unlike_counts(evidence, found.headers[0], columns)
            _question_count(found, odd and not is_key, report)
        elif found.headers:
            _question_guess(role, found, report)
    return {
        role: columns[role]
        for role in ROLES
        if role in columns and (role, is_key) != ("count", True)
    }


def _is_empty(table: Table, header: str) -> bool:
    return all(map(is_missing, table.distinct(header)[0]))


def _question_guess(role: str, found: Candidates, report: Report) -> None:
    best, *others = found.headers
    field = f"{role}_column"
    options = tuple((header, header) for header in (*found.headers, *found.passed_over))
    measured = role in ("age", "length")
    if found.tied > 1 and measured:
        tied = name_some(found.headers[: found.tied])
        text = f"Several columns could be the {role}: {tied}. Choose the {role} column."
        raise AmbiguityError(Question(field, text, options))
    text = f"“{best}” is used as the {role}"
    partner = "length" if role == "age" else "age"
    if found.passed_over and measured:
        passed = name_some(f"“{header}”" for header in found.passed_over)
        report.ask(field, f"{text}, since it rises with {partner} and {passed} does not.", options)
    elif role == "length" and names_part(best):
        report.warnings.append(
            f"{text}, though it seems to measure a part of the animal. The curve is of that part."
        )
    elif found.by_values:
        report.warnings.append(
            f"No header names the {role}. {text}, since its values suit that and rise with "
            f"{partner}. If that is wrong, choose the {role} column."
        )
    elif found.tied > 1 or (measured and others):
        report.ask(
            field, f"{text}; it could also be {name_some(f'“{h}”' for h in others)}.", options
        )


def _question_count(found: Candidates, odd: bool, report: Report) -> None:
    single = ("", "Each row is one fish")
    if found.tied > 1:
        _question_guess("count", found, report)
    elif found.headers and (rank(best := found.headers[0], "count") or odd):
        text = f"“{best}” is taken as the number of fish in a row, not as a fish's own number."
        report.ask("count_column", text, ((best, "Number of fish"), single))
    elif found.passed_over and not found.headers:
        header = found.passed_over[0]
        text = f"“{header}” seems to give each fish a number, so each row is taken as one fish."
        report.ask("count_column", text, (single, (header, "It counts fish")))


def _not_found(evidence: Evidence, role: str, columns: dict[str, str]) -> InputError:
    table = evidence.table
    text = (
        f"No {role} column was found among: {name_some(table.headers, 30)}. "
        f"Choose the {role} column, or name it “{role}” in the file."
    )
    if role == "age" and any(key(header).startswith("cpue") for header in table.headers):
        text = (
            "No age column was found: this is a CPUE file, which can only weight the fish of "
            "another file. Load the aged fish (SMALK, ALK or exchange data) first."
        )
    elif kind := other_kind(evidence, columns):
        return InputError(kind)
    options = tuple((header, header) for header in table.headers)
    return AmbiguityError(Question(f"{role}_column", text, options))
