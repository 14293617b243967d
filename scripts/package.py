#!/usr/bin/env python3
"""Regenerate `results/package.csv`: the installed Python package beside the command that Cargo builds."""

import sysconfig
import time
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
from common import binary, save_table
from peers import timed

import pt_solve as pt

TURNS = 41
WHEEL = str(Path(sysconfig.get_path("scripts"), "pt-solve"))
BATCH = "bench magic10 --runs 200 --seed 1"


def turn() -> Iterator[tuple[str, float]]:
    """Each way takes its turn, so that a slow spell of the machine falls on all of them."""
    for way, command in [("cargo", binary()), ("wheel", WHEEL)]:
        yield f"start, {way}", timed([command, "magic:3"])[0]
        yield f"batch, {way}", timed([command, *BATCH.split()])[0]
    began = time.perf_counter()
    pt.bench("magic10", runs=200, seed=1)
    yield "batch, module", time.perf_counter() - began
    began = time.perf_counter()
    seconds = sum(pt.solve("magic:5").seconds for _ in range(100))
    yield "call, module", (time.perf_counter() - began - seconds) / 100


if __name__ == "__main__":
    rows = pd.DataFrame([row for _ in range(TURNS) for row in turn()], columns=["case", "ms"])
    save_table((1e3 * rows.groupby("case").median()).reset_index(), "package.csv")
