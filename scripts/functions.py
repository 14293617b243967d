#!/usr/bin/env python3
"""Measure objectives that are Python functions: what they reach, and the grids a second. Use a quiet machine.

These problems set the tuned numbers for functions. It needs the installed package.
"""

import argparse
import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

import pt_solve as pt

Grids = NDArray[np.int64]
Costs = NDArray[Any]

RANDOM = np.random.default_rng(1)
PRICES = RANDOM.integers(100, size=(30, 30))
FLOWS = RANDOM.integers(100, size=(20, 20))
WEIGHTS = RANDOM.integers(-50, 50, size=(9, 9))
TOWNS = RANDOM.random((30, 2))


def assignment(grids: Grids) -> Costs:
    return np.asarray(PRICES[np.arange(30), grids[:, 0] - 1].sum(axis=1))


def traffic(grids: Grids) -> Costs:
    places = grids[:, 0] - 1
    return np.asarray((FLOWS * PRICES[places[:, :, None], places[:, None, :]]).sum(axis=(1, 2)))


def tour(grids: Grids) -> Costs:
    towns = TOWNS[grids[:, 0] - 1]
    return np.asarray(np.linalg.norm(towns - np.roll(towns, 1, axis=1), axis=2).sum(axis=1))


def smallness(grids: Grids) -> Costs:
    """Least where the determinant is greatest. A singular grid is forbidden."""
    return np.asarray(-np.linalg.slogdet(grids)[1])


def crowding(grids: Grids) -> Costs:
    """The energy of points that repel each other."""
    first, second = np.triu_indices(grids.shape[1], 1)
    squares = ((grids[:, first] - grids[:, second]) ** 2).sum(axis=2)
    return np.asarray(1e9 * (1.0 / squares**4).sum(axis=1))


def weighted(grids: Grids) -> Costs:
    return np.asarray((grids * WEIGHTS[: grids.shape[1], : grids.shape[2]]).sum(axis=(1, 2)))


def roughness(grids: Grids) -> Costs:
    return np.asarray(sum((np.diff(grids, axis=axis) ** 2).sum(axis=(1, 2)) for axis in (1, 2)))


@dataclass(frozen=True)
class Case:
    puzzle: str
    cost: Callable[[Grids], Costs]
    options: dict[str, Any] = field(default_factory=dict)
    # The same objective in the language, if it can be written there.
    formula: str | None = None


WEIGHTED = "sum(w[i, j] * x[i, j] for i in 1..rows for j in 1..columns)"
CASES = [
    Case("grid:1x30", assignment, formula="sum(p[i, x[i]] for i in 1..30)"),
    Case("grid:1x20", traffic, formula="sum(f[i, j] * p[x[i], x[j]] for i in 1..20 for j in 1..20)"),
    Case("grid:1x30", tour),
    Case("grid:7x7", smallness),
    Case("grid:11x11", smallness, {"pools": "cells", "values": "-1,1"}),
    Case("grid:20x3", crowding, {"pools": "columns"}),
    Case("grid:6x6", roughness, {"rules": "all(x[i, 1] + x[i, 6] == 37 for i in 1..6)"}),
    Case("magic:6", smallness),
    Case("magic:6", weighted, formula=WEIGHTED),
    Case("magic:8", roughness),
    Case("latin:8", roughness),
    Case("sudoku:9", weighted, formula=WEIGHTED),
    Case("youden:4x7", weighted, formula=WEIGHTED),
]


def measure(case: Case, runs: int, budget: dict[str, Any]) -> dict[str, Any]:
    """The mean objective of some runs, beside that of the formula on one thread."""
    seen = 0

    def cost(grids: Grids) -> Costs:
        nonlocal seen
        seen += len(grids)
        return case.cost(grids)

    options = case.options | budget
    outcomes = [pt.solve(case.puzzle, minimize=cost, seed=seed, **options) for seed in range(runs)]
    row = {
        "puzzle": case.puzzle,
        "cost": case.cost.__name__,
        "objective": statistics.mean(outcome.objective or np.nan for outcome in outcomes),
        "grids_a_second": round(seen / sum(outcome.seconds for outcome in outcomes)),
    }
    if case.formula and "time_limit" in budget:
        tables = {"p": PRICES, "f": FLOWS, "w": WEIGHTS}
        data = {name: table for name, table in tables.items() if f"{name}[" in case.formula}
        hits = pt.bench(case.puzzle, minimize=case.formula, data=data, runs=runs, threads=1, seed=1, **budget)
        row["formula_objective"] = hits.objective.mean()
        row["formula_steps_a_second"] = round(hits.steps.sum() / hits.seconds.sum())
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--steps", type=float, help="in place of a second a run; the objectives then repeat")
    arguments = parser.parse_args()
    budget = {"max_steps": arguments.steps} if arguments.steps else {"time_limit": 1}
    print(pd.DataFrame([measure(case, arguments.runs, budget) for case in CASES]).to_string(index=False))


if __name__ == "__main__":
    main()
