"""Making and grading puzzles."""

import numpy as np
import pytest

import pt_solve as pt


def test_givens_go_back_into_solve_and_grade():
    for made in pt.generate("sudoku:9", puzzles=2, difficulty="medium", symmetry="mirror", seed=1):
        blanks = np.isnan(made.givens)
        assert (blanks == blanks[:, ::-1]).all() and made.clues == 81 - blanks.sum()
        assert (pt.solve(made.givens).grid == made.grid).all()
        grade = pt.grade(made.givens)
        assert (grade.difficulty, grade.score) == ("medium", made.score)


def test_a_share_of_clues_is_text():
    assert pt.generate("sudoku:25", clues="45%", ambiguous=True)[0].clues == 281


def test_a_missed_wish_is_a_note():
    with pytest.warns(pt.Note, match="nearest had 4 clues.*max_steps"):
        assert pt.generate("sudoku:4", clues=3, max_steps=1e5, seed=1) == []


def test_several_solutions_have_no_grade():
    with pytest.raises(ValueError, match="several solutions"):
        pt.grade("sudoku:4")
    assert [grade.status for grade in pt.grade_each(["sudoku:4", "sudoku"])] == ["invalid", "graded"]


def test_candidates_and_the_exact_method():
    found = pt.candidates("magic:3")
    assert found.complete and found.open_cells == 8
    assert found.candidates[1] == [[1, 3, 7, 9], [5], [1, 3, 7, 9]]
    assert pt.candidates("sudoku:9", max_steps=5).undecided[0][0] == list(range(1, 10))
    assert pt.candidates("magic:2").status == "impossible"
    assert pt.solve("magic:4", method="exact").kernel == "enumeration"
