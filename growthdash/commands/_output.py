"""The files that commands write."""

import errno
import os
from pathlib import Path

from growthdash.errors import InputError
from growthdash.runtime._files import cause_of, write_whole


def write_output(path: Path, content: bytes, *, replace: bool) -> None:
    """Write a file whole or not at all. One that exists is refused unless it may be replaced."""
    try:
        if not replace and path.exists():
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))
        write_whole(path, content)
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {cause_of(error)}.") from error
