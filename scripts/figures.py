#!/usr/bin/env python3
"""Regenerate the figures of the manual that pt-solve draws itself, by running the commands of their pages."""

import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from common import RESULTS, ROOT, binary

PAGES = ["tutorial.md", "model.md"]
# For each figure, the file that a command writes.
FIGURES = {
    "tutorial-chain.svg": "chain.svg",
    "tutorial-lambda.svg": "lambda/01-sudoku-hit-time-in-steps-against-lambda.svg",
    "tutorial-ladder.svg": "ladder.svg",
    "tutorial-survival.svg": "figures/01-magic10-survival-in-seconds.svg",
    "fit-curves.svg": "curves.svg",
}


def run_commands(page: str, folder: Path) -> None:
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    path = {"PATH": str(Path(binary()).parent)}
    subprocess.run(["/bin/sh", "-ec", "".join(blocks)], cwd=folder, env=path, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "docs/examples", folder / "docs/examples")
        for page in PAGES:
            run_commands(page, folder)
        for figure, file in FIGURES.items():
            shutil.copy(folder / file, RESULTS / figure)


if __name__ == "__main__":
    main()
