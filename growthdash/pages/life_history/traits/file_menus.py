"""The menus that say how a file is read, whose options come from the file."""

import contextlib

from growthdash.analyses import _request
from growthdash.analyses.life_history.traits.fit import Traits, table_of
from growthdash.analyses.life_history.traits.request import TraitsRequest
from growthdash.errors import InputError
from growthdash.pages.data_panel._menus import header_rows
from growthdash.tables._code_pages import CODE_PAGES
from growthdash.tables._options import NO_COLUMN, READING, SELECTING, condition_text
from growthdash.tables.trajectories.choices import TrajectoryChoices

# Those of the table's contents come before those of the file's form.
LABELS = {
    key: option.label
    for key, option in (
        dict(_request.options(TrajectoryChoices)) | dict(_request.options(TraitsRequest))
    ).items()
    if option.section in (READING, SELECTING)
}
COLUMN_KEYS = tuple(key for key in LABELS if key.endswith("_column"))
_ENCODINGS = ("utf-8", "utf-16", *CODE_PAGES)
_MOST_VALUES = 60


def menu_options(request: TraitsRequest) -> dict[str, list[str]]:
    """Each menu's options. What is chosen is always among them, or the menu would drop it."""
    declared = _request.options(request)
    options = {key: list(getattr(declared[key], "choices", ())) for key in LABELS}
    options["encoding"] = list(_ENCODINGS)
    # The result says why a file cannot be read.
    with contextlib.suppress(InputError):
        table = table_of(request)
        for key in COLUMN_KEYS:
            optional = key not in ("size_column", "age_column")
            options[key] = [*table.headers, *[NO_COLUMN] * optional]
        options["sheet"] = list(table.sheets)
        options["header_row"] = list(header_rows(table))
        options["where"] = [
            condition_text(header, value)
            for header in table.headers[:_MOST_VALUES]
            if 1 < len(table.distinct(header)[0]) <= _MOST_VALUES
            for value in table.values(header)
        ]
    chosen = request.to_query()
    return {key: list(dict.fromkeys(own + chosen.get(key, []))) for key, own in options.items()}


def found(result: Traits) -> dict[str, str]:
    """What the reader found by itself, for the menus in which nothing is chosen."""
    chosen = result.request.to_query()
    texts = {"unit": result.sizes.unit}
    for role, headers in result.sizes.columns.items():
        listed = headers if len(headers) < 4 else (headers[0], "…", headers[-1])
        texts[f"{role}_column"] = ", ".join(listed) or NO_COLUMN
    return {key: "" if key in chosen else f"Found: {text}" for key, text in texts.items()}
