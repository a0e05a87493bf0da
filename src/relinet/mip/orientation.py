"""Columns that direct the links of a tree, which makes its cut inequalities much tighter."""

import numpy as np

from relinet.arrays import Ints
from relinet.mip.model import Model, Row


def add_orientation(model: Model, built: Ints) -> Ints:
    """Add a column for each arc of the bidirected graph, and let a link's two arcs share its column in ``built``.

    Direct a tree of the design away from the root. An arc then enters each set with a terminal but not the root.
    """
    arcs = model.add_columns(np.zeros(2 * len(built)), integer=False)
    signs = np.array([1.0, -1.0, -1.0])
    model.add_rows(Row(columns, signs, lower=0.0) for columns in np.column_stack([built, *np.split(arcs, 2)]))
    return arcs
