"""Compute each page's opening result at the start, and say why a first start takes long."""

import contextlib
import sys
from collections.abc import Sequence
from typing import Any

from flask import Flask
from numba.core.compiler_lock import global_compiler_lock

from growthdash.pages.page import Page
from growthdash.runtime import _compiler, kernels

# The page that is compiled before all others.
_FIRST = "/dynamics"
_WHY = "This is the first start, so growthdash compiles its simulations for this computer, once."
_progress: dict[str, Any] = {}


def warm_pages(pages: Sequence[Page]) -> None:
    """A page can be used before its turn; it then compiles what it needs itself."""
    first_start = not kernels._all_compiled()
    try:
        if first_start:
            _follow_compiler(pages)
        for page in pages:
            kernels.mending(page.warm)
    finally:
        _progress.clear()
    if first_start:
        kernels._mark_compiled()
        print("All pages are ready.", file=sys.stderr, flush=True)


def _follow_compiler(pages: Sequence[Page]) -> None:
    print(_WHY, file=sys.stderr)
    compiled = _compiler.follow()
    for done, page in enumerate(sorted(pages, key=lambda page: page.path != _FIRST)):
        doing = f"Preparing {page.title} ({done + 1} of {len(pages)})."
        _progress.update(text=f"{_WHY} {doing}", share=done / len(pages))
        print(doing, file=sys.stderr, flush=True)
        # The first page is well under way, so a visitor had better wait than compile it again.
        with global_compiler_lock if page.path == _FIRST else contextlib.nullcontext():
            next((path for path in compiled if path == page.path), None)
    for _ in compiled:
        pass


def add_progress_route(server: Flask) -> None:
    """What `assets/first_start.js` shows; empty when nothing is being compiled."""
    server.get("/_first-start", endpoint="first_start")(
        lambda: (dict(_progress), {"Cache-Control": "no-store"})
    )
