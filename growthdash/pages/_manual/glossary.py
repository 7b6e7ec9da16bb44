"""The terms of `data/glossary.toml` as a part of the manual."""

import re
from collections.abc import Mapping

from growthdash.pages import _glossary


def glossary_sections(titles: Mapping[str, str]) -> str:
    """Markdown with a table for each section. `titles` has each page's title by its name."""
    lines = []
    for pages, entries in _glossary.sections().items():
        named = ", ".join(titles.get(page, page.capitalize()) for page in pages)
        lines += ["", f"## {named}", "", "| Term | Meaning |", "|---|---|"]
        for spellings, meaning in sorted(entries.items(), key=lambda each: each[0][0].casefold()):
            lines.append(f"| **{_literal(spellings[0])}** | {_literal(meaning)} |")
    return "\n".join(lines)


def _literal(text: str) -> str:
    return re.sub(r"[\\`*_|\[\]<>&]", r"\\\g<0>", text)
