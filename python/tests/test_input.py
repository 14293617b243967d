"""Arrays, bad values and notes."""

import itertools
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pt_solve as pt

SUDOKU = np.array([[1, 0, 0, 4], [0, 4, 0, 0], [2, 0, 0, 1], [0, 0, 0, 0]])
WITH_NAN = np.where(SUDOKU == 0, np.nan, SUDOKU)
MAP = ["AAAB", "CABB", "CCDB", "CDDD"]


@pytest.mark.parametrize(
    "array",
    [
        SUDOKU,
        SUDOKU.ravel(),
        SUDOKU.tolist(),
        np.asfortranarray(SUDOKU.astype(">u2")),
        WITH_NAN.astype(np.float32),
        np.where(SUDOKU == 0, None, SUDOKU),
        np.ma.masked_array(np.where(SUDOKU == 0, 3, SUDOKU), SUDOKU == 0),
        pd.DataFrame(WITH_NAN).astype("Int64"),
    ],
)
def test_every_kind_of_array_is_the_same_sudoku(array):
    expected = pt.solve("1..4.4..2..1....", seed=1).grid
    assert (pt.solve(array, seed=1).grid == expected).all()
    assert (pt.solve("sudoku:4", givens=array, seed=1).grid == expected).all()


def test_grids_are_whole_numbers_that_can_be_changed():
    grid = pt.solve("magic:3", values=10**15 - np.arange(9), seed=1).grid
    assert grid.dtype == np.int64 and grid[1, 1] == 10**15 - 4
    grid -= 10**15 - 9
    assert pt.check("magic:3", grid).solved


def test_a_cube_may_have_three_dimensions():
    assert pt.check("cube:3", pt.solve("cube:3", seed=1).grid.reshape(3, 3, 3)).solved


def test_zero_is_a_given_if_it_is_a_value():
    givens = np.full((4, 4), np.nan)
    givens[1, 2] = 0
    assert pt.solve("magic:4", values=range(16), givens=givens, seed=1).grid[1, 2] == 0
    with pytest.raises(ValueError, match="0 is one of the values.*NaN"):
        pt.Puzzle("magic:4", values=range(16), givens=np.zeros((4, 4)))


@pytest.mark.parametrize("regions", [MAP, [list(row) for row in MAP], [[ord(c) for c in row] for row in MAP]])
def test_a_map_may_be_letters_or_numbers(regions):
    grid = pt.solve("sudoku:4", regions=regions, seed=1).grid
    for letter in "ABCD":
        assert sorted(grid[np.array([list(row) for row in MAP]) == letter]) == [1, 2, 3, 4]


def test_a_list_may_mix_all_kinds_of_puzzle():
    corner = pt.Puzzle.from_toml('base = "magic:4"\n[[sum]]\ncells = "r1c1"\nequals = 7', "corner")
    copy = pickle.loads(pickle.dumps(corner))
    outcomes = pt.solve_each([copy, "magic:3", SUDOKU], seed=1)
    assert [outcome.grid.shape for outcome in outcomes] == [(4, 4), (3, 3), (4, 4)]
    assert (outcomes[0].puzzle, outcomes[0].grid[0, 0]) == ("corner", 7)
    assert len(pt.solve_each(np.stack([SUDOKU, SUDOKU.T]))) == 2


def test_an_impossible_reading_that_is_in_doubt_is_an_error():
    givens = np.zeros((6, 6))
    givens[0, 0] = givens[1, 2] = 1
    with pytest.raises(ValueError, match="`blocks` 3x2"):
        pt.solve(givens)
    assert pt.solve(givens, blocks=(3, 2), seed=1).status == "solved"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pt.solve("magic10", replicas=0), "`replicas` must be from 2 to 10000.*`lambda_`"),
        (lambda: pt.solve("magic10", replicas=[8, 32]), r"`replicas` must be a whole number.*not \[8, 32\]"),
        (lambda: pt.solve("magic10", seed=-1), "`seed` must be a whole number"),
        (lambda: pt.solve("magic10", seed=2**200), "`seed` must be a whole number"),
        (lambda: pt.solve("magic10", max_steps=2.5), "`max_steps` must be a whole number"),
        (lambda: pt.solve("magic10", time_limit=np.inf), "`time_limit` must be seconds"),
        (lambda: pt.solve("magic10", paper="no"), "`paper` must be True or False"),
        (lambda: pt.solve("magic10", method="hot"), '`method`: "hot" is not one of tempering'),
        (lambda: pt.solve("magic10", ladder=(3, 1)), "does not rise"),
        (lambda: pt.solve("magic10", solutions=0), "`solutions` must be at least 1"),
        (lambda: pt.solve("magik10"), "magic10"),
        (lambda: pt.solve(["magic8", "magic10"]), "solve_each"),
        (lambda: pt.solve(None), "`puzzle` holds no grid"),
        (lambda: pt.solve(np.zeros((3, 27))), "3x27 grid, and a sudoku is a square"),
        (lambda: pt.solve(SUDOKU + 1), "r1c4: 5 is not a digit"),
        (lambda: pt.solve(pt.Puzzle("magic:5"), properties="pandiagonal"), r"Puzzle\(\)"),
        (lambda: pt.Puzzle("magic:4", blocks=(0, 2)), "do not tile"),
        (lambda: pt.Puzzle("magic:4", values=itertools.count()), "`values` must be whole numbers"),
        (lambda: pt.Puzzle("magic:3x5", givens=np.zeros((5, 3))), "5x3 grid, and the puzzle's is 3x5"),
        (lambda: pt.Puzzle("magic:4", givens=SUDOKU / 2), r"`givens\[0, 0\]` is 0.5"),
        (lambda: pt.Puzzle("magic:4", givens=np.full((4, 4), np.inf)), "is inf, not a whole number"),
        (lambda: pt.Puzzle("magic:4", givens=[[1, 2], [3]]), "`givens` must be an array of numbers"),
        (lambda: pt.Puzzle("sudoku:4", regions=MAP[:3]), "has 16 symbols, one for each, not 12"),
        (lambda: pt.Puzzle.from_toml(Path("a.toml")), "`text` and `name` must be strings"),
        (lambda: pt.solve_each(["magic:3", "caf\udce9.txt"]), "`puzzle` is not UTF-8, at 'caf"),
        (lambda: pt.Puzzle.from_toml("# caf\udce9"), "`text` is not UTF-8, at '# caf"),
        (lambda: pt.Puzzle.from_toml("", "caf\udce9"), "`name` is not UTF-8"),
        (lambda: pt.Puzzle("sudoku:4", regions=["AAA\udce9"] * 4), "`regions` is not UTF-8"),
        (lambda: pt.check("sudoku:4", WITH_NAN), "grid: r1c2 is blank"),
        (lambda: pt.bench("magic:2"), "no magic square of order 2"),
        (lambda: pt.bench([]), "no puzzle"),
        (lambda: pt.bench("magic:4", resume=True), "`resume` needs the `csv`"),
        (lambda: pt.bench("magic:4", shard=(1, 2)), "`shard` needs a `seed`"),
        (lambda: pt.report(pd.DataFrame({"steps": [1]})), "not a hit-time CSV"),
        (lambda: pt.trace("magic:4", steps=5, burn_in=5), "`burn_in` 5 leaves none"),
        (lambda: pt.sample("magic:4", lambda_=1, weights={"row": 2}), "those are rows, columns"),
        (lambda: pt.fit("magic:4", np.ones((2, 4, 4))), "grid 1"),
        (lambda: pt.fit("magic:4", []), "grid"),
    ],
)
def test_a_bad_value_is_named(call, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        call()
    assert " --" not in str(caught.value)


def test_no_keyword_is_passed_over():
    with pytest.raises(TypeError, match="solve.. got an unexpected keyword argument 'replica'"):
        pt.solve("magic:4", replica=8)
    with pytest.raises(TypeError, match="exact=True.*'replicas'"):
        pt.count("magic:4", exact=True, replicas=8)


def test_files_raise_os_errors_and_other_files_are_kept():
    for call in (
        lambda: pt.solve(Path("missing.txt")),
        lambda: pt.solve("magic:4", givens="missing.txt"),
        lambda: pt.bench("magic:4", csv="missing/hits.csv"),
        lambda: pt.report("missing.csv"),
    ):
        with pytest.raises(FileNotFoundError, match="missing"):
            call()
    Path("thesis.tex").write_text("text")
    with pytest.raises(ValueError, match="left as it is"):
        pt.trace("magic:4", steps=10, plot="thesis.tex")
    assert Path("thesis.tex").read_text() == "text"


def test_notes_are_warnings_at_the_line_of_the_call():
    with pytest.warns(pt.Note, match="left out: .*order 2") as caught:
        hits = pt.bench(["magic:2", "magic:3"], runs=2)
    assert caught[0].filename == __file__ and set(hits.puzzle) == {"magic:3"}
    with pytest.warns(pt.Note, match="not reliable: .*`max_steps`"):
        assert not pt.count("magic10", max_steps=1e5, seed=1).reliable
    with pytest.warns(pt.Note, match="no fair draws"):
        assert pt.sample("magic10", draws=3, max_steps=1e5, seed=1).shape == (0, 10, 10)
