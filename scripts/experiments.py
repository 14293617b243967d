#!/usr/bin/env python3
"""Regenerate the hit-time experiments in `results/`. They are in steps, so any machine will do."""

import pandas as pd
from common import RESULTS, pt_solve, save_figure, save_table, table
from hits import survival
from matplotlib.figure import Figure

PAPER_HIT = 376_300
KEPT = [
    "puzzle", "method", "lambda", "max_steps", "runs", "solved",
    "median_steps", "median_steps_low", "median_steps_high", "q10_steps", "q90_steps",
]  # fmt: skip

# Each preset's budget for a run, and the λ to try.
SWEEPS = {
    "sudoku": ("2e6", "1,1.5,2,2.5,3,3.5,4,5"),
    "magic8": ("2e7", "0.6,0.8,1,1.25,1.5,2,2.5,3"),
    "magic8-blocks": ("2e7", "0.8,1,1.25,1.5,1.75,2,2.5,3"),
    "magic10": ("2e7", "0.8,1,1.25,1.5,1.75,2,2.5,3"),
}


def summary(hits: str) -> pd.DataFrame:
    return table(pt_solve("report - --format csv", hits))[KEPT]


def traces() -> None:
    """The paper's two figures. It gives no λ for the second."""
    for name, options in [
        ("sudoku", "--lambda 1.333 --burn-in 1000"),
        ("magic8", "--lambda 1 --burn-in 5000"),
    ]:
        figure = f"{RESULTS.name}/trace-{name}.svg"
        print(pt_solve(f"trace {name} --paper {options} --steps 5e5 --seed 1 --plot {figure}"))


def paper() -> None:
    """The paper's own algorithm, at its λ and others."""
    hits = pt_solve("bench sudoku --paper --lambda 1.333 --runs 1000 --max-steps 1e8 --seed 1")
    others = [
        "sudoku --lambda 0.8,1,1.6 --runs 200 --max-steps 2e6",
        "magic8 --lambda 1 --runs 40 --max-steps 5e7",
        "magic8-blocks --lambda 0.444 --runs 2 --max-steps 5e8",
        "magic8-blocks --lambda 1 --runs 20 --max-steps 5e8",
    ]
    rows = [summary(hits), *(summary(pt_solve(f"bench {words} --paper --seed 1")) for words in others)]
    save_table(pd.concat(rows), "paper.csv")

    runs = table(hits)
    curve, share = survival(runs), (runs["steps"] <= PAPER_HIT).mean()
    figure = Figure(figsize=(7, 3.6), layout="constrained")
    axes = figure.subplots()
    axes.step(curve.index, 1 - curve, where="post")
    axes.axvline(PAPER_HIT, color="black", linestyle=":")
    axes.annotate(
        f" the paper's {PAPER_HIT:,} steps: {share:.0%} of runs are sooner", (PAPER_HIT, 0.1), fontsize=8
    )
    axes.set(
        xscale="log",
        xlabel="steps",
        ylabel="share of runs that have hit",
        title="sudoku --paper --lambda 1.333",
    )
    save_figure(figure, "paper-sudoku.svg")
    print(f"{share:.1%} of runs hit within {PAPER_HIT} steps")


def methods() -> None:
    """A chain at each λ, annealing and tempering, at equal total steps."""
    figure, tables = Figure(figsize=(9, 6), layout="constrained"), []
    for axes, (name, (budget, lambdas)) in zip(figure.subplots(2, 2).flat, SWEEPS.items(), strict=True):
        options = (
            f"--method tempering,anneal --lambda {lambdas} --max-steps {budget} --no-presolve --runs 200"
        )
        rows = summary(pt_solve(f"bench {name} {options} --seed 1"))
        tables.append(rows)
        chain = rows[rows["method"] == "chain"]
        axes.plot(chain["lambda"], chain["median_steps"], "o-", label="chain")
        axes.vlines(chain["lambda"], chain["median_steps_low"], chain["median_steps_high"])
        for method, colour in [("anneal", "C1"), ("tempering", "C2")]:
            (row,) = rows[rows["method"] == method].to_dict("records")
            axes.axhline(row["median_steps"], color=colour, label=method)
            axes.axhspan(row["median_steps_low"], row["median_steps_high"], color=colour, alpha=0.2)
        axes.set(yscale="log", xlabel="λ of the chain", ylabel="median steps to a hit", title=name)
    figure.axes[0].legend()
    save_table(pd.concat(tables), "methods.csv")
    save_figure(figure, "methods.svg")


if __name__ == "__main__":
    traces()
    paper()
    methods()
