"""The options that say which fish a command works on."""

import argparse
import shlex
from collections.abc import Sequence
from pathlib import Path

from growthdash.analyses.dataset import (
    COLUMN_KEYS,
    CPUE_EXAMPLES,
    EXAMPLES,
    NO_COLUMN,
    QUERY_KEYS,
    Dataset,
)
from growthdash.core.parameters import flag
from growthdash.tables.choices import UNITS, Question
from growthdash.tables.cpue import WEIGHTINGS
from growthdash.tables.fish import Fish

_COLUMN_CONTENTS = ("ages", "lengths", "years or dates", "numbers of fish", "sampling weights")


def add_dataset_options(parser: argparse.ArgumentParser, *, weights: bool = True) -> None:
    """Add FILE and a flag for each of a `Dataset`'s URL keys. `weights` adds those for CPUE."""
    parser.add_argument(
        "data", metavar="FILE", help=f"a table of fish, or an example: {', '.join(EXAMPLES)}"
    )
    add = parser.add_argument_group("selecting fish").add_argument
    add(
        "--where",
        action="append",
        metavar="COLUMN=VALUE",
        help="keep rows with this value; repeat for more values or columns",
    )
    add("--ages", metavar="FROM-TO", help="such as 1-10, or 1- for no upper limit")
    add("--years", metavar="FROM-TO", help="such as 1990-2019")
    add("--plus-group", choices=("keep", "drop"), help="what to do with an age such as 10+")

    add = parser.add_argument_group(
        "reading the file", f"Columns are guessed. The header “{NO_COLUMN}” says there is none."
    ).add_argument
    for key, content in zip(COLUMN_KEYS, _COLUMN_CONTENTS, strict=True):
        add(flag(key), metavar="HEADER", help=f"the column of {content}")
    add("--group-column", action="append", metavar="HEADER", help="a column of groups; repeatable")
    add("--sheet", help="a workbook's sheet, or a file in a zip")
    add("--encoding", help="such as utf-8 or cp1252")
    add("--decimal-mark", choices=(".", ","), metavar="MARK", help="a point or a comma")
    add("--unit", choices=UNITS, help="the unit of the file's lengths")
    add("--convert-to", choices=UNITS, help="the unit for the results")
    add("--tenfold", choices=("correct", "keep"), help="for lengths that look ten times off")
    add(
        "--class-position",
        choices=("middle", "lower"),
        help="where in its length class a fish is put (default: middle)",
    )

    if not weights:
        parser.set_defaults(cpue=None, weighting=None)
        return
    add = parser.add_argument_group("sampling weights").add_argument
    add("--cpue", metavar="FILE", help="catch per unit effort at length")
    add("--weighting", choices=tuple(WEIGHTINGS), help=f"default: {next(iter(WEIGHTINGS))}")


def dataset_from(arguments: argparse.Namespace) -> Dataset:
    """The dataset that the options of `add_dataset_options` describe."""
    given = {key: value for key in QUERY_KEYS if (value := getattr(arguments, key)) is not None}
    given |= {key: _source(given[key]) for key in ("data", "cpue") if key in given}
    query = {key: value if isinstance(value, list) else [value] for key, value in given.items()}
    return Dataset.from_query(query, paths=True)


def dataset_warnings(fish: Fish) -> tuple[str, ...]:
    """The reader's warnings, and its open questions with the flag that answers each."""
    return with_answers(fish.warnings, fish.questions)


def with_answers(texts: Sequence[str], questions: Sequence[Question]) -> tuple[str, ...]:
    """Warnings and questions, each once, and each question with the flag that answers it."""
    warnings = {text: text for text in texts}
    for question in questions:
        answers = " or ".join(shlex.quote(value or NO_COLUMN) for value, _ in question.options)
        warnings[question.text] = f"{question.text} Answer with {flag(question.field)} {answers}."
    return tuple(warnings.values())


def _source(word: str) -> str:
    path = Path(word).expanduser()
    return word if word in EXAMPLES | CPUE_EXAMPLES and not path.exists() else str(path.absolute())
