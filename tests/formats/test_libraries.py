"""Getting a library's networks from a folder, the cache or a server on this machine."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from relinet import InputError, read_network
from relinet.formats import libraries
from relinet.formats.libraries import fetch
from tests.formats.samples import RCSP, SNDLIB


class Library(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, text, length = self.server.answers.get(self.path, self.server.answer)
        if status is None:
            self.rfile.read()  # Silent until the client gives up.
            return
        self.send_response(status)
        if length is not None:
            self.send_header("Content-Length", str(length))
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, saved):
    """Serves ``answer`` as (status, text, announced length). The sample is pinned as orlib's "tiny"."""
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setitem(libraries._DIGESTS, ("orlib", "tiny"), read_network(saved(RCSP)).network.digest)
    with HTTPServer(("127.0.0.1", 0), Library) as server:
        server.asked, server.answer = [], (200, RCSP, None)
        server.answers = {}
        server.url = f"http://127.0.0.1:{server.server_port}/{{name}}.txt"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


def test_a_download_is_verified_by_content_and_made_once(server, tmp_path):
    server.answer = (200, RCSP.replace("\n", "  \r\n"), None)
    first, second = (fetch("orlib", "tiny", cache=tmp_path, url=server.url) for _ in range(2))
    assert first == second == tmp_path / "orlib" / "tiny.txt"
    assert server.asked == ["/tiny.txt"]


def test_mirrors_are_tried_in_turn_but_only_for_pinned_networks_and_default_addresses(server, tmp_path, monkeypatch):
    official, altered, faithful = (server.url.replace("{name}", f"{site}/{{name}}") for site in "abc")
    monkeypatch.setattr(libraries, "DEFAULT_URLS", {"orlib": official})
    monkeypatch.setattr(libraries, "MIRRORS", {"orlib": (altered, faithful)})
    server.answer = (404, "", None)
    server.answers = {"/b/tiny.txt": (200, RCSP.replace("11", "12"), None), "/c/tiny.txt": (200, RCSP, None)}
    with pytest.raises(InputError, match=r"404; nor from .*/b/tiny.txt: what arrived is not that network"):
        fetch("orlib", "tiny", cache=tmp_path, url=f"{official} {altered}")
    with pytest.raises(InputError, match="404"):
        fetch("orlib", "unpinned", cache=tmp_path)
    assert fetch("orlib", "tiny", cache=tmp_path).read_text() == RCSP
    assert server.asked == ["/a/tiny.txt", "/b/tiny.txt", "/a/unpinned.txt", *(f"/{at}/tiny.txt" for at in "abc")]


def test_a_damaged_cache_is_replaced(server, tmp_path):
    fetch("orlib", "tiny", cache=tmp_path, url=server.url).write_text(RCSP[:-9])
    assert fetch("orlib", "tiny", cache=tmp_path, url=server.url).read_text() == RCSP


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((404, "", None), "answered 404"),
        ((200, "<html>Sign in</html>", None), "not that network"),
        ((200, RCSP.replace("11", "12"), None), "not that network"),
        ((200, RCSP, 900), "closed before the end"),
        ((200, RCSP, 10**12), "larger than"),
        ((200, RCSP + " " * 2000, None), "larger than"),
        ((None, "", None), "timed out"),
    ],
)
def test_a_failed_download_leaves_nothing_and_tells_the_manual_route(server, tmp_path, monkeypatch, answer, cause):
    monkeypatch.setattr(libraries, "MAX_DOWNLOAD_BYTES", 1000)
    monkeypatch.setattr(libraries, "SILENCE_SECONDS", 30 if answer[0] else 0.05)
    server.answer = answer
    with pytest.raises(InputError, match=f"{cause}.*save it as .*--data"):
        fetch("orlib", "tiny", cache=tmp_path / "cache", url=server.url)
    assert not list(tmp_path.glob("cache/*/*"))


def test_sndlib_is_downloaded_after_a_word_on_its_licence(server, tmp_path, capsys):
    server.answer = (200, SNDLIB, None)
    assert fetch("sndlib", "unpinned", cache=tmp_path, url=server.url).read_text() == SNDLIB
    assert "ZIB Academic License" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["tiny.txt", "orlib/tiny.txt"])
def test_a_folder_is_preferred_to_a_download_and_verified_too(server, tmp_path, saved, name):
    (tmp_path / "orlib").mkdir()
    places = {"cache": tmp_path / "cache", "folder": tmp_path, "url": server.url}
    assert saved(RCSP, name) == fetch("orlib", "tiny", **places)
    saved(RCSP.replace("11", "12"), name)
    with pytest.raises(InputError, match="differs from orlib's tiny"):
        fetch("orlib", "tiny", **places)
    assert not server.asked


def test_a_name_is_no_path_and_an_address_no_file(server, tmp_path, saved):
    with pytest.raises(InputError, match="not the name"):
        fetch("orlib", "../tiny", cache=tmp_path, url=server.url)
    with pytest.raises(InputError, match="not http"):
        fetch("orlib", "tiny", cache=tmp_path, url=saved(RCSP).as_uri())
