"""Objectives of many sorts, as the texts of puzzle files. Their data are drawn from fixed seeds."""

import math
import random
from itertools import combinations

Matrix = list[list[int]]


def puzzle(keys: str, **tables: int | list[int] | Matrix) -> str:
    return keys + "\n[data]\n" + "".join(f"{name} = {table}\n" for name, table in tables.items())


def matrix(rows: int, columns: int, least: int, most: int) -> Matrix:
    rng = random.Random(rows * columns)
    return [[rng.randint(least, most) for _ in range(columns)] for _ in range(rows)]


def edges(nodes: int, count: int) -> Matrix:
    return [
        list(edge) for edge in random.Random(nodes).sample(list(combinations(range(1, nodes + 1), 2)), count)
    ]


def tour(n: int) -> str:
    points = matrix(n, 2, 0, 1000)
    length = f"sum(d[x[i], x[i % {n} + 1]] for i in 1..{n})"
    distances = [[round(math.dist(p, q)) for q in points] for p in points]
    return puzzle(f'size = "1x{n}"\nminimize = "{length}"', d=distances)


def linear_assignment(n: int) -> str:
    return puzzle(f'size = "1x{n}"\nminimize = "sum(c[i, x[i]] for i in 1..{n})"', c=matrix(n, n, 1, 100))


def knapsack(n: int) -> str:
    weights, extras = matrix(2, n, 1, 100)
    keys = f'size = "1x{n}"\nvalues = "0,1"\npools = "cells"\n'
    keys += f'maximize = "sum(v[i] * x[i] for i in 1..{n})"\n'
    keys += f'rules = "sum(w[i] * x[i] for i in 1..{n}) <= {sum(weights) // 3}"'
    return puzzle(
        keys, w=weights, v=[weight + extra // 4 for weight, extra in zip(weights, extras, strict=True)]
    )


def cut(n: int) -> str:
    keys = f'size = "1x{n}"\nvalues = "0,1"\npools = "cells"\n'
    keys += f'maximize = "count(x[e[k, 1]] != x[e[k, 2]] for k in 1..{4 * n})"'
    return puzzle(keys, e=edges(n, 4 * n))


def bandwidth(n: int) -> str:
    keys = f'size = "1x{n}"\nminimize = "max(abs(x[e[k, 1]] - x[e[k, 2]]) for k in 1..{2 * n})"'
    return puzzle(keys, e=edges(n, 2 * n))


def autocorrelation(n: int) -> str:
    energy = f"sum(sum(x[i] * x[i + k] for i in 1..{n} - k)^2 for k in 1..{n - 1})"
    return f'size = "1x{n}"\nvalues = "-1,1"\npools = "cells"\nminimize = "{energy}"'


def supersaturated(runs: int, factors: int) -> str:
    total = "sum(sum(x[i, a] * x[i, b] for i in 1..rows)^2 for a in 1..columns for b in a + 1..columns)"
    keys = f'size = "{runs}x{factors}"\npools = "columns"\nvalues = "-1x{runs // 2},1x{runs // 2}"\n'
    return keys + f'minimize = "{total}"'


def makespan(jobs: int, machines: int) -> str:
    load = f"sum(t[m, i] * (x[i] == m) for i in 1..{jobs})"
    keys = f'size = "1x{jobs}"\nvalues = "1..{machines}"\npools = "cells"\n'
    keys += f'minimize = "max({load} for m in 1..{machines})"'
    return puzzle(keys, t=matrix(machines, jobs, 10, 99))


def weighted(base: str, n: int) -> str:
    total = "sum(w[i, j] * x[i, j] for i in 1..rows for j in 1..columns)"
    return puzzle(f'base = "{base}:{n}"\nmaximize = "{total}"', w=matrix(n, n, -9, 9))


def smooth_square(n: int) -> str:
    across = "abs(x[i, j] - x[i, j + 1]) + abs(x[j, i] - x[j + 1, i])"
    return f'base = "magic:{n}"\nminimize = "sum({across} for i in 1..{n} for j in 1..{n - 1})"'


WISHES = {
    "tour-40": tour(40),
    "linear-assignment-60": linear_assignment(60),
    "knapsack-100": knapsack(100),
    "cut-300": cut(300),
    "bandwidth-100": bandwidth(100),
    "autocorrelation-36": autocorrelation(36),
    "supersaturated-12x22": supersaturated(12, 22),
    "makespan-40x6": makespan(40, 6),
    "weighted-sudoku-9": weighted("sudoku", 9),
    "weighted-latin-20": weighted("latin", 20),
    "weighted-magic-6": weighted("magic", 6),
    "weighted-magic-20": weighted("magic", 20),
    "smooth-magic-8": smooth_square(8),
    "corners-magic-30": 'base = "magic:30"\nmaximize = "r1c1 + r1c30 + r30c1 + r30c30"',
    "nearly-bimagic-8": 'base = "magic:8"\nwith = "bimagic"\nsoft = "squares"',
    "nearly-costas-24": 'base = "costas:24"\nsoft = "rules"',
}
