"""From a grid, in any shape that people hold one, to rows of numbers or to text for the library to read."""

import os
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from math import isqrt
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from typing_extensions import TypeIs

from .options import Cells, File

Rows: TypeAlias = list[list[int | None]]

# Up to here a float holds every whole number. The library's own limit is lower.
LARGEST = 2**53
# A message shows this many characters on each side of a bad one.
SHOWN = 30
# More items than any argument takes. It ends an endless iterator.
MOST_ITEMS = 4_000_001
BLANKS = ("", ".", "_", "-", "*", "?", "x", "X")
# The sides of a sudoku whose digits can be one decimal number.
SMALL_SIDES = (4, 6, 9)
# A number from here up is a sudoku that has lost its leading zeros, and no cell.
LEAST_NUMBER_FOR_A_GRID = 10**6


def is_file(value: object) -> TypeIs[File]:
    return isinstance(value, str | os.PathLike)


def utf8(name: str, string: str) -> str:
    """Python can hold bytes that are not UTF-8 in a string, as it does for such a file's name."""
    try:
        string.encode()
    except UnicodeEncodeError as error:
        around = string[max(error.start - SHOWN, 0) : error.start + SHOWN]
        raise ValueError(f"`{name}` is not UTF-8, at {around!r}") from None
    return string


def listed(value: Any) -> Any:  # noqa: ANN401
    """An iterator as a list, so that it can be read twice."""
    return list(islice(value, MOST_ITEMS)) if isinstance(value, Iterator) else value


def file_or_rows(name: str, grid: File | Cells, has_labels: bool = False) -> str | Rows:
    """A string is a path, or else the text of a grid."""
    if is_file(grid):
        return os.fsdecode(grid)
    grid = listed(grid)
    if isinstance(grid, Mapping):
        grid = of_mapping(name, grid)
    if has_labels and has_strings(grid):
        return utf8(name, as_csv(grid))
    if is_grid_as_number(grid):
        return of_number(name, grid)
    if is_board_of_strings(grid):
        return utf8(name, "\n".join(grid))  # type: ignore[arg-type]
    array = with_blanks(name, grid)
    if array.dtype == object and any(isinstance(cell, str) and cell.isalpha() for cell in array.flat):
        return utf8(name, of_letters(name, array))
    return as_rows(name, whole_numbers(name, array))


def file_or_table(name: str, table: Any) -> str | Rows:  # noqa: ANN401
    """A single number and a list become one row."""
    if is_file(table):
        return os.fsdecode(table)
    table = listed(table)
    array = with_blanks(name, table)
    if np.ndim(table) > 2 or array.size == 0 or pd.isna(array).any():
        raise ValueError(f"`{name}` must be a file, or a number, list or matrix with nothing missing")
    return as_rows(name, np.atleast_1d(whole_numbers(name, array)))


def file_or_grids(name: str, grids: File | Cells, has_labels: bool) -> str | list[Rows]:
    if is_file(grids):
        return os.fsdecode(grids)
    grids = listed(grids)
    if has_labels and has_strings(grids):
        cells = np.asarray(grids, dtype=object)
        each = cells if cells.ndim > 2 else [cells]
        return utf8(name, "\n".join(map(as_csv, each)))
    array = whole_numbers(name, with_blanks(name, grids))
    return [as_rows(name, grid) for grid in (array if array.ndim > 1 else [array])]


def with_blanks(name: str, grid: Cells) -> NDArray[Any]:
    """An array with NaN or `None` for each blank, and without the channel axis of an image."""
    try:
        masked: np.ma.MaskedArray[Any, Any] = np.ma.asarray(grid)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"`{name}` must be an array of numbers: {error}") from None
    array: NDArray[Any] = np.asarray(masked.data)
    is_blank = np.ma.getmaskarray(masked) | pd.isna(array)
    if array.dtype.kind in "OSU":
        array = array.astype(str) if array.dtype.kind == "S" else array
        is_blank |= np.isin(np.char.strip(array.astype(str)), BLANKS)
        array = array.astype(object)
    if is_blank.any():
        array = np.where(is_blank, np.nan, array)
    return array[..., 0] if array.ndim > 1 and array.shape[-1] == 1 and array.size > 1 else array


def whole_numbers(name: str, array: NDArray[Any]) -> NDArray[np.object_]:
    """With `None` for each blank."""
    try:
        if array.dtype.kind == "c":
            raise TypeError("they are complex")
        is_blank = pd.isna(array)
        numbers = np.where(is_blank, 0, array).astype(float)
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


def of_letters(name: str, array: NDArray[Any]) -> str:
    symbols = np.where(pd.isna(array), ".", array).astype(str)
    for place, symbol in np.ndenumerate(symbols):
        if len(symbol) > 1:
            raise ValueError(f"`{name}` must be an array of numbers or letters: {list(place)} is '{symbol}'")
    return "\n".join("".join(row) for row in symbols.reshape(-1, symbols.shape[-1]))


def has_strings(grid: object) -> bool:
    return any(isinstance(cell, str) for cell in np.asarray(grid, dtype=object).flat)


def as_csv(grid: object) -> str:
    """On a single line, a number could be a value. There a `'` in front says that it is a label."""
    cells = np.atleast_2d(np.asarray(grid, dtype=object))
    rows = cells.reshape(-1, cells.shape[-1]).tolist()
    if len(rows) == 1:
        rows = [[f"'{cell}" if isinstance(cell, str) and is_integer(cell) else cell for cell in rows[0]]]
    return pd.DataFrame(rows, dtype=object).to_csv(header=False, index=False, na_rep=".", lineterminator="\n")


def is_integer(text: str) -> bool:
    return text.removeprefix("-").isdigit()


def is_board_of_strings(grid: object) -> bool:
    """Whether each item is a string with as many cells as there are items."""
    if not isinstance(grid, list | tuple | np.ndarray | pd.Series) or getattr(grid, "ndim", 1) != 1:
        return False
    side = len(grid)

    def is_row(row: object) -> bool:
        if not isinstance(row, str):
            return False
        words = re.findall(r"[^\s,;|]+", row)
        # Names such as "magic8" are no rows.
        is_cells = side > max(SMALL_SIDES) or not re.search("[a-wyz]{3}", row)
        return is_cells and (len(words) == side or side >= min(SMALL_SIDES) and len("".join(words)) == side)

    return side > 1 and all(is_row(row) for row in grid)


def is_grid_as_number(value: object) -> bool:
    return isinstance(value, int | float | np.number) and bool(value >= LEAST_NUMBER_FOR_A_GRID)


def of_number(name: str, number: Any) -> str:  # noqa: ANN401
    """A sudoku that a CSV reader took for a number."""
    if not isinstance(number, int | np.integer):
        raise ValueError(f"`{name}` is the float {number}, which has lost digits; read it with dtype=str")
    digits = str(number)
    sides = [side for side in SMALL_SIDES if len(digits) <= side * side and int(max(digits)) <= side]
    return digits.zfill(sides[0] ** 2) if sides else digits


def of_mapping(name: str, cells: Mapping[Any, Any]) -> list[list[Any]]:
    """Keys are `"A1"` with the row first, `"r1c1"`, or `(row, column)`. One that lacks cells is 9x9."""
    places = [place_of(name, key) for key in cells]
    indices = [index for place in places for index in place]
    if not indices or len(set(places)) < len(places):
        raise ValueError(f"`{name}` must name each cell once")
    least, most = min(indices), max(indices)
    is_whole = most - least + 1 == isqrt(len(places)) and isqrt(len(places)) ** 2 == len(places) > 1
    side = most - least + 1 if is_whole else 9
    are_pairs = any(isinstance(key, tuple) for key in cells)
    if are_pairs and least > 0 and most < side:
        raise ValueError(f"`{name}` may count its cells from 0 or 1; use keys such as 'r1c1'")
    first = 0 if are_pairs and least == 0 else 1
    if least < first or most - first >= side:
        raise ValueError(f"`{name}` has a cell outside a {side}x{side} grid; give every cell, blanks too")
    rows: list[list[Any]] = [[None] * side for _ in range(side)]
    for (row, column), value in zip(places, cells.values(), strict=True):
        rows[row - first][column - first] = value
    return rows


def place_of(name: str, key: object) -> tuple[int, int]:
    if isinstance(key, tuple) and len(key) == 2 and all(isinstance(own, int | np.integer) for own in key):
        return int(key[0]), int(key[1])
    if match := re.fullmatch(r"r([0-9]+)c([0-9]+)", str(key).lower()):
        return int(match[1]), int(match[2])
    if match := re.fullmatch(r"([a-z])([0-9]+)", str(key).lower()):
        return ord(match[1]) - ord("a") + 1, int(match[2])
    raise ValueError(f"`{name}` has the key {key!r}, which is no cell such as 'A1', 'r1c1' or (0, 0)")
