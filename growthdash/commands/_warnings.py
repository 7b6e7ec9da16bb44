"""Warnings that several commands give."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING

from growthdash.analyses._quoting import command_line
from growthdash.core.parameters import flag
from growthdash.core.population.season import NO_SEASON, Season
from growthdash.tables._options import NO_COLUMN
from growthdash.tables.choices import Question

if TYPE_CHECKING:
    from growthdash.tables.fish import Fish


def dataset_warnings(fish: "Fish") -> tuple[str, ...]:
    """The reader's warnings, and its open questions with the flag that answers each."""
    return with_answers(fish.warnings, fish.questions)


def with_answers(texts: Sequence[str], questions: Sequence[Question]) -> tuple[str, ...]:
    """Warnings and questions, each once, and each question with the flag that answers it."""
    warnings = {text: text for text in texts}
    for question in questions:
        answers = " or ".join(command_line([value or NO_COLUMN]) for value, _ in question.options)
        warnings[question.text] = f"{question.text} Answer with {flag(question.field)} {answers}."
    return tuple(warnings.values())


def idle_cost_warnings(size: float, given: Collection[str]) -> list[str]:
    """A warning if a cost is described but has no size."""
    if size or not {"cost_trend", "cost_kind"} & {*given}:
        return []
    return ["The cost is 0, so its trend and kind change nothing. Give a size, such as --cost 0.4."]


def season_warnings(season: Season) -> list[str]:
    """A warning if seasons have a period but no amplitude."""
    if season.forced or season == NO_SEASON:
        return []
    return ["The seasonal amplitude is 0, so the period changes nothing. Give --season-amplitude."]
