"""The connection to Redis, through which several processes share results, uploads and jobs."""

import contextlib
import functools
from collections.abc import Iterator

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
        raise UnavailableError(
            f"The server's store (Redis) {cause}. Try again in a moment, "
            "or tell the person who runs the server."
        ) from error


@functools.cache
def _client(url: str) -> redis.Redis:
    try:
        return redis.Redis.from_url(
            url,
            socket_timeout=PATIENCE_S,
            socket_connect_timeout=PATIENCE_S,
            # Once, because a restart leaves dead connections in the pool.
            retry=Retry(NoBackoff(), 1, (redis.ConnectionError,)),
        )
    except ValueError as error:
        raise InputError(f"GROWTHDASH_REDIS_URL cannot be used: {error}.") from error
