"""Serve the dashboard on one's own computer."""

import logging
import os
import signal
import socket
import sys
import webbrowser

import waitress
from dash import Dash

from growthdash.errors import InputError
from growthdash.runtime import settings

_USUAL_PORT = 8050
# A browser holds up to six, so the default of 100 would shut out half a class.
_CONNECTIONS = 400


def serve(
    app: Dash, *, host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True
) -> None:
    """Serve until interrupted. Without a `port`, take 8050 or, if that is in use, a free one."""
    listener = _listen(host, port)
    url = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
    url += settings.url_prefix()
    # A queue is normal while a page's scripts load; waitress would warn of each one.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(
        app.server, sockets=[listener], threads=8, connection_limit=_CONNECTIONS
    )
    print(f"growthdash is at {url} (Ctrl+C stops it)", flush=True)
    if open_browser:
        webbrowser.open(url)
    # Leave in good order when told to stop, so that job workers are stopped too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    server.run()


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    wanted = _USUAL_PORT if port is None else port
    try:
        return socket.create_server((host, wanted), family=family)
    except (OSError, OverflowError) as error:
        if port is None:
            return _listen(host, 0)
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else str(error)
        raise InputError(f"Cannot serve on {host}, port {port}: {cause}.") from error
