"""Ctrl-C, the GIL, progress, and the command's own start and end."""

import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

import pt_solve as pt

# No search solves it, and only Ctrl-C ends one with this budget.
ENDLESS = {"puzzle": "magic:8", "properties": "bimagic", "max_steps": 1e18}


def has_rows(path):
    return Path(path).exists() and Path(path).read_text().count("\n") > 3


def wait_until(is_ready):
    while not is_ready():
        time.sleep(0.01)


def interrupt(call, is_ready):
    """Another Python thread sends the signal, which it can only do if the call has released the GIL."""

    def send():
        wait_until(is_ready)
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=send, daemon=True).start()
    with pytest.raises(KeyboardInterrupt, match="interrupted"):
        call()
    return pt.interrupted()


def test_an_interrupted_batch_keeps_its_rows():
    hits = interrupt(lambda: pt.bench("magic10", runs=1e8, csv="hits.csv"), lambda: has_rows("hits.csv"))
    assert len(hits) >= 3 and hits.solved.all()
    assert_frame_equal(hits, pd.read_csv("hits.csv"))
    assert_frame_equal(hits, pt.interrupted())


def test_another_interrupt_does_not_get_the_rows_of_an_earlier_one():
    interrupt(lambda: pt.bench("magic10", runs=1e8, csv="hits.csv"), lambda: has_rows("hits.csv"))
    with pytest.raises(ValueError, match="no work"):
        try:
            raise KeyboardInterrupt
        except KeyboardInterrupt:
            pt.interrupted()


def test_an_interrupted_trace_keeps_its_rows():
    rows = interrupt(lambda: pt.trace("magic8", steps=1e18, csv="q.csv"), lambda: has_rows("q.csv"))
    assert_frame_equal(rows, pd.read_csv("q.csv"), check_dtype=False)


def test_a_search_shows_progress_until_it_is_interrupted(capsys):
    shown = []

    def has_bar():
        shown.append(capsys.readouterr().err)
        return "best Q" in "".join(shown)

    outcome = interrupt(lambda: pt.solve(**ENDLESS, progress=True), has_bar)
    assert outcome.status == "unsolved" and outcome.q > 0
    assert "% |" in "".join(shown) and "budget " in "".join(shown)


def test_a_pipe_gets_no_progress(capsys):
    pt.solve("magic:8", properties="bimagic", time_limit=1.3, threads=1)
    assert capsys.readouterr() == ("", "")


def test_ctrl_c_ends_a_read_that_is_stuck():
    os.mkfifo("pipe")
    writers = []

    def is_reading():
        writers.append(os.open("pipe", os.O_WRONLY))
        os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=is_reading, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        pt.Puzzle("pipe")
    os.close(writers.pop())


def test_the_command_has_its_exit_codes(command):
    codes = {"magic:4": 0, "magic10 --max-steps 1": 1, "--replica": 2, "magik": 2, "magic:2": 3, "--help": 0}
    assert {words: command.run(words).returncode for words in codes} == codes
    assert command.text("--version") == f"pt-solve {pt.__version__}\n"
    assert ": pt-solve magic:4 --sum 50 --values any" in command.run("magic:4 --sum 50").stderr


def test_the_command_ends_quietly_on_ctrl_c(command):
    words = [command.path, "bench", "magic10", "--runs", "1e8", "--csv", "hits.csv"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        wait_until(lambda: has_rows("hits.csv"))
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1].endswith("--resume runs the rest\n")
    assert process.returncode == -signal.SIGINT


def test_a_closed_output_does_not_end_up_in_a_file(command):
    subprocess.run(["sh", "-c", '"$0" magic:4 --csv hits.csv >&-', command.path], check=True)
    assert len(pd.read_csv("hits.csv")) == 1


def test_the_command_starts_without_numpy():
    words = [sys.executable, "-X", "importtime", "-m", "pt_solve", "magic:3"]
    done = subprocess.run(words, capture_output=True, text=True, check=True)
    assert "solved" in done.stdout and "numpy" not in done.stderr
