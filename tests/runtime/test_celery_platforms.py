"""Workers that are spawned, as on macOS, and a Redis behind TLS."""

import shutil
import socket
import subprocess
import time

import pytest
from kombu.exceptions import OperationalError

from benchmarks.live import free_port, running_python
from growthdash.errors import UnavailableError
from growthdash.runtime import celery_jobs
from growthdash.runtime.redis_store import connection
from tests.runtime import job_steps
from tests.runtime.workers import awaited

_SPAWNING = """
import billiard
from growthdash.cli import main
billiard.set_start_method("spawn", force=True)
main(["worker", "--processes", "1"])
"""


@pytest.mark.slow
def test_a_spawned_worker_takes_steps(redis):
    jobs = celery_jobs.CeleryJobs()
    with running_python(["-c", _SPAWNING]):
        status = awaited(jobs, jobs.submit(job_steps.count_down, [1]))
    # Only a process that has taken the step can give this verdict on it.
    assert "not one of growthdash's analyses" in status.message


@pytest.fixture(scope="module")
def tls_redis(tmp_path_factory):
    """The port of a Redis on loopback, and its self-signed certificate for `localhost`."""
    if not (shutil.which("redis-server") and shutil.which("openssl")):
        pytest.skip("redis-server or openssl is not installed")
    folder, port = tmp_path_factory.mktemp("tls"), free_port()
    make = (
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out certificate -days 2 "
        "-subj /CN=localhost -addext subjectAltName=DNS:localhost"
    )
    subprocess.run(make.split(), cwd=folder, check=True, capture_output=True)
    start = (
        f"redis-server --bind 127.0.0.1 --port 0 --tls-port {port} --tls-auth-clients no "
        "--tls-cert-file certificate --tls-key-file key"
    )
    with subprocess.Popen(start.split(), cwd=folder, stdout=subprocess.DEVNULL) as server:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.05)
        yield port, folder / "certificate"
        server.kill()


def connect_celery(url):
    with celery_jobs._celery(url).connection_for_write() as broker:
        return broker.ensure_connection(max_retries=0).default_channel.client.ping()


@pytest.mark.parametrize(
    "address", ["localhost:{port}/0", "127.0.0.1:{port}/0?ssl_ca_certs={certificate}"]
)
def test_an_unknown_certificate_or_one_for_another_name_is_refused(tls_redis, monkeypatch, address):
    url = "rediss://" + address.format(port=tls_redis[0], certificate=tls_redis[1])
    with pytest.raises(OperationalError, match="certificate verify failed"):
        connect_celery(url)
    monkeypatch.setenv("GROWTHDASH_REDIS_URL", url)
    with pytest.raises(UnavailableError, match="certificate"), connection() as store:
        store.ping()


def test_a_certificate_that_the_address_names_is_trusted(tls_redis, monkeypatch):
    url = "rediss://localhost:{}/0?ssl_ca_certs={}".format(*tls_redis)
    assert connect_celery(url)
    monkeypatch.setenv("GROWTHDASH_REDIS_URL", url)
    with connection() as store:
        assert store.ping()
