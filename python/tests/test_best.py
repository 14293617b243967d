"""Objectives, goals, starts and the nearest grid."""

import itertools
import pickle

import numpy as np
import pytest

import pt_solve as pt

COST = np.array([[4, -1, 9, 2], [2, 8, -7, 5], [5, 6, 3, -4], [1, 7, 7, 6]]) * 10**14 + 1
TOTAL = "100 * sum(c[i, x[i]] for i in 1..4) + 1"


def least_distance(points):
    return min(((p - q) ** 2).sum() for p, q in itertools.combinations(points, 2))


@pytest.mark.parametrize(("sense", "best"), [("minimize", min), ("maximise", max)])
def test_a_large_objective_is_exact_also_in_a_pickle(sense, best):
    truth = best(100 * int(COST[range(4), order].sum()) + 1 for order in itertools.permutations(range(4)))
    puzzle = pickle.loads(pickle.dumps(pt.Puzzle("grid:1x4", data={"c": COST}, **{sense: TOTAL})))
    outcome = pt.solve(puzzle, method="exact")
    assert (outcome.objective, outcome.optimal) == (truth, True)
    assert pt.solve(puzzle, seed=1).objective == pt.check(puzzle, outcome.grid).objective == truth


def test_a_start_may_be_an_array():
    good = pt.solve("hypercube:20x3", max_steps=1e6, seed=1)
    again = pt.solve("hypercube:20x3", max_steps=1, start=good.grid)
    assert again.objective == good.objective == least_distance(again.grid)


def test_the_nearest_grid_is_no_solution():
    outcome = pt.solve("magic:8", properties="bimagic", max_steps=1e4)
    assert outcome.grid is None
    assert pt.check("magic:8", outcome.nearest, properties="bimagic").q == outcome.nearest_q > 0


def test_rows_with_objectives_replay_and_are_reported():
    hits = pt.bench("magic:5", minimize="r1c1 * r2c2 - r3c4", soft="diagonals", runs=5, max_steps=1e5, seed=1)
    row = hits.iloc[0]
    assert pt.solve(row.puzzle, seed=row.seed, max_steps=row.max_steps).objective == row.objective
    assert pt.report(hits).median_objective[0] == hits.objective.median()


def test_a_trace_has_the_objective():
    trace = pt.trace("hypercube:9x3", steps=100, seed=1)
    assert trace.objective.iloc[-1] == least_distance(np.array(trace.attrs["last_grid"]))
