"""A puzzle, and all that may stand for one."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Unpack

from . import _native
from ._cells import file_or_rows, is_file, listed, utf8
from ._keywords import in_order, keywords
from ._lists import holds_one_sudoku, is_one_grid, is_whole_puzzle, items_of
from ._long import long_frame
from ._waiting import wait
from .options import Cells, File, PuzzleOptions

if TYPE_CHECKING:
    from ._native import _Source

RULE_IN_NAME = re.compile(r" --(rule|everywhere|minimize|maximize) '(.*?)'(?= --|$)")
FUNCTION_IN_NAME = re.compile(r" --(minimize|maximize) function[:-]")
PLAIN_IN_NAME = {
    "with",
    "blocks",
    "regions",
    "givens",
    "values",
    "sum",
    "pools",
    "data",
    "soft",
    "goal",
    "start",
}


class Puzzle:
    """A grid to fill, with its givens and the properties that a solution must have.

    `source` is a preset such as `"magic10"`, a family such as `"magic:7"`, a bare grid such as
    `"grid:3x5"`, a `.toml` puzzle file, or a sudoku: as a file, as text, as an array with 0, NaN or "." for
    blanks, or as a dictionary of cells. `pt_solve.options` explains the keywords.
    Every function also takes a source and these keywords in place of a `Puzzle`.

    >>> pt.Puzzle("magic:5", properties=["pandiagonal"]).shape
    (5, 5)
    """

    def __init__(self, source: File | Cells, **options: Unpack[PuzzleOptions]) -> None:
        self._opened = opened(one_source(source), keywords(options))

    @classmethod
    def from_toml(cls, text: str, name: str = "puzzle") -> Puzzle:
        """The puzzle that the text of a puzzle file states, with any sums, cages and distinct groups."""
        if not isinstance(text, str) or not isinstance(name, str):
            raise ValueError("`text` and `name` must be strings; Puzzle() opens a file")
        puzzle = cls.__new__(cls)
        puzzle._opened = opened((utf8("name", name), utf8("text", text)), {})
        return puzzle

    @property
    def name(self) -> str:
        """The name that results carry."""
        return self._opened.name

    @property
    def shape(self) -> tuple[int, int]:
        """That of its grids. A cube has N² rows of N, and a hexagon one row."""
        return self._opened.shape

    @property
    def notes(self) -> list[str]:
        """What was assumed or left unused in reading it. Work on the puzzle warns of these."""
        return self._opened.notes

    def long(self, grids: ArrayLike) -> pd.DataFrame:
        """One of its grids, or an array of them such as `sample` returns, as `Outcome.long` has it."""
        array = np.asarray(grids)
        if array.shape[-2:] != self.shape or array.dtype.kind not in "iu":
            raise ValueError(f"`grids` must be whole numbers, in one or more grids of the shape {self.shape}")
        fields = self._opened.label_fields
        return long_frame(
            self.name, array.reshape(-1, *self.shape), fields.get("squares"), fields.get("labels")
        )

    def __repr__(self) -> str:
        return f"<Puzzle {self.name}>"

    def __getstate__(self) -> str:
        """A copy or a pickle holds the puzzle itself, and reads no file."""
        return self._opened.saved()

    def __setstate__(self, state: str | tuple[Any, dict[str, Any]]) -> None:
        """A pickle of release 0.2.0 holds the arguments."""
        self._opened = _native.Opened(state) if isinstance(state, str) else opened(*state)


Source: TypeAlias = Puzzle | File | Cells


def has_labels(puzzle: Source, options: Mapping[str, object]) -> bool:
    if isinstance(puzzle, Puzzle):
        return "labels" in puzzle._opened.label_fields
    return options.get("labels") is not None


def opened(source: _Source, options: dict[str, Any]) -> _native.Opened:
    return wait(_native.open(source, options))


def one_source(puzzle: Source) -> _Source:
    if isinstance(puzzle, Puzzle):
        return puzzle._opened
    if isinstance(puzzle, os.PathLike):
        return of_path(puzzle)
    if isinstance(puzzle, str) and " --" in puzzle and not os.path.exists(puzzle):
        return of_name_with_options(utf8("puzzle", puzzle))
    puzzle = listed(puzzle)
    if isinstance(puzzle, list | tuple) and not is_one_grid(puzzle) and any(map(is_whole_puzzle, puzzle)):
        raise ValueError("this takes one puzzle; solve_each, count_each and bench take a list")
    source = file_or_rows("puzzle", puzzle)
    return utf8("puzzle", source) if isinstance(source, str) else source


def of_path(path: os.PathLike[str]) -> str:
    """A path always names a file, though `pathlib` drops its `./`."""
    os.stat(path)
    text = utf8("puzzle", os.fsdecode(path))
    return os.path.join(os.curdir, text) if text == "-" or _native.is_name(text) else text


def of_name_with_options(name: str) -> _Source:
    """The name in a row of hit times, such as `magic:5 --with pandiagonal`."""
    if FUNCTION_IN_NAME.search(name):
        raise ValueError(f"{name}: a name cannot hold its function; give the puzzle and that function again")
    source, *parts = RULE_IN_NAME.sub("", name).split(" --")
    stated = [part.partition(" ")[::2] for part in parts]
    options: dict[str, Any] = dict(stated)
    if not options.keys() <= PLAIN_IN_NAME:
        return name
    options["data"] = [table.partition("=")[::2] for option, table in stated if option == "data"]
    options["properties"] = options.pop("with", None)
    for option, text in RULE_IN_NAME.findall(name):
        if option in ("minimize", "maximize"):
            options[option] = text
        else:
            options.setdefault("rules" if option == "rule" else option, []).append(text)
    if "sum" in options:
        options["sum"] = int(options["sum"])
    return opened(source, options)


def many_sources(puzzles: Source | Iterable[Source]) -> list[_Source]:
    if is_file(puzzles) or isinstance(puzzles, Mapping) or not isinstance(puzzles, Iterable):
        return [one_source(puzzles)]
    items = items_of(in_order("puzzles", puzzles))
    if holds_one_sudoku(items):
        return [one_source(items)]
    if len(items) == 1:
        return [one_source(items[0])]
    return [source_or_invalid(item) for item in items]


def source_or_invalid(item: Source) -> _Source:
    try:
        return one_source(item)
    except ValueError as error:
        if is_file(item):
            raise
        return {"cause": str(error)}
