import doctest
import re
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def text(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["reference/python.md", "tutorials/notebook.md"])
def test_the_python_api_gives_what_its_pages_show(name):
    outcome = doctest.testfile(str(ROOT / "docs" / name), module_relative=False, encoding="utf-8")
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


@pytest.mark.parametrize("page", [p for p in PAGES if "```python" in text(p)], ids=lambda p: p.name)
def test_the_examples_on_a_models_page_run(page):
    year, age = np.indices((12, 9)).reshape(2, -1).repeat(8, axis=1) + np.array([[2000], [1]])
    length = 400 * (1 - 0.75**age) + np.random.default_rng(1).normal(0, 10, age.size)
    given = {"age": age, "year": year, "length": length, "count": np.ones(age.size)}
    names = dict(given)
    for example in re.findall(r"```python\n(.*?)```", text(page), re.DOTALL):
        exec(example, names)
    assert names.keys() - given.keys() - {"__builtins__"}


def test_every_link_leads_to_a_file_and_heading_and_the_contents_list_every_page():
    for page in [*PAGES, ROOT / "CONTRIBUTING.md"]:
        for name, heading in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", text(page)):
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            if heading:
                titles = re.findall(r"^#+ (.*)", text(target), re.MULTILINE)
                anchors = [
                    re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in titles
                ]
                assert heading in anchors, (page.name, name, heading)
    contents = text(ROOT / "docs" / "README.md")
    names = [page.relative_to(ROOT / "docs").as_posix() for page in PAGES[2:]]
    assert [name for name in names if f"]({name})" not in contents] == ["README.md"]
