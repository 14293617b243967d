"""Tables and pools."""

import itertools
import pickle

import numpy as np
import pandas as pd
import pytest

import pt_solve as pt

COST = np.array([[4, 1, 9], [2, 8, 7], [5, 6, 3]])
CHEAP = "sum(cost[i, x[i]] for i in 1..3) <= most"


@pytest.mark.parametrize(
    "cost",
    [COST, COST.tolist(), np.asfortranarray(COST.astype(float)), pd.DataFrame(COST, columns=list("abc"))],
)
def test_a_table_is_any_array(cost):
    for most in (6, 13, 17):
        orders = itertools.permutations(range(3))
        truth = sum(COST[range(3), order].sum() <= most for order in orders)
        data = {"cost": cost, "most": np.int32(most)}
        assert pt.count("grid:1x3", rules=CHEAP, data=data, exact=True).count == str(truth)


def test_a_list_may_be_a_row_a_column_or_a_file(tmp_path):
    weights = pd.Series([31, 7, 12, 25, 18], index=list("abcde"))
    weights.to_csv(tmp_path / "w.csv")
    rule = "sum(w[i] * x[i] for i in 1..len(w)) == 44"
    for table in (weights, weights.to_frame(), iter(weights), tmp_path / "w.csv"):
        outcome = pt.solve("grid:1x5", pools="cells", values=[0, 1], rules=rule, data={"w": table})
        assert outcome.grid.tolist() == [[0, 1, 1, 1, 0]]


@pytest.mark.parametrize(
    "data",
    [[1, 2], {1: 2}, {"d": [1, 2.5]}, {"d": [1, None]}, {"d": [[1, 2], [3]]}, {"d": []}, {"d": [[[1, 2]]]}],
)
def test_a_bad_table_is_refused(data):
    with pytest.raises(ValueError, match="`data"):
        pt.Puzzle("grid:1x2", rules="x[1] == d[1]", data=data)


def test_a_pickle_keeps_the_tables_and_the_pools():
    puzzle = pt.Puzzle("grid:1x3", pools="cells", rules=CHEAP, data={"cost": COST, "most": 6})
    counted = pt.count(pickle.loads(pickle.dumps(puzzle)), exact=True)
    assert int(counted.count) == sum(sum(costs) <= 6 for costs in itertools.product(*COST))


def test_the_name_in_a_row_of_hit_times_is_the_puzzle():
    options = {"pools": "rows", "rules": "x[1] == w[n]", "data": {"w": [3, 2], "n": 2}}
    name = pt.bench("grid:2x3", runs=1, **options)["puzzle"][0]
    assert pt.count(name, exact=True).count == "12"
