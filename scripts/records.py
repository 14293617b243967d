#!/usr/bin/env python3
"""Regenerate `results/counts-records.csv`: counts of associative squares, in their implied fold."""

import math
from typing import Any, NamedTuple

import pandas as pd
from common import result, save_table

# Rotations and reflections.
SYMMETRIES = 8
# Trump's intervals are of 99%, which is this many standard errors.
NORMAL_995 = 2.576


class Job(NamedTuple):
    order: int
    properties: str
    seconds: int
    # Up to symmetry: OEIS A081262 and A081263, or Walter Trump's estimates with their margins.
    known: float = math.nan
    margin: float = 0


JOBS = [
    Job(7, "associative", 20, 1_125_154_039_419_854_784),
    Job(7, "pandiagonal,associative", 30, 20_190_684),
    # From direct sampling, with its standard error. Trump's 2.5228e27 agrees neither with that nor with ours.
    Job(8, "associative", 40, 1.831e27, NORMAL_995 * 0.015e27),
    Job(9, "associative", 60, 7.28e40, 0.15e40),
    Job(11, "associative", 100),
    Job(12, "associative", 140),
    Job(8, "pandiagonal,associative", 240, 4.677e15, 0.017e15),
    Job(9, "pandiagonal,associative", 420, 1.363e24, 0.021e24),
]


def count(job: Job) -> dict[str, Any]:
    puzzle = f"magic:{job.order} --with {job.properties}"
    got = result(f"count {puzzle} --time-limit {job.seconds} --seed 1")
    if not got["reliable"]:
        return {"puzzle": puzzle, "seconds": job.seconds}
    estimate = 10 ** got["log10"] / SYMMETRIES
    se = math.log(10) * got["log10_se"]
    known_se = job.margin / NORMAL_995 / job.known
    return {
        "puzzle": puzzle,
        "seconds": job.seconds,
        "up_to_symmetry": estimate,
        "se_percent": 100 * se,
        "known": job.known,
        "known_se_percent": 100 * known_se,
        "z": math.log(estimate / job.known) / math.hypot(se, known_se),
    }


if __name__ == "__main__":
    save_table(pd.DataFrame(map(count, JOBS)), "counts-records.csv")
