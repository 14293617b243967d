#!/usr/bin/env python3
"""Regenerate `results/reach.csv`: how large each hard kind of square gets in the default budget."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from common import pt_solve, save_table, table

# Each kind's puzzle, and its orders from one that is known to be in reach.
KINDS = {
    "associative": ("magic:{} --with associative", [51, 1024]),
    "10x10 blocks": ("magic:{} --blocks 10x10", [100, 300, 1000]),
    "pandiagonal, even": ("magic:{} --with pandiagonal", [40, 200, 1024]),
    "pandiagonal, odd": ("magic:{} --with pandiagonal", [11, 13, 15, 17, 19]),
    "most-perfect": ("magic:{} --with most-perfect", [12, 16, 20, 24]),
    "Franklin": ("franklin:{}", [8, 16, 20]),
    "cube, even": ("cube:{}", [8, 12, 16, 24, 32]),
    "cube, odd": ("cube:{}", [3, 5, 7]),
    "bimagic": ("magic:{} --with bimagic", [1000]),
}


def runs(puzzle: str) -> pd.DataFrame:
    """Four runs, each on one thread, or two if neither of those hits."""
    first = table(pt_solve(f"bench {puzzle} --runs 2 --seed 1"))
    if not first["solved"].any():
        return first
    return pd.concat([first, table(pt_solve(f"bench {puzzle} --runs 2 --seed 2"))])


def rows() -> Iterator[dict[str, Any]]:
    for kind, (puzzle, orders) in KINDS.items():
        for order in orders:
            done = runs(puzzle.format(order))
            yield {
                "kind": kind,
                "order": order,
                "runs": len(done),
                "solved": done["solved"].sum(),
                "median_seconds": done["seconds"].median(),
                "best_q": done["best_q"].min(),
            }
            if done["solved"].mean() <= 0.5:
                break


if __name__ == "__main__":
    save_table(pd.DataFrame(rows()), "reach.csv")
