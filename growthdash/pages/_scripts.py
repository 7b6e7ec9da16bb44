"""Spare a room's wireless network: compress what is sent, and send a script only when needed."""

import functools
import gzip
import hashlib
import threading

import brotli
import dash_ag_grid
from flask import Flask, Response, request
from flask_compress import Compress

_YEAR = 365 * 24 * 3600
_LIBRARIES, _ASSETS = "/_dash-component-suites/", "/assets/"
_TEXT = ("text/javascript", "application/javascript", "text/css")
# Higher levels take seconds for Plotly, and the first visitor would wait for them.
_PACKERS = {
    "br": functools.partial(brotli.compress, quality=5),
    "gzip": functools.partial(gzip.compress, compresslevel=6),
}
_packed: dict[tuple[str, bytes], bytes] = {}
_packing: dict[tuple[str, bytes], threading.Lock] = {}


def serve_lightly(server: Flask) -> None:
    """Scripts are compressed once and well; other answers get the quickest gzip."""
    # Dash then serves the grid's script without naming it in the page; see `assets/grid.js`.
    dash_ag_grid._js_dist[0]["dynamic"] = True
    server.config.update(COMPRESS_ALGORITHM="gzip", COMPRESS_LEVEL=1, COMPRESS_STREAMS=False)
    Compress(server)
    server.after_request(_pack_script)  # which runs before Compress, having been added after it


def _pack_script(response: Response) -> Response:
    if response.status_code != 200 or not request.path.startswith((_LIBRARIES, _ASSETS)):
        return response
    if "m" in request.args:  # it changes with the file, so a new file has a new address
        response.cache_control.no_cache = None
        response.cache_control.max_age = _YEAR
    encoding = request.accept_encodings.best_match(_PACKERS)
    if encoding and response.mimetype in _TEXT:
        response.direct_passthrough = False
        plain = response.get_data()
        key = encoding, hashlib.sha256(plain).digest()
        with _packing.setdefault(key, threading.Lock()):
            if key not in _packed:
                _packed[key] = _PACKERS[encoding](plain)
        response.set_data(_packed[key])
        response.content_encoding = encoding
        response.vary.add("Accept-Encoding")
    return response
