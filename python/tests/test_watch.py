"""`trace --watch` in a pseudo-terminal. The test is here because Python has one built in."""

import os
import re
import signal
import subprocess

import pytest

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")

ENTER, LEAVE, TOP = "\x1b[?1049h", "\x1b[?1049l", "\x1b[H"


def watch(command, words, ending=None):
    """The exit code, and all that was drawn. The signal or key `ending` is sent after the second frame."""
    ours, theirs = pty.openpty()
    settings = termios.tcgetattr(ours)
    arguments = [command.path, "trace", "--watch", "--seed", "1", *words.split()]
    environment = {"TERM": "xterm"}
    with subprocess.Popen(arguments, stdin=theirs, stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        drawn = b""
        while chunk := read(ours):
            drawn += chunk
            if ending and drawn.count(TOP.encode()) >= 2:
                if isinstance(ending, bytes):
                    os.write(ours, ending)
                else:
                    process.send_signal(ending)
                ending = None
    assert termios.tcgetattr(ours) == settings
    os.close(ours)
    return process.returncode, drawn.decode()


def read(terminal):
    try:
        return os.read(terminal, 1 << 16)
    except OSError:  # Linux says so when the other side has closed.
        return b""


def test_the_frames_show_the_rows_of_the_trace(command):
    code, drawn = watch(command, "magic:4 --lambda 1 --steps 50 --every 10")
    rows = command.text("trace magic:4 --lambda 1 --steps 50 --every 10 --seed 1").splitlines()[1:]
    frames = drawn.split(LEAVE)[0].split(TOP)[1:]
    assert code == 0 and len(frames) == len(rows) == 5
    for frame, row in zip(frames, rows, strict=True):
        step, _, q, *_ = row.split(",")
        assert frame.startswith(f"step {step},") and f"Q = {q} " in frame
        assert sum(map(int, re.findall(r"off by (\d+)", frame))) == int(q)


def test_the_cells_of_a_broken_term_are_marked(command, tmp_path):
    path = tmp_path / "pair.toml"
    path.write_text("size = '1x5'\nsum = [{ cells = 'r1c1 r1c2', equals = 3 }]")
    _, drawn = watch(command, f"{path} --lambda -9 --no-presolve --burn-in 1000 --steps 1001")
    marks = re.findall(r"(\x1b\[33m)?(\d)(?:\x1b\[0m)?(?: |\x1b\[K)", drawn.splitlines()[3])
    assert [bool(colour) for colour, _ in marks] == [True, True, False, False, False]


@pytest.mark.parametrize("words", ["latin:3", "magic:3 --lambda 0.2 --every 100000"])
def test_without_steps_it_ends_at_the_first_hit(command, words):
    code, drawn = watch(command, words)
    frames, summary = drawn.split(LEAVE)
    last = frames.split(TOP)[-1]
    assert code == 0 and "solved" in last and "last grid, with Q = 0" in summary
    step = re.match(r"step ([\d,]*\d)", last)[1].replace(",", "")
    assert f"first hit at step {step}" in summary


def test_q_ends_it_with_the_summary(command):
    code, drawn = watch(command, "magic:8 --with bimagic", b"@q")
    assert code == 0 and "@" not in drawn
    assert "no hit" in drawn.split(LEAVE)[1]


def test_ctrl_backslash_quits_on_the_users_own_screen(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # It may leave a core dump.
    code, drawn = watch(command, "magic:8 --with bimagic", signal.SIGQUIT)
    assert code == -signal.SIGQUIT and drawn.endswith(LEAVE)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_terminal_as_it_was(command, ending):
    code, drawn = watch(command, "magic:8 --with bimagic", ending)
    assert code == -ending
    assert re.findall(r"\x1b\[\?\d+[hl]", drawn) == [ENTER, LEAVE]
    assert "no hit" in drawn.split(LEAVE)[1]


@pytest.mark.parametrize(
    ("words", "cause"),
    [("magic:40", "46 rows"), ("magic:4 --steps 9 --csv -", "needs a file"), ("magic:4 --csv x", "--steps")],
)
def test_what_cannot_be_drawn_is_refused(command, words, cause):
    code, drawn = watch(command, words)
    assert code == 2 and cause in drawn and ENTER not in drawn
