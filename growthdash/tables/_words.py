"""Headers as words, without case, accents or punctuation."""

import re
import unicodedata
from functools import lru_cache

_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ß": "ss", "ł": "l", "ı": "i"})


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    """Split at spaces, punctuation, digits and camelCase; drop accents and case."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text[:200])
    letters = unicodedata.normalize("NFKD", spaced.lower().translate(_LETTERS))
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+", plain))


def key(text: str) -> str:
    """A header without case, accents, spaces or punctuation."""
    return "".join(words(text))


def word_set(text: str) -> frozenset[str]:
    """The keys of the words in a list that is separated by spaces."""
    return frozenset(word if word.isascii() else key(word) for word in text.split())


def either(*sets: frozenset[str]) -> str:
    """A regular expression for any word of these sets."""
    return f"(?:{'|'.join(sorted(frozenset().union(*sets)))})"


def has_word(text: str, wanted: frozenset[str]) -> bool:
    return not wanted.isdisjoint(words(text))
