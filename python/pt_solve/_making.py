"""Making puzzles, grading them, and finding where a draft is ambiguous."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from . import _native
from ._arrays import Grid
from ._keywords import keywords
from ._puzzle import Source, many_sources, one_source
from ._results import to_result, to_results, with_every_field
from ._waiting import finish
from .options import File, GenerateOptions, GradeOptions

Difficulty: TypeAlias = Literal["easy"] | Literal["medium"] | Literal["hard"] | Literal["expert"]
Symmetry: TypeAlias = Literal["half-turn"] | Literal["quarter-turn"] | Literal["mirror"] | Literal["diagonal"]


@dataclass(frozen=True, eq=False)
@with_every_field
class Made:
    """One puzzle from `generate`.

    givens, grid
        Its clues, as floats with NaN for a blank, and its verified solution.
    unique, minimal
        Whether it is proved to have no other solution, and to need every clue for that.
    difficulty, score
        As in `Grade`. An ambiguous puzzle has none.
    seed
        It repeats all puzzles of the call.
    """

    puzzle: str
    status: Literal["made"]
    number: int
    givens: NDArray[np.float64]
    grid: Grid
    clues: int
    unique: bool
    minimal: bool
    difficulty: Difficulty | None
    score: int | None
    seed: int


@dataclass(frozen=True)
@with_every_field
class Grade:
    """How hard a puzzle is for people.

    status, reason
        `"graded"`, or as in `Outcome` with the reason.
    difficulty, score
        The level, and the passes of singles that finish it. If none do, the score is 100 for a hard puzzle or
        200 for an expert one, plus the cells that they leave.
    calibrated
        Whether it is a plain 9x9 sudoku, for which alone the score has been compared with people's times.
    """

    puzzle: str
    status: Literal["graded", "unsolved", "impossible", "invalid"]
    difficulty: Difficulty | None
    score: int | None
    calibrated: bool
    reason: str | None


@dataclass(frozen=True)
@with_every_field
class Candidates:
    """Where a puzzle is ambiguous.

    candidates
        Rows of cells. Each cell lists the values that it has in some solution, ascending.
    complete, undecided
        Whether every value was decided within the budget; in the same form, those that were not.
    open_cells
        The number of cells with several values.
    status, reason
        `"solved"` if it is complete, and otherwise as in `Outcome` with the reason.
    """

    puzzle: str
    status: Literal["solved", "unsolved", "impossible"]
    complete: bool
    candidates: list[list[list[int]]]
    undecided: list[list[list[int]]]
    open_cells: int
    reason: str | None
    steps: int
    seconds: float


def generate(
    puzzle: Source,
    *,
    puzzles: float | None = 1,
    symmetry: Symmetry | None = None,
    difficulty: Difficulty | None = None,
    clues: float | str | None = None,
    ambiguous: bool = False,
    html: File | None = None,
    **options: Unpack[GenerateOptions],
) -> list[Made]:
    """Make puzzles of a kind, each with exactly one solution. The givens of `puzzle` are kept.

    `clues` is their number, or a share such as `"45%"`. With `ambiguous`, they are random and may leave other
    solutions. `html` is a file for sheets to print. `pt_solve.options` explains the other keywords.

    Each puzzle has the whole budget. If that ends first, so does the list, and a `Note` says how
    near it came.

    >>> pt.generate("sudoku:9", puzzles=2, clues=30)[1].clues
    30
    """
    wishes = {"symmetry": symmetry, "difficulty": difficulty, "clues": clues, "ambiguous": ambiguous}
    job = _native.generate(one_source(puzzle), keywords(options, puzzles=puzzles, html=html, **wishes))
    return finish(job, lambda raws: [to_made(raw) for raw in raws], options)


def to_made(raw: dict[str, Any]) -> Made:
    return to_result(Made, {**raw, "givens": np.array(raw["givens"], dtype=np.float64)})


def grade(puzzle: Source, **options: Unpack[GradeOptions]) -> Grade:
    """Say how hard a puzzle is. One with several solutions raises `ValueError`.

    >>> pt.grade("sudoku").difficulty
    'easy'
    """
    job = _native.grade(one_source(puzzle), keywords(options))
    return finish(job, lambda raw: to_result(Grade, raw), options)


def grade_each(puzzles: Source | Iterable[Source], **options: Unpack[GradeOptions]) -> list[Grade]:
    """As `grade` for each puzzle of a list or a file, in order. One with several solutions is `"invalid"`."""
    job = _native.grade_each(many_sources(puzzles), keywords(options))
    return finish(job, lambda raws: to_results(Grade, raws), options)


def candidates(puzzle: Source, **options: Unpack[GradeOptions]) -> Candidates:
    """Find the values that each cell has in some solution.

    >>> pt.candidates("magic:3").candidates[0][0]
    [2, 4, 6, 8]
    """
    job = _native.candidates(one_source(puzzle), keywords(options))
    return finish(job, lambda raw: to_result(Candidates, raw), options)
