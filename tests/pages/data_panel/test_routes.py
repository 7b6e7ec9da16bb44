import flask
import pytest

from growthdash.pages.data_panel import routes
from growthdash.pages.upload_box import add_upload_route
from growthdash.runtime import uploads
from growthdash.tables import limits


@pytest.fixture
def client():
    server = flask.Flask(__name__)
    routes.add_routes(server)
    add_upload_route(server)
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


def test_rows_left_out_come_once_and_in_order_across_parts(client, monkeypatch):
    monkeypatch.setattr(routes, "_ROWS_AT_A_TIME", 2)
    content = b"age,length,note\n1,10,a\n9,50,b\n2,,=c\n3,30,d\n8,45,e\n"
    upload = client.post("/uploads", data=content, headers={"X-File-Name": "f.csv"}).json["id"]
    answer = client.get(f"/left-out?data={upload}&ages=1-5")
    assert answer.headers["Content-Disposition"].endswith("f_left_out.csv")
    assert answer.data.decode("utf-8-sig").splitlines() == [
        "Row,Reason left out,age,length,note",
        "3,outside the chosen ages,9,50,b",
        "4,no length,2,,'=c",
        "6,outside the chosen ages,8,45,e",
    ]
    uploads.delete(upload)
    assert client.get(f"/left-out?data={upload}").status_code == 404
