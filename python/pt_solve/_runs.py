"""Batches of runs, their summaries, and traces."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from typing_extensions import Unpack

from . import _native
from ._arrays import frame, grids
from ._cells import is_file
from ._function import one_at_a_time, split_function
from ._keywords import keywords
from ._puzzle import Source, many_sources, one_source
from ._waiting import finish, wait
from .options import File, SweepOptions, TraceOptions

# How a torn line ends, in a file that could not be mended.
TORN = b"[torn]\n"


def bench(
    puzzles: Source | Iterable[Source],
    *,
    runs: float | None = 100,
    csv: File | None = None,
    resume: bool = False,
    shard: tuple[int, int] | str | None = None,
    **options: Unpack[SweepOptions],
) -> pd.DataFrame:
    """Make independent runs of each setting, and return the rows of the hit-time CSV, in no fixed order.

    The keywords of `pt_solve.options.SweepOptions` may be lists, such as `ladder=["auto", (0.5, 2.5)]`, and
    each combination that applies is a setting. A puzzle that is impossible, or an entry that cannot be read,
    is left out with a `Note`.

    After Ctrl-C, `interrupted()` has the finished rows. To outlast the process too, they can be appended to
    the file `csv`. With `resume`, only what that file lacks is run, and all its rows are returned.
    `shard=(i, n)` runs the i-th of n equal parts.

    >>> len(pt.bench(["magic8", "magic10"], replicas=[8, 32], runs=10))
    40
    """
    # The working directory may change before `interrupted()` reads it.
    resumed = os.path.abspath(csv) if resume and is_file(csv) else None

    def convert(rows: bytearray) -> pd.DataFrame:
        if resumed is None:
            return frame(rows)
        with open(resumed, "rb") as file:
            return frame(b"".join(line for line in file if not line.endswith(TORN)))

    own, function = split_function(options)
    own = keywords(one_at_a_time(own, function), runs=runs, csv=csv, resume=resume, shard=shard)
    return finish(_native.bench(many_sources(puzzles), own, function), convert, options)


def report(
    hits: pd.DataFrame | File | Iterable[pd.DataFrame | File],
    *,
    across_puzzles: bool = False,
    cores: int | Iterable[int] | None = None,
    html: File | None = None,
    figures: File | None = None,
) -> pd.DataFrame:
    """Summarise the hit times of frames or files: a row a setting, with Kaplan-Meier quantiles and intervals.

    `across_puzzles` pools each setting over all puzzles, and compares it with the best. `cores=[4, 16]` adds
    `speedup_4` and `speedup_16`, the gains from independent runs on so many cores. `html` is a file for a
    page with the table and figures, and `figures` a folder for each of those as SVG.

    >>> pt.report(pt.bench("magic8", kernel="sums", replicas=[8, 32], runs=10))["solved"].tolist()
    [10, 10]
    """
    parts = [hits] if isinstance(hits, pd.DataFrame | str | os.PathLike) else hits
    sources = [as_csv(part) if isinstance(part, pd.DataFrame) else os.fsdecode(part) for part in parts]
    own = keywords({}, across_puzzles=across_puzzles, cores=cores, html=html, figures=figures)
    return frame(wait(_native.report(sources, own)))


def as_csv(hits: pd.DataFrame) -> bytes:
    """A named level of the index is a column too."""
    levels = [name for name in hits.index.names if name is not None and name not in hits.columns]
    return hits.reset_index(levels).to_csv(index=False).encode()


def trace(
    puzzle: Source,
    *,
    steps: float,
    burn_in: float | None = 0,
    every: float | None = 1,
    csv: File | None = None,
    plot: File | None = None,
    **options: Unpack[TraceOptions],
) -> pd.DataFrame:
    """Record Q along `steps` steps of each replica, carrying on past a hit.

    After the first `burn_in`, one step in `every` gives a row for each rung: `step, lambda, q`, and Q's part
    for each kind of term. The frame's `attrs` has `seed, steps, first_hit, later_visits, last_q, last_grid`.
    A puzzle with an objective adds the column `objective`, and `last_objective` there.
    `csv` is a file to append the rows to, and `plot` one for an SVG figure. `pt_solve.options` explains the
    other keywords.

    >>> list(pt.trace("magic8", lambda_=1, steps=1000, every=10))
    ['step', 'lambda', 'q', 'rows', 'columns', 'diagonals', 'blocks']
    """
    own = keywords(options, steps=steps, burn_in=burn_in, every=every, csv=csv, plot=plot)
    return finish(_native.trace(one_source(puzzle), own), to_trace, options)


def to_trace(raw: tuple[list[str], bytearray, dict[str, Any]]) -> pd.DataFrame:
    columns, figures, summary = raw
    rows = pd.DataFrame(np.frombuffer(figures).reshape(-1, len(columns)), columns=columns, copy=False)
    rows["step"] = rows["step"].astype(np.int64)
    rows.attrs.update(summary, last_grid=grids(*summary["last_grid"]).tolist())
    return rows
