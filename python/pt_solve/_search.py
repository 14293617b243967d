"""Solving and checking."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, overload

from typing_extensions import Unpack

from . import _native
from ._cells import file_or_rows
from ._function import one_at_a_time, split_function
from ._keywords import keywords
from ._puzzle import Source, has_labels, many_sources, one_source
from ._results import Fault, Outcome, Verdict, to_result, to_results
from ._waiting import finish, wait
from .options import Cells, Energy, File, PuzzleOptions, SolveOptions


@overload
def solve(
    puzzle: Source, *, solutions: None = None, csv: File | None = None, **options: Unpack[SolveOptions]
) -> Outcome: ...
@overload
def solve(
    puzzle: Source,
    *,
    solutions: int | Literal["all"],
    csv: File | None = None,
    **options: Unpack[SolveOptions],
) -> list[Outcome]: ...
def solve(
    puzzle: Source,
    *,
    solutions: int | Literal["all"] | None = None,
    csv: File | None = None,
    **options: Unpack[SolveOptions],
) -> Outcome | list[Outcome]:
    """Find a solution. A puzzle that is not solved is no error: see the `status`.

    With `solutions`, return a list of that many different ones, or of as many as the budget finds. If it
    finds none, the list holds the outcome that says why. `"all"` enumerates them, with a `Note` if the
    budget ends first. `csv` is a hit-time file to append each run to.
    `pt_solve.options` explains the other keywords, such as `seed`, `replicas`, `time_limit` and `givens`.

    >>> pt.solve("magic:5", properties=["pandiagonal"], seed=1).status
    'solved'
    """

    def convert(raws: list[dict[str, Any]]) -> Outcome | list[Outcome]:
        if solutions is not None:
            return to_results(Outcome, raws)
        if not raws:
            raise ValueError("the run was interrupted before it began")
        return to_result(Outcome, raws[0])

    own, function = split_function(options)
    job = _native.solve(one_source(puzzle), keywords(own, solutions=solutions, csv=csv), function)
    return finish(job, convert, options)


def solve_each(
    puzzles: Source | Iterable[Source],
    *,
    solutions: int | Literal["all"] | None = 1,
    csv: File | None = None,
    **options: Unpack[SolveOptions],
) -> list[Outcome]:
    """As `solve` for each puzzle of a list or a file, on a core each, in input order.

    The first uses `seed`, and each later one a seed derived from it. An entry that cannot be read
    has the status `"invalid"`. `pandas.DataFrame(outcomes)` makes a table of the result.
    """
    own, function = split_function(options)
    own = keywords(one_at_a_time(own, function), solutions=solutions, csv=csv)
    job = _native.solve_each(many_sources(puzzles), own, function)
    return finish(job, lambda raws: to_results(Outcome, raws), options)


def check(
    puzzle: Source,
    grid: File | Cells,
    *,
    energy: Energy | None = None,
    paper: bool = False,
    **options: Unpack[PuzzleOptions],
) -> Verdict:
    """Score a filled grid, and name what it breaks. `energy` is the Q of a sudoku; `paper` is `"sorted"`.

    >>> pt.check("magic:3", [[2, 7, 6], [9, 5, 1], [4, 8, 3]]).broken[0].message
    'column 2 sums to 20, not 15: off by 5'
    """
    own, function = split_function(options)
    own = keywords(own, energy=energy, paper=paper)
    cells = file_or_rows("grid", grid, has_labels(puzzle, options))
    raw = wait(_native.check(one_source(puzzle), cells, own, function))
    return to_result(Verdict, raw | {"broken": [Fault(**fault) for fault in raw["broken"]]})
