"""Solve sudoku, find magic squares, count them and draw them, by parallel tempering.

>>> import pt_solve as pt
>>> pt.solve("magic10", replicas=32, seed=7).grid.sum(axis=0)
array([505, 505, 505, 505, 505, 505, 505, 505, 505, 505])

Options are keywords, spelled as the flags of the `pt-solve` command with `_` for `-`. `--lambda` is `lambda_`
and `--with` is `properties`, and `--rule` is `rules`. `pt_solve.options` lists them. A seed gives the same
result as in the command.

Bad options and input raise `ValueError`, and files that cannot be read or written `OSError`. Notes are
warnings of the class `Note`. After Ctrl-C, `interrupted()` has what was finished.
"""

from ._native import VERSION as __version__

__all__ = [
    "Candidates", "Count", "Fault", "Grade", "Made", "Note", "Outcome", "Puzzle", "Verdict", "__version__",
    "bench", "candidates", "check", "count", "count_each", "fit", "generate", "grade", "grade_each",
    "interrupted", "options", "report", "sample", "solve", "solve_each", "trace",
]  # fmt: skip

# Names load on first use, as the command starts here too, and must not wait for pandas or even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import options
    from ._inference import count, count_each, fit, sample
    from ._making import Candidates, Grade, Made, candidates, generate, grade, grade_each
    from ._puzzle import Puzzle
    from ._results import Count, Fault, Outcome, Verdict
    from ._runs import bench, report, trace
    from ._search import check, solve, solve_each
    from ._waiting import Note, interrupted
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'pt_solve' has no attribute {name!r}")
        from . import _inference, _making, _puzzle, _results, _runs, _search, _waiting, options  # noqa: F401

        for module in (_inference, _making, _puzzle, _results, _search, _runs, _waiting):
            globals().update({own: value for own, value in vars(module).items() if own in __all__})
        return globals()[name]

    def __dir__() -> list[str]:
        return __all__
