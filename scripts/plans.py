#!/usr/bin/env python3
"""Regenerate `results/plans.csv`: times to a hit by default, and with each stated kernel.

The puzzles are those of `wishes.py` and `loop_wishes.py`.

With `PT_SOLVE_TUNING` set, it times those numbers of the plan in place of the defaults.
"""

import argparse
import math
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import loop_wishes
import pandas as pd
import wishes
from common import binary, save_table, table

TUNING = wishes.TUNING | loop_wishes.TUNING
HELD_OUT = wishes.HELD_OUT | loop_wishes.HELD_OUT
KERNELS = ["sums", "rules", "digits", "partial", "partial-rules", "focused", "lines", "reference"]
# Runs are added until there are this many hits, or this many seconds are spent.
HITS = 100
SECONDS = 3.0


def ms_a_hit(program: str, puzzle: Path, options: list[str], seconds: float) -> float:
    """All the time over all the hits. Infinite without a hit, and NaN if the puzzle is refused."""
    spent = 0.0
    hits = 0
    runs = 1
    while spent < seconds and hits < HITS:
        budget = f"--runs {runs} --seed {runs + hits} --threads 1 --time-limit {seconds}"
        words = [program, "bench", str(puzzle), *budget.split(), *options]
        done = subprocess.run(words, capture_output=True, text=True, check=False)
        if done.returncode > 1:
            return math.nan
        rows = table(done.stdout)
        spent += rows["seconds"].sum()
        hits += rows["solved"].sum()
        runs = max(1, min(hits, int(hits * (seconds - spent) / spent)))
    return 1e3 * spent / hits if hits else math.inf


def row(puzzle: Path, earlier: str | None) -> dict[str, Any]:
    times = {"default_ms": ms_a_hit(binary(), puzzle, [], SECONDS)}
    # A kernel that needs ten times as long is not the best.
    seconds = min(SECONDS, max(0.2, 10 * times["default_ms"] / 1e3))
    stated = {kernel: ms_a_hit(binary(), puzzle, ["--kernel", kernel], seconds) for kernel in KERNELS}
    best = pd.Series(stated).idxmin()
    if earlier:
        times["earlier_ms"] = ms_a_hit(earlier, puzzle, [], SECONDS)
    return times | {"best_kernel": best if stated[str(best)] < math.inf else "", "best_ms": stated[str(best)]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--earlier", metavar="PROGRAM", help="another build of pt-solve to time too")
    earlier = parser.parse_args().earlier
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        puzzle = Path(folder) / "wish.toml"
        for name, text in (TUNING | HELD_OUT).items():
            puzzle.write_text(text)
            rows.append({"problem": name, "held_out": name in HELD_OUT} | row(puzzle, earlier))
    save_table(pd.DataFrame(rows), "plans.csv")


if __name__ == "__main__":
    main()
