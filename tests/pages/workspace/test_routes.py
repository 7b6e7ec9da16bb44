import io
import json
import zipfile
from pathlib import Path

import pytest
from flask import Flask

from growthdash.pages.workspace import file
from growthdash.pages.workspace.routes import add_routes
from growthdash.runtime import uploads

SAMPLES = Path(__file__).parent / "samples"
SAMPLE = (SAMPLES / "version-1.growthdash").read_bytes()
FIRST, SECOND = f"{1:032x}", f"{2:032x}"


@pytest.fixture
def client(tmp_path, monkeypatch):
    monkeypatch.setenv("GROWTHDASH_HOME", str(tmp_path))
    server = Flask(__name__)
    add_routes(server, ["/growth", "/dynamics", "/fishing"])
    return server.test_client()


def open_file(client, raw):
    return client.post("/workspace/open", data=raw, content_type="application/zip")


def altered(**changes):
    source, raw = zipfile.ZipFile(io.BytesIO(SAMPLE)), io.BytesIO()
    with zipfile.ZipFile(raw, "w") as archive:
        manifest = json.loads(source.read("workspace.json")) | changes
        archive.writestr("workspace.json", json.dumps(manifest))
        archive.writestr(f"data/{FIRST}", source.read(f"data/{FIRST}"))
        archive.writestr(f"data/{SECOND}", b"age,length\n1,100\n")
    return raw.getvalue()


def zip_of(name, text):
    raw = io.BytesIO()
    with zipfile.ZipFile(raw, "w") as archive:
        archive.writestr(name, text)
    return raw.getvalue()


def listed(*ids):
    return [{"id": each, "name": "fish.csv", "included": True} for each in ids]


def test_version_1_opens(client):
    opened = open_file(client, SAMPLE).json
    dynamics, fishing, growth = opened["pages"]
    assert dynamics == {
        "page": "dynamics",
        "settings": {"phi": ["0.7"], "zeta": ["0.1"], "pinned": ["phi=0.5"]},
    }
    assert fishing["settings"]["pinned"] == ["name=Today&stock=plaice&phi=0.5&effort=0.5"]
    upload = uploads.find(*growth["settings"]["data"])
    assert (upload.name, len(upload.path.read_bytes().splitlines())) == ("simulated år.csv", 61)
    assert opened["missing"] == {}


def test_version_1_without_data_names_the_file_to_supply(client):
    opened = open_file(client, (SAMPLES / "version-1-without-data.growthdash").read_bytes()).json
    assert opened["missing"] == {FIRST: "simulated år.csv"}
    assert opened["pages"][-1]["settings"]["data"] == [FIRST]


def test_data_come_back_whole_and_in_order_after_the_originals_are_gone(client):
    contents = [b"age,length\n" * 300_000, b"other"]
    one, two = (uploads.save(io.BytesIO(content), "same.csv").id for content in contents)
    settings = {"data": [one], "cpue": [two], "where": ["Art=ϕ", "b=2", "a=1"]}
    raw = client.post(
        "/workspace/save?data=1", json=[{"page": "growth", "settings": settings}]
    ).data
    uploads.delete(one)
    uploads.delete(two)
    back = open_file(client, raw).json["pages"][0]["settings"]
    ids = back["data"][0], back["cpue"][0]
    assert [uploads.find(each).path.read_bytes() for each in ids] == contents
    assert back["where"] == settings["where"]


def test_a_users_own_hexadecimal_label_is_not_taken_for_a_file(client):
    pages = [{"page": "growth", "settings": {"where": [f"Haul={'ab' * 16}"], "compare": [FIRST]}}]
    assert client.post("/workspace/files", json=pages).json == {"names": [], "gone": 0}
    raw = client.post("/workspace/save?data=1", json=pages).data
    assert open_file(client, raw).json == {"pages": pages, "missing": {}}


def test_a_file_saved_without_data_gives_no_way_to_them(client):
    upload = uploads.save(io.BytesIO(b"secret"), "mine.csv")
    pages = [{"page": "growth", "settings": {"data": [upload.id], "cpue": ["e" * 32]}}]
    assert client.post("/workspace/files", json=pages).json == {"names": ["mine.csv"], "gone": 1}
    archive = zipfile.ZipFile(io.BytesIO(client.post("/workspace/save", json=pages).data))
    assert archive.namelist() == ["workspace.json"]
    assert upload.id not in archive.read("workspace.json").decode()


def test_a_teachers_data_set_is_found_again_or_asked_for(client, tmp_path, monkeypatch):
    (tmp_path / "class.csv").write_text("age,length\n1,100\n")
    monkeypatch.setenv("GROWTHDASH_DATASETS", str(tmp_path))
    offered = uploads.offered()[0].id
    pages = [{"page": "growth", "settings": {"data": [offered]}}]
    raw = client.post("/workspace/save", json=pages).data
    assert open_file(client, raw).json == {"pages": pages, "missing": {}}
    monkeypatch.delenv("GROWTHDASH_DATASETS")
    opened = open_file(client, raw).json
    assert (opened["pages"], opened["missing"]) == (pages, {offered: "class.csv"})


REFUSED = {
    "format version 3, from a newer growthdash": altered(version=3, pages="anything"),
    "no format version": altered(version=True),
    'lacks "format"': altered(format="other"),
    "its end is missing": SAMPLE[:-40],
    "not a workspace file, which": b"age,length\n",
    "name ending in .growthdash": b"",
    "holds no workspace.json": zip_of("fish.csv", "age"),
    "not valid JSON": zip_of("workspace.json", "{"),
    "no page “weather”": altered(pages=[{"page": "weather", "settings": {}}]),
    "not lists of text": altered(pages=[{"page": "growth", "settings": {"phi": 1}}]),
    "a file lacks its id": altered(files=listed("fish")),
    "a data file that it does not list": altered(files=[]),
    "is not in it": altered(files=listed(FIRST, f"{3:032x}")),
    # The first file is stored before the second turns out to be changed.
    "do not unpack": altered(files=listed(FIRST, SECOND)).replace(b"1,100\n", b"1,900\n"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_damaged_or_newer_file_is_explained_and_leaves_nothing(client, tmp_path, cause):
    answer = open_file(client, REFUSED[cause])
    assert answer.status_code == 400
    assert cause in answer.json["error"]
    assert not list(tmp_path.rglob("content"))


def test_no_changed_byte_is_misread(client):
    def contents(answer):
        pages = answer.json["pages"]
        upload = uploads.find(*pages[-1]["settings"].pop("data"))
        uploads.delete(upload.id)
        return pages, upload.name

    whole = contents(open_file(client, SAMPLE))
    for place in range(0, len(SAMPLE), 3):
        answer = open_file(
            client, SAMPLE[:place] + bytes([SAMPLE[place] ^ 255]) + SAMPLE[place + 1 :]
        )
        assert answer.status_code == 400 or contents(answer) == whole


def test_too_much_data_is_refused_both_ways(client, monkeypatch):
    monkeypatch.setattr(file, "_MAX_DATA_BYTES", 100)
    upload = uploads.save(io.BytesIO(bytes(101)), "large.csv")
    pages = [{"page": "growth", "settings": {"data": [upload.id]}}]
    assert "without the data" in client.post("/workspace/save?data=1", json=pages).json["error"]
    assert "holds at most" in open_file(client, SAMPLE).json["error"]


def test_more_pins_than_an_address_holds_are_refused_and_nothing_is_kept(client, tmp_path):
    pages = [{"page": "fishing", "settings": {"phi": ["1"], "pinned": ["name=a"] * 20_000}}]
    answer = open_file(client, altered(pages=pages))
    assert (answer.status_code, "“pinned” has 20,000" in answer.json["error"]) == (400, True)
    assert not list((tmp_path / "uploads").iterdir())
