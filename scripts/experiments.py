#!/usr/bin/env python3
"""Regenerate the hit-time experiments in `results/`. They are in steps, so any machine will do."""

from functools import partial
from typing import NamedTuple

import pandas as pd
from common import RESULTS, save_figure, save_table
from hits import survival
from matplotlib.figure import Figure

import pt_solve as pt

PAPER_HIT = 376_300
KEPT = [
    "puzzle", "method", "lambda", "max_steps", "runs", "solved",
    "median_steps", "median_steps_low", "median_steps_high", "q10_steps", "q90_steps",
]  # fmt: skip

INKALA = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."
# More steps than any run has.
NEVER = 1e15


class Sweep(NamedTuple):
    puzzle: str | pt.Puzzle
    runs: int
    max_steps: float
    lambdas: list[float]


SWEEPS = {
    "sudoku": Sweep("sudoku", 200, 2e6, [1, 1.5, 2, 2.5, 3, 3.5, 4, 5]),
    "magic8": Sweep("magic8", 200, 1e7, [0.8, 1, 1.25, 1.5, 2, 2.5, 3]),
    "magic8-blocks": Sweep("magic8-blocks", 200, 1e7, [1, 1.25, 1.5, 1.75, 2, 2.5]),
    "magic10": Sweep("magic10", 200, 1e7, [1, 1.25, 1.5, 1.75, 2, 2.5, 3]),
    "Inkala's sudoku": Sweep(INKALA, 100, 3e7, [2, 2.5, 3, 3.5, 4]),
    "hexagon 5": Sweep(pt.Puzzle("hexagon:5", values="6..66"), 50, 6e7, [1, 1.25, 1.5, 2, 2.5]),
    "pandiagonal 7": Sweep(pt.Puzzle("magic:7", properties="pandiagonal"), 60, 8e8, [0.9, 1.1, 1.4]),
}


def trace() -> None:
    """The paper's second figure, for which it gives no λ."""
    plot = RESULTS / "trace-magic8.svg"
    pt.trace("magic8", paper=True, lambda_=1, steps=5e5, burn_in=5000, seed=1, plot=plot)


def paper() -> None:
    """The paper's own algorithm, at its λ and others."""
    bench = partial(pt.bench, paper=True, seed=1)
    runs = bench("sudoku", lambda_=1.333, runs=1000, max_steps=1e8)
    others = [
        bench("sudoku", lambda_=[0.8, 1, 1.6], runs=200, max_steps=2e6),
        bench("magic8", lambda_=1, runs=40, max_steps=5e7),
        bench("magic8-blocks", lambda_=0.444, runs=2, max_steps=5e8),
        bench("magic8-blocks", lambda_=1, runs=20, max_steps=5e8),
    ]
    save_table(pd.concat(map(pt.report, [runs, *others]))[KEPT], "paper.csv")

    curve, share = survival(runs), (runs["steps"] <= PAPER_HIT).mean()
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.step(curve.index, 1 - curve, where="post")
    axes.axvline(PAPER_HIT, color="black", linestyle=":")
    remark = f"the paper's {PAPER_HIT:,} steps: {share:.0%} of runs are sooner "
    axes.annotate(remark, (PAPER_HIT, 0.9), horizontalalignment="right")
    axes.set(
        xscale="log",
        xlabel="steps",
        ylabel="share of runs that have hit",
        title="sudoku --paper --lambda 1.333",
    )
    save_figure(figure, "paper-sudoku.svg")
    print(f"{share:.1%} of runs hit within {PAPER_HIT} steps")


def compared(sweep: Sweep) -> pd.DataFrame:
    """The replicas without exchange stay on the ladder that tempering typically ended with."""
    bench = partial(
        pt.bench, sweep.puzzle, runs=sweep.runs, max_steps=sweep.max_steps, no_presolve=True, seed=1
    )
    hits = bench(method=["tempering", "anneal"], lambda_=sweep.lambdas)
    ends = hits.query("method == 'tempering'")[["lambda_min", "lambda_max"]].median()
    apart = pt.report(bench(ladder=":".join(f"{end:.3g}" for end in ends), exchange_every=NEVER))
    return pd.concat([pt.report(hits), apart.assign(method="no exchange")])[KEPT]


def methods() -> None:
    """A chain at each λ, annealing, tempering, and its replicas without exchange, at equal total steps."""
    figure, tables = Figure(figsize=(12, 6), layout="constrained"), []
    for place, (name, sweep) in enumerate(SWEEPS.items(), 1):
        axes = figure.add_subplot(2, 4, place)
        rows = compared(sweep).assign(puzzle=name)
        tables.append(rows)
        chain = rows[rows["method"] == "chain"]
        axes.plot(chain["lambda"], chain["median_steps"], "o-", label="chain")
        axes.vlines(chain["lambda"], chain["median_steps_low"], chain["median_steps_high"])
        for method, colour in [("anneal", "C1"), ("tempering", "C2"), ("no exchange", "C3")]:
            (row,) = rows[rows["method"] == method].to_dict("records")
            axes.axhline(row["median_steps"], color=colour, label=method)
            axes.axhspan(row["median_steps_low"], row["median_steps_high"], color=colour, alpha=0.2)
        axes.set(yscale="log", xlabel="λ of the chain", ylabel="median steps to a hit", title=name)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="lower right")
    save_table(pd.concat(tables), "methods.csv")
    save_figure(figure, "methods.svg")


if __name__ == "__main__":
    trace()
    paper()
    methods()
