"""Labels and the long format."""

import io
import pickle

import numpy as np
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


def first_row(labels, givens):
    return list(pt.solve("latin:3", labels=labels, givens=givens).long().value[:3])


def test_numbers_in_an_array_of_givens_are_labels():
    givens = np.full((3, 3), np.nan)
    givens[0, :2] = 10, 30
    assert first_row(["10", "20", "30"], givens) == ["10", "30", "20"]
    givens[0, :2] = 1, 2
    assert first_row(["10", "20", "30"], givens) == ["10", "20", "30"]
    with pytest.warns(pt.Note, match="read as labels"):
        assert first_row(["0", "1", "2"], givens) == ["1", "2", "0"]
    with pytest.raises(ValueError, match="may be a label or a value"):
        first_row(["3", "2", "1"], givens)
    assert first_row(["3", "2", "1"], ["1", "2", *[None] * 7]) == ["1", "2", "3"]


@pytest.mark.parametrize("labels", [["4", "3", "2", "1"], ["0", "1", "2", "3"], LABELS])
def test_draws_are_fitted_as_values_or_as_labels(labels):
    puzzle = pt.Puzzle("latin:4", labels=labels, rules="r1c1 == 1")
    draws = pt.sample(puzzle, lambda_=0.7, draws=300, seed=1)
    fits = [pt.fit(puzzle, grids, seed=1, max_steps=1e8) for grids in (draws, np.array(labels)[draws - 1])]
    assert fits[0]["lambda"][0] == fits[1]["lambda"][0] == pytest.approx(0.7, abs=0.1)
    assert pt.check(puzzle, pt.solve(puzzle).grid).solved


def test_a_set_is_refused_or_sorted():
    with pytest.raises(ValueError, match="`labels` is a set"):
        pt.solve("latin:3", labels={"a", "b", "c"})
    rules = [f"r1c1 != {value}" for value in range(1, 9)]
    assert pt.Puzzle("magic:5", rules=set(rules)).name == pt.Puzzle("magic:5", rules=rules).name
