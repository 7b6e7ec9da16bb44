"""Two small changes to the scripts of Plotly and Dash, which let a page start far sooner.

A version of either that is built otherwise is sent as it is, and works as well but more slowly.
"""

import functools
import importlib.resources
import re

from flask import Flask, Response, request

PLOTLY = "/assets/_plotly.js"

# Where Plotly sets up every kind of trace that it has, as `P.register([a(),b(),…])`.
_SETTING_UP = re.compile(rb"([\w$]+)\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)")
# A browser compiles a function in brackets while it downloads. Any other it reads once more later.
_OPENING = b'() => {\n"use strict";var Plotly=(()=>{'
_EAGER_OPENING = b'(function(){"use strict";var Plotly=(function(){'
# The polyfill's module 306 replaces what browsers have long had, such as `trim`, with far slower
# versions. Dash needs only its module 305, the runtime of generators.
_POLYFILL = re.compile(r"/_dash-component-suites/dash/deps/polyfill@7\.(v\w+\.)?12\.1\.min\.js")
_WHOLE_POLYFILL, _GENERATORS = b"},{},[306]);", b"},{},[305]);"


def serve_libraries(server: Flask) -> None:
    """Call after `serve_lightly`, so that the scripts are changed before they are compressed."""
    server.get(PLOTLY, endpoint="plotly")(lambda: Response(_plotly(), mimetype="text/javascript"))

    @server.after_request
    def shorten_polyfill(response: Response) -> Response:
        if response.status_code == 200 and _POLYFILL.fullmatch(request.path):
            response.set_data(response.get_data().replace(_WHOLE_POLYFILL, _GENERATORS))
        return response


@functools.cache
def _plotly() -> bytes:
    """It hands its kinds of trace to `assets/early.js`, which sets them up when they are needed."""
    script = (importlib.resources.files("plotly") / "package_data/plotly.min.js").read_bytes()
    found = _SETTING_UP.search(script, max(script.rfind(b".register([") - 20, 0))
    if not (found and _OPENING in script and script.rstrip().endswith(b"}));")):
        return script
    later = b"window.setUpPlotlyLater(%s,[%s])" % (found[1], found[2].replace(b"()", b""))
    script = script[: found.start()] + later + script[found.end() :]
    return script.replace(_OPENING, _EAGER_OPENING, 1).rstrip().removesuffix(b";") + b");"
