#!/usr/bin/env python3
"""Regenerate `results/cores.csv`: what one search gains from more cores. Use a quiet machine."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import pandas as pd
from common import result, save_table

# None of these hits within the steps.
PUZZLES = [
    "magic:8 --with bimagic",
    "magic:23 --with pandiagonal",
    "cube:9",
    "franklin:28",
    "sudoku:64 --with windoku",
]
SECONDS = 4
# These have no folds, so their copies have equal time slices.
COMPUTED = [
    "magic:8 --with bimagic",
    "magic:8 --with bimagic --replicas 32",
    "costas:26",
    "sudoku:64 --with windoku",
    "magic:8 --with bimagic --copies 16",
    "sudoku:64 --with windoku --copies 16",
]
CORES = 16
SEEDS = range(1, 7)
LONG_SECONDS = 10.0
# A hit waits for the earlier time slices, which take about this long.
SLICE_SECONDS = 0.04


def gain(puzzle: str, seed: int, steps_per_second: float) -> float:
    """The gain of a long search on many cores, from the widths that it reaches on one."""
    path = SLICE_SECONDS
    start = 0.0
    end = 0.05
    while start < LONG_SECONDS:
        # A budget of steps gives the same width however the machine's speed drifts.
        steps = max(1, round(start * steps_per_second))
        width = min(result(f"{puzzle} --seed {seed} --threads 1 --max-steps {steps}")["copies"], CORES)
        if width == CORES:
            end = LONG_SECONDS
        path += (end - start) / width
        start, end = end, min(1.3 * end, LONG_SECONDS)
    return LONG_SECONDS / path


def computed(puzzle: str) -> dict[str, Any]:
    first = result(f"{puzzle} --seed 1 --threads 1 --time-limit {SECONDS}")
    rate = first["steps"] / first["seconds"]
    with ThreadPoolExecutor(2) as pool:
        gains = list(pool.map(lambda seed: gain(puzzle, seed, rate), SEEDS))
    return {"puzzle": puzzle, "computed_on_16": statistics.mean(gains), "lowest_on_16": min(gains)}


def row(puzzle: str) -> dict[str, Any]:
    first = result(f"{puzzle} --seed 1 --threads 1 --time-limit {SECONDS}")

    def seconds(threads: int) -> float:
        return float(result(f"{puzzle} --seed 1 --threads {threads} --max-steps {first['steps']}")["seconds"])

    with ThreadPoolExecutor(2) as pool:
        two_processes = max(pool.map(seconds, (1, 1)))
    return {
        "puzzle": puzzle,
        "steps": first["steps"],
        "copies": first["copies"],
        "two_threads": first["seconds"] / seconds(2),
        "two_processes": 2 * first["seconds"] / two_processes,
    }


if __name__ == "__main__":
    save_table(pd.DataFrame([*map(row, PUZZLES), *map(computed, COMPUTED)]), "cores.csv")
