"""Read the lessons that come with growthdash, and those in the teacher's folder."""

import codecs
import os
import tomllib
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

from growthdash.errors import InputError
from growthdash.pages.address_keys import unknown_keys
from growthdash.pages.page import Query
from growthdash.runtime import settings

_FOLDER_VARIABLE = "GROWTHDASH_LESSONS"


class _NoSuchPageError(InputError):
    """No fault in a built-in lesson, if the dashboard is assembled from fewer pages."""


@dataclass(frozen=True)
class Address:
    """A page, by its path, in the state that `query` describes."""

    path: str
    query: Query


@dataclass(frozen=True, kw_only=True)
class Step:
    """The question is asked at `address` and answered at `answer_address`."""

    address: Address
    text: str
    question: str
    answer: str
    answer_address: Address


@dataclass(frozen=True, kw_only=True)
class Lesson:
    """`name` is that of its file."""

    name: str
    title: str
    summary: str
    steps: tuple[Step, ...]
    recap: str = ""


def find_lessons(paths: Collection[str]) -> tuple[dict[str, Lesson], list[str]]:
    """The lessons by name, for pages at `paths`, and a message for each file that is refused.

    The files are read anew each time, so that a teacher sees an edit without a restart.
    """
    built_in = sorted((settings.DATA / "lessons").iterdir())
    files, problems = built_in.copy(), []
    if folder := os.environ.get(_FOLDER_VARIABLE):
        try:
            files += sorted(Path(folder).expanduser().iterdir())
        except OSError as error:
            problems.append(f"The folder in {_FOLDER_VARIABLE} cannot be read: {error.strerror}.")
    lessons = {}
    for file in files:
        # Editors and macOS leave hidden companions beside a file.
        if file.name.startswith((".", "~")):
            continue
        if file.suffix.lower() == ".toml":
            try:
                lessons[file.stem] = _read(file, paths)
            except InputError as error:
                if not (file in built_in and isinstance(error, _NoSuchPageError)):
                    problems.append(f"The lesson “{file.name}” is left out. {error}")
        elif file.name.lower().endswith(".toml.txt"):
            problems.append(f"Rename “{file.name}” so that it ends in .toml, to make it a lesson.")
    return lessons, problems


def _read(file: Path, paths: Collection[str]) -> Lesson:
    try:
        raw = file.read_bytes()
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        content = tomllib.loads(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error
    except UnicodeError as error:
        raise InputError("Its text is not UTF-8: save it again with that encoding.") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f'It is not valid TOML: {error}. Text goes between straight quotes, "like this".'
        ) from error
    steps = content.pop("step", None)
    if not (steps and isinstance(steps, list) and all(isinstance(step, dict) for step in steps)):
        raise InputError("It needs at least one step, each under a line [[step]].")
    texts = _texts(content, "It", required=("title",), optional=("summary", "recap"))
    return Lesson(
        name=file.stem,
        steps=tuple(_step(step, f"Step {n}", paths) for n, step in enumerate(steps, 1)),
        **texts,
    )


def _step(table: dict[str, Any], where: str, paths: Collection[str]) -> Step:
    texts = _texts(
        table,
        where,
        required=("address", "question", "answer"),
        optional=("text", "answer_address"),
    )
    asked = texts.pop("address")
    answered = texts.pop("answer_address") or asked
    return Step(
        address=_address(asked, where, paths),
        answer_address=_address(answered, where, paths),
        **texts,
    )


def _texts(
    table: dict[str, Any], where: str, *, required: tuple[str, ...], optional: tuple[str, ...]
) -> dict[str, str]:
    known = required + optional
    for key, value in table.items():
        if key not in known:
            raise InputError(f"{where} has “{key}”, which is not one of {', '.join(known)}.")
        if not isinstance(value, str):
            raise InputError(f"{where} must give its {key} as text between quotes.")
    texts = {key: table.get(key, "").strip() for key in known}
    if missing := [key for key in required if not texts[key]]:
        raise InputError(f"{where} has no {' and no '.join(missing)}.")
    return texts


def _address(text: str, where: str, paths: Collection[str]) -> Address:
    """A whole address pasted from the browser will do: its host and prefix are dropped."""
    try:
        parts = urlsplit(text)
    except ValueError as error:
        raise InputError(f"{where} has “{text}”, which is not an address.") from error
    name = parts.path.rstrip("/").rpartition("/")[2]
    if f"/{name}" not in paths:
        known = ", ".join(path[1:] for path in paths)
        raise _NoSuchPageError(f"{where} leads to “{name}”, which is not one of the pages {known}.")
    query = parse_qs(parts.query, keep_blank_values=True)
    for key in unknown_keys(f"/{name}", query):
        raise InputError(f"{where} sets “{key}”, which is no setting of the page {name}.")
    for key in (key for key, values in query.items() if "" in values):
        raise InputError(f"{where} gives no value for “{key}”.")
    return Address(f"/{name}", query)
