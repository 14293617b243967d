"""From NumPy and pandas to what the native module takes, and back."""

import io
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from .options import Cells, File

if TYPE_CHECKING:
    from typing_extensions import TypeIs

Grid: TypeAlias = NDArray[np.int64]
Rows: TypeAlias = list[list[int | None]]

# Up to here a float holds every whole number. The library's own limit is lower.
LARGEST = 2**53
# A message shows this many characters on each side of a bad one.
SHOWN = 30


def is_file(value: object) -> "TypeIs[File]":
    return isinstance(value, str | os.PathLike)


def utf8(name: str, string: str) -> str:
    """Python can hold bytes that are not UTF-8 in a string, as it does for such a file's name."""
    try:
        string.encode()
    except UnicodeEncodeError as error:
        around = string[max(error.start - SHOWN, 0) : error.start + SHOWN]
        raise ValueError(f"`{name}` is not UTF-8, at {around!r}") from None
    return string


def cells(name: str, array: Cells) -> NDArray[np.object_]:
    """Whole numbers, with `None` for each blank."""
    try:
        masked: np.ma.MaskedArray[Any, Any] = np.ma.asarray(array)
        if masked.dtype.kind == "c":
            raise TypeError("they are complex")
        is_blank = np.ma.getmaskarray(masked) | pd.isna(masked.data)
        numbers = np.where(is_blank, 0, masked.data).astype(float)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"`{name}` must be an array of numbers: {error}") from None
    is_bad = (numbers != numbers.round()) | (abs(numbers) >= LARGEST)
    if is_bad.any():
        place = np.argwhere(is_bad)[0].tolist()
        raise ValueError(f"`{name}{place}` is {numbers[is_bad][0]}, not a whole number within ±1e15")
    whole = numbers.astype(np.int64).astype(object)
    whole[is_blank] = None
    return whole


def as_rows(name: str, grid: NDArray[np.object_]) -> Rows:
    """The layers of a cube follow each other."""
    if np.ndim(grid) == 0 or grid.size == 0:
        raise ValueError(f"`{name}` holds no grid")
    rows: Rows = grid.reshape(-1, grid.shape[-1]).tolist()
    return rows


def file_or_rows(name: str, grid: File | Cells) -> str | Rows:
    return os.fsdecode(grid) if is_file(grid) else as_rows(name, cells(name, grid))


def file_or_grids(name: str, grids: File | ArrayLike) -> str | list[Rows]:
    if is_file(grids):
        return os.fsdecode(grids)
    return [as_rows(name, grid) for grid in np.atleast_1d(cells(name, grids))]


def keywords(options: Mapping[str, object], **more: object) -> dict[str, Any]:
    """Those of one call, with their arrays as lists."""
    own: dict[str, Any] = {**options, **more}
    own.pop("progress", None)
    if own.get("givens") is not None:
        own["givens"] = file_or_rows("givens", own["givens"])
    if own.get("regions") is not None and not is_file(own["regions"]):
        rows = np.atleast_1d(np.asarray(own["regions"]))
        own["regions"] = [utf8("regions", " ".join(map(str, np.ravel(row)))) for row in rows]
    return own


def grids(raw: bytearray, shape: tuple[int, ...]) -> Grid:
    return np.frombuffer(raw, np.int64).reshape(shape)


def frame(csv: bytes | bytearray) -> pd.DataFrame:
    return pd.read_csv(io.BytesIO(csv), low_memory=False)
