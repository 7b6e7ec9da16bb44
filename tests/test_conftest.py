"""The suite's own rules: which tests run, and which skips CI accepts."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[1]
QUICK_AND_SLOW = """
import pytest
def test_quick(): pass
@pytest.mark.slow
def test_slow(): pass
"""
NEEDS_REAL_FILES = "def test_real(shared_data): pass"
NEEDS_A_PROGRAM = "import pytest\ndef test_program(): pytest.skip('not installed')"
NEEDS_A_LIBRARY = "import pytest\npytest.skip('not installed', allow_module_level=True)"


@pytest.fixture
def run_on_ci(tmp_path):
    """Run some tests in a clone that has no shared folder beside it."""
    clone = tmp_path / "clone"
    (clone / "tests").mkdir(parents=True)
    for name in ("pyproject.toml", "tests/conftest.py"):
        shutil.copy(ROOT / name, clone / name)

    def run(sources, *options):
        for number, source in enumerate(sources):
            (clone / "tests" / f"test_{number}.py").write_text(source)
        return subprocess.run(
            [sys.executable, "-m", "pytest", f"--basetemp={tmp_path / 'temp'}", *options],
            cwd=clone,
            env=os.environ | {"CI": "true", "PYTHONPATH": str(ROOT)},
            capture_output=True,
            text=True,
        )

    return run


@pytest.mark.parametrize(
    ("options", "summary"),
    [
        ([], "1 passed, 1 deselected"),
        (["--slow"], "2 passed in"),
        (["--slow", "-m", "slow"], "1 passed, 1 deselected"),
    ],
)
def test_slow_tests_run_only_when_asked_for(run_on_ci, options, summary):
    done = run_on_ci([QUICK_AND_SLOW], *options)
    assert (done.returncode, summary in done.stdout) == (0, True), done.stdout


@pytest.mark.parametrize("workers", [0, 1])
@pytest.mark.parametrize(
    ("source", "status"),
    [(NEEDS_REAL_FILES, 0), (NEEDS_A_PROGRAM, 1), (NEEDS_A_LIBRARY, 1)],
    ids=["real files", "program", "library"],
)
def test_ci_excuses_no_skip_but_for_the_real_files(run_on_ci, source, status, workers):
    done = run_on_ci([QUICK_AND_SLOW, source], f"--numprocesses={workers}")
    assert "1 passed, 1 skipped" in done.stdout
    assert done.returncode == status
