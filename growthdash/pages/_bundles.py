"""The scripts and style sheets of `assets/`, each kind sent as one file."""

import hashlib

import plotly
from dash import Dash
from flask import Response

from growthdash.pages._libraries import PLOTLY
from growthdash.runtime import settings

_APART = ("early.js", "manual.js", "manual.css")
_TYPES = {"js": "text/javascript", "css": "text/css"}


def add_bundles(app: Dash) -> None:
    """Name the bundles in the page, and serve them. The app must not include its assets itself."""
    bundles = {kind: _joined(kind) for kind in _TYPES}
    early = (settings.ASSETS / "early.js").read_bytes()
    version = hashlib.sha256(b"".join([early, *bundles.values()])).hexdigest()[:12]

    def address(path: str) -> str:
        return app.get_relative_path(f"{path}?m={plotly.__version__}-{version}")

    head = f'<script src="{address("/assets/early.js")}" data-plotly="{address(PLOTLY)}"></script>'
    head += f'<link rel="stylesheet" href="{address("/assets/_all.css")}">'
    foot = f'<script src="{address("/assets/_all.js")}"></script>'
    for place, tags in (("{%css%}", head), ("{%scripts%}", foot)):
        app.index_string = app.index_string.replace(place, place + tags)

    @app.server.get("/assets/_all.<any(js, css):kind>")
    def send_bundle(kind: str) -> Response:
        return Response(bundles[kind], mimetype=_TYPES[kind])


def _joined(kind: str) -> bytes:
    """In the order of their names, on which some of them rely."""
    files = sorted(settings.ASSETS.glob(f"*.{kind}"), key=lambda file: file.name)
    return b"\n".join(file.read_bytes() for file in files if file.name not in _APART)
