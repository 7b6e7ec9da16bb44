"""Set growthdash up in a virtual environment and run it. Needs only Python 3.11 or later.

python tasks.py run [OPTIONS]     open the dashboard (options of `growthdash serve`)
python tasks.py test [OPTIONS]    run the quick tests in parallel (--slow: all; options of pytest)
python tasks.py lint              run ruff, mypy and import-linter
python tasks.py benchmark NAME    run benchmarks/NAME.py, with any further arguments
"""

import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)
# Each worker may start a server and a browser, so more than four would crowd a laptop's memory.
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]


def call(program: str, *arguments: str) -> int:
    """Run a program of the virtual environment and return its exit status."""
    return subprocess.call([str(SCRIPTS / program), *arguments], cwd=ROOT)


def install(*, development: bool) -> None:
    """Make the environment and install into it, unless it already holds what is asked for."""
    lists = ["requirements.txt"] + ["requirements-dev.txt"] * development
    wanted = b"".join((ROOT / name).read_bytes() for name in ["pyproject.toml", *lists])
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(bytes(ROOT) + wanted).hexdigest()[:16]}"
    if stamp.exists():
        return
    print("Installing growthdash into .venv; this takes a few minutes, once.", flush=True)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    if (sys.platform, platform.machine()) == ("darwin", "x86_64"):
        # The pinned numba has no build for Intel Macs; the ranges of pyproject.toml find one.
        lists.remove("requirements.txt")
    pins = [word for name in lists for word in ("-r", name)]
    if call("python", "-m", "pip", "install", "--quiet", "--prefer-binary", *pins, "-e", "."):
        sys.exit("The installation failed; pip's message is above.")
    stamp.touch()


def main(words: list[str]) -> int:
    """Carry out one task."""
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"growthdash needs Python 3.11 or later; this is {platform.python_version()}.")
    task, *options = words or [""]
    tasks = {
        "run": [["growthdash", "serve", *options]],
        "test": [["python", "-m", "pytest", *IN_PARALLEL, *options]],
        "lint": [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]],
        "benchmark": [["python", "-m", ".".join(["benchmarks", *options[:1]]), *options[1:]]],
    }
    if task not in tasks:
        print(__doc__, file=sys.stderr)
        return 2
    install(development=task != "run")
    statuses = [call(*command) for command in tasks[task]]
    return next(filter(None, statuses), 0)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
