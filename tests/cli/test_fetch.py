"""`fetch`, against a server of our own on loopback."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from types import SimpleNamespace

import pytest

from ruscp_bench.cli.main import main
from ruscp_bench.sources import load_instance
from ruscp_bench.sources.libraries import download
from ruscp_bench.sources.libraries.catalogue import PublishedFile
from ruscp_bench.sources.libraries.orlib import digest, parse_orlib

TEXT = "2 3\n5 6 7\n2 1 2\n1 3\n"


@pytest.fixture
def web(tmp_path, monkeypatch):
    files, requests = {}, []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            requests.append(self.path)
            self.send_response(200 if self.path in files else 404)
            self.end_headers()
            self.wfile.write(files.get(self.path, "").encode())

        def log_message(self, *arguments):
            pass

    known = {
        "scp01": PublishedFile(2, 3, None, digest(parse_orlib("", TEXT, ""))),
        "scp02": PublishedFile(2, 3, None, None),
    }
    monkeypatch.setattr(download, "catalogue", lambda: known)
    monkeypatch.setenv("RUSCP_CACHE", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        url = f"url=http://127.0.0.1:{server.server_port}"
        yield SimpleNamespace(
            files=files, requests=requests, fetch=lambda x: main(["fetch", f"names={x}", url])
        )
        server.shutdown()


def test_fetched_once_and_found_by_name(web, tmp_path):
    """A copy with other white space and order is accepted, and fetched again only if it is damaged."""
    web.files["/scp01.txt"] = " 2 3\r\n 5 6\r\n 7 2 2 1 1 3"

    assert [web.fetch("scp01"), web.fetch("[scp01]"), len(web.requests)] == [0, 0, 1]
    (tmp_path / "scp01.txt").write_text("2 3\n")
    assert [web.fetch("scp01"), len(web.requests)] == [0, 2]
    assert load_instance("scp01").cost.tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    ("served", "message"),
    [
        (TEXT.replace("7", "8"), "not those of"),
        (TEXT[:-3], "cut short"),
        ("<html>", "not a number"),
        (None, "404"),
    ],
)
def test_bad_download_is_not_kept(served, message, web, tmp_path, capsys):
    """Wrong numbers, a short file, a web page and a missing file each leave the cache empty."""
    if served:
        web.files["/scp01.txt"] = served

    assert web.fetch("scp01") == 1
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_pattern_and_a_file_without_digest(web, capsys):
    """A pattern fetches each match, and the user is told of a file that could not be fully checked."""
    web.files.update({"/scp01.txt": TEXT, "/scp02.txt": TEXT})

    assert web.fetch("scp0*") == 0
    assert web.requests == ["/scp01.txt", "/scp02.txt"]
    assert "scp02: we have no digest" in capsys.readouterr().err


def test_unknown_name_asks_for_nothing(web, capsys):
    """Names are checked before the first request."""
    assert (web.fetch("[scp01,scp99]"), web.requests) == (1, [])
    assert "'scp99'" in capsys.readouterr().err
