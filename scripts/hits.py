#!/usr/bin/env python3
"""Summarise a hit-time CSV and draw its survival curves."""

import argparse
import math

import pandas as pd
from matplotlib.figure import Figure

SETTING = [
    "puzzle", "method", "puzzle_hash", "replicas", "ladder", "exchange_every", "energy", "moves",
    "presolve", "time_limit", "max_steps", "version", "stated_copies", "stated_kernel",
]  # fmt: skip


def read_runs(path: str) -> pd.DataFrame:
    """Each run once. A long seed may have been rounded, so its steps and seconds must agree too."""
    hits = pd.read_csv(path)
    # The files of earlier releases lack a column.
    hits = hits.reindex(columns=hits.columns.union(SETTING, sort=False))
    is_short = hits["seed"].astype(float) < 1e11
    figures = hits["steps"].astype(str) + " " + hits["seconds"].astype(str)
    hits["identity"] = hits["seed"].astype(str).where(is_short, figures)
    return hits.drop_duplicates([*SETTING, "run", "identity"])


def labels(hits: pd.DataFrame) -> "pd.Series[str]":
    """Name each run's setting by the columns that tell it from the others."""
    label = hits["puzzle"] + " " + hits["method"]
    for column in SETTING[2:]:
        longer = label + f" {column}=" + hits[column].map(str)
        if longer.nunique() > label.nunique():
            label = longer
    return label


def survival(runs: pd.DataFrame) -> "pd.Series[float]":
    """The Kaplan-Meier chance of no hit yet, by steps. Runs with solved = 0 are censored."""
    ended = runs.groupby("steps")["solved"].agg(["sum", "count"])
    at_risk = len(runs) - ended["count"].cumsum() + ended["count"]
    return (1 - ended["sum"] / at_risk).cumprod()


def median(curve: "pd.Series[float]") -> float:
    """As in R and `pt-solve report`: the midpoint where the curve rests on one half."""
    reached, passed = (curve.index[curve < 0.5 + margin] for margin in (1e-8, -1e-8))
    if reached.empty:
        return math.nan
    return float(reached[0] + (curve.index[-1] if passed.empty else passed[0])) / 2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("csv")
    parser.add_argument("figure", nargs="?", default="hits.png")
    arguments = parser.parse_args()

    hits = read_runs(arguments.csv)
    figure, rows = Figure(figsize=(9, 6), layout="constrained"), {}
    axes = figure.subplots()
    for setting, runs in hits.groupby(labels(hits)):
        curve = survival(runs)
        rows[setting] = {"runs": len(runs), "solved": runs["solved"].sum(), "median_steps": median(curve)}
        axes.step(curve.index, curve, where="post", label=str(setting).replace("$", r"\$"))
    print(pd.DataFrame.from_dict(rows, orient="index").to_string())
    axes.set(xscale="log", xlabel="steps", ylabel="share of runs with no hit yet")
    axes.legend(fontsize="small")
    figure.savefig(arguments.figure)


if __name__ == "__main__":
    main()
