#!/usr/bin/env python3
"""Build for aarch64 Linux and for Windows, and compare seeded commands there with the native build.

They run under qemu and wine. The first build of each takes about ten minutes. On Debian 12 it needs:

    apt-get install rustc-web cargo-web rust-web-src qemu-user wine wine64 \\
        gcc-aarch64-linux-gnu libc6-dev-arm64-cross gcc-mingw-w64-x86-64
"""

import argparse
import difflib
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from common import ROOT, binary

BUILDS = ROOT / "target" / "platforms"
HARD = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."
# A budget in steps gives a slow emulator the same runs.
RUN = "--seed 1 --max-steps 3e8"
JSON = f"{RUN} --format json"

# They run in order, in one folder. A command that ends in `> FILE` leaves its output there.
COMMANDS = [
    f"magic10 --replicas 32 {JSON}",
    f"magic10 --replicas 128 --threads 3 {JSON}",
    f"magic8 --simd portable {JSON}",
    f"magic8 --method anneal {JSON}",
    f"magic:50 {JSON}",
    f"franklin:8 {JSON}",
    f"magic:4 --values 1..15,100000 {JSON}",
    f"magic:5 --sum 2027 --values any {JSON}",
    f"magic:8 --with bimagic --diagnostics-csv rungs.csv {JSON}",
    f"magic:13 --with bimagic {JSON}",
    f"grid:1x24 --values 1..3x8 --rule 'all(x[i] != x[i + 1] for i in 1..23)' {JSON}",
    "hypercube:12x3 --seed 1 --max-steps 2e6 --format json",
    "magic:5 --maximize 'r1c1 * r5c5 - r3c3' --seed 1 --max-steps 2e6 --format json",
    f"sudoku --paper --lambda 1 {JSON}",
    f"{HARD} {JSON}",
    f"sudoku:25 {JSON}",
    f"sudoku:9 --with anti-knight,non-consecutive {JSON}",
    f"magic:6 --rule 'r1c1 < r1c2 < r1c3' --rule 'r6c6 % 2 == 1' {JSON}",
    f"costas:12 --copies 3 {JSON}",
    f"graeco:10 {JSON}",
    f"williams:6 --labels α,β,γ,δ,ε,ζ --format long {RUN}",
    f"killer.toml --method exact {JSON}",
    "candidates magic:3 --format json",
    f"sample latin:12 --draws 3 {JSON}",
    f"k*.toml {JSON}",
    f"größe.toml {JSON}",
    "magic:2",
    "no-such-file.txt",
    f"bench magic8 --replicas 8,32 --runs 5 --threads 1 --csv hits.csv {RUN}",
    f"bench magic8 --replicas 8,32 --runs 9 --threads 1 --csv hits.csv --resume {RUN}",
    "report 0.?.0-hits.csv --cores 2 --format csv --html report.html --figures .",
    "report 0.2.0-hits.csv --across-puzzles --format json",
    "trace magic8 --replicas 8 --steps 2e4 --burn-in 1e4 --every 500 --seed 1 --plot trace.svg --csv -",
    f"count magic:5 {JSON}",
    f"count sudoku:4 --density density.csv {JSON}",
    "count --exact sudoku killer.toml magic:3 --format json",
    f"sample magic:4 --draws 5 {JSON}",
    f"sample magic:4 --lambda 0.3 --draws 100 --format csv {RUN} > grids.csv",
    f"fit magic:4 --grids grids.csv --by-kind --plot curves.svg {JSON}",
    f"generate sudoku:9 --puzzles 4 --clues 22 --html sheets.html --format line {RUN} > made.txt",
    f"generate sudoku:9 --difficulty expert --symmetry half-turn {JSON}",
    "grade made.txt --format json",
    "check magic:3 --grid '1 2 3 4 5 6 7 8 9'",
]

# Wine 8 lacks this function, with which Rust's standard library seeds itself.
PROCESS_PRNG = """
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) { return RtlGenRandom(data, size); }
"""


@dataclass
class Program:
    """How to start a build of pt-solve."""

    words: list[str]
    environment: dict[str, str]


def build(cargo: Path, target: str, linker: str) -> Path:
    """The folder of the release build. The standard library is built from its source too."""
    environment = {
        "RUSTC": str(cargo.with_name("rustc")),
        "RUSTC_BOOTSTRAP": "1",
        f"CARGO_TARGET_{target.upper().replace('-', '_')}_LINKER": linker,
    }
    words = ["build", "--locked", "--release", "-Zbuild-std", f"--target={target}", f"--target-dir={BUILDS}"]
    subprocess.run([cargo, *words], cwd=ROOT, env=os.environ | environment, check=True)
    return BUILDS / target / "release"


def aarch64(cargo: Path) -> Program:
    folder = build(cargo, "aarch64-unknown-linux-gnu", "aarch64-linux-gnu-gcc")
    return Program(["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", str(folder / "pt-solve")], {})


def windows(cargo: Path) -> Program:
    compiler = "x86_64-w64-mingw32-gcc"
    folder = build(cargo, "x86_64-pc-windows-gnu", compiler)
    words = [compiler, "-shared", "-o", str(folder / "bcryptprimitives.dll"), "-x", "c", "-"]
    subprocess.run(words, input=PROCESS_PRNG, text=True, check=True)
    environment = {"WINEPREFIX": str(BUILDS / "wine"), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
    subprocess.run(["wineboot"], env=os.environ | environment, capture_output=True, check=True)
    return Program(["wine", str(folder / "pt-solve.exe")], environment)


def without_times(text: str) -> str:
    """Leaves out the wall and processor times, in JSON and in rows of hit times."""
    text = re.sub(r",[\d.]+(,h[0-9a-f]{16})$", r",\1", text, flags=re.MULTILINE)
    text = re.sub(r'"seconds":[^,}]+', '"seconds":', text)
    return re.sub(r"(,solved,1,\d+,)[^,]+", r"\1", text)


def results(program: Program) -> dict[str, str]:
    """The exit code and output of each command, and then the text of each file that they wrote."""
    found = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for path in [*ROOT.glob("docs/examples/*.toml"), *ROOT.glob("tests/fixtures/*-hits.csv")]:
            shutil.copy(path, folder)
        shutil.copy(folder / "sagrada.toml", folder / "größe.toml")
        inputs = set(folder.iterdir())
        for command in COMMANDS:
            words, _, file = command.partition(" > ")
            done = subprocess.run(
                [*program.words, *shlex.split(words)],
                cwd=folder,
                env=os.environ | program.environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
            )
            found[command] = f"exit code {done.returncode}\n{without_times(done.stdout.decode())}"
            if file:
                (folder / file).write_bytes(done.stdout)
        for path in sorted(set(folder.iterdir()) - inputs):
            found[path.name] = without_times(path.read_bytes().decode())
    return found


def compare(name: str, native: dict[str, str], other: dict[str, str]) -> bool:
    """Prints how they differ, and returns whether they are the same."""
    different = [key for key in native | other if native.get(key) != other.get(key)]
    for key in different:
        diff = difflib.unified_diff(native.get(key, "").split("\n"), other.get(key, "").split("\n"), n=0)
        print(f"{name}: {key}", *(line.rstrip()[:500] for line in list(diff)[2:8]), sep="\n    ")
    files = len(native) - len(COMMANDS)
    print(f"{name}: {len(different)} of {len(COMMANDS)} commands and {files} files differ", flush=True)
    return not different


def main() -> None:
    platforms = {"aarch64": aarch64, "windows": windows}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--only", choices=platforms, help="try just this platform")
    parser.add_argument("--cargo", type=Path, default="/usr/bin/cargo", help="one with the library's source")
    options = parser.parse_args()

    native = results(Program([binary()], {}))
    names = [options.only] if options.only else list(platforms)
    agree = [compare(name, native, results(platforms[name](options.cargo))) for name in names]
    raise SystemExit(0 if all(agree) else 1)


if __name__ == "__main__":
    main()
