"""The password, and a brake on guessing it that does not shut out those who are in."""

import hmac
import ipaddress
import math
import secrets
import threading
import time
from collections import OrderedDict, deque
from dataclasses import dataclass, field
from typing import Any

from flask import Request, Response

_FREE_GUESSES = 10
_SECONDS_A_GUESS = 6
_REMEMBERED = 10_000


@dataclass
class _Guesser:
    """Each new wrong guess moves `forgiven_at` on. A browser repeats one for every request."""

    forgiven_at: float = -math.inf
    wrong: deque[bytes] = field(default_factory=lambda: deque(maxlen=_FREE_GUESSES))


class Password:
    """A guess that comes too soon is not looked at, so its answer tells nothing and costs no time.

    A class behind a proxy shares one address. Browsers that have given the password are therefore
    counted on their own.
    """

    def __init__(self, password: str) -> None:
        self._key = secrets.token_bytes(16)
        self._right = self._digest(password)
        self._lock = threading.Lock()
        self._networks: OrderedDict[str, _Guesser] = OrderedDict()
        self._browsers: OrderedDict[str, _Guesser] = OrderedDict()

    def refusal(self, asked: Request, browser: str | None) -> Response | None:
        """The answer to a request that may not come in."""
        given = asked.authorization and asked.authorization.password
        if not given:
            return _challenge()
        guess, now = self._digest(given), time.monotonic()
        with self._lock:
            guesser = self._browsers.get(browser or "") or _recall(self._networks, _network(asked))
            if guess in guesser.wrong:
                return _challenge()
            wait = guesser.forgiven_at - now - (_FREE_GUESSES - 1) * _SECONDS_A_GUESS
            if wait > 0:
                return _too_soon(math.ceil(wait))
            if not hmac.compare_digest(guess, self._right):
                guesser.wrong.append(guess)
                guesser.forgiven_at = max(guesser.forgiven_at, now) + _SECONDS_A_GUESS
                return _challenge()
            if browser:
                _recall(self._browsers, browser)
        return None

    def _digest(self, text: str) -> bytes:
        return hmac.digest(self._key, text.encode(errors="replace"), "sha256")


def _recall(latest: OrderedDict[str, _Guesser], name: str) -> _Guesser:
    latest[name] = latest.pop(name, _Guesser())
    if len(latest) > _REMEMBERED:
        latest.popitem(last=False)
    return latest[name]


def _network(asked: Any) -> str:
    """The visitor's address. With IPv6, one computer can choose among all those of its network."""
    address = asked.remote_addr or ""
    if ":" not in address or "." in address:
        return address
    return str(ipaddress.ip_network(f"{address.partition('%')[0]}/64", strict=False))


def _challenge() -> Response:
    challenge = {"WWW-Authenticate": 'Basic realm="growthdash", charset="UTF-8"'}
    text = "This growthdash needs its password. Reload and give it, with any user name."
    return Response(text, 401, challenge, mimetype="text/plain")


def _too_soon(seconds: int) -> Response:
    text = f"Too many wrong passwords have been tried. Wait {seconds} s, then reload."
    return Response(text, 429, {"Retry-After": str(seconds)}, mimetype="text/plain")
