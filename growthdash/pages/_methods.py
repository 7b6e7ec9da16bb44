"""The methods paragraph of the present analysis, ready to copy. Reports carry it."""

from typing import Any

from dash import html

from growthdash.analyses._references import references
from growthdash.pages import widgets


def methods_fold(identifier: str) -> html.Details:
    """A callback fills `identifier` with `methods_text`; `assets/copy_text.js` copies that."""
    copies: dict[str, Any] = {"data-copies": identifier}
    button = html.Button("Copy text and references", className="action", **copies)
    hint = html.Small("Add how the fish were caught, measured and aged.")
    return widgets.folded(
        "Methods paragraph",
        html.Div(id=identifier, className="stack verbatim"),
        html.Div([button, hint], className="next-steps no-report"),
    )


def methods_text(paragraph: str) -> list[Any]:
    """The paragraph, and the works that it cites."""
    cited = [html.Li(reference) for reference in references(paragraph)]
    return [html.P(paragraph), *([html.H3("References"), html.Ul(cited)] if cited else [])]
