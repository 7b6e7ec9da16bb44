"""A slider's move as a browser sends it, and a hall of users who repeat it with new values."""

import asyncio
import dataclasses
import gzip
import json
import random
import re
import time
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from benchmarks.live import find_chromium

# For each page, its slider's name, key and range. Every value is new, so no cache has its result.
SLIDERS = {
    "dynamics": ("growth plasticity", "phi", 0, 1),
    "fishing": ("growth plasticity", "phi", 0, 1),
    "evolution": ("growth plasticity", "phi", 0, 1),
    "catch-options": ("change in effort", "effort_change", -100, 100),
}
BUSY, ERROR = "busy", "error"
# Unpacking every answer would take the processor from the server.
_SHARE_CHECKED = 0.05
_LONGEST_WAIT = 30


@dataclasses.dataclass(frozen=True)
class Move:
    """`held` names the arrays that the browser told the server it has."""

    page: str
    call: Any
    held: str

    def body(self, chance: random.Random) -> bytes:
        _, key, low, high = SLIDERS[self.page]
        self.call["inputs"][0]["value"][key] = chance.uniform(low, high)
        return json.dumps(self.call).encode()

    def headers(self) -> dict[str, str]:
        usual = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
        return usual | {"Growthdash-Held": self.held}


def record_moves(address: str, pages: list[str]) -> dict[str, Move]:
    """The request that each page sends when its slider is moved."""
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=find_chromium()).new_page()

        def record(name: str) -> Move:
            page.goto(f"{address}/{name}", wait_until="networkidle")
            page.wait_for_selector(".scatterlayer .trace", state="attached")
            with page.expect_request(
                lambda sent: '-request.data"]' in (sent.post_data or "")
            ) as got:
                page.get_by_role("slider", name=SLIDERS[name][0]).first.press("ArrowLeft")
            sent = got.value
            return Move(name, sent.post_data_json, sent.headers.get("growthdash-held", "none"))

        return {name: record(name) for name in pages}


def has_figure(status: int, packed: bytes) -> bool:
    return status == 200 and b'"figure":{"data":[{' in gzip.decompress(packed)


@dataclasses.dataclass
class Hall:
    """The seconds from when each move was due until its answer, or else `BUSY` or `ERROR`.

    Counting from when it was due keeps a slow server from hiding its delay by slowing the user.
    """

    outcomes: list[float | str] = dataclasses.field(default_factory=list)
    received: int = 0

    @property
    def waits(self) -> list[float]:
        return [each for each in self.outcomes if isinstance(each, float)]


def fill_hall(address: str, move: Move, *, users: int, seconds: float, pace: float) -> Hall:
    """Each user moves the slider every `pace` seconds, or without a pause if that is zero."""
    hall = Hall()

    async def everyone() -> None:
        await asyncio.gather(*(_user(hall, address, move, seconds, pace) for _ in range(users)))

    asyncio.run(everyone())
    return hall


async def _user(hall: Hall, address: str, move: Move, seconds: float, pace: float) -> None:
    chance, place = random.Random(), urlsplit(address)
    lines = "".join(f"{name}: {value}\r\n" for name, value in move.headers().items())
    head = f"POST /_dash-update-component HTTP/1.1\r\nHost: {place.netloc}\r\n{lines}"
    reader, writer = await asyncio.open_connection(place.hostname, place.port)
    due = time.monotonic() + pace * chance.random()
    end = due + seconds - pace / 2
    while due < end and time.monotonic() < end + _LONGEST_WAIT:
        await asyncio.sleep(due - time.monotonic())
        if reader.at_eof():  # the server closes a connection that is idle
            writer.close()
            reader, writer = await asyncio.open_connection(place.hostname, place.port)
        body = move.body(chance)
        writer.write(f"{head}Content-Length: {len(body)}\r\n\r\n".encode() + body)
        try:
            async with asyncio.timeout(_LONGEST_WAIT):
                outcome = await _answer(hall, reader, check=chance.random() < _SHARE_CHECKED)
        except (OSError, EOFError):
            hall.outcomes.append(ERROR)
            break
        hall.outcomes.append(outcome or time.monotonic() - due)
        due = due + pace if pace else time.monotonic()
    writer.close()


async def _answer(hall: Hall, reader: asyncio.StreamReader, *, check: bool) -> str | None:
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    length = re.search(rb"content-length: (\d+)", head)
    packed, status = await reader.readexactly(int(length[1]) if length else 0), int(head[9:12])
    if status == 429:
        return BUSY
    hall.received += len(packed)
    amiss = status != 200 or b"growthdash-fault" in head or b"growthdash-job" in head
    return ERROR if amiss or (check and not has_figure(status, packed)) else None
