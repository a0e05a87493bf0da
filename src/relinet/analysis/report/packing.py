"""Data for the page's scripts, small enough to mail. ``templates/unpack.js`` reads what is written here."""

import base64
import gzip
import json
import struct
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

_LEVEL = 4
"""Higher levels take several times as long, to save a tenth."""


def pack(content: object) -> str:
    """Compress JSON in which numpy arrays may stand. They follow it in binary, which keeps NaN and is quick to read."""
    arrays = bytearray()

    def stow(array: object) -> object:
        if isinstance(array, np.generic):
            return array.item()
        assert isinstance(array, np.ndarray)
        kind = {"float32": "<f4", "float64": "<f8"}.get(array.dtype.name, "<i4")
        start = len(arrays)
        # Whole numbers are mostly ascending rows, whose differences compress to almost nothing.
        arrays.extend((np.diff(array, prepend=0) if kind == "<i4" else array).astype(kind).tobytes())
        return {"$array": [kind, start, len(arrays)]}

    text = json.dumps(content, default=stow, separators=(",", ":"), allow_nan=False).encode()
    return _compressed(struct.pack("<I", len(text)) + text + arrays)


@cache
def plotting_library() -> str:
    """Compress plotly.js, which comes in the package plotly. Its Python side is not used, and so not imported."""
    package = find_spec("plotly")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the report needs the package plotly. Install it: pip install plotly")
    return _compressed((Path(package.origin).parent / "package_data" / "plotly.min.js").read_bytes())


def _compressed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, _LEVEL, mtime=0)).decode()
