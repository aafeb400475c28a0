"""The guards, on a server of the test's own."""

import http.client
import json
import re
import signal
import subprocess
import sys

import httpx
import pytest

from fronts import FRONT
from mocut import InputError, write_result
from mocut.explorer import routes
from mocut.explorer.server import ExplorerServer

FORM = {"texts": {"pieces": "Length,Qty\n40,3"}, "stock": [["100", "", ""]], "weighed": []}


def test_every_address_needs_the_token(client, url, workbench):
    addresses = [(min(route.methods), route.path) for route in routes.Routes(workbench).app().routes]
    assert len(addresses) > 10
    for token in (None, "", "é", url.params["token"][:-1]):
        for method, path in [*addresses, ("GET", "/nowhere")]:
            params = {} if token is None else {"token": token}
            assert client.request(method, path, params=params, json=FORM, auth=None).status_code == 403
    assert workbench.order.source is None
    assert client.put("/form", json=FORM).json()["order"]["total"] == "3 pieces of 1 item"


def test_only_its_own_host_and_origin_are_answered(client, url):
    own = f"127.0.0.1:{url.port}"
    statuses = {
        (own, f"http://{own}"): 200,
        (f"localhost:{url.port}", f"http://localhost:{url.port}"): 200,
        (f"elsewhere.example:{url.port}", f"http://elsewhere.example:{url.port}"): 403,
        ("127.0.0.1", "http://127.0.0.1"): 403,
        (own, "http://elsewhere.example"): 403,
        (own, f"http://127.0.0.1:{url.port + 1}"): 403,
        (own, "null"): 403,
    }
    for (host, origin), status in statuses.items():
        response = client.post("/stop", headers={"Host": host, "Origin": origin})
        assert response.status_code == status
        assert response.headers["content-security-policy"] == "frame-ancestors 'none'"


def test_an_upload_over_the_limit_is_refused_by_its_length_or_as_it_arrives(client, url, workbench, monkeypatch):
    connection = http.client.HTTPConnection(url.host, url.port)
    connection.request("PUT", f"/file?kind=pieces&{url.params}", headers={"Content-Length": str(51 * 2**20)})
    assert connection.getresponse().status == 413
    connection.close()

    monkeypatch.setattr(routes, "MAX_FILE_BYTES", 10)
    response = client.put("/file", params={"kind": "pieces"}, content=iter([b"40,1\n"] * 3))
    assert (response.status_code, workbench.order.files) == (413, {})


def test_no_request_can_name_a_path(client, workbench, tmp_path):
    secret = tmp_path / "secret.csv"
    secret.write_text("Length,Qty\n7777,1\n")
    keys = dict.fromkeys(("stock_file", "path", "job"), str(secret))
    answers = [
        client.put("/form", json={**FORM, **keys, "texts": {**keys, "pieces": str(secret)}, "settled": keys}),
        client.put("/file", params={"kind": "stock", "name": str(secret)}, content=b""),
        client.put("/file", params={"kind": "pieces", "name": str(secret)}, content=b"Length,Qty\n40,3"),
        client.put("/file", params={"kind": "pieces", "name": str(tmp_path / "new.csv")}, content=b"Length\n40"),
        client.get("/download", params={"what": str(secret), "plans": "0"}),
        client.get(str(secret)),
    ]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 200, 400, 404]
    assert not any("7777" in answer.text for answer in answers)
    assert (list(tmp_path.iterdir()), secret.read_text()) == ([secret], "Length,Qty\n7777,1\n")


def test_a_request_that_the_page_would_not_make_gets_a_message(client, workbench, tmp_path):
    write_result(FRONT, tmp_path / "result.json")
    state = client.put("/file", params={"kind": "pieces"}, content=(tmp_path / "result.json").read_bytes()).json()
    download = f"/download?fronts={state['progress']['fronts']}&what=cut-list.xlsx&plans="
    assert client.get(f"{download}2").content.startswith(b"PK")
    for method, path, body in (
        ("PUT", "/form", []),
        ("PUT", "/form", {**FORM, "stock": [["100"]]}),
        ("PUT", "/form", {**FORM, "texts": {"time_limit": "nan"}}),
        ("PUT", "/file?kind=other", {}),
        ("POST", "/role", {"table": "pieces", "column": 9, "role": "length"}),
        ("POST", "/choice", {"choice": 0}),
        ("POST", "/lay-over", {"front": 1}),
        ("POST", "/search-on", {"front": 0, "region": {"trim": [5, 1]}}),
        ("POST", "/search-on", {"front": 0, "region": {"trim": {}}}),
        ("GET", f"{download}3", None),
        ("GET", f"{download}0,0", None),
        ("GET", "/download?fronts=earlier&what=result.json&plans=0", None),
    ):
        response = client.request(method, path, content=json.dumps(body))
        assert (response.status_code, list(response.json())) == (400, ["error"]), path
    assert workbench.searching is None


def test_a_port_that_cannot_be_had_is_named(url, workbench):
    for port in (url.port, 70000):
        with pytest.raises(InputError, match=str(port)):
            ExplorerServer(workbench, port)


@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
def test_the_command_prints_its_address_first_fills_the_form_and_ends_on_ctrl_c(tmp_path):
    (tmp_path / "cuts.csv").write_text("Length,Qty\n40,3\n")
    command = [sys.executable, "-m", "mocut", "explore", str(tmp_path / "cuts.csv"), "--no-browser"]
    options = ["--stock", "100x2@7.5", "--kerf", "3"]
    with subprocess.Popen([*command, *options], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            line = process.stdout.readline()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}\n", line)
            state = httpx.get(line.strip().replace("/?", "/state?"), trust_env=False, timeout=120).json()
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == 130
    assert (state["form"]["texts"]["kerf"], state["form"]["stock"]) == ("3", [["100", "2", "7.5"]])
    assert (state["order"]["files"], state["order"]["total"]) == ({"pieces": "cuts.csv"}, "3 pieces of 1 item")
