"""Spell out the signs that a stream's encoding lacks, as for redirected output on Windows.

The encoding itself stays, because that is what a program reading the output expects.
"""

import codecs
import io
import unicodedata

_SIGNS = {
    "∞": "inf",
    "−": "-",
    "–": "-",
    "—": "-",
    "≈": "~",
    "≤": "<=",
    "≥": ">=",
    "≠": "!=",
    "→": "->",
    "←": "<-",
    "√": "sqrt",
    "×": "x",
    "±": "+/-",
    "·": "*",
    "⁄": "/",
    "′": "'",
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "λ": "lambda",
}


def spell_out(stream: object) -> None:
    """Have a text stream write `Linf` and `phi` where it cannot write `L∞` and `ϕ`."""
    codecs.register_error("growthdash", _replace)
    if isinstance(stream, io.TextIOWrapper):
        stream.reconfigure(errors="growthdash")


def _replace(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    signs = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    return "".join(map(_spelt, signs)).encode("ascii", "backslashreplace").decode(), error.end


def _spelt(sign: str) -> str:
    match unicodedata.name(sign, "").split():
        case _ if sign in _SIGNS:
            return _SIGNS[sign]
        case ["GREEK", size, "LETTER", *_, name]:
            return name.lower() if size == "SMALL" else name.title()
        case ["COMBINING", *_]:
            return ""
    return sign
