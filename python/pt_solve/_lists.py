"""Whether a list or an array holds one sudoku or many puzzles."""

from collections.abc import Iterable
from math import isqrt
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._cells import is_board_of_strings, is_grid_as_number

Items: TypeAlias = list[Any] | tuple[Any, ...] | NDArray[Any]

# Up to this side, a square array of numbers is one sudoku, however low its digits.
LARGEST_SIDE = 64
# A longer string is a name or a puzzle, and no cell.
LONGEST_CELL = 3


def items_of(puzzles: Iterable[Any]) -> Items:
    if isinstance(puzzles, pd.DataFrame):
        puzzles = puzzles.to_numpy()
    items = np.atleast_1d(puzzles) if isinstance(puzzles, np.ndarray) else list(puzzles)
    if len(items) == 0:
        raise ValueError("`puzzles` holds no puzzle")
    return items


def holds_one_sudoku(items: Items) -> bool:
    is_table = isinstance(items, np.ndarray) and items.ndim == 2 and len(items) <= LARGEST_SIDE
    return is_one_grid(items) and (is_table or not are_small_sudoku(items))


def is_whole_puzzle(item: object) -> bool:
    """Whether an item of a list is more than a cell."""
    if isinstance(item, str):
        return len(item.strip()) > LONGEST_CELL
    is_cell_or_row = isinstance(item, list | tuple | np.ndarray | pd.Series) or pd.api.types.is_scalar(item)
    return is_grid_as_number(item) or not is_cell_or_row


def is_one_grid(items: Items) -> bool:
    """Whether the items of a list or an array are the cells or the rows of one sudoku."""
    if is_board_of_strings(items):
        return True
    if any(map(is_whole_puzzle, items)):
        return False
    try:
        shape = np.shape(items)
    except ValueError:
        return False
    if len(shape) > 1 and shape[-1] == 1:
        shape = shape[:-1]
    # A few short strings are the names of files.
    return len(shape) == 1 and shape[0] >= 16 or len(shape) == 2 and shape[0] == shape[1]


def are_small_sudoku(rows: Items) -> bool:
    """Whether the n rows of a square are n puzzles of n cells, as no digit is too large for that."""
    side = isqrt(len(rows))
    if side < 4 or side * side != len(rows):
        return False
    if is_board_of_strings(rows):
        return all(not symbol.isalnum() or symbol <= str(side) for row in rows for symbol in row)
    numbers = pd.to_numeric(pd.Series(np.ravel(rows)), errors="coerce")
    return np.size(rows) > len(rows) and not (numbers > side).any()
