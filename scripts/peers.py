"""Solvers to compare, each behind one interface, and a verifier for their answers."""

import json
import math
import re
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from common import binary

TIME_LIMIT = 20
Groups = list[list[int]]


@dataclass(frozen=True)
class Task:
    """One call of a solver: a square, or a file of sudoku. Cells run row by row, with 0 for a blank."""

    name: str
    arguments: list[str]
    side: int
    groups: Groups
    givens: list[list[int]] = field(default_factory=lambda: [[]])
    is_sudoku: bool = False

    def accepts(self, grids: list[list[int]]) -> bool:
        return len(grids) == len(self.givens) and all(map(self.is_solution, grids, self.givens))

    def is_solution(self, grid: list[int], givens: list[int]) -> bool:
        cells = self.side**2
        if len(grid) != cells or any(
            given not in (0, value) for given, value in zip(givens, grid, strict=False)
        ):
            return False
        held = [sorted(grid[cell] for cell in group) for group in self.groups]
        if self.is_sudoku:
            return all(values == list(range(1, self.side + 1)) for values in held)
        shares = all(2 * sum(values) == len(values) * (cells + 1) for values in held)
        return shares and sorted(grid) == list(range(1, cells + 1))


def block(n: int, top: int, left: int, rows: int, columns: int) -> list[int]:
    return [(top + r) % n * n + (left + c) % n for r in range(rows) for c in range(columns)]


def tiles(n: int, rows: int, columns: int) -> Groups:
    return [block(n, top, left, rows, columns) for top in range(0, n, rows) for left in range(0, n, columns)]


def magic(n: int, shifts: int = 1) -> Groups:
    """Rows, columns, and `shifts` diagonals each way."""
    starts = [(k, 1) for k in range(shifts)] + [(n - 1 - k, -1) for k in range(shifts)]
    return (
        tiles(n, 1, n) + tiles(n, n, 1) + [[r * n + (c + way * r) % n for r in range(n)] for c, way in starts]
    )


def franklin(n: int) -> Groups:
    bent = [[(i, (k + way * min(i, n - 1 - i)) % n) for i in range(n)] for k in range(n) for way in (1, -1)]
    both_ways = [[r * n + c for r, c in line] for line in bent] + [
        [c * n + r for r, c in line] for line in bent
    ]
    windows = [block(n, *divmod(cell, n), 2, 2) for cell in range(n * n)]
    return tiles(n, 1, n // 2) + tiles(n, n // 2, 1) + windows + both_ways


def sudoku(n: int) -> Groups:
    return magic(n, 0) + tiles(n, math.isqrt(n), math.isqrt(n))


# From a task, a seed and a number of threads to the seconds taken and the grids found.
Answer = tuple[float, list[list[int]]]
Solver = Callable[[Task, int, int], Answer]


def timed(command: list[str], stdin: str = "") -> tuple[float, str]:
    """The wall time of a whole process, and its output."""
    began = time.perf_counter()
    done = subprocess.run(
        command, input=stdin, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, check=False
    )
    return time.perf_counter() - began, done.stdout


def pt_solve(task: Task, seed: int, threads: int) -> Answer:
    options = f"--seed {seed} --threads {threads} --time-limit {TIME_LIMIT} --format json"
    seconds, out = timed([binary(), *task.arguments, *options.split()])
    grids = [json.loads(line)["grid"] for line in out.splitlines()]
    return seconds, [[value for row in grid for value in row] for grid in grids if grid]


def printed_grid(command: Callable[[Task, int], list[str]]) -> Solver:
    """A program that prints its grid as lines of numbers."""

    def solve(task: Task, seed: int, _threads: int) -> Answer:
        seconds, out = timed(command(task, seed))
        rows = [line for line in out.splitlines() if re.fullmatch(r"[\d\s]+", line)]
        return seconds, [[int(word) for row in rows for word in row.split()]] if rows else []

    return solve


def line_by_line(command: list[str]) -> Solver:
    """A program that reads one 9x9 sudoku a line, and ends a line with each solution."""

    def solve(task: Task, _seed: int, _threads: int) -> Answer:
        seconds, out = timed(
            command, "".join("".join(map(str, grid)).replace("0", ".") + "\n" for grid in task.givens)
        )
        return seconds, [list(map(int, line)) for line in re.findall(r"\d{81}$", out, re.MULTILINE)]

    return solve


def cp_sat(task: Task, seed: int, threads: int) -> Answer:
    """Only the call of the solver is timed: neither Python's start nor the model's building."""
    from cp_sat import solve
    from ortools.sat.python import cp_model

    model, cells = cp_model.CpModel(), task.side**2
    values = [model.new_int_var(1, cells, "") for _ in range(cells)]
    model.add_all_different(values)
    for group in task.groups:
        model.add(sum(values[cell] for cell in group) == len(group) * (cells + 1) // 2)
    for value, given in zip(values, task.givens[0], strict=False):
        if given:
            model.add(value == given)
    seconds, grid = solve(model, values, seed, threads, TIME_LIMIT)
    return seconds, [grid] if grid else []
