import re
from pathlib import Path

PROJECT = Path(__file__).parents[1]


def test_compose_passes_on_every_setting_but_the_images_own_folder():
    manual = (PROJECT / "docs" / "reference" / "hosting.md").read_text(encoding="utf-8")
    documented = set(re.findall(r"^\| `(GROWTHDASH_\w+)`", manual, re.MULTILINE))
    compose = (PROJECT / "compose.yaml").read_text(encoding="utf-8")
    passed = set(re.findall(r"^ +(GROWTHDASH_\w+): ", compose, re.MULTILINE))
    assert documented - passed == {"GROWTHDASH_HOME"}
