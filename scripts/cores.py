#!/usr/bin/env python3
"""Regenerate `results/cores.csv`: what one search gains from more cores. Use a quiet machine."""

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
# Those that a search reaches after about 10, 100, 1,000 and 10,000 seconds of work.
WIDTHS = (6, 19, 58, 183)


def computed_gain(width: int, cores: int) -> float:
    """All steps over those on the longest path, if threads lose no time.

    A search takes 2w - 1 equal lots of steps while its width is w, and shares them among at most w cores.
    """
    path = sum((2 * own - 1) / min(own, cores) for own in range(1, width + 1))
    return width**2 / path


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


def computed(width: int) -> dict[str, Any]:
    gains = {f"computed_on_{cores}": computed_gain(width, cores) for cores in (16, 64)}
    return {"puzzle": "any without folds", "copies": width, **gains}


if __name__ == "__main__":
    save_table(pd.DataFrame([*map(row, PUZZLES), *map(computed, WIDTHS)]), "cores.csv")
