"""A command as one line that a user can paste.

A page cannot know its visitor's shell. Double quotes mean the same in cmd.exe, PowerShell and the
Unix shells, so they are used wherever they are enough.
"""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:,./-]+", re.ASCII)
# What one shell or another acts on even between double quotes.
_SHELLS_DIFFER = re.compile(r"""["$`!]|%.*%|\\(\\|$)""")


def command_line(words: Iterable[str]) -> str:
    """The words, quoted where a shell would take them apart."""
    return " ".join(map(_quoted, words))


def _quoted(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    if not _SHELLS_DIFFER.search(word):
        return f'"{word}"'
    return _for_cmd(word) if sys.platform == "win32" else shlex.quote(word)


def _for_cmd(word: str) -> str:
    """A percent sign can be escaped only outside quotes. Backslashes count only before a quote."""
    parts = (re.sub(r'(\\+)(?="|$)', r"\1\1", part).replace('"', '""') for part in word.split("%"))
    return "^%".join(f'"{part}"' for part in parts)
