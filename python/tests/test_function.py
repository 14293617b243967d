"""Objectives that are functions of a stack of grids."""

import functools
import itertools
import os
import signal
import threading
import time

import numpy as np
import pytest

import pt_solve as pt

PRICES = np.random.default_rng(1).normal(size=(7, 7))


def price(grids):
    return PRICES[np.arange(7), grids[:, 0] - 1].sum(axis=1)


def corner(grids):
    return grids[:, 0, 0] * grids[:, 1, 2]


class Logged:
    """Keeps its stacks, and does something at one call."""

    def __init__(self, cost, at=None, do=None):
        self.cost, self.at, self.do, self.stacks = cost, at, do, []

    def __call__(self, grids):
        self.stacks.append(grids)
        return self.do(grids) if len(self.stacks) == self.at else self.cost(grids)


@pytest.mark.parametrize("method", ["tempering", "anneal", "exact"])
@pytest.mark.parametrize(("sense", "best"), [("minimize", min), ("maximise", max)])
def test_an_assignment_is_optimal(method, sense, best):
    truth = best(price(np.array(list(itertools.permutations(range(1, 8))))[:, None]))
    outcome = pt.solve("grid:1x7", method=method, max_steps=1e5, seed=1, **{sense: price})
    assert outcome.objective == truth == pt.check("grid:1x7", outcome.grid, **{sense: price}).objective
    assert outcome.optimal == (method == "exact")


def test_the_givens_and_rules_of_an_open_puzzle_hold():
    puzzle = pt.Puzzle("magic:4", givens=[[0, 0, 0, 0]] * 3 + [[0, 0, 0, 7]], rules="r1c2 < r2c1")
    truth = corner(np.array([each.grid for each in pt.solve(puzzle, solutions="all")])).max()
    cost = Logged(corner)
    outcome = pt.solve(puzzle, maximize=cost, goal=truth, max_steps=1e7, seed=1)
    assert outcome.objective == truth and pt.check(puzzle, outcome.grid).solved
    seen = np.concatenate(cost.stacks)
    assert seen.dtype == np.int64 and (seen[:, 3, 3] == 7).all()
    assert (np.sort(seen.reshape(-1, 16)) == np.arange(1, 17)).all()


@pytest.mark.parametrize("replicas", [2, None, 200])
def test_a_call_has_many_grids_and_a_step_one(replicas):
    cost = Logged(price)
    outcome = pt.solve("grid:1x7", minimize=cost, replicas=replicas, max_steps=20_000)
    sizes = [len(stack) for stack in cost.stacks]
    assert np.median(sizes) == max(64, replicas or 0) and abs(sum(sizes) - outcome.steps) <= 128


@pytest.mark.parametrize("puzzle", ["grid:4x4", "magic:5", "latin:6"])
def test_a_seed_repeats_a_run(puzzle):
    first, second = (
        pt.solve(puzzle, minimize=np.linalg.det, max_steps=1e5, seed=1, copies=2, threads=threads)
        for threads in (1, 3)
    )
    assert (first.grid == second.grid).all() and first.steps == second.steps
    assert first.objective == pytest.approx(np.linalg.det(first.grid))


def test_the_function_runs_in_its_callers_thread_and_may_change_its_grids():
    def cost(grids):
        assert threading.current_thread() is threading.main_thread() and np.geterr()["under"] == "raise"
        values = list(price(grids))
        grids[:] = 0
        return values

    with np.errstate(under="raise"):
        outcome = pt.solve("grid:1x7", minimize=cost, max_steps=1e4)
    assert outcome.objective == price(outcome.grid[None])[0]


@pytest.mark.parametrize("at", [1, 2, 50])
@pytest.mark.parametrize("call", [pt.solve, pt.bench, pt.solve_each])
def test_an_exception_comes_through_and_no_call_follows(call, at):
    cost = Logged(corner, at, lambda grids: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        call("magic:4", minimize=cost, max_steps=1e18)
    assert len(cost.stacks) == at


@pytest.mark.parametrize(
    ("wrong", "cause"),
    [
        (lambda grids: np.where(np.arange(len(grids)) == 3, np.nan, 1), r"NaN for the grid \d"),
        (lambda grids: np.ma.masked_all(len(grids)), "NaN"),
        (lambda grids: price(grids)[1:], r"each of its 64 grids, not an array of shape \(63,\)"),
        (lambda grids: price(grids).reshape(8, 8), "shape"),
        (lambda grids: 1.0, "shape"),
        (lambda grids: None, "not None"),
        (lambda grids: ["1"] * len(grids), "real number"),
        (lambda grids: 1j * price(grids), "real number"),
    ],
)
def test_a_wrong_return_is_an_error(wrong, cause):
    for at in (1, 20):
        with pytest.raises(ValueError, match=cause):
            pt.solve("grid:1x7", minimize=Logged(price, at, wrong), max_steps=1e18, seed=1)


def test_a_singular_grid_is_forbidden_and_the_greatest_determinant_is_found():
    signs = {"pools": "cells", "values": "-1,1", "max_steps": 1e5, "seed": 1}
    outcome = pt.solve("grid:5x5", maximize=lambda grids: np.linalg.slogdet(grids)[1], **signs)
    assert np.exp(outcome.objective) == pytest.approx(48)


@pytest.mark.parametrize("options", [{}, {"replicas": 200}, {"method": "exact"}])
@pytest.mark.parametrize("puzzle", ["grid:3x3", "magic:4"])
def test_few_calls_begin_after_the_time_limit(puzzle, options):
    cost = Logged(corner, 3, lambda grids: time.sleep(0.4) or corner(grids))
    outcome = pt.solve(puzzle, minimize=cost, time_limit=0.35, **options)
    assert len(cost.stacks) <= 4 and outcome.objective == corner(outcome.grid[None])[0]


def stuck(grids):
    os.kill(os.getpid(), signal.SIGINT)
    time.sleep(600)


@pytest.mark.parametrize("method", ["tempering", "exact"])
def test_ctrl_c_ends_a_call_and_keeps_the_best_grid(method):
    cost = Logged(price, 30, stuck)
    with pytest.raises(KeyboardInterrupt):
        pt.solve("grid:1x7", minimize=cost, method=method, max_steps=1e18)
    outcome = pt.interrupted()
    assert len(cost.stacks) == 30 and not outcome.optimal
    assert outcome.objective == price(outcome.grid[None])[0] <= price(np.concatenate(cost.stacks[1:-1])).min()


@pytest.mark.parametrize(("at", "rows"), [(1, 0), (2, 0), (26, 2), (30, 2)])
def test_ctrl_c_keeps_the_finished_rows(at, rows):
    """The batch makes one call. Then each run makes one for the scale, and eleven for its steps."""
    with pytest.raises(KeyboardInterrupt):
        pt.bench("grid:1x7", minimize=Logged(price, at, stuck), max_steps=704)
    assert list(pt.interrupted().steps) == [704] * rows


def test_the_processor_time_of_a_run_has_that_of_its_function():
    calls = []

    def slow(grids):
        began = time.thread_time()
        while time.thread_time() < began + 0.02:
            pass
        calls.append(len(grids))
        return price(grids)

    hits = pt.bench("grid:1x7", minimize=slow, runs=1, max_steps=300, seed=1)
    assert hits["cpu_seconds"][0] > 0.01 * len(calls)


def test_a_batch_is_reported_and_resumed_by_the_name_of_its_function():
    batch = functools.partial(pt.bench, "grid:1x7", max_steps=100, seed=1)
    hits = batch(minimize=price, runs=3, csv="hits.csv")
    assert set(hits.puzzle) == {"grid:1x7 --minimize function:price"}
    assert len(batch(minimize=price, runs=5, csv="hits.csv", resume=True)) == 5
    row = hits.iloc[0]
    assert pt.solve("grid:1x7", minimize=price, seed=row.seed, max_steps=100).objective == row.objective
    with pytest.raises(ValueError, match="cannot hold its function"):
        pt.solve(row.puzzle)
    others = [batch(minimize=cost, runs=3) for cost in (lambda g: price(g) + 1, lambda g: price(g) + 2)]
    report = pt.report([hits, *others])
    assert list(report.runs) == [3, 3, 3] and hits.objective.min() in list(report.best_objective)


@pytest.mark.parametrize("call", [pt.Puzzle, pt.count, pt.sample, pt.generate, pt.candidates])
def test_other_work_refuses_a_function(call):
    with pytest.raises(ValueError, match="only solve"):
        call("sudoku:4", minimize=corner, goal=1)
