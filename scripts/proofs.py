"""Times proofs of uniqueness for killer sudoku beside Interactive Sudoku Solver, each on one thread.

Each line of the file is the JSON of one 9x9 killer: {"cages": [{"sum": 16, "cells": [0, 1, 2, 9]}, ...]}.
Both sides get the best of some runs, without the start of their process. For the peer these are runs within
one process, so its compiler is warm.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from common import result, save_table

RUNS = 5
Cage = dict[str, Any]


def names(cage: Cage) -> list[str]:
    return [f"R{cell // 9 + 1}C{cell % 9 + 1}" for cell in cage["cells"]]


def ours(cages: list[Cage]) -> tuple[float, int]:
    """Seconds and guesses."""
    tables = (f"[[cage]]\ncells = '{' '.join(names(cage))}'\nequals = {cage['sum']}\n" for cage in cages)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "killer.toml"
        path.write_text("base = 'sudoku:9'\n" + "".join(tables))
        counts = [result(f"count --exact {path} --threads 1") for _ in range(RUNS)]
    if any(count["count"] != "1" or not count["exact"] for count in counts):
        raise SystemExit("pt-solve did not prove a puzzle unique")
    return min(count["seconds"] for count in counts), counts[0]["steps"]


def theirs(cages: list[Cage], folder: Path) -> tuple[float, int]:
    puzzle = "".join(f".Cage~{cage['sum']}~{'~'.join(names(cage))}" for cage in cages)
    command = ["node", "tools/perf/benchmark_puzzles.js", "--json", "--max-backtracks", "none"]
    output = subprocess.check_output([*command, "--repeat", str(RUNS), "--input", puzzle], cwd=folder)
    (proof,) = json.loads(output)
    if proof["status"] != "unique":
        raise SystemExit("the peer did not prove a puzzle unique")
    return proof["ms"] / 1000, proof["guesses"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("killers", type=Path, help="a file with a puzzle on each line")
    parser.add_argument("peer", type=Path, help="the folder of Interactive Sudoku Solver")
    arguments = parser.parse_args()
    puzzles = [json.loads(line)["cages"] for line in arguments.killers.read_text().splitlines()]
    rows = pd.DataFrame(
        [(*ours(cages), *theirs(cages, arguments.peer)) for cages in puzzles],
        columns=["seconds", "guesses", "peer_seconds", "peer_guesses"],
    )
    save_table(rows, "proofs.csv")
    print(rows.agg(["median", "max", "sum"]))


if __name__ == "__main__":
    main()
