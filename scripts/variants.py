"""Times pt-solve beside CP-SAT on f-puzzles, each on one thread, and checks that both find the same grid.

Each file holds the JSON of one 9x9 puzzle with one solution. pt-solve's time is that of its whole process,
and CP-SAT's that of its solver call alone.
"""

import argparse
import json
import statistics
from collections.abc import Iterator
from itertools import combinations, groupby, pairwise, product
from pathlib import Path
from typing import Any

import cp_sat
import pandas as pd
from common import binary, save_table
from ortools.sat.python import cp_model
from peers import TIME_LIMIT, sudoku, timed

SIDE = 9
DIGITS = range(1, SIDE + 1)
DRAWINGS = ("text", "line", "circle", "rectangle", "cage")
Clue = dict[str, Any]


def number(name: str) -> int:
    row, column = name.upper()[1:].split("C")
    return (int(row) - 1) * SIDE + int(column) - 1


def apart(*gaps: int) -> Iterator[tuple[int, int]]:
    """The pairs of cells that lie so many rows and columns apart, in either order."""
    for a, b in combinations(range(SIDE**2), 2):
        if sorted([abs(a // SIDE - b // SIDE), abs(a % SIDE - b % SIDE)]) == list(gaps):
            yield a, b


class Model:
    """The keys that the timed puzzles have. One that it lacks shows as a different grid."""

    def __init__(self, puzzle: Clue) -> None:
        self.model = cp_model.CpModel()
        self.cells = [self.model.new_int_var(1, SIDE, "") for _ in range(SIDE**2)]
        grid = [cell for row in puzzle["grid"] for cell in row]
        self.regions = [cell.get("region", i // 27 * 3 + i % 9 // 3) for i, cell in enumerate(grid)]
        for variable, cell in zip(self.cells, grid, strict=True):
            if cell.get("given"):
                self.model.add(variable == cell["value"])
        for group in self.groups(puzzle):
            self.model.add_all_different(self.cells[cell] for cell in group)
        self.add_neighbours(puzzle)
        for key, clues in puzzle.items():
            for clue in clues if isinstance(clues, list) else []:
                if isinstance(clue, dict) and key not in DRAWINGS:
                    self.add_clue(key, clue)

    def groups(self, puzzle: Clue) -> list[list[int]]:
        regions = [[i for i, own in enumerate(self.regions) if own == label] for label in set(self.regions)]
        optional = {
            "diagonal-": [list(range(0, 81, 10))],
            "diagonal+": [list(range(8, 73, 8))],
            "disjointgroups": [list(group) for group in zip(*regions, strict=True)],
            "antiknight": [list(pair) for pair in apart(1, 2)],
            "antiking": [list(pair) for pair in apart(1, 1)],
        }
        chosen = [group for key, groups in optional.items() if puzzle.get(key) for group in groups]
        return sudoku(SIDE)[: 2 * SIDE] + regions + chosen

    def add_neighbours(self, puzzle: Clue) -> None:
        marked = [set(map(number, clue["cells"])) for clue in puzzle.get("xv", [])]
        least, most = (
            {number(clue["cell"]) for clue in puzzle.get(key, [])} for key in ("minimum", "maximum")
        )
        for a, b in apart(0, 1):
            if "xv" in puzzle.get("negative", []) and {a, b} not in marked:
                self.model.add(self.cells[a] + self.cells[b] != 5)
                self.model.add(self.cells[a] + self.cells[b] != 10)
            for low, high in (a, b), (b, a):
                if low in least and high not in least or high in most and low not in most:
                    self.model.add(self.cells[low] < self.cells[high])

    def add_clue(self, key: str, clue: Clue) -> None:
        model, value = self.model, clue.get("value")
        cells = [self.cells[number(name)] for name in clue.get("cells", [])]
        if key in ("killercage", "extraregion"):
            model.add_all_different(cells)
        if key in ("killercage", "littlekillersum", "xv") and value:
            model.add(sum(cells) == int({"X": 10, "V": 5}.get(value) or value))
        if key in ("odd", "even"):
            model.add_allowed_assignments([self.cells[number(clue["cell"])]], zip(DIGITS[key == "even" :: 2]))
        if key in ("difference", "ratio"):
            by = int(value or 1 + (key == "ratio"))
            pairs = [(a, a + by if key == "difference" else a * by) for a in DIGITS]
            model.add_allowed_assignments(cells, pairs + [pair[::-1] for pair in pairs])
        if key == "quadruple":
            wanted = clue["values"]
            tuples = product(DIGITS, repeat=4)
            model.add_allowed_assignments(
                cells, [own for own in tuples if all(own.count(v) >= wanted.count(v) for v in wanted)]
            )
        for line in clue.get("lines", []):
            self.add_line(key, clue, list(map(number, line)))

    def add_line(self, key: str, clue: Clue, line: list[int]) -> None:
        model, cells = self.model, [self.cells[cell] for cell in line]
        if key == "thermometer":
            for a, b in pairwise(cells):
                model.add(a < b)
        if key == "palindrome":
            for a, b in zip(cells, reversed(cells), strict=True):
                model.add(a == b)
        if key == "arrow":
            circle = [self.cells[number(name)] for name in reversed(clue["cells"])]
            model.add(sum(cells[1:]) == sum(10**power * cell for power, cell in enumerate(circle)))
        if key == "whispers":
            far = [(a, b) for a, b in product(DIGITS, DIGITS) if abs(a - b) >= int(clue.get("value") or 5)]
            for pair in pairwise(cells):
                model.add_allowed_assignments(pair, far)
        if key == "renban":
            least = model.new_int_var(1, SIDE, "")
            model.add_all_different(cells)
            for cell in cells:
                model.add_linear_constraint(cell - least, 0, len(cells) - 1)
        if key == "betweenline":
            rises = model.new_bool_var("")
            for cell, (low, high, is_so) in product(
                cells[1:-1], [(cells[0], cells[-1], rises), (cells[-1], cells[0], ~rises)]
            ):
                model.add(low < cell).only_enforce_if(is_so)
                model.add(cell < high).only_enforce_if(is_so)
        if key == "regionsumline":
            stretches = groupby(line, self.regions.__getitem__)
            for one, other in pairwise(sum(self.cells[cell] for cell in own) for _, own in stretches):
                model.add(one == other)

    def solve(self, seed: int) -> tuple[float, list[int]]:
        return cp_sat.solve(self.model, self.cells, seed, 1, TIME_LIMIT)


def match(path: Path, runs: int) -> dict[str, Any]:
    model = Model(json.loads(path.read_text()))
    ours, theirs = [], []
    for seed in range(runs):
        options = f"--seed {seed} --threads 1 --time-limit {TIME_LIMIT} --format json"
        seconds, out = timed([binary(), str(path), *options.split()])
        ours.append(seconds)
        result = json.loads(out)
        seconds, grid = model.solve(seed)
        theirs.append(seconds)
        if grid and grid != [value for row in result["grid"] for value in row]:
            raise SystemExit(f"{path}: the two grids differ")
    return {
        "puzzle": path.stem,
        "by_presolve": result["steps"] == 0,
        "pt_solve": statistics.mean(ours),
        "cp_sat": statistics.mean(theirs),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    rows = pd.DataFrame([match(path, arguments.runs) for path in arguments.files])
    save_table(rows, "variants.csv")
    print(rows.describe())


if __name__ == "__main__":
    main()
