"""What the user is told about a reading: rows left out, warnings, notes and questions."""

from collections.abc import Iterable

import numpy as np

from growthdash.tables.choices import Question


class Report:
    """Gives each row of a table at most one reason for being left out: the first that applies."""

    def __init__(self, row_numbers: np.ndarray) -> None:
        self.row_numbers = row_numbers
        self.kept = np.ones(len(row_numbers), dtype=bool)
        self.left_out: dict[str, np.ndarray] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.questions: list[Question] = []

    def leave_out(self, rows: np.ndarray, reason: str, *, warn: bool = False) -> None:
        numbers = self.row_numbers[rows & self.kept]
        if len(numbers):
            self.kept &= ~rows
            earlier = self.left_out.get(reason)
            self.left_out[reason] = numbers if earlier is None else np.union1d(earlier, numbers)
            if warn:
                self.warnings.append(f"Left out, {reason}: {name_rows(numbers)}.")

    def ask(self, field: str, text: str, options: Iterable[tuple[str, str]]) -> None:
        """Ask, and warn as well: the command line shows warnings but cannot ask."""
        self.questions.append(Question(field, text, tuple(options)))
        self.warnings.append(text)


def name_rows(numbers: np.ndarray) -> str:
    """Name rows briefly: "row 7", or "5 rows (2–5, 9)"."""
    numbers = np.unique(numbers)
    if len(numbers) == 1:
        return f"row {numbers[0]}"
    breaks = np.flatnonzero(np.diff(numbers) > 1)
    firsts, lasts = numbers[np.r_[0, breaks + 1]][:9], numbers[np.r_[breaks, -1]][:9]
    runs = [f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True)]
    return f"{len(numbers):,} rows ({name_some(runs)})"


def name_some(names: Iterable[str], most: int = 8) -> str:
    """List the first few names."""
    listed = [name if len(name) <= 60 else name[:59] + "…" for name in names]
    return ", ".join(listed[:most]) + (", …" if len(listed) > most else "")
