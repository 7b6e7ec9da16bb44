"""Compute each page's opening result at the start, and say why a first start takes long."""

import sys
from collections.abc import Sequence
from typing import Any

from flask import Flask

from growthdash.pages.page import Page
from growthdash.runtime import kernels

# Most visits begin on these.
_FIRST = ("/growth", "/dynamics")
_WHY = "This is the first start, so growthdash compiles its simulations for this computer, once."
_progress: dict[str, Any] = {}


def warm_pages(pages: Sequence[Page]) -> None:
    """A page can be used before its turn; it then compiles what it needs itself."""
    first_start = not kernels._all_compiled()
    if first_start:
        print(_WHY, file=sys.stderr)
    try:
        for done, page in enumerate(sorted(pages, key=lambda page: page.path not in _FIRST)):
            if first_start:
                doing = f"Preparing {page.title} ({done + 1} of {len(pages)})."
                _progress.update(text=f"{_WHY} {doing}", share=done / len(pages))
                print(doing, file=sys.stderr, flush=True)
            kernels.mending(page.warm)
    finally:
        _progress.clear()
    if first_start:
        kernels._mark_compiled()
        print("All pages are ready.", file=sys.stderr, flush=True)


def add_progress_route(server: Flask) -> None:
    """What `assets/first_start.js` shows; empty when nothing is being compiled."""
    server.get("/_first-start", endpoint="first_start")(
        lambda: (dict(_progress), {"Cache-Control": "no-store"})
    )
