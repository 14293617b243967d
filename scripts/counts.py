#!/usr/bin/env python3
"""Regenerate the counts in `results/`: beside published ones, for the paper's squares, and their coverage."""

import argparse
import math
from typing import Any

import pandas as pd
from common import result, save_table

# The 97.5% point of t with 31 degrees of freedom, from which the command makes its intervals.
STUDENT_975 = 2.0395
SAGRADA = "magic:4 --values 1..10,10,11,13,14,14,15"

# Every rotation and reflection counts. OEIS A006052, A271103, A027567, A081262, A107739, A291187
# and A002860; orders 7 to 10 are Walter Trump's estimates. Each has its budget in seconds.
PUBLISHED = {
    "magic:3": (8, 1),
    "magic:4": (7040, 2),
    "magic:5": (8 * 275_305_224, 4),
    "magic:6": (8 * 17_753_889_197_660_635_632, 10),
    "magic:7": (8 * 3.79809e34, 10),
    "magic:8": (8 * 5.2225e54, 10),
    "magic:9": (8 * 7.8448e79, 10),
    "magic:10": (8 * 2.4149e110, 20),
    "semimagic:5": (8 * 579_043_051_200, 4),
    "magic:5 --with pandiagonal": (8 * 3600, 4),
    "magic:5 --with associative": (8 * 48_544, 4),
    SAGRADA: (1696, 2),
    "sudoku:6": (28_200_960, 2),
    "sudoku:9": (6_670_903_752_021_072_936_960, 8),
    "latin:7": (61_479_419_904_000, 4),
}

# Steps for each of the hundred counts.
COVERAGE = {
    "magic:4": "4e8",
    "magic:5": "1e9",
    "magic:6": "2e9",
    SAGRADA: "4e8",
    "sudoku:6": "4e8",
    "latin:7": "1e9",
}


def count(puzzle: str, options: str) -> dict[str, Any]:
    got = result(f"count {puzzle} {options}")
    percent = got["log10_se"] and 100 * math.log(10) * got["log10_se"]
    row = {"puzzle": puzzle, "options": options, "count": got["count"], "se_percent": percent}
    if puzzle in PUBLISHED:
        truth = PUBLISHED[puzzle][0]
        error = got["log10"] - math.log10(truth)
        row |= {
            "published": f"{truth:.6g}",
            "error_percent": 100 * (10**error - 1),
            "z": error / got["log10_se"],
        }
    return row | {name: got[name] for name in ("reliable", "replicas", "round_trips")}


def published() -> list[dict[str, Any]]:
    return [count(puzzle, f"--time-limit {seconds} --seed 1") for puzzle, (_, seconds) in PUBLISHED.items()]


def presets() -> list[dict[str, Any]]:
    """The automatic ladder, a fixed one twice as long, and the reference kernel."""
    ways = [
        "--time-limit 10 --seed 1",
        "--time-limit 10 --seed 2 --ladder 0.003:2.2 --replicas 64",
        "--max-steps 1.6e9 --seed 3 --ladder 0.01:1.9 --replicas 24 --moves uniform",
    ]
    return [count(puzzle, options) for puzzle in ("magic8", "magic8-blocks", "magic10") for options in ways]


def coverage() -> list[dict[str, Any]]:
    def row(puzzle: str, steps: str) -> dict[str, Any]:
        counts = pd.DataFrame(count(puzzle, f"--max-steps {steps} --seed {seed}") for seed in range(100))
        z = counts["z"]
        figures = {"covered": (z.abs() < STUDENT_975).sum(), "mean_z": z.mean(), "sd_z": z.std()}
        return {
            "puzzle": puzzle,
            "max_steps": steps,
            "seeds": 100,
            "reliable": counts["reliable"].sum(),
        } | figures

    return [row(puzzle, steps) for puzzle, steps in COVERAGE.items()]


def precision() -> list[dict[str, Any]]:
    """Order 6 to the 0.09% of Pinn and Wieczerkowski."""
    return [count("magic:6", "--max-steps 2.4e12 --seed 2")]


def main() -> None:
    parts = {part.__name__: part for part in (published, presets, coverage, precision)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts)
    for name in parser.parse_args().only:
        save_table(pd.DataFrame(parts[name]()), f"counts-{name}.csv")


if __name__ == "__main__":
    main()
