"""What the scripts that fill `results/` share: running pt-solve, and saving tables and figures."""

import functools
import io
import json
import subprocess
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

ROOT = Path(__file__).resolve().parent.parent
RESULTS = ROOT / "results"


@functools.cache
def binary() -> str:
    """The release build, made if need be."""
    build = ["cargo", "build", "--release", "--quiet", "--message-format=json"]
    messages = map(json.loads, subprocess.check_output(build, cwd=ROOT).splitlines())
    return next(str(message["executable"]) for message in messages if message.get("executable"))


def pt_solve(words: str) -> str:
    """Standard output. A run that finds nothing is a result, not a failure."""
    done = subprocess.run([binary(), *words.split()], capture_output=True, text=True, cwd=ROOT, check=False)
    if done.returncode > 1:
        raise SystemExit(f"pt-solve {words}\n{done.stderr}")
    return done.stdout


def result(words: str) -> dict[str, Any]:
    return dict(json.loads(pt_solve(f"{words} --format json")))


def table(csv: str) -> pd.DataFrame:
    return pd.read_csv(io.StringIO(csv))


def save_table(rows: pd.DataFrame, name: str) -> None:
    rows.to_csv(RESULTS / name, index=False, float_format="%.6g")
    print(f"\n{name}\n{rows.head(60).to_string(index=False)}", flush=True)


def save_figure(figure: Figure, name: str) -> None:
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(RESULTS / name, metadata={"Date": None, "Creator": None})
