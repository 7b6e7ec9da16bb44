"""A command as one line that a user can paste."""

import shlex
from collections.abc import Iterable


def command_line(words: Iterable[str]) -> str:
    """The words, quoted where a shell would take them apart."""
    return shlex.join(words)
