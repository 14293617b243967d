"""Waits for the native work, and meanwhile sees to Ctrl-C, notes and progress."""

import sys
import threading
import time
import warnings
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from tqdm import tqdm

if TYPE_CHECKING:
    from ._native import Job

Raw = TypeVar("Raw")
Result = TypeVar("Result")

# In seconds: how often to look up, how long work stays without a bar, and how long it has to wind down.
LOOK_EVERY = 0.1
QUIET_TIME = 1.0
GRACE = 0.5
HINT = "pt_solve.interrupted() returns what was finished"

_interrupted: Callable[[], Any] | None = None


class Note(UserWarning):
    """What the command would say on standard error: an assumption, an entry left out, or a doubt."""


def interrupted() -> Any:  # noqa: ANN401
    """What the last call that Ctrl-C ended had finished, in the form that it would have returned.

    That is the rows of `bench` and `trace`, the draws of `sample`, the outcomes of `solve` and `solve_each`,
    and the estimates so far of `count` and `fit`.

        try:
            hits = pt.bench("magic10", runs=10**6)
        except KeyboardInterrupt:
            hits = pt.interrupted()
    """
    handled = sys.exc_info()[1]
    is_of_other_code = isinstance(handled, KeyboardInterrupt) and handled.args != (HINT,)
    if _interrupted is None or is_of_other_code:
        raise ValueError("Ctrl-C has ended no work that has a result")
    return _interrupted()


def finish(job: "Job[Raw]", convert: Callable[[Raw], Result], options: Mapping[str, object]) -> Result:
    """The result of work that is worth keeping if it is interrupted."""
    global _interrupted
    try:
        return convert(wait(job, options.get("progress")))
    except KeyboardInterrupt as stop:
        _interrupted = lambda: convert(wait(job))  # noqa: E731
        stop.args = (HINT,)
        raise


def wait(job: "Job[Raw]", progress: object = False) -> Raw:
    """Any exception in this thread cancels the work."""
    bar = Bar(progress)
    try:
        while True:
            has_ended = job.wait(LOOK_EVERY)
            for note in job.notes():
                bar.close()
                warnings.warn(note, Note, stacklevel=levels_to_caller())
            if has_ended:
                return job.result()
            bar.show(job.progress())
    except BaseException:
        job.cancel()
        job.wait(GRACE)
        raise
    finally:
        bar.close()


def levels_to_caller() -> int:
    """A warning names the line that called this package."""
    level = 1
    while sys._getframe(level).f_globals.get("__package__") == __package__:
        level += 1
    return level


if TYPE_CHECKING:
    Tqdm = tqdm[Any]
else:
    Tqdm = tqdm


class ThreadBar(Tqdm):
    """The usual lock would fix the start method of `multiprocessing`, and the usual monitor is a thread."""

    monitor_interval = 0


ThreadBar.set_lock(threading.RLock())


class Bar:
    """Progress on standard error, which is taken away at the end."""

    def __init__(self, wanted: object) -> None:
        self.wanted = wanted
        self.began = time.monotonic()
        self.shown: ThreadBar | None = None

    def show(self, report: tuple[float | None, str] | None) -> None:
        seconds = time.monotonic() - self.began
        if report is None or seconds < QUIET_TIME or not self.is_wanted():
            return
        share, text = report
        if self.shown is None:
            layout = "{desc}" if share is None else "{percentage:3.0f}% |{bar:16}| {desc}"
            self.shown = ThreadBar(total=1, bar_format=layout, leave=False, dynamic_ncols=True)
        self.shown.n = share or 0
        self.shown.set_description_str(f"{seconds:.0f} s, {text}")

    def is_wanted(self) -> bool:
        if sys.stderr is None:
            return False
        if self.wanted is None:
            return "ipykernel" in sys.modules or sys.stderr.isatty()
        return bool(self.wanted)

    def close(self) -> None:
        if self.shown is not None:
            self.shown.close()
        self.shown = None
