"""The keywords that the functions share. `None` is the same as leaving one out.

A whole number may be a float such as `2e9`.
"""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

Cell: TypeAlias = float | str | None
Cells: TypeAlias = ArrayLike | Sequence[Cell] | Sequence[Sequence[Cell]] | Mapping[Any, Cell]
Cost: TypeAlias = Callable[[NDArray[np.int64]], ArrayLike]
File: TypeAlias = str | os.PathLike[str]
Ladder: TypeAlias = str | Iterable[float]
Method: TypeAlias = Literal["tempering"] | Literal["chain"] | Literal["anneal"] | Literal["exact"]
# stubtest refuses an alias of one `Literal` with several values, so these choices are unions.
Kernel: TypeAlias = (
    Literal["auto"]
    | Literal["sums", "rules", "digits", "partial", "partial-rules", "focused", "lines", "reference"]
    | Literal["objective"]
)
Copies: TypeAlias = int | Literal["auto"]
Energy: TypeAlias = Literal["missing"] | Literal["sorted"]
Moves: TypeAlias = Literal["tuned"] | Literal["uniform"]


class PuzzleOptions(TypedDict, total=False):
    """Changes to a puzzle.

    properties
        Such as `["pandiagonal", "associative"]`, or `"diagonal"` for a sudoku.
    blocks
        `(rows, columns)` of blocks that each have their share of the total; for a sudoku, of its boxes.
    regions
        A jigsaw's map with one symbol a cell, as an array, text or a file. It replaces the boxes.
    givens
        Cells fixed in advance, as an array, text or a file. NaN, `None` and masked cells are blanks. So are
        0 and -1, unless they are among the values.
    values
        The numbers to place, of which some may be spare. Or `"any"`, for whatever suits the sum and givens.
        A sudoku or design takes as many as a row has cells. `"1..4x12"` is each of 1 to 4, twelve times.
    pools
        For a bare grid such as `"grid:4x6"`: the values are shared out over the `"grid"` (default), or stand
        in each of the `"rows"` or `"columns"`, or each of the `"cells"` takes any of them.
    labels
        A list of names for the values in ascending order. Givens may use them, and `Outcome.long` does.
    sum
        The magic sum, where the values do not settle it.
    rules
        Conditions on cells, such as `["r1c1 < r1c2", "all(x[i, i] % 2 == 1 for i in 1..rows)"]`.
    everywhere
        Rules that hold at every shift, turn and mirror image.
    data
        Tables for the rules, by name: whole numbers, lists, matrices, data frames or files.
    minimize, maximize
        An objective: a number in the language of the rules, such as `"r1c1 * r1c2"`. The rules still hold.
        `minimise` and `maximise` work too. In `solve`, `solve_each`, `bench` and `check` it may be a function
        from an array of shape (k, rows, columns) to k numbers, which is far slower. Its grids keep the givens
        and pools, but may break rules. Infinity forbids a grid.
    soft
        Kinds of term that may be broken, such as `"pairs"`. Their part of Q is minimised.
    goal
        Only a grid whose objective is as good as this is a solution.
    start
        A full grid to search from, as an array, text or a file. The result is never worse.
    ignore_unused
        Take the puzzle as read, though its file has unused data or names a rule.
    """

    properties: str | Iterable[str] | None
    blocks: tuple[int, int] | str | None
    regions: File | ArrayLike | None
    givens: File | Cells | None
    values: str | Iterable[int] | None
    pools: Literal["grid", "rows", "columns", "cells"] | None
    labels: str | Iterable[str] | None
    sum: int | None
    rules: str | Iterable[str] | None
    everywhere: str | Iterable[str] | None
    data: Mapping[str, File | ArrayLike] | None
    minimize: str | Cost | None
    maximize: str | Cost | None
    minimise: str | Cost | None
    maximise: str | Cost | None
    soft: str | Iterable[str] | None
    goal: float | None
    start: File | Cells | None
    ignore_unused: bool | None


class RunOptions(PuzzleOptions, total=False):
    """What all runs of a call share.

    seed
        The same seed gives the same result. Without one, it is drawn.
    no_presolve
        Do not deduce forced cells first.
    paper
        Short for `energy="sorted", moves="uniform", no_presolve=True`.
    threads, simd
        The most threads, and the vector instructions. They change the time taken, never the result.
    progress
        Whether to show progress after a second. The default is to do so in a terminal or a notebook.
    """

    seed: int | None
    no_presolve: bool | None
    paper: bool | None
    threads: int | None
    simd: Literal["auto", "avx512", "avx2", "portable"] | None
    progress: bool | None


class ChainOptions(RunOptions, total=False):
    """What the chains do.

    energy
        The Q of a sudoku: `"missing"` digits (default), or the paper's `"sorted"` distance.
    moves
        `"tuned"` (default), or the paper's `"uniform"` swaps.
    """

    energy: Energy | None
    moves: Moves | None


class Budget(TypedDict, total=False):
    """The budget of each run, which is 30 seconds if neither is given.

    time_limit
        In seconds.
    max_steps
        Summed over the replicas.
    """

    time_limit: float | None
    max_steps: float | None


class Weights(TypedDict, total=False):
    """The Q of a search or a trace.

    weights
        Multiplies the part of Q of some kinds of term, such as `{"diagonals": 2}`. Each is above 0.
    """

    weights: Mapping[str, float] | None


class LadderOptions(ChainOptions, total=False):
    """The ladder of λ. What is left out is chosen for the puzzle.

    replicas
        Its rungs, from 2 up.
    ladder
        `(low, high)` for a fixed geometric ladder, or every rung. With `"auto"` (default), it adapts.
    exchange_every
        The steps that each replica takes between exchanges.
    """

    replicas: int | None
    ladder: Ladder | None
    exchange_every: float | None


class MethodOptions(LadderOptions, total=False):
    """How λ is used.

    method
        `"tempering"` (default), `"chain"`, `"anneal"`, or `"exact"` for backtracking.
    lambda_
        Run one chain at this λ, which may be zero or negative.
    kernel
        The kernel that takes every step, with no warm start and no chosen fold. The default is `"auto"`.
    """

    method: Method | None
    kernel: Kernel | None
    lambda_: float | None


class SearchOptions(MethodOptions, Budget, total=False):
    """Those of `solve` and `count`.

    diagnostics
        Give the result a frame of what each rung measured.
    diagnostics_csv
        Append the same to a file.
    """

    diagnostics: bool | None
    diagnostics_csv: File | None


class SolveOptions(SearchOptions, Weights, total=False):
    """Those of `solve` and `solve_each`.

    copies
        The ladders to run side by side. With `"auto"` (default), a search adds more as it goes on.
    """

    copies: Copies | None


class TraceOptions(MethodOptions, Weights, total=False):
    """Those of `trace`."""


class SweepOptions(RunOptions, Budget, Weights, total=False):
    """Those of `bench`.

    `method`, `replicas`, `ladder`, `lambda_`, `kernel`, `copies`, `exchange_every`, `energy` and `moves`
    may be lists.
    """

    method: Method | Iterable[Method] | None
    replicas: int | Iterable[int] | None
    ladder: Ladder | Iterable[Ladder] | None
    lambda_: float | Iterable[float] | None
    kernel: Kernel | Iterable[Kernel] | None
    copies: Copies | Iterable[Copies] | None
    exchange_every: float | Iterable[float] | None
    energy: Energy | Iterable[Energy] | None
    moves: Moves | Iterable[Moves] | None


class ModelOptions(LadderOptions, Budget, total=False):
    """Those of `sample` and `fit`."""


class ExactOptions(ChainOptions, Budget, total=False):
    """Those of `count_each`."""


class GradeOptions(PuzzleOptions, Budget, total=False):
    """Those of `grade`, `grade_each` and `candidates`. `RunOptions` explains `threads` and `progress`."""

    threads: int | None
    progress: bool | None


class GenerateOptions(GradeOptions, total=False):
    """Those of `generate`. `RunOptions` explains `seed` and `simd`."""

    seed: int | None
    simd: Literal["auto", "avx512", "avx2", "portable"] | None
