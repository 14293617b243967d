"""From the native module's bytes to NumPy and pandas."""

import io
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Grid: TypeAlias = NDArray[np.int64]

# The default parser of pandas 2 changes the last digit of some floats. Later ones deprecate this option.
EXACT_FLOATS: dict[str, Any] = {"float_precision": "round_trip"} if pd.__version__.startswith("2.") else {}


def grids(raw: bytearray, shape: tuple[int, ...]) -> Grid:
    return np.frombuffer(raw, np.int64).reshape(shape)


def frame(csv: bytes | bytearray) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(csv), low_memory=False, **EXACT_FLOATS)  # type: ignore[no-any-return]
