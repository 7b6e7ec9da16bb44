"""The server's half of `assets/freshness.js`, which fades a result that is out of date."""

from dash import html

# While an element of this class is among a page's results and not hidden, they are out of date.
OUTDATES = "outdates"


def refusal(cause: object) -> html.Div:
    """An error that leaves the last result on show beside controls that have moved on."""
    text = f"{cause} The last result stays. It is out of date."
    return html.Div(text, className=f"notice error {OUTDATES}", role="alert")
