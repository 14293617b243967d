"""What `solve`, `check` and `count` return. The fields are those of the command's JSON."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from . import _native
from ._arrays import Grid, frame, grids
from ._long import long_frame

Result = TypeVar("Result")

ATTRIBUTES = _native.attributes()


def with_every_field(cls: type[Result]) -> type[Result]:
    """Adds the fields of the library's record that the class does not annotate, so none is ever lost."""
    for name in ATTRIBUTES[cls.__name__]:
        cls.__annotations__.setdefault(name, Any)
    return cls


@dataclass(frozen=True, eq=False)
@with_every_field
class Outcome:
    """The result of one run.

    status
        `"solved"`; `"unsolved"` if the budget ended, though a solution may exist; `"impossible"` if there
        is proved to be none; or, from `solve_each`, `"invalid"` for an entry that cannot be read.
    grid
        The verified solution, or `None`.
    q
        The lowest Q that any replica reached.
    seed
        It repeats the run.
    steps, seconds
        Up to the hit or the cut-off. Steps are summed over the replicas.
    lambda_, kernel
        What hit.
    reason
        Why it is impossible or invalid.
    copies
        How wide the search grew: the ladders that ran side by side.
    advice
        What to change, if no solution was found.
    diagnostics
        A row for each rung, if that was asked for and there was a search.
    nearest, nearest_q
        If it is unsolved, the full grid of lowest Q that was kept, and that Q. It is no solution.
    nearest_objective
        The objective of that grid.
    objective, optimal
        The value of the objective for `grid`, and whether it is proved to be the best. Otherwise `None`.
    squares, labels
        2 for a Graeco-Latin square; a dictionary for each value, if the puzzle has labels. Otherwise `None`.
    """

    puzzle: str
    status: Literal["solved", "unsolved", "impossible", "invalid"]
    grid: Grid | None
    q: float | None
    seed: int | None
    steps: int
    seconds: float
    lambda_: float | None
    kernel: str | None
    reason: str | None
    copies: int
    advice: str | None
    diagnostics: pd.DataFrame | None = field(repr=False)
    squares: int | None = field(default=None, repr=False)
    labels: list[dict[str, Any]] | None = field(default=None, repr=False)
    nearest: Grid | None = field(default=None, repr=False)
    nearest_q: float | None = field(default=None, repr=False)
    nearest_objective: int | float | None = field(default=None, repr=False)
    objective: int | float | None = None
    optimal: bool | None = None

    def long(self) -> pd.DataFrame:
        """The grid with a row for each cell: `puzzle, grid, row, column, value`.

        A Graeco-Latin square has `second` too. Labels are categories. Without a grid there are no rows.
        `row` and `column` are integers, so a formula needs `C(row)` and `C(column)` to make them blocks.
        """
        grids = np.empty((0, 0, 0), np.int64) if self.grid is None else self.grid[np.newaxis]
        return long_frame(self.puzzle, grids, self.squares, self.labels)


class Fault(NamedTuple):
    """A broken term, changed given or overused value, and how far off it is before any weight."""

    name: str
    by: float
    message: str


@dataclass(frozen=True)
@with_every_field
class Verdict:
    """What `check` finds. Q counts only the terms, so a grid of wrong values can have Q = 0 too."""

    puzzle: str
    q: float
    solved: bool
    broken: list[Fault]
    objective: int | float | None = None


@dataclass(frozen=True, eq=False)
@with_every_field
class Count:
    """How many solutions a puzzle has. Rotations and reflections are different grids.

    status
        `"counted"`, or as in `Outcome`.
    log10, log10_se
        The decimal log of the number, and its standard error. `None` without a hit.
    reliable, reason
        Whether to trust them; and what to change, or why the puzzle is impossible or invalid.
    exact
        Whether the number is certain.
    count
        The number as text, as it may be beyond any float. An enumeration cut short gives a lower bound.
    log10_chance
        The decimal log of the chance that a random grid is a solution.
    replicas, lambda_max, barrier, round_trips, predicted_round_trips
        The ladder, and how well it mixed.
    density, diagnostics
        A row for each Q and for each rung, if those were asked for.
    """

    puzzle: str
    status: Literal["counted", "unsolved", "impossible", "invalid"]
    log10: float | None
    log10_se: float | None
    reliable: bool
    exact: bool
    count: str | None
    log10_chance: float | None
    reason: str | None
    seed: int | None
    steps: int
    seconds: float
    replicas: int
    lambda_max: float | None
    barrier: float | None
    round_trips: int
    predicted_round_trips: float | None
    density: pd.DataFrame | None = field(repr=False)
    diagnostics: pd.DataFrame | None = field(repr=False)


def to_result(cls: type[Result], raw: dict[str, Any]) -> Result:
    """What the native result lacks, such as a table that was not asked for, is `None`."""
    own = {name: raw.get(name.removesuffix("_")) for name in cls.__annotations__}
    for name, value in own.items():
        if isinstance(value, tuple):
            own[name] = grids(*value)
        elif isinstance(value, bytearray):
            own[name] = frame(value)
    if own.get("density") is not None:
        own["density"] = own["density"].astype({"reliable": bool})  # type: ignore[union-attr]
    return cls(**own)


def to_results(cls: type[Result], raws: list[dict[str, Any]]) -> list[Result]:
    return [to_result(cls, raw) for raw in raws]
