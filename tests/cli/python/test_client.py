"""pw.Client against the real service, at times through a proxy that misbehaves."""

import json
import threading
import time
import traceback
from contextlib import contextmanager
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest

import pilework as pw
from cli import remote
from tests.helpers.batches import friction_pile
from tests.helpers.services import free_port

KEY = "secret-of-the-test"
EXAMPLES = Path(__file__).parents[3] / "examples"
SITE, LAYERS = EXAMPLES / "site", EXAMPLES / "site-layers.csv"
SWEEP = {"case": friction_pile(), "vary": {"pile.length_m": list(range(5, 15))}}
DROP = "drop"


@pytest.fixture(scope="module")
def url(start_service):
    return start_service(api_keys=f"tests:{KEY}", workers=1).url


@pytest.fixture
def http(url):
    with httpx.Client(base_url=url, headers={"Authorization": f"Bearer {KEY}"}) as client:
        yield client


@pytest.fixture
def pauses(monkeypatch):
    """The pauses that the client asks for. They pass at once, on a clock of its own."""
    asked = []
    clock = SimpleNamespace(
        sleep=asked.append, monotonic=lambda: time.monotonic() + sum(asked), time=time.time
    )
    monkeypatch.setattr(remote, "time", clock)
    return asked


@contextmanager
def proxy(upstream, *script, edit=lambda content: content):
    """Passes requests on, but for the first few, which meet the script. Gives its URL and a log.

    DROP passes a request on and loses the answer. (status, headers, body) answers in its place.
    """
    steps, seen = iter(script), []

    class Handler(BaseHTTPRequestHandler):
        def relay(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            step = next(steps, None)
            request = SimpleNamespace(method=self.command, path=self.path, headers=self.headers)
            seen.append(request)
            if step in (None, DROP):
                request.answer = answer = httpx.request(
                    self.command, upstream + self.path, headers=dict(self.headers), content=body,
                    timeout=60, trust_env=False,
                )  # fmt: skip
                if step == DROP:
                    return
                step = answer.status_code, {}, edit(answer.content)
            status, headers, content = step
            self.send_response(status)
            for name, value in (headers | {"Content-Length": len(content)}).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

        do_GET = do_POST = do_DELETE = relay

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", seen
        finally:
            server.shutdown()


def uploads(seen):
    posts = (one for one in seen if one.path.startswith("/v1/files?"))
    return [one.answer.json()["links"]["self"] for one in posts]


def failure(call, *arguments, kind=pw.ServerError, **options):
    """The whole traceback, which never holds the key."""
    with pytest.raises(kind) as caught:
        call(*arguments, **options)
    text = "".join(traceback.format_exception(caught.value))
    assert KEY not in text
    return text


def test_it_gives_what_this_process_gives_and_prints_nothing(url, capfd):
    client, case = pw.Client(url, KEY), friction_pile()
    on_site = {"ground": LAYERS, "borehole": "BH1"}
    sheet = EXAMPLES / "load-test-sheet.csv"
    assert client.run(case) == pw.run(case)
    assert client.run(SWEEP, **on_site) == pw.run(SWEEP, **on_site)
    assert client.read_ground(LAYERS, encoding="utf-8") == pw.read_ground(LAYERS, encoding="utf-8")
    assert client.read_readings(sheet) == pw.read_readings(sheet)
    assert capfd.readouterr() == ("", "")


def test_it_reads_every_page_of_rows(url, monkeypatch):
    monkeypatch.setattr(remote, "_PAGE", 3)
    with proxy(url) as (address, seen):
        assert pw.Client(address, KEY).run(SWEEP) == pw.run(SWEEP)
    assert sum("/rows?" in one.path for one in seen) == 4


def test_a_check_brings_its_model_back_and_leaves_no_upload(url, http, tmp_path):
    files = {"ground": SITE / "ground.csv", "loads": SITE / "loads.csv", "case": SITE / "case.json"}
    with proxy(url) as (address, seen):
        result = pw.Client(address, KEY).check(SITE / "model.ifc", **files)
    assert result == pw.check(SITE / "model.ifc", **files)
    assert b"GoverningCheck" in result.save(tmp_path / "checked.ifc").read_bytes()
    assert [http.get(path).status_code for path in uploads(seen)] == [404] * 3


@pytest.mark.parametrize("options", [{"encoding": "klingon"}, {}], ids=["at once", "by a worker"])
def test_a_refusal_is_the_local_one_and_leaves_no_upload(url, http, tmp_path, options):
    path = tmp_path / "桩 & 土.csv"
    path.write_text("no,layers\n1,2\n")
    with pytest.raises(pw.InputError) as here:
        pw.read_ground(path, **options)
    with proxy(url) as (address, seen), pytest.raises(pw.InputError) as there:
        pw.Client(address, KEY).read_ground(path, **options)
    assert there.value.faults == here.value.faults
    assert [http.get(path).status_code for path in uploads(seen)] == [404]


def test_a_lost_first_answer_yields_exactly_one_job(url, http):
    case = friction_pile(name="answered twice")
    with proxy(url, DROP) as (address, seen):
        assert pw.Client(address, KEY).run(case) == pw.run(case)
    assert [one.answer.status_code for one in seen if one.method == "POST"] == [202, 202]
    assert [job["name"] for job in http.get("/v1/jobs").json()["jobs"]].count(case["name"]) == 1


def test_a_busy_server_is_waited_for_as_long_as_it_asks(url, pauses):
    date = formatdate(time.time() + 30, usegmt=True)
    script = [
        (429, {"Retry-After": "7"}, b""),
        (503, {"Retry-After": date}, b""),
        (502, {"Retry-After": "soon"}, b"<html>"),
        (504, {}, b""),
    ]
    with proxy(url, *script) as (address, seen):
        assert pw.Client(address, KEY).run(friction_pile()) == pw.run(friction_pile())
    assert pauses[0] == 7
    assert 10 < pauses[1] <= 30
    keys = [one.headers["Idempotency-Key"] for one in seen if one.method == "POST"]
    assert keys == [keys[0]] * 5


def test_its_patience_ends(url, pauses):
    down = (503, {}, b'{"detail": "The store is down."}')
    with proxy(url, None, *[down] * 100) as (address, _):
        text = failure(pw.Client(address, KEY, patience_s=20).run, SWEEP)
    assert "The store is down. The job was accepted; look for it later at /v1/jobs/" in text
    assert 15 < sum(pauses) < 25


@pytest.mark.parametrize(("status", "headers"), [(429, {"Retry-After": "3600"}), (500, {})])
def test_what_waiting_will_not_mend_is_raised_at_once(url, status, headers):
    with proxy(url, (status, headers, b'{"detail": "No."}')) as (address, seen):
        assert f"answered {status}: No." in failure(pw.Client(address, KEY).run, SWEEP)
    assert len(seen) == 1


def test_an_address_where_nothing_listens_fails_soon(pauses):
    assert "Cannot reach" in failure(pw.Client(f"http://127.0.0.1:{free_port()}", KEY).run, SWEEP)
    assert 0 < sum(pauses) < 3


def test_the_key_follows_no_redirect_and_no_link(url, monkeypatch):
    monkeypatch.setattr(remote, "_PAGE", 3)
    with proxy(url) as (elsewhere, strays):
        with proxy(url, (307, {"Location": f"{elsewhere}/v1/batches"}, b"")) as (address, _):
            assert "redirects (HTTP 307)" in failure(pw.Client(address, KEY).run, SWEEP)

        def relinked(content):
            answer = json.loads(content)
            link = {"next": elsewhere + answer["next"]} if answer.get("next") else {}
            return json.dumps(answer | link).encode()

        with proxy(url, edit=relinked) as (address, _):
            assert "did not answer as" in failure(pw.Client(address, KEY).run, SWEEP)
    assert strays == []


def test_no_message_holds_the_key(url):
    with proxy(url, (403, {}, json.dumps({"detail": f"Bad {KEY}"}).encode())) as (address, _):
        assert "Bad [the key]" in failure(pw.Client(address, KEY).run, SWEEP)
    assert "valid API key" in failure(pw.Client(url, f"{KEY}-expired").run, SWEEP)
    assert "printable" in failure(pw.Client, url, f"{KEY}\n2", kind=pw.InputError)
    assert repr(pw.Client(url.replace("//", f"//me:{KEY}@"), KEY)) == f"Client('{url}')"


def test_the_key_may_come_from_the_environment_or_end_in_a_line_break(url, monkeypatch):
    expected = pw.run(friction_pile())
    assert pw.Client(url, f"{KEY}\n").run(friction_pile()) == expected
    monkeypatch.setenv("PILEWORK_API_KEY", KEY)
    assert pw.Client(url).run(friction_pile()) == expected
