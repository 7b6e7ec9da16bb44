"""Set growthdash up in a virtual environment and run it. Needs only Python 3.11 or later.

python tasks.py run [OPTIONS]     open the dashboard (options of `growthdash serve`)
python tasks.py test [OPTIONS]    run the quick tests in parallel (--slow: all; options of pytest)
python tasks.py lint              run ruff, mypy and import-linter
python tasks.py benchmark NAME    run benchmarks/NAME.py, with any further arguments
"""

from __future__ import annotations  # so that an old Python gets as far as being told

import hashlib
import os
import platform
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
SCRIPTS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
OLDEST_PYTHON = (3, 11)
OFFLINE = re.compile(r"Retry\(total=0|Max retries exceeded")
# Each worker may start a server and a browser, so more than four would crowd a laptop's memory.
# A file's tests stay together to share fixtures, and files in order, so the browser starts early.
IN_PARALLEL = ["-nauto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]


def call(program: str, *arguments: str) -> int:
    """Run a program of the virtual environment and return its exit status."""
    return subprocess.call([str(SCRIPTS / program), *arguments], cwd=ROOT)


def install(*, development: bool) -> None:
    """Make the environment and install into it, unless it already holds what is asked for."""
    lists = ["requirements.txt"] + ["requirements-dev.txt"] * development
    wanted = b"".join((ROOT / name).read_bytes() for name in ["pyproject.toml", *lists])
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(bytes(ROOT) + wanted).hexdigest()[:16]}"
    unfinished = ENVIRONMENT / "unfinished"
    python = environment_python()
    if python and stamp.exists():
        return
    print("Installing growthdash into .venv; this takes a few minutes, once.", flush=True)
    failed = unfinished.exists() or not any(ENVIRONMENT.glob("installed-*"))
    if not python or (failed and python != f"{sys.version} {sys.base_prefix!a}"):
        make_environment()
    unfinished.touch()
    # Compiling numba or scipy would take long and then fail, for want of a compiler.
    pins_or_else(["-r", "requirements.txt"], [], "--only-binary=:all:", "-e", ".")
    make_path_portable()
    if development:
        pinned = (ROOT / "requirements-dev.txt").read_text(encoding="utf-8")
        tools = [re.sub(r"==[\w.]+", "", line) for line in pinned.splitlines() if "==" in line]
        pins_or_else(["-r", "requirements-dev.txt"], [*tools, "pytest"], "--prefer-binary")
    unfinished.unlink()
    stamp.touch()


def environment_python() -> str:
    """Which Python the environment has; empty if it does not start or lacks pip."""
    script = "import pip, sys; print(sys.version, ascii(sys.base_prefix))"
    try:
        done = subprocess.run([str(SCRIPTS / "python"), "-c", script], capture_output=True)
    except OSError:
        return ""
    return done.stdout.decode(errors="replace").strip()


def make_environment() -> None:
    try:
        venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(
            f"The folder .venv could not be made ({error}). Close any program that uses it, and "
            "see that the disk has room. On Debian and Ubuntu, install the package python3-venv."
        )


def pip_install(*words: str) -> str:
    """Install, and return pip's complaint if that fails."""
    command = [str(SCRIPTS / "python"), "-m", "pip", "install", "--quiet", *words]
    done = subprocess.run(command, cwd=ROOT, stderr=subprocess.PIPE, errors="replace")
    return (done.stderr or "pip failed.") if done.returncode else ""


def pins_or_else(pins: list[str], otherwise: list[str], *options: str) -> None:
    """Install the tested versions, or whichever allowed ones are built for this Python."""
    python = f"Python {platform.python_version()}"
    complaint = pip_install(*options, *pins)
    if complaint and not OFFLINE.search(complaint):
        print(f"The tested versions do not install on {python} here; trying others.", flush=True)
        complaint = pip_install(*options, *otherwise)
    if not complaint:
        return
    if OFFLINE.search(complaint):
        verdict = "The packages could not be fetched. Check the internet connection and try again."
    elif re.search("No matching distribution|ResolutionImpossible|requires a different", complaint):
        verdict = (
            f"growthdash cannot run on {python} on this computer ({platform.system()}, "
            f"{platform.machine()}): a package that it needs, named above, is not built for it. "
            "Install the 64-bit Python 3.13 from python.org and run this command with that."
        )
    else:
        verdict = "The installation failed; pip's message is above."
    sys.exit(f"{complaint}\n{verdict}")


def make_path_portable() -> None:
    """Point the environment at this folder without spelling its name.

    pip writes that path in UTF-8, and Python 3.11 on Windows reads it in the local code page.
    """
    for pattern in ("Lib/site-packages", "lib/*/site-packages"):
        for file in ENVIRONMENT.glob(f"{pattern}/*growthdash.pth"):
            file.write_text(os.path.relpath(ROOT, file.parent) + "\n", encoding="ascii")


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
