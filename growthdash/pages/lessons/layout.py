"""The list of lessons, and the strip that leads through one above the page that it sets."""

from collections.abc import Collection
from typing import Any
from urllib.parse import urlencode

from dash import html

from growthdash.pages.address_keys import LESSON_KEYS
from growthdash.pages.lessons.files import Lesson, find_lessons
from growthdash.pages.page import Query
from growthdash.pages.widgets import aria, link_card, notice

_RECAP = "recap"


def lesson_list(paths: Collection[str], root: str) -> list[Any]:
    """A card for each lesson, after a message for each faulty file."""
    lessons, problems = find_lessons(paths)
    cards = [
        link_card(lesson.title, lesson.summary, _href(root, lesson, 1))
        for lesson in lessons.values()
    ]
    return [
        html.P("A lesson sets the controls step by step, and asks before it shows the answer."),
        *(notice(problem, error=True) for problem in problems),
        html.Div(cards, className="cards"),
    ]


def lesson_strip(query: Query, paths: Collection[str], root: str, here: str) -> list[Any]:
    """The step that `query` names, if any. `here` is the link that leaves the lesson."""
    if "lesson" not in query:
        return []
    name, place = query["lesson"][-1], query.get("lesson_step", [""])[-1]
    lesson = find_lessons(paths)[0].get(name)
    if lesson is None:
        return [notice(f"There is no lesson “{name}”. See Lessons for the list.", error=True)]
    if not place:  # a typed address, which lacks the first step's settings
        start = html.A("Start", href=_href(root, lesson, 1), className="action primary")
        return [_strip([html.P(lesson.summary)], lesson.title, [start])]
    count = len(lesson.steps)
    if place not in map(str, range(1, count + 1)):
        return [notice(f"“{lesson.title}” has steps 1 to {count}, not {place}.", error=True)]
    number, answered = int(place), query.get("lesson_answer") == ["1"]
    step = lesson.steps[number - 1]
    if not answered:
        words = [html.P(step.text), html.P(html.B(step.question))]
        back = _href(root, lesson, number - 1, answered=True) if number > 1 else None
        onward = "Show the answer", _href(root, lesson, number, answered=True)
    else:
        words = [html.P(html.B(step.question)), html.P(step.answer)]
        back = _href(root, lesson, number)
        last = number == count
        recap = f"{root}lessons?{urlencode({'lesson': name, 'lesson_step': _RECAP})}"
        onward = ("Finish", recap) if last else ("Next", _href(root, lesson, number + 1))
    read = aria(describedby="lesson-words")  # this link takes the focus
    links = [
        html.A("Leave", href=here, className="action", title="Back to your own settings"),
        html.A("Back", href=back, className="action", id="lesson-back") if back else None,
        html.A(onward[0], href=onward[1], className="action primary", id="lesson-onward", **read),
    ]
    return [_strip(words, f"{lesson.title}: step {number} of {count}", links, asking=not answered)]


def _recap(query: Query, paths: Collection[str], root: str) -> html.Div | None:
    """The end of the lesson that `query` names: what was asked, and what the answers were."""
    lesson = find_lessons(paths)[0].get(query.get("lesson", [""])[-1])
    if lesson is None or query.get("lesson_step") != [_RECAP]:
        return None
    steps = [
        html.Li([html.A(step.question, href=_href(root, lesson, n)), html.P(step.answer)])
        for n, step in enumerate(lesson.steps, 1)
    ]
    last = _href(root, lesson, len(lesson.steps), answered=True)
    links = [
        html.A("Back", href=last, className="action", id="lesson-back"),
        html.A("All lessons", href=f"{root}lessons", className="action primary"),
    ]
    lead = html.P(lesson.recap or lesson.summary, className="summary")
    parts = [html.H1(f"{lesson.title}: recap"), lead, html.Ol(steps), html.Div(links)]
    return html.Div(parts, className="home recap")


def _strip(
    words: list[html.P], heading: str, links: list[Any], *, asking: bool = False
) -> html.Section:
    """While it is `asking`, the style sheet hides the page's headline, which has the answer."""
    parts = [html.Div(words, id="lesson-words"), html.Div([html.H2(heading), html.Div(links)])]
    return html.Section(
        parts, className="lesson asking" if asking else "lesson", **aria(label="Lesson")
    )


def _href(root: str, lesson: Lesson, number: int, *, answered: bool = False) -> str:
    step = lesson.steps[number - 1]
    address = step.answer_address if answered else step.address
    query = {key: values for key, values in address.query.items() if key not in LESSON_KEYS}
    query |= {"lesson": [lesson.name], "lesson_step": [str(number)]}
    if answered:
        query["lesson_answer"] = ["1"]
    return f"{root}{address.path[1:]}?{urlencode(query, doseq=True)}"
