"""Headers that tell a browser what a page of growthdash may do."""

import functools
from collections.abc import Iterable
from typing import Any

from dash import Dash

_CONTENT = {
    "default-src": "'self'",
    # Plotly, Mantine and MathJax write their styles into the page.
    "style-src": "'self' 'unsafe-inline'",
    # Figures are exported, and put into reports, as images made in the browser.
    "img-src": "'self' data: blob:",
    "font-src": "'self' data:",
    "object-src": "'none'",
    "base-uri": "'none'",
    "form-action": "'none'",
    "frame-ancestors": "'self'",
}


def send_policies(app: Dash) -> None:
    """Add the headers to every answer, refusals included. Call after `receive_visitors`."""
    inner = app.server.wsgi_app

    @functools.cache
    def headers() -> list[tuple[str, str]]:
        # Dash writes each clientside callback into the page; by now all are registered.
        content = _CONTENT | {"script-src": " ".join(["'self'", *dict.fromkeys(app.csp_hashes())])}
        return [
            ("Content-Security-Policy", "; ".join(map(" ".join, content.items()))),
            ("X-Content-Type-Options", "nosniff"),
            ("X-Frame-Options", "SAMEORIGIN"),
        ]

    def outer(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        def start(status: str, given: list[tuple[str, str]], *failure: Any) -> Any:
            return start_response(status, given + headers(), *failure)

        return inner(environ, start)

    app.server.wsgi_app = outer
