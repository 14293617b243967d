#!/usr/bin/env python3
"""Measure the search for the best grid: beside tabu search and R's SLHD, and with and without exchange.

Each run has one thread. The programs take turns, so that a slow spell of the machine falls on both.
"""

import argparse
import re
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
from common import binary, pt_solve, result, save_table, table
from objective_wishes import WISHES, puzzle
from peers import timed

TURNS = 5
# The instances of QAPLIB, each with its runs in a turn.
ASSIGNMENTS = {"nug30": 20, "ste36a": 8, "tai20a": 20, "tai25a": 12, "sko49": 1}
# The least squared distances of the designs at spacefillingdesigns.nl.
PUBLISHED = {"20x2": 18, "20x3": 66, "20x5": 210, "30x5": 403, "30x10": 1210, "50x5": 834, "100x3": 554}
SLHD_EFFORTS = {"default": "", "long": ", itermax = 3000, total_iter = 1e7"}
SLHD = """
set.seed({seed})
began <- Sys.time()
design <- SLHD::maximinSLHD(t = 1, m = {points}, k = {dimensions}{effort})$Design
seconds <- as.numeric(Sys.time() - began, units = "secs")
cat(seconds, round(min(dist(design))^2))
"""
EXCHANGE_RUNS = 40
# A run is cut off at this many times the median steps of the default search.
EXCHANGE_BUDGET = 10


def assignment(instance: Path, folder: Path) -> str:
    """A puzzle file. An instance has n, a bound, the best known value (the goal), and two matrices."""
    n, _, best, *numbers = map(int, instance.read_text().split())
    rows = [numbers[start : start + n] for start in range(0, 2 * n * n, n)]
    total = f"sum(a[i, j] * b[x[i], x[j]] for i in 1..{n} for j in 1..{n})"
    path = folder / f"{instance.stem}.toml"
    path.write_text(puzzle(f'size = "1x{n}"\nminimize = "{total}"\ngoal = {best}', a=rows[:n], b=rows[n:]))
    return str(path)


def beside_tabu(program: Path, instance: Path, runs: int, folder: Path) -> dict[str, Any]:
    """The wall time of a batch in one process, over its runs."""
    file = assignment(instance, folder)
    ours = theirs = 0.0
    for seed in range(1, TURNS + 1):
        options = f"--runs {runs} --seed {seed} --threads 1 --time-limit 600"
        seconds, out = timed([binary(), "bench", file, *options.split()])
        if table(out)["solved"].sum() != runs:
            raise SystemExit(f"pt-solve left a run of {instance.stem} unsolved")
        ours += seconds
        seconds, out = timed([str(program), *f"-s {seed} -b {runs} -m 2000000000".split(), str(instance)])
        if re.findall(r"\bcost: +(\d+)", out) != [instance.read_text().split()[2]] * runs:
            raise SystemExit(f"tabu search left a run of {instance.stem} unsolved")
        theirs += seconds
    return {
        "instance": instance.stem,
        "runs": TURNS * runs,
        "our_mean_ms": 1e3 * ours / (TURNS * runs),
        "peer_mean_ms": 1e3 * theirs / (TURNS * runs),
        "ratio": theirs / ours,
    }


def beside_slhd(size: str) -> dict[str, Any]:
    """Medians of three. Our time is that to a design as good as the one that SLHD has just found."""
    points, dimensions = size.split("x")
    turns = []
    for seed in range(1, 4):
        ours = f"hypercube:{size} --seed {seed} --threads 1"
        turn = {"ours_in_10_s": result(f"{ours} --time-limit 10")["objective"]}
        for name, effort in SLHD_EFFORTS.items():
            code = SLHD.format(seed=seed, points=points, dimensions=dimensions, effort=effort)
            seconds, least = subprocess.check_output(["Rscript", "-e", code], text=True).split()
            hit = result(f"{ours} --goal {least} --time-limit 60")
            turn[f"slhd_{name}"] = int(least)
            turn[f"slhd_{name}_seconds"] = float(seconds)
            turn[f"our_seconds_to_{name}"] = hit["seconds"] if hit["status"] == "solved" else float("inf")
        turns.append(turn)
    medians = {figure: statistics.median(turn[figure] for turn in turns) for figure in turns[0]}
    return {"size": size, "published": PUBLISHED[size], **medians}


def with_and_without_exchange(name: str, words: str, folder: Path) -> list[dict[str, Any]]:
    """Steps to the goal: by default, and then on the fixed ladder at which the default typically ended."""

    def run(method: str, options: str) -> tuple[pd.DataFrame, dict[str, Any]]:
        hits = folder / f"{name}-{method.replace(' ', '-')}.csv"
        pt_solve(f"bench {words} --runs {EXCHANGE_RUNS} --seed 1 {options} --csv {hits}")
        summary = table(pt_solve(f"report {hits} --format csv")).iloc[0]
        figures = ["runs", "solved", "median_steps", "median_steps_low", "median_steps_high", "steps_per_hit"]
        return pd.read_csv(hits), {
            "problem": name,
            "method": method,
            **{own: summary[own] for own in figures},
        }

    hits, default = run("default", "--max-steps 1e10")
    ladder = f"--ladder {hits['lambda_min'].median():.3g}:{hits['lambda_max'].median():.3g}"
    fixed = f"{ladder} --copies 1 --max-steps {int(EXCHANGE_BUDGET * default['median_steps'])}"
    others = {"exchange": "", "no exchange": "--exchange-every 1e9", "annealing": "--method anneal"}
    return [default, *(run(method, f"{fixed} {options}")[1] for method, options in others.items())]


def wish(name: str, folder: Path) -> dict[str, Any]:
    """The median of three objectives, for each of three budgets."""
    path = folder / f"{name}.toml"
    path.write_text(WISHES[name])
    row: dict[str, Any] = {"problem": name}
    for seconds in (0.1, 1, 3):
        runs = [result(f"{path} --seed {seed} --threads 1 --time-limit {seconds}") for seed in range(1, 4)]
        found = [run["objective"] for run in runs]
        row[f"in_{seconds}_s"] = None if None in found else statistics.median(found)
    return row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["assignment", "hypercubes", "exchange", "wishes"])
    parser.add_argument("--instances", type=Path, help="for assignment and exchange: a folder of .qap files")
    parser.add_argument("--tabu", type=Path, help="for assignment: Diaz's program rots-qap")
    arguments = parser.parse_args()
    if arguments.part in ("assignment", "exchange") and not arguments.instances:
        parser.error(f"{arguments.part} needs --instances")
    if arguments.part == "assignment" and not arguments.tabu:
        parser.error("assignment needs --tabu")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.part == "assignment":
            instances = {arguments.instances / f"{name}.qap": runs for name, runs in ASSIGNMENTS.items()}
            rows = [beside_tabu(arguments.tabu, path, runs, folder) for path, runs in instances.items()]
        elif arguments.part == "hypercubes":
            rows = [beside_slhd(size) for size in PUBLISHED]
        elif arguments.part == "exchange":
            files = [arguments.instances / f"{name}.qap" for name in list(ASSIGNMENTS)[:-1]]
            problems = {file.stem: assignment(file, folder) for file in files}
            problems |= {size: f"hypercube:{size} --goal {PUBLISHED[size]}" for size in ("20x3", "30x5")}
            rows = [row for own in problems.items() for row in with_and_without_exchange(*own, folder)]
        else:
            rows = [wish(name, folder) for name in WISHES]
    save_table(pd.DataFrame(rows), f"best-{arguments.part}.csv")


if __name__ == "__main__":
    main()
