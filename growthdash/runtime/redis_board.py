"""The job board, and each job's tasks and results, in Redis.

The keys carry the source's digest, so that servers and workers of different versions never mix.
"""

import dataclasses
import json
from collections.abc import Callable
from typing import Any, TypeVar

from growthdash.runtime import settings
from growthdash.runtime.job_board import Board, Entry
from growthdash.runtime.redis_store import connection, key

_R = TypeVar("_R")
KEPT_S = 86_400


def job_key(*parts: object) -> str:
    return key("jobs", settings.source_hash(), *map(str, parts))


def read() -> Board:
    with connection() as store:
        return _parse(store.get(job_key("board")))


def change(edit: Callable[[Board, Any], _R]) -> _R:
    """Apply `edit` to the board, at once with the commands it gives to its second argument.

    It is called again if another process changed the board meanwhile, so no lock can be left
    behind by a process that dies.
    """

    def attempt(commands: Any) -> Any:
        board = _parse(commands.get(job_key("board")))
        commands.multi()
        outcome = edit(board, commands)
        commands.set(job_key("board"), json.dumps(dataclasses.asdict(board)), ex=KEPT_S)
        return outcome

    with connection() as store:
        outcome: Any = store.transaction(attempt, job_key("board"), value_from_callable=True)
    return outcome


def _parse(text: Any) -> Board:
    if text is None:
        return Board()
    stored = json.loads(text)
    return Board({name: Entry(**job) for name, job in stored["entries"].items()}, stored["clock"])
