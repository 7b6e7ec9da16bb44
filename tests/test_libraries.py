"""Each library at work once. `.ci/check-lowest` runs this with the oldest versions allowed."""

import gzip
import json
import re
import socket
import urllib.request

import pytest
from flask import Flask

from benchmarks.live import running_python
from growthdash.dashboard import warm_up
from growthdash.pages._class_address import class_address
from growthdash.pages._registry import PAGES
from growthdash.runtime import _network, celery_jobs, settings
from growthdash.tables.export import workbook_bytes
from growthdash.tables.reading import read_table
from tests.runtime import job_steps
from tests.runtime.workers import awaited, running_worker

pytestmark = pytest.mark.slow


def test_every_pages_kernels_compile_and_give_its_opening_result():
    warm_up()
    assert list((settings.data_folder() / "results").iterdir())


def test_the_server_lays_out_every_page():
    with running_python(["-m", "growthdash", "serve", "--port", "0", "--no-browser"]) as server:
        address = re.search(r"http://127.0.0.1:\d+", server.stdout.readline())[0]
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

        def ask(path, body=None):
            headers = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
            sent = urllib.request.Request(
                address + path, body and json.dumps(body).encode(), headers
            )
            with opener.open(sent) as answer:
                return json.loads(gzip.decompress(answer.read()))

        (route,) = (
            each for each in ask("/_dash-dependencies") if "..page.children" in each["output"]
        )

        def page(path):
            outputs = [each.split(".") for each in route["output"].strip(".").split("...")]
            body = {
                "output": route["output"],
                "outputs": [{"id": name, "property": part} for name, part in outputs],
                "inputs": [route["inputs"][0] | {"value": path}],
                "state": [each | {"value": ""} for each in route["state"]],
            }
            return ask("/_dash-update-component", body)["response"]

        for each in PAGES:
            assert page(each.path)["page"]["children"]


def test_a_curve_is_fitted_to_the_example(command):
    assert command("fit", "simulated_sample")["parameters"]


def test_a_workbook_is_written_and_read_back(tmp_path):
    (tmp_path / "fish.csv").write_bytes("age;length;place\n1;10;Рыбинское море\n".encode("cp1251"))
    cells = read_table(tmp_path / "fish.csv").cells
    (tmp_path / "fish.xlsx").write_bytes(workbook_bytes({"Fish": cells}))
    read = read_table(tmp_path / "fish.xlsx").cells
    assert read.to_numpy().tolist() == [["1", "10", "Рыбинское море"]]


def test_a_job_runs_on_celery(redis):
    jobs = celery_jobs.CeleryJobs()
    with running_worker():
        assert awaited(jobs, jobs.submit(job_steps.count_down, [2])).results == (2, 1)


def test_the_address_for_a_class_is_found_and_drawn():
    assert "127.0.0.1" not in _network.own_addresses(socket.AF_INET)
    app = Flask(__name__)
    app.config["CLASS_ADDRESSES"] = ["http://192.0.2.7:8050"]
    with app.app_context():
        assert class_address()[0].children[0].src.startswith("data:image/svg")
