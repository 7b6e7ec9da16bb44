import contextlib
import json
import os
import shutil
from pathlib import Path

import pytest

from benchmarks.live import Redis
from growthdash.cli import main

NO_SHARED_DATA = "the real survey files are not at"


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the tests that are marked slow")


def pytest_configure(config):
    """Parallel workers, which start after this, fill the cores without threads for algebra."""
    if config.getoption("numprocesses", None):
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("slow"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


def pytest_sessionfinish(session):
    """On CI only the want of the real survey files excuses a skip."""
    if not os.environ.get("CI") or hasattr(session.config, "workerinput"):
        return
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    for report in reporter.stats.get("skipped", []):
        if NO_SHARED_DATA not in str(report.longrepr):
            reporter.write_line(f"\nCI allows no skip of {report.nodeid}", red=True)
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real survey files, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(f"{NO_SHARED_DATA} {folder}")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keep results and uploads out of the user's own folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GROWTHDASH_HOME", str(tmp_path_factory.mktemp("home")))
        for name in ("REDIS_URL", "PASSWORD", "HOSTS", "URL_PREFIX", "DATASETS", "LESSONS"):
            patch.delenv(f"GROWTHDASH_{name}", raising=False)
        yield


@pytest.fixture
def redis(tmp_path_factory):
    """A real Redis on loopback, which this process and its children use."""
    with _using_redis(tmp_path_factory.mktemp("redis")) as server:
        yield server


@pytest.fixture(scope="session")
def using_redis():
    """The same as a context manager, for fixtures that outlive a test."""
    return _using_redis


@contextlib.contextmanager
def _using_redis(folder):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not installed")
    with Redis(folder) as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("GROWTHDASH_REDIS_URL", server.url)
        yield server


@pytest.fixture
def command(capsys):
    """Run `growthdash … --json` and return its object."""

    def run(*words):
        status = main([*map(str, words), "--json"])
        output = capsys.readouterr()
        assert status == 0, output.err
        return json.loads(output.out)

    return run
