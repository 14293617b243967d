"""The probability model exp(−λQ): counting, drawing and fitting."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import pandas as pd
from numpy.typing import ArrayLike
from typing_extensions import Unpack

from . import _arrays, _native
from ._arrays import Grid
from ._cells import file_or_grids
from ._keywords import keywords
from ._puzzle import Source, has_labels, many_sources, one_source
from ._results import Count, to_result, to_results
from ._waiting import finish
from .options import ExactOptions, File, ModelOptions, SearchOptions


def count(
    puzzle: Source, *, exact: bool = False, density: bool | File = False, **options: Unpack[SearchOptions]
) -> Count:
    """Estimate the number of solutions with the whole budget, which is 30 seconds by default.

    `exact` counts them one by one instead, which suits sudoku and small squares. `density=True` also
    estimates how many grids have each Q, and a file name writes that table too. `pt_solve.options` explains
    the other keywords, such as `time_limit`.

    >>> pt.count("magic:4", exact=True).count
    '7040'
    """
    own = keywords(options, exact=exact, density=density or None)
    return finish(_native.count(one_source(puzzle), own), lambda raw: to_result(Count, raw), options)


def count_each(puzzles: Source | Iterable[Source], **options: Unpack[ExactOptions]) -> list[Count]:
    """As `count(exact=True)` for each puzzle of a list or a file, on a core each, in input order.

    A sudoku is unique if its `exact` is true and its `count` is `"1"`.
    """
    job = _native.count_each(many_sources(puzzles), keywords(options, exact=True))
    return finish(job, lambda raws: to_results(Count, raws), options)


def sample(
    puzzle: Source,
    *,
    draws: float | None = 1,
    lambda_: float | None = None,
    weights: Mapping[str, float] | None = None,
    **options: Unpack[ModelOptions],
) -> Grid:
    """Draw solutions that are all equally likely, as an array of shape `(draws, rows, columns)`.

    With `lambda_`, draw any grids, from exp(−λQ). `weights` gives kinds of term their own multiples of λ,
    as in `{"diagonals": 2}`. `pt_solve.options` explains the other keywords.

    A `Note` says if the budget ends first, which leaves fewer draws or none, or if the draws are not fair.

    >>> pt.sample("magic:4", draws=300, lambda_=0.3, seed=1).shape
    (300, 4, 4)
    """
    job = _native.sample(one_source(puzzle), keywords(options, draws=draws, lambda_=lambda_, weights=weights))
    return finish(job, lambda raw: _arrays.grids(*raw), options)


def fit(
    puzzle: Source,
    grids: File | ArrayLike,
    *,
    by_kind: bool = False,
    plot: File | None = None,
    **options: Unpack[ModelOptions],
) -> pd.DataFrame:
    """Estimate the λ that independent grids were drawn with, or with `by_kind` one for each kind of term.

    A row has `term, lambda, se`, the 95% interval `low, high`, the Monte Carlo error `mc_se`, and whether it
    is `reliable`. What is not known is NaN, and λ is infinite if all grids are solutions. `plot` is a file
    for the confidence curves, as SVG. `pt_solve.options` explains the other keywords.
    """
    own = keywords(options, by_kind=by_kind, plot=plot)
    cells = file_or_grids("grids", grids, has_labels(puzzle, options))
    return finish(_native.fit(one_source(puzzle), cells, own), pd.DataFrame, options)
