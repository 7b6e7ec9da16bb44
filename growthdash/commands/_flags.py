"""A command's options as flags."""

import argparse
import dataclasses
from typing import Any

from growthdash.analyses._request import FILE, Query
from growthdash.commands._command import Command
from growthdash.commands.report import Report
from growthdash.core._options import Choice, Switch
from growthdash.core.parameters import flag
from growthdash.errors import InputError
from growthdash.tables._options import NO_COLUMN, READING, Header

_NOTES = {READING: f"Columns are guessed. The header “{NO_COLUMN}” says there is none."}


def add_flags(parser: argparse.ArgumentParser, command: Command) -> None:
    """Add a flag for each option, under the heading of its section."""
    sections: dict[str, Any] = {"": parser}
    for key, option in command.options.items():
        if option.section not in sections:
            sections[option.section] = parser.add_argument_group(
                option.section, _NOTES.get(option.section)
            )
        add = sections[option.section].add_argument
        purpose = command.describe(key).replace("%", "%%")
        if key == FILE:
            add(key, metavar="FILE", nargs=None if command.needs_file else "?", help=purpose)
        elif isinstance(option, Switch):
            action = argparse.BooleanOptionalAction if option.negatable else "store_true"
            add(flag(key), dest=key, action=action, default=None, help=purpose)
        else:
            listed = isinstance(option, Choice)
            add(
                flag(key),
                dest=key,
                action="append",
                choices=list(map(str, option.choices)) if isinstance(option, Choice) else None,
                metavar="NAME" if listed else option.metavar,
                help=purpose,
            )


def flag_query(arguments: argparse.Namespace, command: Command) -> Query:
    """The texts of the flags that were given."""
    query = {}
    for key, option in command.options.items():
        value = getattr(arguments, key, None)
        if given := value if isinstance(value, list) else option.given(value):
            query[key] = given
    return query


def report(arguments: argparse.Namespace, command: Command) -> Report:
    """Run the command. Of a flag that is given twice the last counts, and that is said."""
    query, repeats = flag_query(arguments, command), []
    for key, given in query.items():
        if len(set(given)) > 1 and not command.options[key].repeatable:
            listed = " and ".join(f"“{text}”" for text in dict.fromkeys(given))
            if isinstance(command.options[key], Header):
                raise InputError(
                    f"{flag(key)} takes one column, but is given {listed}. Choose one."
                )
            repeats.append(f"{flag(key)} is given as {listed}. Only “{given[-1]}” is used.")
    found = command.findings(query)
    return dataclasses.replace(found, warnings=[*repeats, *found.warnings])
