"""Networks of public libraries, which are not ours to ship: from a folder, the cache or a download, and verified."""

import re
import secrets
import sys
import time
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from relinet.errors import InputError, located, unknown
from relinet.formats.reading import ReadOptions, read

DEFAULT_URLS = {
    "orlib": "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/{name}.txt",
    "sndlib": "https://sndlib.put.poznan.pl/download/sndlib-networks-native/{name}.txt",
}
MIRRORS = {
    "sndlib": (
        "https://raw.githubusercontent.com/sikorski-as/sndlib/master/native/{name}/{name}.txt",
        "https://raw.githubusercontent.com/sikorski-as/sndlib/master/xml/{name}/{name}.xml",
    ),
}
"""Other people's copies. They are asked only for pinned networks, so that nothing need be taken on trust."""
MAX_DOWNLOAD_BYTES = 64 * 2**20
SILENCE_SECONDS = 30.0
DOWNLOAD_SECONDS = 300.0

_FORMATS = {"orlib": ("rcsp",), "sndlib": ("sndlib", "sndlib-xml")}
_TERMS = {
    "orlib": "OR-Library is by J E Beasley, under the MIT licence.",
    "sndlib": "SNDlib is distributed under the ZIB Academic License, which covers non-commercial, academic use only"
    " and asks for a citation. Check its terms before you use this network.",
}
# Copies differ in white space and line ends, so it is the parsed network that is pinned.
_DIGESTS = {
    ("orlib", "rcsp1"): "f81f6aa6568bbbaa17aed5e8669c4e5c",
    ("orlib", "rcsp3"): "c6fc051e42c1efef5340b3842b0d7a2c",
    ("orlib", "rcsp5"): "3bc8543410df30dffa099551afae85bf",
    ("orlib", "rcsp9"): "dc3058338d078c844a6a15d724d6fc5f",
    ("orlib", "rcsp13"): "e39640581c1930b2c86b53c04cfdd4fc",
    ("orlib", "rcsp17"): "b8fd2c324b029d6b393113e3c66f7ff6",
    ("sndlib", "atlanta"): "691348005a32d443e04172879ba2b8b8",
    ("sndlib", "cost266"): "02c489408a3eed7ec31c31e147c9f9bc",
    ("sndlib", "di-yuan"): "6ea27bde57caa9a5cebfded09c6e1768",
    ("sndlib", "pioro40"): "b40e253e06ef55852eda7fc0edd3a00e",
    ("sndlib", "ta1"): "2944a21050ddf8090a87f3c2076f80dd",
}


def known_digest(library: str, name: str) -> str | None:
    """The ``Network.digest`` of a library's network, if it is pinned."""
    return _DIGESTS.get((library, name))


def fetch(library: str, name: str, *, cache: Path, folder: Path | None = None, url: str | None = None) -> Path:
    """Find a network in ``folder``, else in ``cache``, else download it to ``cache/library/name.txt``.

    ``url`` replaces the library's address and its mirrors by one or more, between spaces, in which ``{name}`` stands
    for the name. The file must be in the library's format and, if the network is pinned, hold that network. A damaged
    file in the cache is replaced; one in ``folder`` is an error.
    """
    if library not in DEFAULT_URLS:
        raise unknown("library", library, DEFAULT_URLS)
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,79}", name):
        raise InputError(f"{name!r} is not the name of a network in {library}. Use letters, digits, - and _.")
    if folder is not None and (own := _find(library, name, folder)):
        _verify(library, name, own)
        return own
    cached = cache / library / f"{name}.txt"
    try:
        _verify(library, name, cached)
    except InputError:
        mirrors = MIRRORS.get(library, ()) if known_digest(library, name) else ()
        addresses = (url or "").split() or [DEFAULT_URLS[library], *mirrors]
        _download(library, name, [address.replace("{name}", name) for address in addresses], cached)
    return cached


def _find(library: str, name: str, folder: Path) -> Path | None:
    if not folder.is_dir():
        raise InputError(f"{folder}: this is not a folder. Name the one that holds the libraries' files.")
    paths = (home / f"{name}{suffix}" for home in (folder / library, folder) for suffix in (".txt", ".xml", ""))
    return next((path for path in paths if path.is_file()), None)


def _verify(library: str, name: str, path: Path) -> None:
    reading = read(path, ReadOptions())
    with located(path):
        if reading.how["format"] not in _FORMATS[library]:
            raise InputError(f"this is not a file of {library}. Replace it.")
        if known_digest(library, name) not in (None, reading.draft.network.digest):
            raise InputError(f"this network differs from {library}'s {name}. Replace it, or use it as a 'file'.")


def _download(library: str, name: str, addresses: list[str], target: Path) -> None:
    for address in addresses:
        if not address.lower().startswith(("http://", "https://")):
            raise InputError(f"the address {address!r} of {library} is not http or https. Correct it.")
    failures: list[str] = []
    for address in addresses:
        note = "The address before it failed." if failures else _TERMS[library]
        print(f"Downloading {name} from {address}. {note}", file=sys.stderr)
        try:
            _keep(library, name, _receive(address), target)
            return
        except (OSError, HTTPException, ValueError) as error:
            failures.append(f"{address}: {_cause(error)}")
    raise InputError(
        f"cannot download {name} from {'; nor from '.join(failures)}. Get the file {name}.txt from {library} in"
        f" another way, and save it as {target} or in a folder that you name with --data."
    )


def _keep(library: str, name: str, content: bytes, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        partial.write_bytes(content)
        _verify(library, name, partial)
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _receive(address: str) -> bytes:
    deadline = time.monotonic() + DOWNLOAD_SECONDS
    content = bytearray()
    with urlopen(Request(address, headers={"User-Agent": "relinet"}), timeout=SILENCE_SECONDS) as response:
        announced = response.length or 0
        while announced <= MAX_DOWNLOAD_BYTES >= len(content) and (piece := response.read1(2**16)):
            content += piece
            if time.monotonic() > deadline:
                raise TimeoutError(f"it took more than {DOWNLOAD_SECONDS:g} seconds")
    if max(announced, len(content)) > MAX_DOWNLOAD_BYTES:
        raise OSError(f"it is larger than {MAX_DOWNLOAD_BYTES:,} bytes")
    if len(content) < announced:
        raise OSError("the connection closed before the end")
    return bytes(content)


def _cause(error: Exception) -> str:
    if isinstance(error, InputError):
        return "what arrived is not that network"
    if isinstance(error, HTTPError):
        error.close()
        return f"the server answered {error.code}"
    return str(error.reason if isinstance(error, URLError) else error) or type(error).__name__
