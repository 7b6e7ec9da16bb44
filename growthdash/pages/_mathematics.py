"""Text with typeset mathematics."""

import re
import zlib

from dash import dcc


def typeset(markdown: str) -> dcc.Markdown:
    """Markdown with `$…$` mathematics. To change it, a callback replaces the whole component.

    MathJax takes the formulas out of React's hands, so new `children` would leave the old ones on
    show. The id follows the text, which makes React start afresh.
    """
    # Markdown ends a displayed formula of several lines only at a `$$` on a line of its own.
    fenced = re.sub(r"\$\$\s*(.+?)\s*\$\$", r"\n$$\n\1\n$$\n", markdown, flags=re.DOTALL)
    return dcc.Markdown(fenced, id=f"mathematics-{zlib.crc32(fenced.encode()):x}", mathjax=True)
