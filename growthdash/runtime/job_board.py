"""Which jobs there are, who waits for them and whose turn it is. With Redis or without."""

import secrets
from dataclasses import dataclass, field
from typing import Literal

from growthdash.errors import UnavailableError

Phase = Literal["running", "done", "cancelled", "failed"]

JOBS_PER_BROWSER = 3
_MAX_RUNNING = 100
_IDLE_KEPT = 64
_IDLE_BYTES = 100_000_000
_PUSHED_ASIDE = (
    f"One browser can have {JOBS_PER_BROWSER} jobs running, so this one made way for a newer one."
)


@dataclass
class Entry:
    """One job. Its tasks, one for each chain, and its results are stored apart under `id`.

    `holders` maps each browser that wants the job to the tab that asked and to when it did.
    """

    step: str
    waiting: list[int]
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    running: list[int] = field(default_factory=list)
    holders: dict[str, tuple[str, int]] = field(default_factory=dict)
    pushed_aside: list[str] = field(default_factory=list)
    phase: Phase = "running"
    message: str = ""
    bytes: int = 0
    served: int = 0
    long: bool = False

    def seen_by(self, browser: str | None) -> tuple[Phase, str]:
        """The phase and message. A job that goes on for others is cancelled for one who left."""
        if self.phase in ("done", "failed") or browser is None or browser in self.holders:
            return self.phase, self.message
        return "cancelled", _PUSHED_ASIDE if browser in self.pushed_aside else ""

    def release(self, browser: str) -> None:
        self.holders.pop(browser, None)
        if not self.holders and self.phase == "running":
            self.phase = "cancelled"

    def finish(self, chain: int, *, more: bool, size: int) -> None:
        self.running.remove(chain)
        self.bytes += size
        if more:
            self.waiting.append(chain)
        if not (self.waiting or self.running):
            self.phase = "done"

    def put_back(self, chain: int) -> None:
        """Keep the task of a step that did not finish, so that the job can be resumed."""
        self.running.remove(chain)
        self.waiting.insert(0, chain)

    def fail(self, chain: int, message: str) -> None:
        self.put_back(chain)
        self.phase, self.message, self.holders = "failed", message, {}


@dataclass
class Board:
    """The jobs by name, the one last asked for at the end. `clock` counts events."""

    entries: dict[str, Entry] = field(default_factory=dict)
    clock: int = 0

    def join(self, name: str, fresh: Entry, *, browser: str, tab: str) -> list[Entry]:
        """Start `fresh`, or resume the job of that name. Returns the old jobs to be forgotten."""
        others = [job for key, job in self.entries.items() if key != name]
        held = [job for job in others if job.phase == "running" and browser in job.holders]
        replaced = [job for job in held if tab and job.holders[browser][0] == tab]
        held = sorted(
            (job for job in held if job not in replaced), key=lambda job: job.holders[browser][1]
        )
        surplus = held[: 1 - JOBS_PER_BROWSER] if browser else []
        if sum(job.phase == "running" for job in others) - len(replaced + surplus) >= _MAX_RUNNING:
            raise UnavailableError(f"The server has {_MAX_RUNNING} jobs running. Try again later.")
        for job in replaced + surplus:
            job.release(browser)
        for job in surplus:
            job.pushed_aside.append(browser)

        self.clock += 1
        job = self.entries[name] = self.entries.pop(name, fresh)
        job.phase, job.message = "running" if job.waiting or job.running else "done", ""
        if job.phase == "running":
            job.holders[browser] = tab, self.clock
            job.pushed_aside = [other for other in job.pushed_aside if other != browser]
        return self._forget(keep=job)

    def ready(self) -> list[Entry]:
        """The jobs with a step that could start now. A browser has one long step at a time."""
        jobs = self.entries.values()
        served = {browser for job in jobs if job.long and job.running for browser in job.holders}
        return [
            job
            for job in jobs
            if job.phase == "running"
            and job.waiting
            and not (job.long and served.issuperset(job.holders))
        ]

    def claim(self) -> tuple[Entry, int] | None:
        """Start a chain's next step, of the job that has waited longest."""
        job = min(self.ready(), key=lambda job: job.served, default=None)
        if job is None:
            return None
        self.clock += 1
        job.served = self.clock
        job.running.append(job.waiting.pop(0))
        return job, job.running[-1]

    def _forget(self, keep: Entry) -> list[Entry]:
        idle = [
            (name, job)
            for name, job in self.entries.items()
            if job.phase != "running" and not job.running and job is not keep
        ]
        forgotten, room = [], _IDLE_BYTES
        for rank, (name, job) in enumerate(reversed(idle)):
            room -= job.bytes
            if rank >= _IDLE_KEPT or room < 0:
                forgotten.append(self.entries.pop(name))
        return forgotten
