"""Puzzles of rules, as a statistician might state them. Each function returns a puzzle file."""

import json
from collections.abc import Iterable
from itertools import combinations, pairwise, product


def toml(rules: Iterable[str], **keys: str) -> str:
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    return "\n".join([*lines, f"rules = {json.dumps(list(rules))}", ""])


def upto(n: int) -> range:
    return range(1, n + 1)


def distinct(parts: Iterable[str]) -> str:
    return f"distinct({', '.join(parts)})"


def distinct_rows(rows: int, columns: int) -> list[str]:
    return [f"distinct(r{row}c1:r{row}c{columns})" for row in upto(rows)]


def inner_product(a: int, b: int, columns: int) -> str:
    return " + ".join(f"r{a}c{column} * r{b}c{column}" for column in upto(columns))


def orthogonal(runs: int, factors: int) -> str:
    """An orthogonal Latin hypercube. Each row holds the centred levels of one factor."""
    levels = [level // (1 + runs % 2) for level in range(1 - runs, runs, 2)]
    products = [f"{inner_product(a, b, runs)} == 0" for a, b in combinations(upto(factors), 2)]
    values = ",".join(map(str, levels * factors))
    return toml(distinct_rows(factors, runs) + products, size=f"{factors}x{runs}", values=values)


def balanced(n: int) -> str:
    """A spatially balanced Latin square. A cell holds the place of its column's treatment in that row."""
    rules = [
        " + ".join(f"abs(r{row}c{a} - r{row}c{b})" for row in upto(n)) + f" == {n * (n + 1) // 3}"
        for a, b in combinations(upto(n), 2)
    ]
    return toml(rules, base=f"latin:{n}")


def lozenge(n: int) -> str:
    """A magic square whose odd numbers form a diamond."""
    middle = (n + 1) // 2
    rules = [
        f"r{row}c{column} % 2 == {int(abs(row - middle) + abs(column - middle) < middle)}"
        for row, column in product(upto(n), repeat=2)
    ]
    return toml(rules, base=f"magic:{n}")


def chequered(n: int, modulus: int) -> str:
    """A magic square whose remainders run along the diagonals, in pairs of columns."""
    rules = [
        f"r{row}c{column} % {modulus} == {(row + column // 2) % modulus}"
        for row, column in product(upto(n), repeat=2)
    ]
    return toml(rules, base=f"magic:{n}")


def small_core(n: int) -> str:
    """A magic square with a rising diagonal, and only small numbers in its four middle cells."""
    middle = (n // 2, n // 2 + 1)
    small = [f"r{row}c{column} <= {n * n // 2}" for row, column in product(middle, repeat=2)]
    rising = " < ".join(f"r{i}c{n + 1 - i}" for i in upto(n))
    return toml([*small, rising], base=f"magic:{n}")


def far_neighbours(n: int, gap: int) -> str:
    """A magic square in which the neighbours in a row differ by at least `gap`."""
    rules = [f"abs(r{row}c{a} - r{row}c{b}) >= {gap}" for row in upto(n) for a, b in pairwise(upto(n))]
    return toml(rules, base=f"magic:{n}")


def all_remainders(n: int) -> str:
    """A magic square in which each row has all remainders modulo its order."""
    rules = [distinct(f"r{row}c{column} % {n}" for column in upto(n)) for row in upto(n)]
    return toml(rules, base=f"magic:{n}")


def scattered_pairs(n: int) -> list[tuple[str, str]]:
    """One in five of the pairs of neighbours in a row, a knight's move apart."""
    places = product(upto(n), upto(n - 1))
    return [(f"r{row}c{a}", f"r{row}c{a + 1}") for row, a in places if (a - 2 * row) % 5 == 0]


def successors(n: int) -> str:
    """A magic square in which some neighbours hold consecutive numbers."""
    return toml((f"{a} + 1 == {b}" for a, b in scattered_pairs(n)), base=f"magic:{n}")


def dominoes(n: int) -> str:
    """A magic square in which some neighbours have stated sums."""
    rules = (f"{a} + {b} == {n * n - 2 + i % 7}" for i, (a, b) in enumerate(scattered_pairs(n)))
    return toml(rules, base=f"magic:{n}")


def even_slopes(n: int) -> str:
    """A Latin square in which every third wrapped diagonal, in both directions, has the sum of a row."""
    rules = [
        " + ".join(f"r{row}c{(slope * row + start) % n + 1}" for row in upto(n)) + f" == {n * (n + 1) // 2}"
        for slope, start in product((1, -1), range(0, n, 3))
    ]
    return toml(rules, base=f"latin:{n}")


def golfers(groups: int, size: int, weeks: int) -> str:
    """A resolvable design in which no two players share a group twice."""
    n = groups * size
    meetings = (
        f"{n} * min(r{week}c{a}, r{week}c{b}) + max(r{week}c{a}, r{week}c{b})"
        for week in upto(weeks)
        for first in range(1, n, size)
        for a, b in combinations(range(first, first + size), 2)
    )
    values = ",".join([f"1..{n}"] * weeks)
    return toml([*distinct_rows(weeks, n), distinct(meetings)], size=f"{weeks}x{n}", values=values)


def block_design(treatments: int, size: int, meetings: int) -> str:
    """The incidence matrix of a balanced incomplete block design."""
    replicates = meetings * (treatments - 1) // (size - 1)
    blocks = treatments * replicates // size
    rows = [f"sum(r{row}c1:r{row}c{blocks}) == {replicates}" for row in upto(treatments)]
    columns = [f"sum(r1c{column}:r{treatments}c{column}) == {size}" for column in upto(blocks)]
    pairs = [f"{inner_product(a, b, blocks)} == {meetings}" for a, b in combinations(upto(treatments), 2)]
    values = ["1"] * (blocks * size) + ["0"] * (blocks * (treatments - size))
    return toml(rows + columns + pairs, size=f"{treatments}x{blocks}", values=",".join(values))


def two_levels(runs: int, factors: int) -> str:
    """An orthogonal array of two levels."""
    rows = [f"sum(r{row}c1:r{row}c{runs}) == 0" for row in upto(factors)]
    pairs = [f"{inner_product(a, b, runs)} == 0" for a, b in combinations(upto(factors), 2)]
    return toml(rows + pairs, size=f"{factors}x{runs}", values=",".join(["-1,1"] * (runs * factors // 2)))


def trend_free(n: int) -> str:
    """A Latin square in which no row has a linear trend."""
    rules = [
        " + ".join(f"{2 * column - n - 1} * r{row}c{column}" for column in upto(n)) + " == 0"
        for row in upto(n)
    ]
    return toml(rules, base=f"latin:{n}")


def row_complete(n: int) -> str:
    """A Latin square in which each value follows each other one once."""
    steps = (f"{n} * r{row}c{a} + r{row}c{b}" for row in upto(n) for a, b in pairwise(upto(n)))
    return toml([distinct(steps)], base=f"latin:{n}")


def equal_blocks(n: int) -> str:
    """A Latin square of even order whose 2x2 blocks all have the same sum."""
    corners = product(range(1, n, 2), repeat=2)
    rules = [f"sum(r{row}c{column}:r{row + 1}c{column + 1}) == {2 * (n + 1)}" for row, column in corners]
    return toml(rules, base=f"latin:{n}")


def zigzag(n: int) -> str:
    """A sudoku whose rows rise and fall in turn."""
    rules = [
        f"r{row}c{a} {'<>'[(row + a) % 2]} r{row}c{b}"
        for row in upto(n)
        for a, b in pairwise(upto(n))
        if row % 3
    ]
    return toml(rules, base=f"sudoku:{n}")


def ruler(marks: int, length: int) -> str:
    """A Golomb ruler."""
    gaps = (f"abs(r1c{a} - r1c{b})" for a, b in combinations(upto(marks), 2))
    return toml([distinct(gaps)], size=f"1x{marks}", values=f"0..{length}")


def spread_queens(n: int, gap: int) -> str:
    """Queens of which those in neighbouring columns are at least `gap` rows apart."""
    diagonals = [distinct(f"r1c{i} {sign} {i}" for i in upto(n)) for sign in "+-"]
    apart = [f"abs(r1c{a} - r1c{b}) >= {gap}" for a, b in pairwise(upto(n))]
    return toml(diagonals + apart, size=f"1x{n}")


def uncorrelated_queens(n: int) -> str:
    """Queens whose rows and columns are uncorrelated."""
    diagonals = [distinct(f"r1c{i} {sign} {i}" for i in upto(n)) for sign in "+-"]
    trend = " + ".join(f"{2 * i - n - 1} * r1c{i}" for i in upto(n))
    return toml([*diagonals, f"{trend} == 0"], size=f"1x{n}")


def maximin(runs: int, factors: int, least: int) -> str:
    """A Latin hypercube whose runs are at least this squared distance apart."""

    def square(factor: int, a: int, b: int) -> str:
        return f"(r{factor}c{a} - r{factor}c{b}) * (r{factor}c{a} - r{factor}c{b})"

    apart = [
        " + ".join(square(factor, a, b) for factor in upto(factors)) + f" >= {least}"
        for a, b in combinations(upto(runs), 2)
    ]
    values = ",".join([f"1..{runs}"] * factors)
    return toml(distinct_rows(factors, runs) + apart, size=f"{factors}x{runs}", values=values)


def equal_groups(groups: int, size: int) -> str:
    """Groups with equal sums, and equal sums of squares."""
    n = groups * size
    sums = [f"sum(r{row}c1:r{row}c{size}) == {n * (n + 1) // 2 // groups}" for row in upto(groups)]
    total = n * (n + 1) * (2 * n + 1) // 6 // groups
    squares = [f"{inner_product(row, row, size)} == {total}" for row in upto(groups)]
    return toml(sums + squares, size=f"{groups}x{size}")


def orthogonal_squares(n: int) -> str:
    """Two orthogonal Latin squares, one above the other."""
    columns = [
        f"distinct(r{top}c{column}:r{top + n - 1}c{column})" for top in (1, n + 1) for column in upto(n)
    ]
    pairs = (f"{n} * r{row}c{column} + r{row + n}c{column}" for row, column in product(upto(n), repeat=2))
    values = ",".join([f"1..{n}"] * 2 * n)
    return toml([*distinct_rows(2 * n, n), *columns, distinct(pairs)], size=f"{2 * n}x{n}", values=values)


# The numbers of the plan are tuned on these.
TUNING = {
    "orthogonal 8x4": orthogonal(8, 4),
    "orthogonal 12x4": orthogonal(12, 4),
    "balanced 8": balanced(8),
    "lozenge 9": lozenge(9),
    "lozenge 15": lozenge(15),
    "small core 8": small_core(8),
    "far neighbours 10": far_neighbours(10, 20),
    "golfers 5-3-6": golfers(5, 3, 6),
    "block design 9-3-1": block_design(9, 3, 1),
    "two levels 12x8": two_levels(12, 8),
    "trend-free 9": trend_free(9),
    "row-complete 6": row_complete(6),
    "equal blocks 10": equal_blocks(10),
    "zigzag 9": zigzag(9),
    "ruler 8": ruler(8, 35),
    "spread queens 40": spread_queens(40, 14),
    "uncorrelated queens 32": uncorrelated_queens(32),
    "maximin 12x3": maximin(12, 3, 35),
    "equal groups 4x16": equal_groups(4, 16),
    "orthogonal squares 5": orthogonal_squares(5),
    "lozenge 7": lozenge(7),
    "chequered 8": chequered(8, 2),
    "two levels 20x8": two_levels(20, 8),
    "small core 12": small_core(12),
    "all remainders 7": all_remainders(7),
    "successors 10": successors(10),
    "dominoes 10": dominoes(10),
    "even slopes 10": even_slopes(10),
}

# They are judged on these.
HELD_OUT = {
    "orthogonal 9x4": orthogonal(9, 4),
    "orthogonal 16x5": orthogonal(16, 5),
    "orthogonal 21x4": orthogonal(21, 4),
    "balanced 6": balanced(6),
    "balanced 9": balanced(9),
    "lozenge 11": lozenge(11),
    "lozenge 25": lozenge(25),
    "chequered 12": chequered(12, 3),
    "chequered 16": chequered(16, 2),
    "small core 14": small_core(14),
    "all remainders 9": all_remainders(9),
    "successors 16": successors(16),
    "dominoes 12": dominoes(12),
    "even slopes 14": even_slopes(14),
    "far neighbours 7": far_neighbours(7, 12),
    "golfers 4-4-4": golfers(4, 4, 4),
    "golfers 8-4-6": golfers(8, 4, 6),
    "block design 13-4-1": block_design(13, 4, 1),
    "block design 11-5-2": block_design(11, 5, 2),
    "two levels 16x7": two_levels(16, 7),
    "trend-free 12": trend_free(12),
    "equal blocks 16": equal_blocks(16),
    "zigzag 16": zigzag(16),
    "ruler 9": ruler(9, 47),
    "spread queens 100": spread_queens(100, 36),
    "uncorrelated queens 100": uncorrelated_queens(100),
    "maximin 16x4": maximin(16, 4, 88),
    "equal groups 3x18": equal_groups(3, 18),
    "orthogonal squares 4": orthogonal_squares(4),
}
