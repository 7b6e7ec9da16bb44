"""How waitress takes in a request's body, which it stores whole before the app is asked.

Left to itself it would store the body of a visitor without the password, and hang up without a
word when the disk is full. It also notes when each request arrived.
"""

import contextlib
import errno
import io
import os
import socket
import struct
import sys
import time
from collections.abc import Callable
from typing import Any

from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.task import WSGITask

_ARRIVED = "growthdash.arrived"
# Linux's `tcp_info` up to `tcpi_last_data_recv`, which is in milliseconds.
_TCP_INFO = struct.Struct("52xI")


def seconds_waited(environ: dict[str, Any]) -> float:
    """How long ago the whole of a request arrived; zero if its server cannot tell."""
    if sys.platform == "linux" and "gunicorn.socket" in environ:
        with contextlib.suppress(OSError):
            where = socket.IPPROTO_TCP, socket.TCP_INFO, _TCP_INFO.size
            return _TCP_INFO.unpack(environ["gunicorn.socket"].getsockopt(*where))[0] / 1000
    arrived = environ.get(_ARRIVED)
    return time.monotonic() - arrived if arrived else 0.0


class _Unreadable(io.RawIOBase):
    def __init__(self, error: OSError) -> None:
        self._error = error

    def readinto(self, _buffer: Any) -> int:
        raise self._error


class _Body(OverflowableBuffer):
    """A body that does not fit is read to its end and dropped, so that its sender hears why."""

    def __init__(self, overflow: int, room: int) -> None:
        super().__init__(overflow)
        self._room, self._size = room, 0
        self._error: OSError | None = None

    def append(self, block: bytes) -> None:
        self._size += len(block)
        if self._error:
            return
        try:
            if self._size > self._room:
                raise OSError(errno.EFBIG, os.strerror(errno.EFBIG))
            super().append(block)
        except OSError as error:
            self._error = OSError(error.errno, error.strerror)
            self.close()

    def getfile(self) -> Any:
        return _Unreadable(self._error) if self._error else super().getfile()

    def close(self) -> None:
        with contextlib.suppress(OSError):
            super().close()
        self.buf = None


def channel_class(room_for: Callable[[dict[str, Any]], int]) -> type:
    """A connection that keeps as many bytes of a body as `room_for` allows its WSGI headers."""

    class Parser(HTTPRequestParser):
        visitor, arrived = "", 0.0

        def received(self, data: bytes) -> int:
            self.arrived = time.monotonic()
            return super().received(data)

        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            if self.body_rcv is not None:
                environ = {f"HTTP_{name}": value for name, value in self.headers.items()}
                room = room_for(environ | {"REMOTE_ADDR": self.visitor})
                fits = self.content_length <= room
                self.body_rcv.buf = _Body(self.adj.inbuf_overflow, room if fits else 0)

    class Task(WSGITask):
        def get_environment(self) -> Any:
            environ = super().get_environment()
            environ[_ARRIVED] = self.request.arrived
            return environ

    class Channel(HTTPChannel):
        task_class = Task

        def parser_class(self, adjustments: Any) -> Parser:
            parser = Parser(adjustments)
            parser.visitor = self.addr[0]
            return parser

    return Channel
