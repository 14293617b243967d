"""Grids in the long format: a frame with a row for each cell."""

from typing import Any

import numpy as np
import pandas as pd

from ._arrays import Grid

# For each square of a grid: its column in the frame, and the key of its labels.
SQUARES = (("value", "label"), ("second", "second"))


def long_frame(
    puzzle: str, grids: Grid, squares: int | None, labels: list[dict[str, Any]] | None
) -> pd.DataFrame:
    """`grids` has the shape (grids, rows, columns). The other arguments are fields of a result."""
    count, rows, columns = grids.shape
    squares = squares or 1
    layers = grids.reshape(count, squares, rows // squares, columns).swapaxes(0, 1)
    grid, row, column = np.indices(layers.shape[1:]).reshape(3, -1) + 1
    frame = pd.DataFrame({"puzzle": puzzle, "grid": grid, "row": row, "column": column})
    for (name, key), layer in zip(SQUARES, layers, strict=False):
        frame[name] = layer.ravel()
        if labels:
            codes = pd.Index([entry["value"] for entry in labels]).get_indexer(pd.Index(layer.ravel()))
            frame[name] = pd.Categorical.from_codes(codes, pd.Index([entry[key] for entry in labels]))
    return frame
