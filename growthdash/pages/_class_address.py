"""The address at which a class finds the teacher's computer, as text and as a QR code."""

import segno
from dash import html
from flask import current_app, has_app_context

from growthdash.runtime import settings


def class_address() -> list[html.Div]:
    """A card for the home page, if `serve` listens to a network."""
    addresses = current_app.config.get("CLASS_ADDRESSES") if has_app_context() else None
    if not addresses:
        return []
    first, *others = addresses
    # Dark on white in either theme, as cameras expect.
    code = segno.make_qr(first, error="m").svg_data_uri(scale=6, light="white")
    advice = "Scan the code or type the address, on the same network as this computer."
    if settings.password():
        advice += " The browser then asks for the password; any user name will do."
    if others:
        advice += f" If that address does not answer, try {' or '.join(others)}."
    text = html.Div([html.H2("Join the class"), html.A(first, href=first), html.P(advice)])
    return [html.Div([html.Img(src=code, alt=f"QR code of {first}"), text], id="class-address")]
