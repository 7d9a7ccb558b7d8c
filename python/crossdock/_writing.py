"""Dicts as TOML and DataFrames as CSV, so that the command's own readers check them."""

import json
import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._errors import Error

DEEPEST_NESTING = 32

Stage = Callable[[str, pd.DataFrame], str]
"""Puts the DataFrame under a key into a file, and gives its path."""


def toml(document: Mapping[str, Any], stage: Stage) -> str:
    """A key whose value is None is left out."""

    def entries(name: str, table: Mapping[str, Any], depth: int) -> list[str]:
        # Messages call a table's `file` by the table's name.
        return [
            f"{_text(str(key))} = {value(name if key == 'file' else key, item, depth + 1)}"
            for key, item in table.items()
            if item is not None
        ]

    def value(key: str, item: Any, depth: int) -> str:
        if depth > DEEPEST_NESTING:
            raise Error(f"`{key}` is nested too deeply, or contains itself", "give it plain values")
        match item:
            case pd.DataFrame():
                return _text(stage(key, item))
            case str() | os.PathLike():
                return _text(os.fsdecode(item))
            case bool() | np.bool_():
                return str(bool(item)).lower()
            case numbers.Integral():
                return str(int(item))
            case numbers.Real() | Decimal():
                return repr(float(item))
            case np.ndarray():
                return value(key, item.tolist(), depth)
            case Mapping():
                return "{" + ", ".join(entries(key, item, depth)) + "}"
            case Iterable() if not isinstance(item, set | frozenset | bytes):
                return "[" + ", ".join(value(key, member, depth + 1) for member in item) + "]"
        raise Error(
            f"wrong type: `{key}` cannot have a value of type {type(item).__name__}",
            "give a number, text, a list or a dict",
        )

    return "\n".join(entries("file", document, 0)) + "\n"


def _text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def csv(frame: pd.DataFrame, path: Path, unnamed_index: str) -> None:
    """The index is written too, unless it only numbers the rows."""
    if frame.columns.nlevels > 1:
        raise Error("the DataFrame's columns have several levels", "keep one, as with stack() or droplevel()")
    frame = frame.copy(deep=False)
    if isinstance(frame.columns, pd.PeriodIndex):
        frame.columns = frame.columns.to_timestamp()
    if isinstance(frame.columns, pd.DatetimeIndex):
        frame.columns = frame.columns.astype(str)
    if frame.index.name is not None or not pd.api.types.is_integer_dtype(frame.index.dtype):
        is_dated = isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex)
        names = [name or ("date" if is_dated else unnamed_index) for name in frame.index.names]
        is_copy = all(name in frame.columns for name in names)
        frame = frame.reset_index(drop=is_copy, names=names, allow_duplicates=True)
    for position, dtype in enumerate(frame.dtypes):
        if isinstance(dtype, pd.PeriodDtype):
            frame.isetitem(position, frame.iloc[:, position].dt.start_time.array)
    frame.to_csv(path, index=False, float_format=_number, lineterminator="\n")


def _number(number: object) -> str:
    """Store 3 must not become 3.0, and 1.234 must not look like a thousand and more."""
    text = str(number).removesuffix(".0")
    return text + "0" if re.fullmatch(r"-?\d+\.\d{3}", text) else text
