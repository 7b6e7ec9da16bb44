"""The option that names a file: an example, an upload or a path."""

import dataclasses
import os
from collections.abc import Collection
from pathlib import Path
from typing import Any

from growthdash.core._options import Option
from growthdash.errors import InputError
from growthdash.runtime import uploads


def file_argument(source: str) -> str:
    """A source as a word of the command line."""
    name = uploads.find(source).name if uploads.is_upload_id(source) else source
    return f"./{name}" if name.startswith("-") else name


@dataclasses.dataclass(frozen=True, kw_only=True)
class Source(Option):
    """It holds one of `examples`, an upload's id or an absolute path."""

    examples: Collection[str]
    metavar: str = "FILE"

    def check(self, key: str, value: Any) -> str:
        if not isinstance(value, str | os.PathLike):
            raise InputError(
                f"{key} must be a path or an example's name, not a {type(value).__name__}. The "
                "functions of growthdash itself, such as growthdash.fit, also take a DataFrame."
            )
        return str(value) if self._is_known(value) else _absolute(value)

    def refuse_path(self, text: str) -> None:
        """An address must not make the server read its own files."""
        if not self._is_known(text):
            which = "an" if len(self.examples) > 1 else "the"
            raise InputError(f"“{text}” is neither {which} example nor an uploaded file.")

    def located(self, word: str) -> str:
        """The source that a user at this computer means. Their own file goes before an example."""
        return word if word in self.examples and not Path(word).is_file() else _absolute(word)

    def word(self, text: str) -> str:
        """The inverse of `located`, in the folder that has the user's files."""
        return file_argument(text)

    def _is_known(self, value: object) -> bool:
        return isinstance(value, str) and (value in self.examples or uploads.is_upload_id(value))


def _absolute(path: str | os.PathLike) -> str:
    return str(Path(os.path.expanduser(path)).absolute())
