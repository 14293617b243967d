#!/usr/bin/env python3
"""Regenerate `results/lines.csv`: squares whose sums have a wide range, beside CP-SAT. Use a quiet machine.

It needs the package `ortools`, and about a quarter of an hour.
"""

import itertools
import math
import random
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd
from common import result, save_table
from peers import TIME_LIMIT, magic

RUNS = 11
# A case ends early, after an odd number of runs, once they have taken this long.
ENOUGH_SECONDS = 60
PEER_RUNS = 2
PEER_THREADS = 2


@dataclass(frozen=True)
class Square:
    name: str
    values: Sequence[int]
    powers: tuple[int, ...] = (1,)
    givens: dict[int, int] = field(default_factory=dict)

    @property
    def side(self) -> int:
        return math.isqrt(len(self.values))

    def target(self, power: int) -> int:
        return int(sum(value**power for value in self.values) // self.side)

    def toml(self) -> str:
        lines = [f'base = "magic:{self.side}"', f'values = "{",".join(map(str, self.values))}"']
        if 2 in self.powers:
            lines.append('with = "bimagic"')
        if self.givens:
            cells = (str(self.givens.get(cell, ".")) for cell in range(len(self.values)))
            lines.append(f'givens = "{" ".join(cells)}"')
        return "\n".join(lines)

    def accepts(self, grid: list[int]) -> bool:
        for power in self.powers:
            sums = {sum(grid[cell] ** power for cell in line) for line in magic(self.side)}
            if sums != {self.target(power)}:
                return False
        keeps_givens = all(grid[cell] == value for cell, value in self.givens.items())
        return keeps_givens and sorted(grid) == sorted(self.values)


def bimagic(side: int, givens: int = 0) -> Square:
    rng, cells = random.Random(1), side * side
    given = zip(rng.sample(range(cells), givens), rng.sample(range(1, cells + 1), givens), strict=True)
    name = f"bimagic {side}" + (f" with {givens} givens" if givens else "")
    return Square(name, range(1, cells + 1), (1, 2), dict(given))


def powers(name: str, side: int, power: int) -> Square:
    return Square(f"{name} {side}", [value**power for value in range(1, side * side + 1)])


def primes(side: int) -> Square:
    """The first odd primes. The last is the next that gives a magic sum with the parity of the side."""
    odd = (p for p in itertools.count(3, 2) if all(p % d for d in range(3, math.isqrt(p) + 1, 2)))
    values = list(itertools.islice(odd, side * side - 1))
    rest = (side * side - sum(values)) % (2 * side)
    if math.gcd(rest, 2 * side) > 1:
        raise SystemExit(f"no last prime gives order {side} a magic sum")
    return Square(f"primes {side}", [*values, next(p for p in odd if p % (2 * side) == rest)])


def squares() -> Iterator[Square]:
    yield from map(bimagic, [*range(8, 19), 21, 25, 32, 50, 64, 100, 256, 512])
    yield from (bimagic(25, givens) for givens in (30, 100))
    yield from (powers("squares", side, 2) for side in (8, 9, 13))
    yield from (powers("cubes", side, 3) for side in (17, 18, 24))
    yield from map(primes, [35, 100])


BESIDE_CP_SAT = {"bimagic 12", "bimagic 25", "squares 9", "squares 13", "primes 35"}


def our_runs(square: Square, file: Path) -> list[dict[str, Any]]:
    file.write_text(square.toml())
    runs: list[dict[str, Any]] = []
    for seed in range(1, RUNS + 1):
        runs.append(result(f"{file} --threads 1 --seed {seed}"))
        grid = runs[-1]["grid"]
        if grid and not square.accepts([value for row in grid for value in row]):
            raise SystemExit(f"a wrong grid for {square.name}")
        if seed % 2 == 1 and sum(run["seconds"] for run in runs) >= ENOUGH_SECONDS:
            break
    return runs


def cp_sat(square: Square, seed: int) -> tuple[float, bool]:
    """The seconds of the solver call alone, and whether it found a grid."""
    from cp_sat import solve
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    of_power = {}
    for power in square.powers:
        domain = cp_model.Domain.from_values([value**power for value in square.values])
        of_power[power] = [model.new_int_var_from_domain(domain, "") for _ in square.values]
        for line in magic(square.side):
            model.add(sum(of_power[power][cell] for cell in line) == square.target(power))
    model.add_all_different(of_power[1])
    for value, squared in zip(of_power[1], of_power.get(2, []), strict=False):
        model.add_multiplication_equality(squared, [value, value])
    seconds, grid = solve(model, of_power[1], seed, PEER_THREADS, TIME_LIMIT)
    if grid and not square.accepts(grid):
        raise SystemExit(f"CP-SAT has a wrong grid for {square.name}")
    return seconds, bool(grid)


def row(square: Square, file: Path) -> dict[str, Any]:
    runs = our_runs(square, file)
    seconds = [run["seconds"] for run in runs]
    fields = {
        "square": square.name,
        "runs": len(runs),
        "solved": sum(run["status"] == "solved" for run in runs),
        "folded": sum(run["kernel"].endswith("-folded") for run in runs),
        "median_seconds": statistics.median(seconds),
        "most_seconds": max(seconds),
    }
    if square.name in BESIDE_CP_SAT:
        times, found = zip(*(cp_sat(square, seed) for seed in range(1, PEER_RUNS + 1)), strict=True)
        fields |= {"cp_sat_solved": sum(found), "cp_sat_least_seconds": min(times)}
    return fields


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        rows = [row(square, Path(folder, "square.toml")) for square in squares()]
    save_table(pd.DataFrame(rows), "lines.csv")
