"""The examples in the core's docstrings give what they show."""

import doctest
import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROMPTS = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): len(prompts)
    for file in sorted((ROOT / "growthdash" / "core").rglob("*.py"))
    if (prompts := re.findall(r"^ *>>> ", file.read_text(encoding="utf-8"), re.MULTILINE))
}


@pytest.mark.parametrize("name", PROMPTS)
def test_every_example_runs_and_gives_what_it_shows(name):
    """Counting the prompts shows that doctest overlooked none, as it might in a compiled kernel."""
    outcome = doctest.testmod(importlib.import_module(name), verbose=False)
    assert (outcome.failed, outcome.attempted) == (0, PROMPTS[name])
