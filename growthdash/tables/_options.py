"""The kinds of option that speak of a table: its columns, filters and ranges."""

import dataclasses
import math
import re
from collections.abc import Mapping, Sequence
from typing import Any

from growthdash.core._options import Choice, Option, declare, number_text, text
from growthdash.errors import InputError

# An address cannot carry the empty text that stands for "there is no such column".
NO_COLUMN = "none"
READING, SELECTING = "reading the file", "selecting fish"

_END = r"\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_SPAN = re.compile(rf"\s*({_END})?\s*(?:([-–:])\s*({_END})?)?\s*")


def parse_header(text: str) -> str:
    """A header from a URL, where `NO_COLUMN` stands for the empty one."""
    return "" if text == NO_COLUMN else text


def span_text(low: float, high: float) -> str:
    """A range as `1-10`; an infinite end is left blank."""
    return "-".join(number_text(end) if math.isfinite(end) else "" for end in (low, high))


def condition_text(header: str, value: str) -> str:
    """A filter as `COLUMN=VALUE`. A header such as "Sex (1=male)" is found without its sign."""
    return f"{header.replace('=', ' ')}={value}"


def parse_condition(text: str) -> tuple[str, str]:
    """The inverse of `condition_text`."""
    header, sign, value = text.partition("=")
    if not sign or not header.strip():
        raise InputError(f"Give a filter as COLUMN=VALUE, not “{text}”.")
    return header.strip(), value.strip()


@dataclasses.dataclass(frozen=True, kw_only=True)
class Header(Option):
    """The name of a column. It means something only together with its file."""

    metavar: str = "HEADER"


@dataclasses.dataclass(frozen=True, kw_only=True)
class Column(Header):
    """The column that has a role, or the empty text if none has it."""

    section: str = READING

    def read(self, text: str) -> str:
        return parse_header(text)

    def write(self, value: Any) -> str:
        return super().write(value) or NO_COLUMN


@dataclasses.dataclass(frozen=True, kw_only=True)
class Columns(Column):
    """Several columns, for a field in which None means "find out" and () means "has none"."""

    repeatable: bool = True

    def parse(self, texts: Sequence[str]) -> tuple[str, ...]:
        return tuple(filter(None, super().parse(texts)))

    def texts(self, value: Any) -> list[str]:
        return [NO_COLUMN] if value == () else super().texts(value)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Conditions(Option):
    """Pairs of a header and a value. From Python, a mapping of headers to one value or several."""

    metavar: str = "COLUMN=VALUE"
    repeatable: bool = True

    def read(self, text: str) -> tuple[str, str]:
        return parse_condition(text)

    def write(self, value: Any) -> str:
        header, wanted = value
        return condition_text(Option.write(self, header), Option.write(self, wanted))

    def given(self, value: Any) -> list[str]:
        if isinstance(value, Mapping):
            value = [
                (header, each)
                for header, wanted in value.items()
                for each in (wanted if isinstance(wanted, list | tuple | set) else [wanted])
            ]
        return super().given(value)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Span(Option):
    """A range that includes both ends. An open end is infinite, or from Python also None."""

    metavar: str = "FROM-TO"
    section: str = SELECTING

    def read(self, text: str) -> tuple[float, float]:
        match = _SPAN.fullmatch(text)
        if not match or not (match[1] or match[3]):
            raise InputError(f"Give the {self.key} as a range {self.allowed}, not “{text}”.")
        low, dash, high = match.groups()
        return float(low or "-inf"), float((high or "inf") if dash else low)

    def write(self, value: Any) -> str:
        low, high = (math.inf if end is None else end for end in value)
        if -math.inf < low < 0:
            low = -math.inf  # a minus sign would be read as the dash, and no age or year is below 0
        return span_text(low, high)

    def check(self, key: str, value: Any) -> tuple[float, float]:
        if not value[0] <= value[1]:
            raise InputError(
                f"The {key} run from {value[0]:g} to {value[1]:g}: give the lowest first."
            )
        return value


@dataclasses.dataclass(frozen=True, kw_only=True)
class MidClass(Choice):
    """The choice of `middle` or `lower`, for a field that holds whether it is the middle."""

    def read(self, text: str) -> bool:
        return super().read(text) == "middle"

    def write(self, value: Any) -> str:
        return "middle" if value else "lower"

    def check(self, key: str, value: Any) -> bool:
        return bool(value)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Row(Option):
    """The number of a row as a spreadsheet shows it, or 0 for none."""

    metavar: str = "ROW"

    def read(self, text: str) -> int:
        if text != NO_COLUMN and not re.fullmatch(r"[0-9]{1,9}", text):
            raise InputError(f"Give the {self.key} as a row's number or as “none”, not “{text}”.")
        return 0 if text == NO_COLUMN else int(text)

    def write(self, value: Any) -> str:
        return super().write(value) if value else NO_COLUMN

    def check(self, key: str, value: Any) -> int:
        return self.read(self.write(value))


def column(label: str, meaning: str = "", **more: Any) -> Any:
    """A field for the column that has a role. It is guessed unless it is named."""
    return declare(Column(label=label, meaning=meaning, **more))


def where(label: str) -> Any:
    """A field for filters."""
    meaning = "Keeps the rows with this value."
    return declare(Conditions(label=label, meaning=meaning, section=SELECTING), ())


def sheet() -> Any:
    """A field for the table to read, where a file has several."""
    return text(
        "Sheet", "A workbook's sheet, an R data frame, or a file in a zip.", section=READING
    )


def encoding() -> Any:
    """A field for the encoding of a text file."""
    return text("Text encoding", example="utf-8 or cp1252", section=READING)


def header_row() -> Any:
    """A field for the row that holds the headers."""
    meaning = f"The number of the row with the headers, or “{NO_COLUMN}”."
    return declare(Row(label="Header row", meaning=meaning, example="3", section=READING))
