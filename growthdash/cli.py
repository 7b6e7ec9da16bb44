"""The `growthdash` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from growthdash import __version__
from growthdash.commands import _registry
from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import _compiler, settings
from growthdash.runtime._loading import loading

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status.

    That is 0, or 2 for bad input, 1 if Redis is away, and 130 after Ctrl+C.
    """
    try:
        return _run(list(sys.argv[1:] if argv is None else argv) or ["serve"])
    except KeyboardInterrupt:
        print("growthdash: stopped.", file=sys.stderr, flush=True)
        if argv is None:
            os._exit(_INTERRUPTED)  # or Python would wait for the threads that are still computing
        return _INTERRUPTED


def _run(words: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows may have no ϕ.
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser(words[0]).parse_args(words)
    try:
        arguments.action(arguments)
    except (InputError, UnavailableError) as error:
        print(f"growthdash: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would try to flush again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _parser(chosen: str) -> argparse.ArgumentParser:
    """Only the `chosen` command is imported, so that none waits for another's libraries."""
    parser = argparse.ArgumentParser(
        prog="growthdash", description="With no command, serve the dashboard and open it."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    serve = commands.add_parser("serve", help="serve the dashboard")
    serve.add_argument("--host", default="127.0.0.1", help="address (default: this computer only)")
    serve.add_argument("--port", type=int, help="port (default: 8050, or a free one)")
    serve.add_argument("--no-browser", action="store_true", help="do not open a browser")
    serve.add_argument("--datasets", metavar="FOLDER", help="data sets to offer as examples")
    serve.add_argument("--lessons", metavar="FOLDER", help="lessons to offer beside the usual ones")
    serve.set_defaults(action=_serve)
    worker = commands.add_parser("worker", help="run jobs for servers that share a Redis")
    worker.add_argument("--processes", type=int, default=2, help="steps run at once (default: 2)")
    worker.set_defaults(action=_work)
    for name, (_, purpose) in _registry.COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name == chosen:
            from growthdash.commands._flags import add_flags

            add_flags(command, _registry.load(name))
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.set_defaults(action=_report, verb=name)
    return parser


def _report(arguments: argparse.Namespace) -> None:
    from growthdash.commands._flags import report
    from growthdash.runtime._terminal import attend

    command = _registry.load(arguments.verb)
    attend(lambda: report(arguments, command)).print(as_json=arguments.json)


def _work(arguments: argparse.Namespace) -> None:
    from growthdash.runtime.celery_jobs import run_worker

    settings.check()
    run_worker(arguments.processes)


def _serve(arguments: argparse.Namespace) -> None:
    # Through the environment, which job workers inherit.
    for name in ("datasets", "lessons"):
        if folder := getattr(arguments, name):
            os.environ[f"GROWTHDASH_{name.upper()}"] = folder

    _compiler.start()
    with loading():
        from growthdash.dashboard import create_app
        from growthdash.server import serve

    browser = not arguments.no_browser
    serve(create_app(), host=arguments.host, port=arguments.port, open_browser=browser)
