"""Keep other sites' pages away from a server that runs on the visitor's own computer.

Such a page can send a request here directly, which its `Origin` shows, or point its own name at
this computer, which the `Host` shows.
"""

import ipaddress
import socket
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import urlsplit

from flask import Request


@dataclass(frozen=True)
class Hosts:
    """`named` are those of `GROWTHDASH_HOSTS`; `listening` is the `--host`, where it is known."""

    named: Collection[str]
    has_prefix: bool
    has_password: bool
    listening: str = "127.0.0.1"

    def refusal(self, asked: Request) -> str | None:
        """Why a request is not for this server, if so."""
        host, origin = asked.headers.get("Host"), asked.headers.get("Origin")
        if "*" in self.named:
            return None
        if host and not self._answers_to(_name(host), asked.remote_addr):
            return _refusal("does not answer to the name", _name(host) or host)
        if origin and not self._trusts(origin, asked):
            return _refusal("takes no requests from pages of", _name(origin) or origin)
        return None

    def _answers_to(self, name: str, visitor: str | None) -> bool:
        if name in (*self.named, self.listening.lower()) or _is_this_computer(name):
            return True
        if not _is_this_computer(self.listening):
            own = socket.gethostname().lower()
            if _address(name) or name in (own, f"{own}.local"):
                return True
        # Whoever has set a server up for others knows its names, and may list them.
        from_afar = visitor and _address(visitor) and not _is_this_computer(visitor)
        return not self.named and bool(from_afar or self.has_prefix or self.has_password)

    def _trusts(self, origin: str, asked: Request) -> bool:
        own = [asked.headers.get(header, "").lower() for header in ("Host", "X-Forwarded-Host")]
        name = _name(origin)
        if name and (name in self.named or origin.lower().partition("://")[2] in own):
            return True
        # A proxy rewrites the host. Browsers then tell how things stand, except over plain HTTP
        # to another computer, where the prefix is the only sign of a proxy.
        if site := asked.headers.get("Sec-Fetch-Site"):
            return site == "same-origin"
        return bool(name) and self.has_prefix and not self.named


def _refusal(what: str, name: str) -> str:
    return (
        f"This growthdash {what} “{name[:100]}”. If that is the name of its proxy or server, "
        "add it to the setting GROWTHDASH_HOSTS and start growthdash again."
    )


def _name(address: str) -> str:
    """The host's name in a `Host` or an `Origin`; empty if it has none."""
    try:
        parts = urlsplit(address if "://" in address else f"//{address}")
    except ValueError:
        return ""
    return "" if address == "null" or "@" in address else (parts.hostname or "").rstrip(".")


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        address = ipaddress.ip_address(name)
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address


def _is_this_computer(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else f".{name}".endswith(".localhost")
