"""Growth curves, and what plastic growth does to populations.

Each command is a function here, with its options as keywords:

>>> import growthdash as gd
>>> gd.fit("simulated_sample", model="gompertz").to_dict()["converged"]
True

`dir(gd)` lists the functions, and `help(gd.fit)` describes one. They and `InputError` are the
public API.
"""

from typing import Any as _Any

from growthdash import _aliases
from growthdash.commands._registry import COMMANDS as _COMMANDS
from growthdash.errors import InputError as InputError
from growthdash.runtime import kernels as _kernels

__version__ = "0.1.0"
_VERBS = {verb.replace("-", "_"): verb for verb in _COMMANDS}
__all__ = ["InputError"]
__all__ += _VERBS

_aliases.install()
_kernels.choose_folder()


def __getattr__(name: str) -> _Any:
    """A function is made when it is first used, so that the import waits for no library."""
    if name not in _VERBS:
        raise AttributeError(f"module 'growthdash' has no attribute '{name}'")
    from growthdash._front_door import function

    return globals().setdefault(name, function(_VERBS[name]))


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
