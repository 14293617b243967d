"""Keeps the examples, the signatures and the manual true."""

import dataclasses
import doctest
import inspect
import re

import pytest

import pt_solve as pt
from pt_solve import _results, options

# For each command, its function and the shared keywords that this takes.
COMMANDS = {
    "solve": (pt.solve, options.SolveOptions),
    "bench": (pt.bench, options.SweepOptions),
    "report": (pt.report, None),
    "trace": (pt.trace, options.TraceOptions),
    "count": (pt.count, options.SearchOptions),
    "sample": (pt.sample, options.ModelOptions),
    "fit": (pt.fit, options.ModelOptions),
    "generate": (pt.generate, options.GenerateOptions),
    "candidates": (pt.candidates, options.GradeOptions),
    "grade": (pt.grade, options.GradeOptions),
    "check": (pt.check, options.PuzzleOptions),
}
RENAMED = {"lambda": "lambda_", "with": "properties", "rule": "rules"}


@pytest.mark.parametrize("name", COMMANDS)
def test_every_flag_is_a_keyword(command, name):
    function, shared = COMMANDS[name]
    keywords = {*inspect.signature(function).parameters, *getattr(shared, "__annotations__", ())}
    flags = re.findall(r"^ {6}--([a-z-]+)", command.text(f"{name} -h"), re.MULTILINE)
    assert len(flags) > 2
    for_a_terminal = {"explain", "format", "watch"}
    assert {RENAMED.get(flag, flag.replace("-", "_")) for flag in flags} - keywords <= for_a_terminal


@pytest.mark.parametrize("name", sorted(set(pt.__all__) - {"__version__"}))
def test_every_name_has_a_docstring_whose_examples_hold(name):
    text = getattr(pt, name).__doc__
    test = doctest.DocTestParser().get_doctest(text, {"pt": pt}, name, None, 0)
    assert len(text) > 50 and doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/designs.md", "docs/best.md"])
def test_the_examples_of_the_manual_run(root, page):
    blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text(), re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})


def test_a_field_needs_no_annotation_to_reach_python():
    @dataclasses.dataclass
    @_results.with_every_field
    class Verdict:
        q: float

    names = [field.name for field in dataclasses.fields(Verdict)]
    assert names == ["q", "puzzle", "solved", "broken", "objective"]
