"""Any analysis as the one step of a job. `pages/_heavy.py` is the other half."""

import dataclasses
import importlib
import inspect
from collections.abc import Callable
from typing import Any

from growthdash.core._progress import Stopped
from growthdash.errors import InputError
from growthdash.runtime import kernels
from growthdash.runtime.cache import _watching_misses, cached

# Whatever a task says, a worker calls nothing else.
_PACKAGES = ("growthdash.analyses.", "growthdash.core.")


@dataclasses.dataclass(frozen=True, kw_only=True)
class Call:
    """An analysis by name, with its arguments. `attempt` tells a repeat from a finished job."""

    analysis: str
    through_cache: bool
    arguments: tuple[Any, ...]
    options: dict[str, Any]
    attempt: int = 0

    @classmethod
    def of(cls, analysis: Callable[..., Any], *arguments: Any, **options: Any) -> "Call":
        """`analysis` is a module-level function, or `cached` of one."""
        name = f"{analysis.__module__}:{analysis.__qualname__}"
        through_cache = _find(name) is not analysis and inspect.unwrap(analysis) is _find(name)
        return cls(analysis=name, through_cache=through_cache, arguments=arguments, options=options)

    def __call__(self) -> Any:
        analysis = cached(_find(self.analysis)) if self.through_cache else _find(self.analysis)
        return analysis(*self.arguments, **self.options)


@dataclasses.dataclass(frozen=True, kw_only=True)
class Outcome:
    """Empty if the result is in the cache, where Delete can reach it.

    Otherwise it holds the `refusal` of bad input, or the `result` that the cache had no room for.
    """

    refusal: str = ""
    result: tuple[Any, ...] = ()


def heavy_step(call: Call) -> tuple[Outcome, None]:
    """Compute into the cache."""
    try:
        result = kernels.mending(call)
    except InputError as error:
        return Outcome(refusal=str(error)), None
    return Outcome(result=() if _is_cached(call) else (result,)), None


def _is_cached(call: Call) -> bool:
    def give_up() -> None:
        raise _Missed

    try:
        with _watching_misses(give_up):
            call()
    except _Missed:
        return False
    return True


class _Missed(Stopped):
    pass


def _find(name: str) -> Callable[..., Any]:
    module, function = name.split(":")
    if not module.startswith(_PACKAGES):
        raise ValueError(f"{name} is not one of growthdash's analyses.")
    return getattr(importlib.import_module(module), function)
