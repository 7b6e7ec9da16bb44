"""The files that commands write."""

from pathlib import Path

from growthdash.errors import InputError


def write_output(path: Path, content: bytes, *, replace: bool) -> None:
    """Write a file. One that exists is refused unless it may be replaced."""
    try:
        with path.open("wb" if replace else "xb") as file:
            file.write(content)
    except OSError as error:
        raise InputError(f"“{path}” cannot be written: {error.strerror or error}.") from error
