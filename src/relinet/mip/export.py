"""Writing a model as an MPS or LP file, which any solver reads."""

import json
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

import highspy
import numpy as np

from relinet.mip.model import Model

COMMENTS = {".mps": "*", ".lp": "\\"}
"""How a comment begins in each format."""

_MAX_SHOWN = 200
"""Some readers take no line of more than 255 characters."""


def write_model(model: Model, links: Sequence[str], path: Path, suffix: str) -> None:
    """Write the format of ``suffix``. The first columns are x0, x1, ..., and comments give the ids of their ``links``.

    An id may be any text, and a column's name may not.
    """
    highs, count = highspy.Highs(), len(model.costs)
    highs.setOptionValue("output_flag", False)
    none = np.zeros(0, np.int32)
    highs.addCols(count, model.costs, model.lower, model.upper, 0, none, none, np.zeros(0))
    for starts, columns, values, lower, upper in model.blocks:
        entries = starts[:-1].astype(np.int32), columns.astype(np.int32), values
        if highs.addRows(len(lower), lower, upper, len(columns), *entries) == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the model's rows")
    integer = np.flatnonzero(model.integer).astype(np.int32)
    highs.changeColsIntegrality(len(integer), integer, np.ones(len(integer), np.uint8))
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize if model.maximise else highspy.ObjSense.kMinimize)
    whole = highs.getLp()
    whole.model_name_ = "relinet"
    whole.col_names_ = [f"{'x' if at < len(links) else 'y'}{at}" for at in range(count)]
    whole.row_names_ = [f"r{at}" for at in range(highs.getNumRow())]
    highs.passModel(whole)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder, path.open("w", encoding="ascii") as file:
        body = Path(folder, f"model{suffix}")
        if highs.writeModel(str(body)) == highspy.HighsStatus.kError:
            raise OSError(f"HiGHS could not write {path}")
        for at, link in enumerate(links):
            print(f"{COMMENTS[suffix]} x{at} builds {json.dumps(link)[:_MAX_SHOWN]}", file=file)
        with body.open(encoding="ascii") as written:
            shutil.copyfileobj(written, file)
