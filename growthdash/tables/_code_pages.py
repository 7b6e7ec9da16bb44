"""Guess the code page of text that is not Unicode, and show what the other pages make of it."""

import re
import unicodedata
from itertools import islice

import charset_normalizer

from growthdash.tables._report import name_some
from growthdash.tables._vocabulary import ROLES, SEX, names_species, rank
from growthdash.tables._words import key
from growthdash.tables.choices import Question
from growthdash.tables.table import Table

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1257": "Baltic",
    "cp1254": "Turkish",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp850": "DOS",
    "mac_roman": "Old Macintosh",
}
# The first bytes of the characters in everyday use, in each East Asian standard.
_EVERYDAY = {
    "cp949": ("euc_kr", rb"[\xa1-\xa3\xb0-\xc8]."),
    "gb18030": ("gb2312", rb"[\xa1-\xa3\xb0-\xd7]."),
    "cp932": ("shift_jis", rb"[\x81-\x83\x88-\x98]."),
    "cp950": ("big5", rb"[\xa1\xa4-\xc6]."),
}
# Doubled consonants, and most final ones: they fill the standard, but few names.
_RARE_IN_KOREAN = re.compile(
    "[\u1101\u1104\u1108\u110a\u110d\u11a9\u11aa\u11ac-\u11ae\u11b0-\u11b6\u11b9\u11bb\u11bd-\u11c2]"
)
_WESTERN_LETTERS = "àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþßœ"
_WESTERN = set(_WESTERN_LETTERS + _WESTERN_LETTERS.upper() + "\u00a0°ºªµ±²½€£§·×–—‘’“”…¿¡«»©")
_NAMES_SHOWN = 3


def guess_code_page(sample: bytes) -> str:
    """The likeliest code page of the lines of a file that are not plain ASCII."""
    # A table has too few words for statistics to tell the Latin code pages apart, so the usual
    # one is taken whenever it gives ordinary Western European text.
    text = sample.decode("cp1252", errors="replace")
    unusual = {letter for letter in text if not letter.isascii()} - _WESTERN
    in_words = re.search(rb"[a-zA-Z][\x80-\xff]|[\x80-\xff][a-z]", sample)
    in_pairs = not in_words and all(
        len(run) % 2 == 0 for run in re.findall(rb"[\x80-\xff]+", sample)
    )
    if not unusual and not in_pairs and not re.search(rb"[\x80-\xff]{4}", sample):
        return "cp1252"
    start = b"\n".join(line for line in sample.splitlines()[:100] if len(line) < 5000)
    texts = {page: own for page in CODE_PAGES if (own := _decoded(start, page))}
    known = {
        page: _known_headers(re.split(r"[,;\t|\n]", text[:2000])) for page, text in texts.items()
    }
    pages = [page for page in texts if known[page] == max(known.values())] or list(CODE_PAGES)
    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best()
    guess = best.encoding if best else pages[0]
    asian = {
        page: _everyday_share(texts[page], page)
        for page in _EVERYDAY
        if page in pages and page in texts
    }
    if asian and (guess in asian or (in_pairs and max(asian.values()) > 0.9)):
        # Chinese read as Korean is full of rare characters; Korean read as Chinese is not.
        return max(asian, key=asian.__getitem__)
    return guess


def encoding_question(table: Table, page: str) -> Question | None:
    """Show some names as each code page spells them, unless the headers confirm the guess."""
    columns = (table.cells[header].array.categories for header in table.headers)
    texts = (text for part in (table.headers, *columns) for text in part if not text.isascii())
    worded = (
        text
        for text in texts
        if any(c.isalpha() and c not in "µº" for c in text if not c.isascii())
    )
    names = list(islice(worded, _NAMES_SHOWN))
    if not names:
        return None
    raw = "\n".join(names).encode(page, errors="replace")
    spellings: dict[str, str] = {}
    for other in dict.fromkeys([page, *CODE_PAGES]):
        if (text := _decoded(raw, other)) and _known_headers(text.split("\n")) >= _known_headers(
            names
        ):
            spellings.setdefault(text, other)
    if len(spellings) < 2 or (page == "cp1252" and _known_headers(names)):
        return None
    options = tuple(
        (other, f"{CODE_PAGES.get(other, other)}: {name_some(text.splitlines())}")
        for text, other in spellings.items()
    )
    return Question(
        "encoding",
        f"The file does not say how its letters are encoded. Read as {CODE_PAGES.get(page, page)} "
        f"text, it has names such as {name_some(f'“{name}”' for name in names)}. If they are "
        "misspelt, choose another encoding.",
        options,
    )


def _decoded(raw: bytes, page: str) -> str | None:
    try:
        return raw.decode(page)
    except UnicodeDecodeError:
        return None


def _known_headers(cells: list[str]) -> int:
    """How many of the cells that depend on the code page are headers with a known meaning."""
    return sum(
        key(cell) in SEX or names_species(cell) or any(rank(cell, r) in (0, 1, 2) for r in ROLES)
        for cell in cells
        # Letters in the wrong code page can spell "SL" by chance.
        if any(letter.isalpha() and not letter.isascii() for letter in cell)
        if re.fullmatch(r'[\w ()[\]".%/-]+', cell.strip()) and len(key(cell).encode()) > 2
    )


def _everyday_share(text: str, page: str) -> float:
    standard, everyday = _EVERYDAY[page]
    letters = {letter for letter in text if not letter.isascii()}
    usual = [
        re.fullmatch(everyday, letter.encode(standard, "replace"), re.DOTALL)
        and not _RARE_IN_KOREAN.search(unicodedata.normalize("NFD", letter))
        for letter in letters
    ]
    return sum(map(bool, usual)) / max(len(letters), 1)
