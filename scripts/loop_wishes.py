"""Puzzles with loops, tables and pools. Each function returns a puzzle file."""

import json
import random
from itertools import combinations

from wishes import toml


def with_tables(text: str, **tables: object) -> str:
    return text + "[data]\n" + "".join(f"{name} = {json.dumps(table)}\n" for name, table in tables.items())


def colouring(nodes: int, colours: int, edges: int) -> str:
    """A random graph with a hidden colouring."""
    pairs = [(a, b) for a, b in combinations(range(1, nodes + 1), 2) if (a - b) % colours]
    rule = "all(x[edge[e, 1]] != x[edge[e, 2]] for e in 1..len(edge))"
    text = toml([rule], size=f"1x{nodes}", pools="cells", values=f"1..{colours}")
    return with_tables(text, edge=random.Random(1).sample(pairs, edges))


def formula(variables: int, clauses: int) -> str:
    """Random clauses of three, which all 0s and all 1s both satisfy."""
    rng = random.Random(1)
    signs = [(0, 0, 1), (0, 1, 1)]
    variable = [rng.sample(range(1, variables + 1), 3) for _ in range(clauses)]
    sign = [rng.choice(signs) for _ in range(clauses)]
    rule = "all(any(x[variable[c, k]] == sign[c, k] for k in 1..3) for c in 1..len(sign))"
    text = toml([rule], size=f"1x{variables}", pools="cells", values="0,1")
    return with_tables(text, variable=variable, sign=sign)


def schur(n: int) -> str:
    """Four colours for 1 to n, such that a, b and a + b are never alike."""
    rule = "all(not x[a] == x[b] == x[a + b] for a in 1..columns for b in a..columns - a)"
    return toml([rule], size=f"1x{n}", pools="cells", values="1..4")


def trials(n: int) -> str:
    """An order of trials with limits on its runs."""
    rules = [
        "all(not x[i] == x[i + 1] == x[i + 2] for i in 1..columns - 2)",
        "all(x[i] == 1 -> x[i + 1] != 4 for i in 1..columns - 1)",
        "all(count(x[i + j] == 2 for j in 0..7) <= 3 for i in 1..columns - 7)",
    ]
    return toml(rules, size=f"1x{n}", values=f"1..4x{n // 4}")


def roster(days: int) -> str:
    """Thirteen people in three shifts. The value 3 is a night, and 4 is a day off."""
    rules = [
        "all(count(x[i, d] == s for i in 1..rows) == needed[s] for d in 1..columns for s in 1..3)",
        "all(x[i, d] == 3 -> x[i, d + 1] in [3, 4] for i in 1..rows for d in 1..columns - 1)",
        "all(any(x[i, d + k] == 4 for k in 0..4) for i in 1..rows for d in 1..columns - 4)",
    ]
    return with_tables(toml(rules, size=f"13x{days}", pools="cells", values="1..4"), needed=[4, 3, 2])


def triple_system(treatments: int) -> str:
    """The incidence matrix of blocks of three, in which every two treatments meet once."""
    replicates = (treatments - 1) // 2
    blocks = treatments * replicates // 3
    rules = [
        "all(sum(x[1, b]:x[rows, b]) == 3 for b in 1..columns)",
        "all(sum(x[s, b] * x[t, b] for b in 1..columns) == 1 for s in 1..rows for t in s + 1..rows)",
    ]
    values = f"0x{blocks - replicates},1x{replicates}"
    return toml(rules, size=f"{treatments}x{blocks}", pools="rows", values=values)


def covering(runs: int, factors: int) -> str:
    """A covering array: every two factors show all pairs of their three levels."""
    rule = """all(any(x[i, a] == u and x[i, b] == v for i in 1..rows)
        for a in 1..columns for b in a + 1..columns for u in 1..3 for v in 1..3)"""
    return toml([rule], size=f"{runs}x{factors}", pools="cells", values="1..3")


def hadamard(runs: int, factors: int) -> str:
    """Columns of signs that are orthogonal."""
    rule = "all(sum(x[i, a] * x[i, b] for i in 1..rows) == 0 for a in 1..columns for b in a + 1..columns)"
    return toml([rule], size=f"{runs}x{factors}", pools="cells", values="-1,1")


def assignment(n: int, most: int) -> str:
    """Jobs for people, at random costs and within a budget."""
    rng = random.Random(1)
    cost = [[rng.randrange(100) for _ in range(n)] for _ in range(n)]
    rule = f"sum(cost[i, x[i]] for i in 1..columns) <= {most}"
    return with_tables(toml([rule], size=f"1x{n}"), cost=cost)


# The numbers of the plan are tuned on these sorts.
TUNING = {
    "colouring 200-3": colouring(200, 3, 440),
    "colouring 450-5": colouring(450, 5, 5700),
    "formula 200": formula(200, 850),
    "schur 40": schur(40),
    "trials 240": trials(240),
    "roster 28": roster(28),
    "triple system 13": triple_system(13),
    "covering 15x8": covering(15, 8),
    "hadamard 12x12": hadamard(12, 12),
    "assignment 40": assignment(40, 220),
}

# They are judged on these.
HELD_OUT = {
    "colouring 300-4": colouring(300, 4, 1100),
    "colouring 150-12": colouring(150, 12, 4000),
    "formula 500": formula(500, 2000),
    "schur 43": schur(43),
    "trials 600": trials(600),
    "roster 14": roster(14),
    "triple system 19": triple_system(19),
    "covering 17x12": covering(17, 12),
    "hadamard 16x10": hadamard(16, 10),
    "assignment 70": assignment(70, 260),
}
