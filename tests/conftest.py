import json
import os
import shutil
from pathlib import Path

import pytest

from benchmarks.live import Redis
from growthdash.cli import main


def pytest_sessionfinish(session):
    """A skip on CI means that something went untested."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if os.environ.get("CI") and reporter.stats.get("skipped"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real survey files, which are not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(f"the real survey files are not at {folder}")
    return folder


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """Keep results and uploads out of the user's own folder."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GROWTHDASH_HOME", str(tmp_path_factory.mktemp("home")))
        for name in ("REDIS_URL", "PASSWORD", "URL_PREFIX", "DATASETS", "LESSONS"):
            patch.delenv(f"GROWTHDASH_{name}", raising=False)
        yield


@pytest.fixture
def redis(tmp_path_factory, monkeypatch):
    """A real Redis on loopback, which this process and its children use."""
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not installed")
    with Redis(tmp_path_factory.mktemp("redis")) as server:
        monkeypatch.setenv("GROWTHDASH_REDIS_URL", server.url)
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
