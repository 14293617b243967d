#!/usr/bin/env python3
"""Regenerate `results/scaling.csv`: the speeds that have no peer. Use a quiet machine."""

import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import pandas as pd
from common import binary, pt_solve, result, save_table, table

HOT = "--ladder 0.02:0.1 --seed 1"
TURNS = 9
ORDER_AND_PARITY = "magic10 --rule r1c1<r1c2<r1c3 --rule r5c5%2==1"
WITH_RULES = [
    ORDER_AND_PARITY,
    "magic10 --rule r1c1*r1c2==r2c1*r2c2+7 --rule r5c5*r6c6==720",
    "magic:10 --with concentric",
    "sudoku:9 --with non-consecutive",
]
# What to generate, and how many.
MADE = {
    "sudoku:9": 2000,
    "sudoku:9 --difficulty easy": 200,
    "sudoku:9 --difficulty hard": 200,
    "sudoku:9 --clues 21": 200,
    "sudoku:9 --clues 20": 100,
    "sudoku:9 --clues 19": 50,
    "sudoku:9 --clues 18": 8,
    "samurai": 5,
    "magic:5": 5,
    "sudoku:16": 5,
    "sudoku:100": 1,
}
Row = tuple[str, str, float, str]


def medians(measures: dict[str, Callable[[], float]]) -> dict[str, float]:
    """The measures take turns, so that a slow spell of the machine falls on all of them."""
    turns = [{name: measure() for name, measure in measures.items()} for _ in range(TURNS)]
    return {name: statistics.median(turn[name] for turn in turns) for name in measures}


def rate(words: str) -> Callable[[], float]:
    def measure() -> float:
        run = result(f"{words} {HOT} --time-limit 0.2")
        return float(run["steps"] / run["seconds"] / 1e6)

    return measure


def kernels() -> Iterator[Row]:
    def works(simd: str) -> bool:
        return (
            subprocess.run([binary(), "magic:1", "--simd", simd], capture_output=True, check=False).returncode
            == 0
        )

    cases = [
        f"{name} --simd {simd}"
        for name in ("magic10", "sudoku:9")
        for simd in filter(works, ("avx512", "avx2", "portable"))
    ]
    cases += ["magic:8 --with associative", "magic:50", "magic10 --paper", "sudoku --paper"]
    cases += [ORDER_AND_PARITY, "costas:26", "sudoku:36"]
    for case, speed in medians({case: rate(f"{case} --replicas 32 --threads 1") for case in cases}).items():
        yield "kernel", case, speed, "million steps/s"
    threads = {f"magic10 --replicas 128 --threads {count}" for count in (1, 2)}
    for case, speed in medians({case: rate(case) for case in sorted(threads)}).items():
        yield "threads", case, speed, "million steps/s"


def hits() -> Iterator[Row]:
    cases = [("order", f"magic:{n}", 200 if n <= 50 else 30) for n in (5, 10, 20, 50, 100, 256)]
    cases += [("order", "semimagic:256", 30), ("order", "magic:512", 6), ("order", "magic:1000", 3)]
    cases += [("empty", name, 30) for name in ("latin:64", "latin:128", "sudoku:64", "sudoku:100")]
    cases += [("replicas", f"magic10 --replicas {n}", 200) for n in (2, 8, 16, 32, 64, 128, 512)]
    cases += [("rules", case, 100) for case in WITH_RULES]
    for topic, case, count in cases:
        runs = table(pt_solve(f"bench {case} --runs {count} --threads 1 --seed 1"))
        assert runs["solved"].all(), case
        yield topic, case, 1e3 * runs["seconds"].mean(), f"ms, mean of {count}"
        yield topic, case, 1e3 * runs["seconds"].max(), f"ms, slowest of {count}"


def making() -> Iterator[Row]:
    for case, count in MADE.items():
        began = time.perf_counter()
        made = pt_solve(
            f"generate {case} --puzzles {count} --threads 1 --seed 1 --time-limit 600 --format line"
        )
        assert len(made.splitlines()) == count, case
        yield "making", case, 1e3 * (time.perf_counter() - began) / count, f"ms, mean of {count}"


def batches() -> Iterator[Row]:
    overheads = []

    def batch(threads: int) -> Callable[[], float]:
        def measure() -> float:
            with tempfile.TemporaryDirectory() as folder:
                rows, began = Path(folder, "hits.csv"), time.perf_counter()
                pt_solve(f"bench magic10 --runs 1000 --threads {threads} --seed 1 --csv {rows}")
                wall = time.perf_counter() - began
                overheads.append(100 * (wall * threads / pd.read_csv(rows)["seconds"].sum() - 1))
            return wall

        return measure

    for case, wall in medians({f"1000 runs of magic10, --threads {n}": batch(n) for n in (1, 2)}).items():
        yield "batch", case, wall, "s"
    yield "batch", "time outside the runs", statistics.median(overheads), "%"


if __name__ == "__main__":
    save_table(
        pd.DataFrame(
            [*kernels(), *hits(), *making(), *batches()], columns=["topic", "case", "value", "unit"]
        ),
        "scaling.csv",
    )
