#!/usr/bin/env python3
"""Regenerate `results/designs.csv`: times to a design, and CP-SAT's for Graeco-Latin squares."""

from itertools import combinations, product
from typing import Any

import pandas as pd
from common import pt_solve, save_table, table
from cp_sat import solve
from ortools.sat.python import cp_model

DESIGNS = [
    *(f"graeco:{n}" for n in (7, 10, 14, 18, 30)),
    *(f"williams:{n}" for n in (19, 20, 50)),
    *(f"youden:{shape}" for shape in ("6x31", "11x23", "8x57")),
]
RUNS = 20
PEER_ORDERS = {"graeco:7": 7, "graeco:10": 10}
PEER_TIME_LIMIT = 120


def cp_sat(n: int) -> dict[str, Any]:
    """One run on two threads. The first rows and one first column are in order, which loses no design."""
    model = cp_model.CpModel()
    # Row, column, first value and second value. Any two of the four settle the others.
    entries = {entry: model.new_bool_var("") for entry in product(range(n), repeat=4)}
    for first, second in combinations(range(4), 2):
        for pair in product(range(n), repeat=2):
            model.add_exactly_one(
                chosen for entry, chosen in entries.items() if (entry[first], entry[second]) == pair
            )
    for k in range(n):
        model.add(entries[0, k, k, k] == 1)
        model.add_exactly_one(entries[k, 0, k, value] for value in range(n))

    seconds, values = solve(model, entries.values(), seed=1, threads=2, time_limit=PEER_TIME_LIMIT)
    return {"cp_sat_solved": bool(values), "cp_sat_ms": 1e3 * seconds}


def row(design: str) -> dict[str, Any]:
    runs = table(pt_solve(f"bench {design} --runs {RUNS} --threads 1 --seed 1"))
    ours = {
        "design": design,
        "runs": RUNS,
        "solved": runs["solved"].sum(),
        "mean_ms": 1e3 * runs["seconds"].mean(),
        "max_ms": 1e3 * runs["seconds"].max(),
    }
    return ours | (cp_sat(PEER_ORDERS[design]) if design in PEER_ORDERS else {})


if __name__ == "__main__":
    save_table(pd.DataFrame(map(row, DESIGNS)), "designs.csv")
