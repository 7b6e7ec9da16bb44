"""Text with typeset mathematics."""

import re
import zlib
from typing import Any

from dash import html


def typeset(markdown: str) -> html.Div:
    """Markdown with `$…$` mathematics. To change it, a callback replaces the whole component.

    MathJax takes the formulas out of React's hands, so new `children` would leave the old ones on
    show. The id follows the text, which makes React start afresh. MathJax is a large script, so
    `assets/mathematics.js` has the text typeset only when it comes into view.
    """
    # Markdown ends a displayed formula of several lines only at a `$$` on a line of its own.
    fenced = re.sub(r"\$\$\s*(.+?)\s*\$\$", r"\n$$\n\1\n$$\n", markdown, flags=re.DOTALL)
    text: dict[str, Any] = {"data-markdown": fenced}
    identifier = f"mathematics-{zlib.crc32(fenced.encode()):x}"
    return html.Div(id=identifier, className="mathematics", **text)
