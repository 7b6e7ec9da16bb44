"""Cached results in Redis, capped in bytes like those on disk."""

import contextlib
from collections.abc import Iterator
from typing import Any

from growthdash.errors import UnavailableError
from growthdash.runtime import _provenance, settings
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
_DELETE = """
for _, name in ipairs(ARGV) do
  local bytes = redis.call('HSTRLEN', KEYS[1], name)
  if redis.call('HDEL', KEYS[1], name) == 1 then
    redis.call('LREM', KEYS[2], 1, name)
    redis.call('HINCRBY', KEYS[1], 'bytes', 0 - bytes)
  end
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

    def delete(self, *names: str) -> None:
        with connection() as store:
            store.register_script(_DELETE)([key("results"), key("results", "order")], names)

    def deletions(self) -> object:
        """A value that changes whenever an upload is deleted."""
        with connection() as store:
            return store.get(key("deletions"))

    def forget(self, upload_id: str) -> None:
        """Remove the results that may hold some of an upload's contents."""
        # A full Redis refuses to count, but still deletes.
        with contextlib.suppress(UnavailableError), connection() as store:
            store.incr(key("deletions"))
        with connection() as store:
            stored: Any = store.lrange(key("results", "order"), 0, -1)
        names = (name.decode() for name in stored)
        self.delete(*(name for name in names if _provenance.may_hold(name, upload_id)))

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
