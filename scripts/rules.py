#!/usr/bin/env python3
"""Time rules beside Adaptive Search on its own problems, and write `results/rules.csv`.

Each side makes a batch of runs in one process, on one thread, and the batch's wall time is divided by
its runs. The two alternate, so that a slow spell of the machine falls on both.
"""

import argparse
import re
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from common import binary, save_table, table
from peers import timed

TURNS = 5


class Match(NamedTuple):
    family: str
    size: int
    runs_a_turn: int


MATCHES = [
    Match("costas", 14, 200),
    Match("costas", 16, 40),
    Match("queens", 1000, 100),
    Match("queens", 3000, 30),
    Match("langford", 80, 200),
    Match("langford", 200, 100),
    Match("partition", 80, 400),
    Match("partition", 200, 100),
    Match("all-interval", 16, 200),
    Match("all-interval", 24, 40),
]


def partition(n: int, folder: Path) -> str:
    """A puzzle file: two halves of 1..n with equal sums, and equal sums of squares."""
    half = n // 2
    squares = " + ".join(f"r1c{i} * r1c{i}" for i in range(1, half + 1))
    rules = [
        f"sum(r1c1:r1c{half}) == {n * (n + 1) // 4}",
        f"{squares} == {n * (n + 1) * (2 * n + 1) // 12}",
    ]
    path = folder / f"partition-{n}.toml"
    path.write_text(f'size = "2x{half}"\nrules = {rules}\n')
    return str(path)


def our_seconds(puzzle: str, runs: int, seed: int) -> float:
    seconds, out = timed([binary(), "bench", puzzle, *f"--runs {runs} --seed {seed} --threads 1".split()])
    if table(out)["solved"].sum() != runs:
        raise SystemExit(f"pt-solve left a run of {puzzle} unsolved")
    return seconds


def peer_seconds(programs: Path, match: Match, seed: int) -> float:
    program = programs / ("partit" if match.family == "partition" else match.family)
    seconds, out = timed([str(program), *f"-b {match.runs_a_turn} -s {seed} {match.size}".split()])
    # Its table has a row for the largest of each figure, of which the second is the cost at the end.
    if re.findall(r"\| max \| +\d+ \| +(\d+) ", out) != ["0"]:
        raise SystemExit(f"Adaptive Search left a run of {match.family} {match.size} unsolved")
    return seconds


def play(programs: Path, match: Match, folder: Path) -> dict[str, Any]:
    family, size, runs_a_turn = match
    puzzle = partition(size, folder) if family == "partition" else f"{family}:{size}"
    ours = theirs = 0.0
    for seed in range(1, TURNS + 1):
        ours += our_seconds(puzzle, runs_a_turn, seed)
        theirs += peer_seconds(programs, match, seed)
    runs = TURNS * runs_a_turn
    return {
        "family": family,
        "size": size,
        "runs": runs,
        "our_mean_ms": 1e3 * ours / runs,
        "peer_mean_ms": 1e3 * theirs / runs,
        "ratio": theirs / ours,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "programs", type=Path, help="the folder with Adaptive Search's costas, queens and so on"
    )
    programs = parser.parse_args().programs
    with tempfile.TemporaryDirectory() as folder:
        save_table(pd.DataFrame([play(programs, match, Path(folder)) for match in MATCHES]), "rules.csv")


if __name__ == "__main__":
    main()
