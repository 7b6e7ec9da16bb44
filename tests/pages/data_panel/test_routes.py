import flask
import pytest

from growthdash.pages.data_panel.routes import add_upload_routes
from growthdash.runtime import uploads
from growthdash.tables import limits


@pytest.fixture
def client():
    server = flask.Flask(__name__)
    add_upload_routes(server)
    return server.test_client()


def test_a_posted_file_is_stored_and_not_served(client):
    answer = client.post("/uploads", data=b"1,2", headers={"X-File-Name": "%C3%A5l.csv"})
    upload = uploads.find(answer.json["id"])
    assert (upload.name, upload.path.read_bytes()) == ("ål.csv", b"1,2")
    assert client.get(f"/uploads/{upload.id}/progress").json == {"fraction": None}
    assert client.get(f"/uploads/{upload.id}").status_code == 404


def test_a_post_without_a_name_or_over_the_limit_is_refused(client, monkeypatch):
    assert client.post("/uploads", data=b"1,2").status_code == 400
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2)
    answer = client.post("/uploads", data=b"1,2", headers={"X-File-Name": "big.csv"})
    assert answer.status_code == 413
    assert "larger than" in answer.json["error"]
