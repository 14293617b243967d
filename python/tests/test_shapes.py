"""The shapes in which people hold puzzles and options."""

import copy
import inspect
import pickle
import subprocess
import sys
import typing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pt_solve as pt

TEXT = "..3.2.6..9..3.5..1..18.64....81.29..7.......8..67.82....26.95..8..2.3..9..5.1.3.."
ZEROS = TEXT.replace(".", "0")
GRID = np.array(list(map(int, ZEROS))).reshape(9, 9)
ROWS = [TEXT[start : start + 9] for start in range(0, 81, 9)]
ANSWER = pt.solve(TEXT).grid
SMALL = "1..4.4..2..1.1.."
OPEN = TEXT[:30] + "." * 51

ONE = {
    "characters": [list(row) for row in ROWS],
    "flat characters": list(TEXT),
    "strings": ROWS,
    "spaced strings": tuple(" ".join(row) for row in ROWS),
    "array of strings": np.array(ROWS),
    "digit strings": GRID.astype(str),
    "bytes": GRID.astype("S1"),
    "frame with empty cells": pd.DataFrame(GRID).replace(0, ""),
    "channel": GRID[..., None],
    "flat channel": GRID.reshape(81, 1),
    "nested list": GRID.tolist(),
    "flat list": GRID.ravel().tolist(),
    "letters and digits": {f"{'ABCDEFGHI'[r]}{c + 1}": ROWS[r][c] for r, c in np.ndindex(9, 9)},
    "sparse names": {f"r{r + 1}c{c + 1}": GRID[r, c] for r, c in np.argwhere(GRID)},
    "sparse pairs": {(r, c): GRID[r, c] for r, c in np.argwhere(GRID)},
    "pairs from 1": {(r + 1, c + 1): GRID[r, c] for r, c in np.ndindex(9, 9)},
    "number": int(ZEROS),
}


@pytest.mark.parametrize("puzzle", ONE.values(), ids=ONE)
def test_one_sudoku_in_any_shape(puzzle):
    (each,) = pt.solve_each(puzzle)
    for outcome in (pt.solve(puzzle), each, pt.solve("sudoku:9", givens=puzzle)):
        assert (outcome.grid == ANSWER).all()
    assert [outcome.status for outcome in pt.solve_each([puzzle, puzzle])] == ["solved"] * 2


@pytest.mark.parametrize(
    "puzzles",
    [
        np.tile(GRID.ravel(), (3, 1)),
        np.tile(GRID.ravel(), (81, 1)),
        pd.DataFrame(np.tile(GRID.ravel(), (3, 1))),
        np.tile(GRID[..., None], (9, 1, 1, 1)),
        pd.Series([int(ZEROS)] * 2, dtype=object),
        [TEXT] * 81,
        [SMALL] * 16,
        [[int(cell) for cell in SMALL.replace(".", "0")]] * 16,
        ["magic8"] * 6,
    ],
)
def test_many_puzzles_in_any_shape(puzzles):
    assert [outcome.status for outcome in pt.solve_each(puzzles)] == ["solved"] * len(puzzles)


def test_letters_are_read_as_in_a_file():
    board = np.array(list(".ABCDEFGHI"))[GRID]
    assert (pt.solve(board).grid == ANSWER).all()


@pytest.mark.parametrize("bad", [TEXT[1:], np.nan, None, GRID[1:], [[1], [2, 3]], float(ZEROS), {"?": 1}])
def test_a_bad_item_does_not_stop_the_others(bad):
    for good in (TEXT, GRID):
        first, second, third = pt.solve_each([good, bad, good])
        assert (first.status, second.status, third.status) == ("solved", "invalid", "solved")
        assert second.reason


def test_cells_whose_origin_is_not_clear_are_refused():
    with pytest.raises(ValueError, match="from 0 or 1"):
        pt.solve({(1, 1): 5, (2, 3): 4})


def test_text_stands_for_a_grid_givens_and_regions():
    assert pt.check(TEXT, "".join(map(str, ANSWER.ravel()))).solved
    assert pt.check("magic:3", "2 7 6\n9 5 1\n4 3 8").solved
    assert pt.solve("magic:3", givens=["2 7 .", ". . .", ". . ."]).grid[2, 2] == 8
    assert pt.solve("sudoku:4", regions="AAABCABBCCDBCDDD").status == "solved"


@pytest.mark.filterwarnings("ignore::pt_solve.Note")
def test_one_grid_can_be_fitted():
    (grid,) = pt.sample("magic:4", draws=None, lambda_=0.5, seed=1)
    fits = [pt.fit("magic:4", own, max_steps=1e7, seed=1) for own in (grid, grid.ravel(), [grid])]
    assert len({fit["lambda"].item() for fit in fits}) == 1


@pytest.mark.parametrize("options", [{}, {"lambda_": 1.25}, {"ladder": (1, 3)}, {"method": "anneal"}])
def test_a_row_repeats_its_run(options):
    row = pt.bench("magic:4", properties="pandiagonal", values=range(3, 19), runs=1, **options).iloc[0]
    columns = ["seed", "method", "replicas", "ladder", "exchange_every", "time_limit", "max_steps"]
    assert pt.solve(row.puzzle, **row[columns]).steps == row.steps


def test_a_copy_is_the_puzzle_that_it_was():
    path = Path("p.toml")
    path.write_text('base = "magic:4"\n[[cage]]\ncells = "r1c1 r1c2"\nequals = 17\n')
    puzzle = pt.Puzzle(path, properties=iter(["pandiagonal"]))
    saved = pickle.dumps(puzzle)
    path.unlink()
    hashes = {
        pt.bench(own, runs=1, max_steps=100).puzzle_hash.item()
        for own in (puzzle, pickle.loads(saved), copy.copy(puzzle), copy.deepcopy(puzzle))
    }
    assert len(hashes) == 1


def test_pickles_of_each_release_open(root):
    for path in (root / "tests/fixtures").glob("*-puzzle.pickle"):
        assert pt.count(pickle.loads(path.read_bytes()), exact=True).count == "384"
    assert path


def test_what_a_file_leaves_unused_is_weighed():
    Path("knight").write_text(f"Anti-knight\n{OPEN}\n")
    with pytest.raises(ValueError, match="knight.*`ignore_unused`"):
        pt.solve(copy.copy(pt.Puzzle(f"Knight\n{OPEN}")))
    assert pt.solve_each("knight")[0].status == "invalid"
    assert pt.solve(f"{OPEN} 1 5 9 12", ignore_unused=True).status == "solved"
    with pytest.warns(pt.Note, match="Monday.*other solutions"):
        assert pt.solve(f"Monday\n{OPEN}").status == "solved"


def test_all_solutions():
    assert len({outcome.grid.tobytes() for outcome in pt.solve("magic:3", solutions="all")}) == 8
    with pytest.warns(pt.Note, match="there may be more"):
        pt.solve("sudoku:9", solutions="all", max_steps=100)


def test_iterators_lose_nothing():
    assert set(pt.bench("magic8", ladder=iter([1, 2, 3]), runs=2).lambda_min) == {1}
    assert (pt.solve(iter(GRID.tolist())).grid == ANSWER).all()


@pytest.mark.parametrize("name", ["sudoku", "-"])
def test_a_path_is_a_file_whatever_its_name(name):
    Path(name).write_text(SMALL)
    assert pt.solve(Path(name)).grid.shape == (4, 4)


def test_a_report_takes_the_index_and_rounded_lambdas():
    lambdas = np.linspace(1.1, 1.9, 23)
    hits = pt.bench("magic:4", lambda_=lambdas, runs=2, csv="l.csv")
    hits["ladder"] = hits.ladder * (1 + 4e-15)
    with pytest.warns(pt.Note):
        assert list(pt.report([hits.set_index(["ladder", "run"]), "l.csv"]).runs) == [2] * 23


@pytest.mark.parametrize(
    "options", [{"lambda_": []}, {"replicas": np.array([])}, {"method": iter([])}, {"seed": float(2**60)}]
)
def test_what_would_pass_in_silence_is_refused(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        pt.bench("magic8", runs=1, **options)


@pytest.mark.parametrize("start", ["\t", "\r", "\n"])
def test_a_name_is_no_formula(start):
    pt.solve(pt.Puzzle.from_toml('base = "magic:3"', name=f"{start}=1+1"), csv="f.csv")
    assert pd.read_csv("f.csv").puzzle[0].startswith("'")


@pytest.mark.filterwarnings("ignore::pt_solve.Note")
def test_reliable_is_a_truth_value():
    assert pt.count("magic:3", density=True, max_steps=4e7, seed=1).density.reliable.dtype == bool


def test_an_os_error_has_its_number_and_file():
    for call in (pt.report, lambda path: pt.solve("magic8", csv=path), lambda path: pt.check("magic8", path)):
        with pytest.raises(FileNotFoundError) as caught:
            call("no/such.csv")
        assert (caught.value.errno, caught.value.filename) == (2, "no/such.csv")


def test_type_hints_resolve():
    functions = [own for own in map(pt.__dict__.get, pt.__all__) if inspect.isfunction(own)]
    for own in [*functions, pt.Puzzle.__init__, pt.Puzzle.from_toml, pt.Outcome, pt.Count]:
        assert typing.get_type_hints(own)


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_multiprocessing_is_left_alone():
    program = """
import multiprocessing, os, threading, time, pt_solve as pt
pt.count("magic:5", time_limit=1.3, progress=True)
multiprocessing.set_start_method("spawn")
batch = threading.Thread(target=lambda: pt.bench("magic10", runs=300, threads=1, csv="b.csv"))
batch.start()
while not os.path.exists("b.csv") or not os.path.getsize("b.csv"):
    time.sleep(0.001)
reader, writer = os.pipe()
if os.fork() == 0:
    os.close(writer)
    os.read(reader, 1)
    os._exit(0)
batch.join()
pt.bench("magic10", runs=1, csv="b.csv")
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
