"""One timed call of OR-Tools' CP-SAT."""

from collections.abc import Iterable

from ortools.sat.python import cp_model


def solve(
    model: cp_model.CpModel, variables: Iterable[cp_model.IntVar], seed: int, threads: int, time_limit: float
) -> tuple[float, list[int]]:
    """The seconds of the call alone, and the values of the variables, of which a failed search has none."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = threads
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = time_limit
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.wall_time, [solver.value(variable) for variable in variables] if is_solved else []
