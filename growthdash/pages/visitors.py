"""What stands between a visitor and the pages: URL prefix, hosts, password and limits."""

import re
import secrets
from collections.abc import Iterable
from typing import Any

from flask import Flask, Request, Response, redirect, request

from growthdash.errors import UnavailableError
from growthdash.pages._hosts import Hosts
from growthdash.pages._password import Password
from growthdash.runtime import settings

_COOKIE = "growthdash_browser"
_MAX_CALLBACK_BYTES = 20_000_000
_DEEPEST_JSON = 100


def browser() -> str:
    """The random name of the browser that is asking, by which its jobs are counted."""
    return _cookie(request) or f"at {request.remote_addr}"


def _cookie(asked: Request) -> str | None:
    name = asked.cookies.get(_COOKIE, "")
    return name if re.fullmatch(r"[0-9a-f]{16}", name) else None


class _Door:
    """Decides from a request's headers alone, so that a server can ask before it takes the body."""

    def __init__(self) -> None:
        password = settings.password()
        self._password = Password(password) if password else None
        self.hosts = Hosts(settings._hosts(), bool(settings.url_prefix()), bool(password))

    def refusal(self, environ: dict[str, Any]) -> Response | None:
        asked = Request(environ, populate_request=False)
        if text := self.hosts.refusal(asked):
            return Response(text, 403, mimetype="text/plain")
        return self._password.refusal(asked, _cookie(asked)) if self._password else None


def receive_visitors(server: Flask) -> None:
    """Put the prefix, the hosts, the password and the limits in front of every route."""
    prefix, inner = settings.url_prefix(), server.wsgi_app
    door = server.extensions["growthdash.door"] = _Door()

    def outer(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        # A proxy may pass the prefix on or strip it.
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        answer = door.refusal(environ) or _redirection(server.request_class(environ), prefix)
        return (answer or inner)(environ, start_response)

    server.wsgi_app = outer  # type: ignore[method-assign,assignment]

    @server.before_request
    def limit_json() -> tuple[dict[str, str], int] | None:
        # An upload is stored as it comes, whatever type it claims.
        if request.method != "POST" or not request.is_json or request.path == "/uploads":
            return None
        request.max_content_length = _MAX_CALLBACK_BYTES
        try:
            if _is_shallow(request.get_json()):
                return None
        except RecursionError:
            pass
        return {"error": f"The request is nested more than {_DEEPEST_JSON} levels deep."}, 400

    @server.after_request
    def mark(response: Response) -> Response:
        if response.mimetype == "text/html" and _COOKIE not in request.cookies:
            name = secrets.token_hex(8)
            response.set_cookie(_COOKIE, name, path=f"{prefix}/", httponly=True, samesite="Lax")
        # An address can hold an upload's id, which is all that guards the upload.
        response.headers["Referrer-Policy"] = "same-origin"
        return response

    @server.errorhandler(UnavailableError)
    def say_unavailable(error: UnavailableError) -> Response:
        return Response(str(error), 503, mimetype="text/plain")


def _is_shallow(value: object) -> bool:
    level: list[Any] = [[value]]
    for _ in range(_DEEPEST_JSON + 1):
        groups = (each.values() if isinstance(each, dict) else each for each in level)
        level = [each for group in groups for each in group if isinstance(each, dict | list)]
    return not level


def _redirection(asked: Any, prefix: str) -> Any:
    # Links are relative, which works from `prefix/` and `prefix/page` only.
    path = asked.environ["PATH_INFO"]
    if asked.method == "GET" and re.fullmatch(r"(/[\w-]+/)?", path, re.ASCII):
        query = asked.query_string.decode("latin-1")
        return redirect(f"{prefix}/{path.strip('/')}{'?' * bool(query)}{query}")
    return None
