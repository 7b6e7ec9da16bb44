"""Serve the dashboard on one's own computer."""

import contextlib
import dataclasses
import ipaddress
import logging
import os
import signal
import socket
import sys
import webbrowser
from typing import Any

import waitress
from dash import Dash

from growthdash._move_worker import MoveWorker
from growthdash.errors import InputError
from growthdash.runtime import _intake, _network, settings
from growthdash.tables import limits

if sys.platform != "win32":
    import resource

_USUAL_PORT = 8050
# A browser holds up to six, so the default of 100 would shut out half a class.
_CONNECTIONS = 400
_SPARE_AFTER_SECONDS = 2.0
# A connection may hold a file too, and libraries, workers and kernels need some.
_OTHER_FILES = 128


def serve(
    app: Dash, *, host: str = "127.0.0.1", port: int | None = None, open_browser: bool = True
) -> None:
    """Serve until interrupted. Without a `port`, take 8050 or, if that is in use, a free one."""
    listener = _listen(host, port)
    url, for_class = _addresses(host, listener)
    app.server.config["CLASS_ADDRESSES"] = for_class
    server = _create_server(app, host, listener)
    print(f"growthdash is at {url} (Ctrl+C stops it)")
    if for_class:
        print(f"Others on this network open {' or '.join(for_class)}; the home page has a QR code.")
    elif for_class is not None:
        print("This computer is on no network, so others cannot reach it.")
    sys.stdout.flush()
    if open_browser:
        webbrowser.open(url)
    helper = getattr(app.server.extensions.get("growthdash.turns"), "helper", None)
    if for_class and helper:
        helper.start()
    # Leave in good order when told to stop, so that job workers are stopped too.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    server.run()


def _create_server(app: Dash, host: str, listener: socket.socket) -> Any:
    # A queue is normal while a page's scripts load; waitress would warn of each one.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    server = waitress.create_server(
        app.server,
        sockets=[listener],
        threads=8,
        connection_limit=_allow_connections(),
        cleanup_interval=1,
        # Answers wait in memory, because a full disk would cut them short after their status 200.
        outbuf_overflow=sys.maxsize,
    )
    _close_spare_connections(server)
    if door := app.server.extensions.get("growthdash.door"):
        door.hosts = dataclasses.replace(door.hosts, listening=host)
        server.channel_class = _intake.channel_class(
            lambda headers: 0 if door.refusal(headers) else limits.MAX_FILE_BYTES
        )
    turns = app.server.extensions.get("growthdash.turns")
    if turns and (os.cpu_count() or 1) > 1:
        turns.helper = MoveWorker()
    return server


def _close_spare_connections(server: Any) -> None:
    """Once a page has loaded, a browser needs one connection. A hall needs the room of the rest."""
    usual = server.maintenance

    def maintenance(now: float) -> None:
        usual(now)
        channels = sorted(server.active_channels.values(), key=lambda each: each.last_activity)
        for each in channels[: -server.adj.connection_limit // 2]:
            in_use = each.request or each.requests or each.total_outbufs_len
            each.will_close |= not in_use and now - each.last_activity > _SPARE_AFTER_SECONDS

    server.maintenance = maintenance


def _allow_connections() -> int:
    """Raise the limit on open files, which is 256 on macOS. Returns how many connections fit."""
    if sys.platform == "win32":
        return _CONNECTIONS
    wanted = 2 * _CONNECTIONS + _OTHER_FILES
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return _CONNECTIONS
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return max((soft - _OTHER_FILES) // 2, 12)


def _addresses(host: str, listener: socket.socket) -> tuple[str, list[str] | None]:
    """The address for this computer, and those for others unless it serves only itself."""
    bound, port = listener.getsockname()[:2]

    def url(name: str) -> str:
        return f"http://{f'[{name}]' if ':' in name else name}:{port}{settings.url_prefix()}"

    address = ipaddress.ip_address(bound)
    if address.is_unspecified:
        local = "::1" if address.version == 6 else "127.0.0.1"
        return url(local), list(map(url, _network.own_addresses(listener.family)))
    return url(host), None if address.is_loopback else [url(host)]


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
