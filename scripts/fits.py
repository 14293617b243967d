#!/usr/bin/env python3
"""Regenerate `results/fits-coverage.csv`, and the figure of the example. Budgets are in steps."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from common import RESULTS, save_table

import pt_solve as pt

PUZZLE = "magic:6"
SETS = 200
GRIDS = 50
WEIGHTS = {"columns": 0.4, "diagonals": 2}
# The weights of the sample, and the true values.
MODELS = [({}, {"all": 0.5}), (WEIGHTS, {"rows": 0.5, "columns": 0.2, "diagonals": 1.0})]


def fits(weights: dict[str, float]) -> Iterator[pd.DataFrame]:
    """The data sets are consecutive parts of one sample, so that dependence among its draws would show."""
    draws = pt.sample(PUZZLE, draws=SETS * GRIDS, lambda_=0.5, weights=weights, seed=1)
    for seed, grids in enumerate(draws.reshape(SETS, GRIDS, -1)):
        yield pt.fit(PUZZLE, grids, by_kind=bool(weights), max_steps=2e8, seed=seed)


def coverage() -> Iterator[dict[str, Any]]:
    for weights, truths in MODELS:
        rows = pd.concat(fits(weights))
        for term, truth in truths.items():
            own = rows[rows["term"] == term]
            yield {
                "term": term,
                "truth": truth,
                "sets": len(own),
                "reliable": own["reliable"].sum(),
                "covered": ((own["low"] < truth) & (truth < own["high"])).sum(),
                "mean": own["lambda"].mean(),
                "sd": own["lambda"].std(),
                "mean_se": own["se"].mean(),
                "mean_mc_se": own["mc_se"].mean(),
            }


def example() -> None:
    grids = pt.sample(PUZZLE, draws=200, lambda_=0.5, weights=WEIGHTS, seed=1)
    print(pt.fit(PUZZLE, grids, by_kind=True, seed=1, max_steps=5e8, plot=RESULTS / "fit-curves.svg"))


if __name__ == "__main__":
    example()
    save_table(pd.DataFrame(coverage()), "fits-coverage.csv")
