"""The connection to Redis, through which several processes share results, uploads and jobs."""

import contextlib
import functools
from collections.abc import Iterator
from urllib.parse import parse_qs

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import settings

PATIENCE_S = 5


def key(*parts: str) -> str:
    """A key of growthdash's own, so that a database can be shared with other programs."""
    return ":".join(("growthdash", *parts))


@contextlib.contextmanager
def connection() -> Iterator[redis.Redis]:
    """The client for `GROWTHDASH_REDIS_URL`. Its failures become `UnavailableError`."""
    try:
        yield _client(settings.redis_url())
    except redis.RedisError as error:
        causes = {redis.OutOfMemoryError: "is full", redis.AuthenticationError: "refuses its login"}
        cause = causes.get(type(error), "cannot be reached")
        if "CERTIFICATE_VERIFY_FAILED" in str(error):
            cause = "has a certificate that is not trusted"
        raise UnavailableError(
            f"The server's store (Redis) {cause}. Try again in a moment, "
            "or tell the person who runs the server."
        ) from error


def _verifying(url: str) -> str:
    """A `rediss://` address that checks the certificate, as Celery does not unless it is told."""
    given = parse_qs(url.partition("?")[2])
    if not url.startswith("rediss://") or given.get("ssl_cert_reqs") == ["none"]:
        return url
    for name, value in (("ssl_cert_reqs", "required"), ("ssl_check_hostname", "true")):
        if name not in given:
            url += f"{'&' if '?' in url else '?'}{name}={value}"
    return url


@functools.cache
def _client(url: str) -> redis.Redis:
    try:
        return redis.Redis.from_url(
            _verifying(url),
            socket_timeout=PATIENCE_S,
            socket_connect_timeout=PATIENCE_S,
            # Once, because a restart leaves dead connections in the pool.
            retry=Retry(NoBackoff(), 1, (redis.ConnectionError,)),
        )
    except ValueError as error:
        raise InputError(f"GROWTHDASH_REDIS_URL cannot be used: {error}.") from error
