"""What stands between a visitor and the pages: URL prefix, password and limits on a request."""

import hmac
import re
import secrets
from collections.abc import Iterable
from typing import Any

from flask import Flask, Response, redirect, request

from growthdash.errors import UnavailableError
from growthdash.runtime import settings

_COOKIE = "growthdash_browser"
_MAX_CALLBACK_BYTES = 20_000_000


def browser() -> str:
    """The random name of the browser that is asking, by which its jobs are counted."""
    name = request.cookies.get(_COOKIE, "")
    return name if re.fullmatch(r"[0-9a-f]{16}", name) else f"at {request.remote_addr}"


def receive_visitors(server: Flask) -> None:
    """Put the prefix, the password and the limits in front of every route of `server`."""
    prefix, password, inner = settings.url_prefix(), settings.password(), server.wsgi_app

    def outer(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        # A proxy may pass the prefix on or strip it.
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        answer = _turn_away(server.request_class(environ), password, prefix)
        return (answer or inner)(environ, start_response)

    server.wsgi_app = outer  # type: ignore[method-assign,assignment]

    @server.before_request
    def limit_callback() -> None:
        if request.path == "/_dash-update-component":
            request.max_content_length = _MAX_CALLBACK_BYTES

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


def _turn_away(asked: Any, password: str, prefix: str) -> Any:
    given = (asked.authorization and asked.authorization.password) or ""
    if password and not hmac.compare_digest(given.encode(), password.encode()):
        challenge = {"WWW-Authenticate": 'Basic realm="growthdash", charset="UTF-8"'}
        text = "This growthdash needs its password. Reload and give it, with any user name."
        return Response(text, 401, challenge, mimetype="text/plain")
    # Links are relative, which works from `prefix/` and `prefix/page` only.
    path = asked.environ["PATH_INFO"]
    if asked.method == "GET" and re.fullmatch(r"(/[\w-]+/)?", path, re.ASCII):
        query = asked.query_string.decode("latin-1")
        return redirect(f"{prefix}/{path.strip('/')}{'?' * bool(query)}{query}")
    return None
