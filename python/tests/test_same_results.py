"""For a seed, each function gives what the command prints."""

import dataclasses
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pt_solve as pt

MIXED = "1..4.4..2..1....\n1..4.4..2..1\n.2.43.1..1.34..1\n11..............\n"


def assert_fields(result, printed):
    fields = {name.rstrip("_"): value for name, value in dataclasses.asdict(result).items()}
    for name in ("grid", "nearest"):
        if fields.get(name) is not None:
            fields[name] = fields[name].tolist()
    del printed["seconds"]
    assert {name: fields[name] for name in printed} == printed


def untimed(hits):
    return hits.drop(columns=["seconds", "cpu_seconds"]).sort_values("seed", ignore_index=True)


@pytest.mark.parametrize(
    ("puzzle", "options", "flags"),
    [
        ("magic10", {"replicas": 32}, "--replicas 32"),
        ("magic:5", {"properties": ["associative", "pandiagonal"]}, "--with pandiagonal,associative"),
        ("magic:3x5", {"threads": 1, "simd": "portable"}, ""),
        ("cube:3", {"moves": "uniform", "no_presolve": True}, "--moves uniform --no-presolve"),
        ("hexagon:3", {"method": "anneal", "ladder": (0.5, 2)}, "--method anneal --ladder 0.5:2"),
        ("magic:6", {"blocks": (2, 3), "ladder": "1:2:3"}, "--blocks 2x3 --ladder 1:2:3"),
        ("magic:4", {"values": range(-3, 13), "exchange_every": 64}, "--values -3..12 --exchange-every 64"),
        ("magic:5", {"values": "any", "sum": np.int64(2027)}, "--values any --sum 2027"),
        ("sudoku", {"paper": True, "lambda_": 1.333}, "--paper --lambda 1.333"),
        ("sudoku:9", {"energy": "sorted", "max_steps": 1e3}, "--energy sorted --max-steps 1e3"),
        ("magic:2", {}, ""),
        ("costas:9", {}, ""),
        ("costas:12", {"copies": 3}, "--copies 3"),
        ("costas:12", {"copies": "auto"}, ""),
        ("magic:5", {"weights": {"diagonals": 3}}, "--weights diagonals=3"),
    ],
)
def test_solve(command, puzzle, options, flags):
    (printed,) = command.objects(f"{puzzle} {flags} --seed 7")
    assert_fields(pt.solve(puzzle, seed=7, **options), printed)


def test_weights_reach_a_puzzle_object():
    by_name = pt.solve("magic:5", weights={"diagonals": 3}, seed=7)
    by_object = pt.solve(pt.Puzzle("magic:5"), weights={"diagonals": 3}, seed=7)
    assert by_object.steps == by_name.steps != pt.solve("magic:5", seed=7).steps


def test_several_solutions_and_their_rows(command):
    outcomes = pt.solve("magic:4", solutions=3, seed=1, csv="own.csv")
    printed = command.objects("magic:4 --solutions 3 --seed 1 --csv other.csv")
    for outcome, fields in zip(outcomes, printed, strict=True):
        assert_fields(outcome, fields)
    assert_frame_equal(untimed(pd.read_csv("own.csv")), untimed(pd.read_csv("other.csv")))


def test_each_entry_of_a_file_has_a_result(command):
    Path("four.txt").write_text(MIXED)
    outcomes = pt.solve_each(Path("four.txt"), seed=1)
    assert list(pd.DataFrame(outcomes).status) == ["solved", "invalid", "solved", "impossible"]
    for outcome, printed in zip(outcomes, command.objects("four.txt --seed 1"), strict=True):
        assert_fields(outcome, printed)
    for count, printed in zip(
        pt.count_each("four.txt"), command.objects("count --exact four.txt"), strict=True
    ):
        assert_fields(count, printed)


def test_diagnostics(command):
    rungs = pt.solve("magic10", seed=1, diagnostics=True, diagnostics_csv="own.csv").diagnostics
    command.text("magic10 --seed 1 --diagnostics-csv other.csv")
    assert_frame_equal(rungs, pd.read_csv("other.csv"))
    assert Path("own.csv").read_text() == Path("other.csv").read_text()


def test_check(command):
    grid = np.arange(1, 17).reshape(4, 4)
    np.savetxt("grid.txt", grid)
    (printed,) = command.objects("check magic:4 --grid grid.txt")
    verdict = pt.check("magic:4", grid)
    assert (verdict.solved, verdict.q) == (False, printed["q"])
    assert [fault._asdict() for fault in verdict.broken] == printed["broken"]
    assert pt.check("magic:4", "grid.txt") == verdict


def test_bench_and_report(command):
    options = {
        "replicas": [8, 32],
        "ladder": [(1, 3), "1:2"],
        "lambda_": np.array([1.5, 2]),
        "max_steps": 1e5,
    }
    hits = pt.bench(["magic8", pt.Puzzle("magic:5")], runs=6, seed=1, csv="own.csv", **options)
    flags = "--replicas 8,32 --ladder 1:3,1:2 --lambda 1.5,2 --max-steps 1e5 --runs 6 --seed 1"
    assert_frame_equal(untimed(hits), untimed(command.frame(f"bench magic8 magic:5 {flags}")))
    assert_frame_equal(hits, pd.read_csv("own.csv"))

    assert_frame_equal(pt.report(hits, html="own.html"), command.frame("report own.csv --format csv"))
    across = command.frame("report own.csv --format csv --across-puzzles")
    assert_frame_equal(pt.report([hits[:30], hits[30:]], across_puzzles=True), across)
    assert_frame_equal(pt.report(Path("own.csv")), pt.report(hits))
    command.text("report own.csv --html other.html")
    assert Path("own.html").read_text() == Path("other.html").read_text()


def test_a_study_of_ladders_and_cores(command):
    lists = {"ladder": ["auto", (1, 4)], "exchange_every": [64, 512], "energy": ["missing", "sorted"]}
    hits = pt.bench("sudoku", no_presolve=True, runs=20, seed=1, max_steps=1e5, csv="own.csv", **lists)
    flags = "--ladder auto,1:4 --exchange-every 64,512 --energy missing,sorted --no-presolve --max-steps 1e5"
    assert_frame_equal(untimed(hits), untimed(command.frame(f"bench sudoku {flags} --runs 20 --seed 1")))

    report = pt.report(hits, cores=np.array([2]), figures="own")
    assert len(report) == 8
    assert_frame_equal(report, command.frame("report own.csv --cores 2 --figures other --format csv"))
    own, other = ({file.name: file.read_text() for file in Path(name).iterdir()} for name in ("own", "other"))
    assert "01-sudoku-gain-from-more-cores.svg" in own
    assert own == other
    assert pt.report(hits.drop(columns="steps"))["median_steps"].isna().all()


def test_shards_and_resumed_batches_have_the_rows_of_the_whole(command):
    whole = untimed(pt.bench("magic:5", runs=9, seed=2))
    shards = [pt.bench("magic:5", runs=9, seed=2, shard=shard) for shard in ((1, 2), "2/2")]
    assert_frame_equal(untimed(pd.concat(shards)), whole)
    command.run("bench magic:5 --runs 4 --seed 2 --csv hits.csv")
    with open("hits.csv", "a") as file:
        file.write("magic:5,temp[torn]\n")
    with pytest.warns(pt.Note, match="1 torn line"):
        assert_frame_equal(untimed(pt.bench("magic:5", runs=9, csv="hits.csv", resume=True)), whole)


def test_a_long_seed_survives_a_report():
    hits = pt.bench("magic:4", runs=5, seed=2**64 - 1)
    assert list(hits.master_seed) == [2**64 - 1] * 5
    assert list(pt.report([hits, hits.head(0)]).runs) == [5]


def test_trace(command):
    rows = pt.trace(
        "magic8", replicas=4, steps=5e3, burn_in=1e3, every=10, seed=1, csv="own.csv", plot="own.svg"
    )
    flags = "--replicas 4 --steps 5e3 --burn-in 1e3 --every 10 --seed 1"
    summary = command.text(f"trace magic8 {flags} --csv other.csv --plot other.svg")
    assert_frame_equal(rows, pd.read_csv("other.csv"), check_dtype=False)
    assert f"Q = {rows.attrs['last_q']:g}:" in summary
    assert pt.check("magic8", rows.attrs["last_grid"]).q == rows.q.iloc[-1]
    for kind in ("csv", "svg"):
        assert Path(f"own.{kind}").read_text() == Path(f"other.{kind}").read_text()


def test_count(command):
    (printed,) = command.objects("count magic:5 --max-steps 5e8 --seed 1")
    assert_fields(pt.count("magic:5", max_steps=5e8, seed=1), printed)
    assert_fields(pt.count("sudoku:4", exact=True), *command.objects("count --exact sudoku:4"))


@pytest.mark.filterwarnings("ignore:with so few solutions")
def test_density(command):
    count = pt.count("magic:3", density="own.csv", max_steps=1e8, seed=1)
    assert_fields(count, *command.objects("count magic:3 --density other.csv --max-steps 1e8 --seed 1"))
    assert_frame_equal(count.density, pd.read_csv("other.csv", dtype={"reliable": bool}))
    assert Path("own.csv").read_text() == Path("other.csv").read_text()


def test_sample_and_fit(command):
    draws = pt.sample("magic:4", draws=100, lambda_=0.3, weights={"rows": 2}, seed=1)
    words = "sample magic:4 --draws 100 --lambda 0.3 --weights rows=2 --seed 1"
    assert draws.tolist() == [draw["grid"] for draw in command.objects(words)]

    Path("grids.csv").write_text(command.text(f"{words} --format csv"))
    printed = pd.DataFrame(
        command.objects("fit magic:4 --grids grids.csv --by-kind --seed 1 --max-steps 2e8")
    )
    for grids in (draws, draws.reshape(100, 16), "grids.csv"):
        fit = pt.fit("magic:4", grids, by_kind=True, seed=1, max_steps=2e8, plot="curves.svg")
        assert_frame_equal(fit.drop(columns="seconds"), printed.drop(columns="seconds"))
    assert Path("curves.svg").read_text().startswith("<svg")


def test_solutions_have_an_infinite_lambda():
    with pytest.warns(pt.Note, match="every grid is a solution"):
        fit = pt.fit("magic:3", pt.sample("magic:3", draws=5, seed=1), seed=1)
    assert list(fit["lambda"]) == [np.inf]


def test_rules_are_a_list_and_a_name_with_rules_replays():
    options = {"rules": ["r1c1 == 25", "max(r1c2, r1c3) < --9"], "everywhere": "abs(r1c1 - r1c2) != 1"}
    hit = pt.solve("magic:5", seed=1, **options)
    assert hit.grid[0, 0] == 25 and hit.grid[0, 1:3].max() < 9
    assert (pt.solve(pt.Puzzle("magic:5", **options).name, seed=1).grid == hit.grid).all()
    with pytest.raises(ValueError, match="at character 6"):
        pt.solve("magic:5", rules="r1c1 ? 2")
