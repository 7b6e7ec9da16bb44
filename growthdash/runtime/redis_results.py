"""Cached results in Redis, capped in bytes like those on disk."""

import contextlib
from collections.abc import Iterator
from typing import Any

from growthdash.errors import UnavailableError
from growthdash.runtime import settings
from growthdash.runtime.redis_store import connection, key

# How long the others wait for a process that computes a result, or died while doing so.
_TURN_S = 30
# Redis's own eviction cannot tell results from uploads, which must stay.
_STORE = """
local results, order = KEYS[1], KEYS[2]
local before = redis.call('HSTRLEN', results, ARGV[1])
if redis.call('HSET', results, ARGV[1], ARGV[2]) == 1 then redis.call('RPUSH', order, ARGV[1]) end
local bytes = redis.call('HINCRBY', results, 'bytes', #ARGV[2] - before)
while bytes > tonumber(ARGV[3]) do
  local oldest = redis.call('LPOP', order)
  if not oldest then return redis.call('DEL', results) end
  bytes = redis.call('HINCRBY', results, 'bytes', 0 - redis.call('HSTRLEN', results, oldest))
  redis.call('HDEL', results, oldest)
end
"""


class RedisResults:
    """The oldest results go first."""

    def get(self, name: str) -> Any:
        with connection() as store:
            return store.hget(key("results"), name)

    def store(self, name: str, blob: bytes) -> None:
        with connection() as store:
            script = store.register_script(_STORE)
            script([key("results"), key("results", "order")], [name, blob, settings.cache_bytes()])

    @contextlib.contextmanager
    def turn(self, name: str) -> Iterator[None]:
        """Hold other processes back from computing the same result, as far as Redis can."""
        lock = None
        with contextlib.suppress(UnavailableError), connection() as store:
            wanted = store.lock(key("computing", name), timeout=_TURN_S, sleep=0.01)
            lock = wanted if wanted.acquire(blocking_timeout=_TURN_S) else None
        try:
            yield
        finally:
            if lock:
                with contextlib.suppress(UnavailableError), connection():
                    lock.release()
