"""An objective that is a function of a stack of grids."""

import functools
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from types import CodeType
from typing import Any

import numpy as np

from ._arrays import grids
from .options import Cost

SENSES = {"minimize": "minimize", "minimise": "minimize", "maximize": "maximize", "maximise": "maximize"}


@dataclass(frozen=True)
class Function:
    """What the native module takes."""

    sense: str
    name: str
    cost: Cost

    def call(self, cells: bytearray, shape: tuple[int, int, int]) -> bytes:
        """The values of a stack, as floats."""
        stack = grids(cells, shape)
        count = len(stack)
        returned = self.cost(stack)
        values = as_floats(returned)
        if values is None or values.shape[:1] != (count,) or values.size != count:
            wrong = f"{returned!r:.60}" if values is None else f"an array of shape {values.shape}"
            raise ValueError(
                f"`{self.sense}` must return one real number for each of its {count} grids, not {wrong}"
            )
        return values.tobytes()


def as_floats(returned: object) -> np.ndarray[Any, np.dtype[np.float64]] | None:
    """`None` unless it is real numbers. A masked one is NaN."""
    try:
        array = np.asanyarray(returned)
        if returned is None or array.dtype.kind not in "biufO":
            return None
        return np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
    except (TypeError, ValueError, OverflowError):
        return None


def split_function(options: Mapping[str, object]) -> tuple[dict[str, object], Function | None]:
    """The options without their function, and that function if they have one."""
    others: dict[str, Any] = dict(options)
    key = next((key for key in SENSES if callable(others.get(key))), None)
    if key is None:
        return others, None
    if sum(others.get(own) is not None for own in SENSES) > 1:
        raise ValueError("a puzzle has one objective; give either `minimize` or `maximize`, and only once")
    cost = others.pop(key)
    return others, Function(SENSES[key], name_of(cost), cost)


def one_at_a_time(options: dict[str, object], function: Function | None) -> dict[str, object]:
    """Runs side by side would wait for each other's calls, which would add to their seconds."""
    return options if function is None else options | {"threads": 1}


def name_of(cost: object) -> str:
    """A lambda is known by a hash of its code, so that a report does not pool two different ones."""
    if isinstance(cost, functools.partial):
        return name_of(cost.func)
    name = str(getattr(cost, "__name__", type(cost).__name__))
    code = getattr(cost, "__code__", None)
    if name == "<lambda>" and isinstance(code, CodeType):
        return f"lambda-{zlib.crc32(digest(code)):08x}"
    return name.encode(errors="replace").decode()


def digest(code: CodeType) -> bytes:
    """It leaves out the file and the line."""
    constants = (digest(own) if isinstance(own, CodeType) else repr(own).encode() for own in code.co_consts)
    return b" ".join([code.co_code, repr(code.co_names + code.co_freevars).encode(), *constants])
