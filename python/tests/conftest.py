"""The tests run on the installed package, and compare it with the command that came with it."""

import io
import json
import signal
import subprocess
import sysconfig
from pathlib import Path

import pandas as pd
import pytest

# A shell's background job starts with these signals ignored, and its children would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)
if hasattr(signal, "SIGQUIT"):
    signal.signal(signal.SIGQUIT, signal.SIG_DFL)


class Command:
    path = str(Path(sysconfig.get_path("scripts"), "pt-solve"))

    def run(self, words):
        return subprocess.run([self.path, *words.split()], capture_output=True, text=True)

    def text(self, words):
        done = self.run(words)
        assert done.stdout, done.stderr
        return done.stdout

    def objects(self, words):
        return [json.loads(line) for line in self.text(f"{words} --format json").splitlines()]

    def frame(self, words):
        return pd.read_csv(io.StringIO(self.text(words)))


@pytest.fixture
def command():
    return Command()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]
