#!/usr/bin/env python3
"""Time pt-solve beside its peers, verify every answer, and write `results/peers.csv` and its figure.

qqwing comes from Debian and OR-Tools from PyPI. A match whose peer or puzzles are missing is
skipped, and keeps its stored row.
"""

import argparse
import importlib.util
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import peers
from common import RESULTS, save_figure, save_table
from matplotlib.figure import Figure
from peers import Solver, Task, magic

# The side, the percentage given, and the seeds for each file.
LARGE_SUDOKU = [
    (16, 45, 5),
    (25, 45, 5),
    (36, 40, 3),
    (49, 40, 2),
    (64, 40, 1),
    (81, 40, 1),
    (36, 50, 1),
    (49, 50, 1),
]


class Match(NamedTuple):
    work: str
    peer: str
    solver: Solver | None
    tasks: list[Task]
    seeds: int
    threads: int = 1


def numbers(path: Path) -> list[int]:
    """The numbers of a file after the two that head it."""
    return [int(word) for word in path.read_text().split()[2:]]


def files(folder: Path | None) -> list[Path]:
    return sorted(folder.iterdir()) if folder else []


def completion(path: Path) -> Task:
    side, clues = int(path.read_text().split()[0]), numbers(path)
    givens = [0] * side**2
    for row, column, value in zip(clues[::3], clues[1::3], clues[2::3], strict=True):
        givens[(row - 1) * side + column - 1] = value
    return Task(path.stem, [f"magic:{side}", "--givens", str(path)], side, magic(side), [givens])


def small_sudoku(path: Path) -> Task:
    grids = [list(map(int, line)) for line in path.read_text().replace(".", "0").split()]
    return Task(path.stem, [str(path)], 9, peers.sudoku(9), grids, True)


def large_sudoku(path: Path, side: int) -> Task:
    givens = [max(0, value) for value in numbers(path)]
    return Task(path.stem, [str(path)], side, peers.sudoku(side), [givens], True)


def matches(paths: argparse.Namespace) -> Iterator[Match]:
    adaptive = paths.adaptive_search and peers.printed_grid(
        lambda task, seed: [paths.adaptive_search, "-s", str(seed), str(task.side)]
    )
    for n, seeds in [(10, 200), (20, 60), (50, 20), (100, 8)]:
        yield Match(
            f"order {n}",
            "Adaptive Search",
            adaptive,
            [Task(f"magic:{n}", [f"magic:{n}"], n, magic(n))],
            seeds,
        )

    cp_sat = peers.cp_sat if importlib.util.find_spec("ortools") else None
    middle = [*magic(8), peers.block(8, 2, 2, 4, 4)]
    presets = [
        ("magic8", 8, middle),
        ("magic8-blocks", 8, middle + peers.tiles(8, 4, 4)),
        ("magic10", 10, magic(10) + peers.tiles(10, 2, 5)),
    ]
    pandiagonal = Task("pandiagonal 7", ["magic:7", "--with", "pandiagonal"], 7, magic(7, 7))
    yield Match(
        "three presets",
        "CP-SAT",
        cp_sat,
        [Task(name, [name], n, groups) for name, n, groups in presets],
        3,
        2,
    )
    yield Match(
        "CSPLib completions", "CP-SAT", cp_sat, [completion(path) for path in files(paths.completions)], 1, 2
    )
    yield Match(
        "Franklin 8", "CP-SAT", cp_sat, [Task("franklin:8", ["franklin:8"], 8, peers.franklin(8))], 10, 2
    )
    yield Match("pandiagonal 7", "CP-SAT", cp_sat, [pandiagonal], 2, 2)

    qqwing = peers.line_by_line(["qqwing", "--solve", "--one-line"]) if shutil.which("qqwing") else None
    tdoku = paths.tdoku and peers.line_by_line([paths.tdoku, "1"])
    for work, path, seeds in [("top95", paths.top95, 60), ("17 clues", paths.clues17, 10)]:
        tasks = [small_sudoku(path)] if path else []
        yield Match(work, "qqwing", qqwing, tasks, seeds)
        yield Match(work, "tdoku", tdoku, tasks, seeds)

    alldiff = paths.alldiff_ls and peers.printed_grid(
        lambda task, seed: [paths.alldiff_ls, task.arguments[0], str(seed), str(peers.TIME_LIMIT), "1"]
    )
    for n, given, seeds in LARGE_SUDOKU:
        found = sorted(paths.large.rglob(f"inst{n}x{n}_{given}_*")) if paths.large else []
        tasks = [large_sudoku(path, n) for path in found]
        yield Match(f"{n}x{n}, {given}% given", "AllDiff-LS", alldiff, tasks, seeds)


def play(match: Match, peer: Solver) -> dict[str, Any]:
    """The two take turns, so that a slow spell of the machine falls on both."""
    runs: dict[str, list[tuple[float, bool]]] = {"our": [], "peer": []}
    for seed in range(1, match.seeds + 1):
        for task in match.tasks:
            for side, solver in (("our", peers.pt_solve), ("peer", peer)):
                seconds, grids = solver(task, seed, match.threads)
                if grids and not task.accepts(grids):
                    raise SystemExit(
                        f"{match.peer} match: {side} answer to {task.name}, seed {seed}, is wrong"
                    )
                runs[side].append((seconds, bool(grids)))
    row: dict[str, Any] = {
        "work": match.work,
        "peer": match.peer,
        "threads": match.threads,
        "runs": len(runs["our"]),
    }
    for side, results in runs.items():
        times = pd.Series([1e3 * seconds for seconds, _ in results])
        row[f"{side}_solved"] = sum(solved for _, solved in results)
        row |= {
            f"{side}_mean_ms": times.mean(),
            f"{side}_median_ms": times.median(),
            f"{side}_max_ms": times.max(),
        }
    return row | {"ratio": row["peer_mean_ms"] / row["our_mean_ms"]}


def draw(rows: pd.DataFrame) -> None:
    figure = Figure(figsize=(8, 1 + 0.32 * len(rows)), layout="constrained")
    axes = figure.subplots()
    colours = ["C0" if ratio >= 1 else "C3" for ratio in rows["ratio"]]
    bars = axes.barh(rows["work"] + " against " + rows["peer"], rows["ratio"] - 1, left=1, color=colours)
    is_bound = (rows["peer_solved"] < rows["runs"]) & (rows["our_solved"] == rows["runs"])
    bounds = ["≥ " if cut else "" for cut in is_bound]
    labels = [
        bound + (f"{ratio:.0f}×" if ratio >= 10 else f"{ratio:.2g}×")
        for bound, ratio in zip(bounds, rows["ratio"], strict=True)
    ]
    axes.bar_label(bars, labels, padding=3)
    axes.axvline(1, color="black", linewidth=1)
    axes.invert_yaxis()
    limits = (min(rows["ratio"].min(), 1) / 6, max(rows["ratio"].max(), 1) * 8)
    axes.set(xscale="log", xlim=limits, xlabel="the peer's mean time over pt-solve's")
    save_figure(figure, "peers.svg")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--adaptive-search", metavar="PROGRAM", help="Adaptive Search's magic-square")
    parser.add_argument("--tdoku", metavar="PROGRAM", help="tdoku's example solver")
    parser.add_argument("--alldiff-ls", metavar="PROGRAM", help="AllDiff-LS's Sudoku-LS")
    parser.add_argument("--top95", type=Path, metavar="FILE", help="Norvig's top95.txt")
    parser.add_argument("--completions", type=Path, metavar="FOLDER", help="files of CSPLib problem 19")
    parser.add_argument("--clues17", type=Path, metavar="FILE", help="sudoku with 17 clues, one a line")
    parser.add_argument("--large", type=Path, metavar="FOLDER", help="files such as inst36x36_40_0.txt")
    parser.add_argument("--sudoku25", dest="large", type=Path, metavar="FOLDER", help="the same as --large")
    stored = pd.read_csv(RESULTS / "peers.csv").to_dict("records")
    rows: list[dict[Any, Any]] = []
    for match in matches(parser.parse_args()):
        if match.solver and match.tasks:
            rows.append(play(match, match.solver))
        else:
            rows += [row for row in stored if (row["work"], row["peer"]) == (match.work, match.peer)]
            print(
                f"skipped {match.work}: {'its puzzles are' if match.solver else match.peer + ' is'} missing"
            )
    if rows:
        save_table(pd.DataFrame(rows), "peers.csv")
        draw(pd.DataFrame(rows))


if __name__ == "__main__":
    main()
