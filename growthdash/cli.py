"""The `growthdash` command."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from growthdash import __version__
from growthdash.errors import InputError, UnavailableError
from growthdash.runtime import kernels, settings

# Each is a module of growthdash.commands with `add_arguments(parser)` and `run(arguments)`.
_COMMANDS: dict[str, str] = {
    "inspect": "show how a file is read: its columns, usable fish and rows left out",
    "fit": "fit a growth curve or the cohort model to ages and lengths",
    "equilibrium": "the population model's equilibrium and its stability",
    "simulate": "simulate the population model and measure its cycles",
    "hopf": "the values of K at which the population starts or stops cycling",
    "harvest": "yield and reference points of a fished stock",
    "selection": "the selection gradients on plasticity and on the set growth rate",
    "evolve": "simulate the evolution of plasticity in a population of genotypes",
    "stocks": "compare growth across species and areas",
    "traits": "life-history traits from the growth trajectories of single fish",
    "ecogenetic": "simulate fishing-induced evolution in plaice",
    "allocation": "the allocation to reproduction that gives most offspring",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status: 0, 2 for bad input, or 1 if Redis is away."""
    words = list(sys.argv[1:] if argv is None else argv) or ["serve"]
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
    for name, purpose in _COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name == chosen:
            module = importlib.import_module(f"growthdash.commands.{name}")
            module.add_arguments(command)
            command.add_argument("--json", action="store_true", help="print one JSON object")
            command.set_defaults(action=_report, run=module.run)
    return parser


def _report(arguments: argparse.Namespace) -> None:
    kernels.mending(lambda: arguments.run(arguments)).print(as_json=arguments.json)


def _work(arguments: argparse.Namespace) -> None:
    from growthdash.runtime.celery_jobs import run_worker

    settings.check()
    run_worker(arguments.processes)


def _serve(arguments: argparse.Namespace) -> None:
    # Through the environment, which job workers inherit.
    for name in ("datasets", "lessons"):
        if folder := getattr(arguments, name):
            os.environ[f"GROWTHDASH_{name.upper()}"] = folder

    from growthdash.dashboard import create_app
    from growthdash.server import serve

    browser = not arguments.no_browser
    serve(create_app(), host=arguments.host, port=arguments.port, open_browser=browser)
