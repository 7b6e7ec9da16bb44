import re
from pathlib import Path

import pytest

from growthdash.pages.lessons.files import Address, find_lessons
from growthdash.pages.lessons.layout import lesson_strip

PATHS = ["/growth", "/dynamics", "/bifurcation", "/evolution", "/fishing"]
LESSON = """title = "Växa"
[[step]]
address = "https://example.org/class/dynamics?phi=0.7&zeta=0.1"
question = "Why?"
answer = "Because."
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_LESSONS", str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_teacher_adds_a_lesson_with_a_pasted_address(folder, encoding):
    (folder / "mine.toml").write_text(LESSON, encoding=encoding, newline="\r\n")
    (folder / "._mine.toml").write_bytes(b"\0")
    lessons, problems = find_lessons(PATHS)
    (step,) = lessons["mine"].steps
    assert step.address == step.answer_address
    assert step.address == Address("/dynamics", {"phi": ["0.7"], "zeta": ["0.1"]})
    assert (lessons["mine"].title, problems) == ("Växa", [])


def test_the_manuals_example_is_a_lesson(folder):
    manual = (Path(__file__).parents[3] / "docs/reference/lessons.md").read_text(encoding="utf-8")
    (folder / "mine.toml").write_text(re.search(r"```toml(.*?)```", manual, re.S)[1], "utf-8")
    assert find_lessons(PATHS)[0]["mine"].steps[0].answer_address.query["kappa"] == ["0.9"]


@pytest.mark.parametrize(
    ("raw", "cause"),
    [
        (LESSON.replace('"Why?"', "“Why?”").encode(), "line 4"),
        (LESSON.encode("cp1252"), "not UTF-8"),
        (LESSON.replace("answer", "anwser").encode(), "Step 1 has “anwser”"),
        (LESSON.replace("Because.", " ").encode(), "Step 1 has no answer"),
        (LESSON.replace('"Because."', "42").encode(), "its answer as text"),
        (LESSON.replace("dynamics", "dinamics").encode(), "leads to “dinamics”"),
        (LESSON.replace("[[step]]", "[step]").encode(), "under a line [[step]]"),
        (LESSON.replace("[[step]]", "[[steps]]").encode(), "under a line [[step]]"),
        (LESSON.replace("zeta", "zetta").encode(), "Step 1 sets “zetta”, which is no setting"),
        (LESSON.replace("=0.1", "").encode(), "Step 1 gives no value for “zeta”"),
        (LESSON.partition("\n")[2].encode(), "It has no title"),
        (b"", "at least one step"),
    ],
)
def test_a_faulty_file_is_named_with_its_cause_and_spares_the_others(folder, raw, cause):
    (folder / "bad.toml").write_bytes(raw)
    lessons, (problem,) = find_lessons(PATHS)
    assert "“bad.toml”" in problem and cause in problem
    assert "bad" not in lessons and "two-kinds-of-cycles" in lessons


def test_a_wrong_ending_and_a_missing_folder_are_reported(folder):
    (folder / "mine.toml.txt").touch()
    assert "ends in .toml" in find_lessons(PATHS)[1][0]
    (folder / "mine.toml.txt").unlink()
    folder.rmdir()
    assert "GROWTHDASH_LESSONS cannot be read" in find_lessons(PATHS)[1][0]


@pytest.mark.parametrize(
    ("name", "step", "message"),
    [("other", "1", "no lesson “other”"), ("two-kinds-of-cycles", "0", "steps 1 to 4, not 0")],
)
def test_a_wrong_place_in_the_address_gets_a_notice(name, step, message):
    (shown,) = lesson_strip({"lesson": [name], "lesson_step": [step]}, PATHS, "/", "/dynamics")
    assert message in shown.children
