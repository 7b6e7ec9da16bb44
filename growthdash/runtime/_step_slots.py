"""Memory that the server shares with its own workers: how far a step is, and whether to stop."""

import ctypes
from typing import Any

from growthdash.core._progress import Stopped

_MOST_BYTES = 120


class Slot(ctypes.Structure):
    """For one running step. It has no lock, which a worker that is killed would leave locked."""

    _fields_ = (
        ("fraction", ctypes.c_double),
        ("unwanted", ctypes.c_bool),
        ("words", ctypes.c_char * _MOST_BYTES),
    )

    def clear(self) -> None:
        self.fraction, self.unwanted, self.words = 0.0, False, b""

    def listen(self, doing: str, fraction: float) -> None:
        """The worker's listener."""
        if self.unwanted:
            raise Stopped
        self.fraction, self.words = fraction, doing.encode()[:_MOST_BYTES]

    def progress(self) -> tuple[str, float]:
        return self.words.decode(errors="ignore"), self.fraction


def shared_slots(context: Any, count: int) -> Any:
    """`count` slots, which the processes of `context` can be given when they start."""
    return context.RawArray(Slot, count)
