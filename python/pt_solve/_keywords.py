"""From the keywords of a call to what the native module takes."""

from collections.abc import Mapping, Sized
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ._cells import Rows, file_or_rows, file_or_table, is_file, listed, utf8
from ._function import SENSES

# A row of hit times has NaN in these where they were not set.
MAY_BE_MISSING = ("replicas", "ladder", "exchange_every", "copies", "kernel", "time_limit", "max_steps")
# In `bench`, an empty list of these would leave no setting.
SWEPT = ("method", "replicas", "ladder", "lambda_", "copies", "kernel", "exchange_every", "energy", "moves")
# The order of the items of these has a meaning.
ORDERED = ("labels", "blocks", "shard")


def keywords(options: Mapping[str, object], **more: object) -> dict[str, Any]:
    """Those of one call, with their arrays and iterators as lists."""
    own = {name: in_order(name, listed(value)) for name, value in {**options, **more}.items()}
    own.pop("progress", None)
    for name in SENSES:
        if callable(own.get(name)):
            raise ValueError(f"only solve, solve_each, bench and check take a function as `{name}`")
    for name in SWEPT:
        value = own.get(name)
        if isinstance(value, Sized) and np.iterable(value) and len(value) == 0:
            raise ValueError(f"`{name}` is empty; leave it out for the default")
    seed = own.get("seed")
    if isinstance(seed, float | np.floating) and abs(np.spacing(seed)) > 1:
        raise ValueError(f"`seed` is the float {seed}, which may have lost digits; give it as an int")
    read_as_columns(own)
    for name in ("givens", "start"):
        if own.get(name) is not None:
            own[name] = file_or_rows(name, own[name], own.get("labels") is not None)
    if own.get("regions") is not None and not is_file(own["regions"]):
        rows = np.atleast_1d(np.asarray(own["regions"]))
        own["regions"] = [utf8("regions", " ".join(map(str, np.ravel(row)))) for row in rows]
    if own.get("data") is not None:
        own["data"] = named_tables(own["data"])
    return own


def named_tables(data: object) -> list[tuple[str, str | Rows]]:
    if not isinstance(data, Mapping) or not all(isinstance(name, str) for name in data):
        raise ValueError("`data` must map names to numbers, arrays or files, such as {'d': distances}")
    return [(utf8("data", name), file_or_table(f"data[{name!r}]", table)) for name, table in data.items()]


def in_order(name: str, value: Any) -> Any:  # noqa: ANN401
    """A set of strings has another order in each process, which would change what a seed gives."""
    if not isinstance(value, set | frozenset):
        return value
    if name in ORDERED:
        raise ValueError(f"`{name}` is a set, which has no order; give a list")
    return sorted(value) if all(isinstance(item, str) for item in value) else value


def read_as_columns(own: dict[str, Any]) -> None:
    """Lets a row of hit times be replayed. Its `ladder` is `"auto"`, the rungs, or the one λ of a chain."""
    for name in MAY_BE_MISSING:
        if np.isscalar(own.get(name)) and pd.isna(own[name]) or own.get(name) is pd.NA:
            own[name] = None
    ladder = own.get("ladder")
    if isinstance(ladder, str) and ladder == "auto":
        own["ladder"] = None
    elif np.isscalar(ladder) and is_chain(own):
        with suppress(ValueError):
            own["lambda_"], own["ladder"] = float(str(ladder)), None


def is_chain(own: Mapping[str, Any]) -> bool:
    return own.get("lambda_") is None and (
        str(own.get("method")) == "chain" or str(own.get("replicas")) == "1"
    )
