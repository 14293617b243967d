"""A puzzle, and all that may stand for one."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._arrays import file_or_rows, is_file, keywords, utf8
from ._waiting import wait
from .options import Cells, File, PuzzleOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._native import _Source


class Puzzle:
    """A grid to fill, with its givens and the properties that a solution must have.

    `source` is a preset such as `"magic10"`, a family such as `"magic:7"`, a `.toml` puzzle file, or a
    sudoku: as a file, as text, or as an array with 0 or NaN for blanks. `pt_solve.options` explains the
    keywords. Every function also takes a source and these keywords in place of a `Puzzle`.

    >>> pt.Puzzle("magic:5", properties=["pandiagonal"]).shape
    (5, 5)
    """

    def __init__(self, source: File | Cells, **options: Unpack[PuzzleOptions]) -> None:
        self.__setstate__((one_source(source), keywords(options)))

    @classmethod
    def from_toml(cls, text: str, name: str = "puzzle") -> Puzzle:
        """The puzzle that the text of a puzzle file states, with any sums, cages and distinct groups."""
        if not isinstance(text, str) or not isinstance(name, str):
            raise ValueError("`text` and `name` must be strings; Puzzle() opens a file")
        puzzle = cls.__new__(cls)
        puzzle.__setstate__(((utf8("name", name), utf8("text", text)), {}))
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

    def __repr__(self) -> str:
        return f"<Puzzle {self.name}>"

    def __getstate__(self) -> tuple[_Source, dict[str, Any]]:
        """A pickle holds the arguments, so it opens their files again."""
        return self._arguments

    def __setstate__(self, arguments: tuple[_Source, dict[str, Any]]) -> None:
        source, options = self._arguments = arguments
        self._opened: _native.Opened = wait(_native.open(source, dict(options)))


Source: TypeAlias = Puzzle | File | Cells


def one_source(puzzle: Source) -> _Source:
    if isinstance(puzzle, Puzzle):
        return puzzle._opened
    if isinstance(puzzle, os.PathLike):
        # A path that is missing is no unknown name.
        os.stat(puzzle)
    if isinstance(puzzle, list | tuple) and any(is_file(own) or isinstance(own, Puzzle) for own in puzzle):
        raise ValueError("this takes one puzzle; solve_each, count_each and bench take a list")
    source = file_or_rows("puzzle", puzzle)
    return utf8("puzzle", source) if isinstance(source, str) else source


def many_sources(puzzles: Source | Iterable[Source]) -> list[_Source]:
    if is_file(puzzles) or not isinstance(puzzles, Iterable) or getattr(puzzles, "ndim", None) == 2:
        return [one_source(puzzles)]  # type: ignore[arg-type]
    listed: Iterable[Any] = puzzles
    sources = [one_source(puzzle) for puzzle in listed]
    if not sources:
        raise ValueError("`puzzles` holds no puzzle")
    return sources
