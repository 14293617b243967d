"""Labels and the long format."""

import io
import pickle

import pandas as pd
import pytest

import pt_solve as pt

LABELS = ["low dose", "a, b", "=1+1", "x"]


@pytest.mark.parametrize("name", ["latin:2x4", "graeco:4"])
def test_the_long_frame_is_that_of_the_command(command, name):
    expected = pd.read_csv(io.StringIO(command.text(f"{name} --seed 1 --format long")))
    pd.testing.assert_frame_equal(pt.solve(name, seed=1).long(), expected)

    labelled = pt.solve(name, seed=1, labels=LABELS).long()
    for column in expected.columns[4:]:
        assert list(labelled[column].cat.categories) == LABELS
        assert list(labelled[column].cat.codes + 1) == list(expected[column])


def test_draws_have_a_long_frame_and_a_pickle_keeps_the_labels():
    puzzle = pickle.loads(pickle.dumps(pt.Puzzle("graeco:3", values=[0, 5, 9], labels=list("abcxyz"))))
    draws = pt.sample(puzzle, draws=2, seed=1)
    last = puzzle.long(draws).iloc[-1]
    assert (last["grid"], last["row"], last["column"]) == (2, 3, 3)
    assert last["second"] == {0: "x", 5: "y", 9: "z"}[draws[1, 5, 2]]
    with pytest.raises(ValueError, match="shape"):
        puzzle.long(draws[:, :3])


def test_givens_and_grids_may_be_labels():
    givens = [["x", None, "a, b", None], *[[None] * 4] * 3]
    found = pt.solve("latin:4", labels=LABELS, givens=givens)
    assert list(found.grid[0, ::2]) == [4, 2]
    assert pt.check("latin:4", found.long()["value"].to_numpy().reshape(4, 4), labels=LABELS).solved


def test_a_result_without_a_grid_has_no_rows():
    assert pt.solve("graeco:6").long().shape == (0, 6)
