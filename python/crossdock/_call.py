"""One call into the compiled part: its inputs on the way in, and its notes and errors on the way out."""

from __future__ import annotations

import inspect
import operator
import os
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from types import TracebackType
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from . import _core, _writing
from ._errors import Caution, Error, Note

StrPath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = StrPath | pd.DataFrame
Experiment: TypeAlias = StrPath | Mapping[str, Any]

MOST_THREADS = 1024
LARGEST_SEED = 2**64 - 1
DICT = "experiment"
"""What stands for the path of a dict."""

FLAGS = re.compile(
    r"(?<![\w-])--(product|stock|from|score-from|periods-since-order|periods-since-shipment|quantity|whole-units|fair"
    r"|lead-time|order-lead-time|cycle-length|holding-cost|shortage-ratio|order-cost|warehouse-holding-cost)(?![\w-])"
)
"""The command's flags that are keyword arguments here."""


class Call:
    """A context in which DataFrames are temporary CSV files. It ends by warning of the notes."""

    def __init__(self, threads: int | None = None) -> None:
        self.caller = _core.Caller(0 if threads is None else whole("threads", threads, 1, MOST_THREADS))
        self._folder: tempfile.TemporaryDirectory[str] | None = None
        self._names: dict[str, str] = {}
        self._has_dict = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: TracebackType | None) -> None:
        if self._folder is not None:
            self._folder.cleanup()
        for note, is_caution in self.caller.notes:
            warn(self.reword(re.sub(rf"^{DICT}: (line \d+: )?", "", note) if self._has_dict else note), is_caution)
        if isinstance(error, Error):
            is_placed = error.file is not None and not (self._has_dict and error.file == DICT)
            place = (self._names.get(str(error.file), error.file), error.line) if is_placed else (None, None)
            raise Error(self.reword(error.cause), self.reword(error.fix), *place) from None

    def document(self, experiment: Experiment) -> _core.Document:
        """A dict with no `factors` is the factors alone."""
        if isinstance(experiment, Mapping):
            return self.text(experiment if "factors" in experiment else {"factors": experiment})
        if not isinstance(experiment, str | os.PathLike):
            raise TypeError(f"expected a path or a dict, not {type(experiment).__name__}")
        return os.fspath(experiment)

    def text(self, document: Mapping[str, Any]) -> tuple[str, str]:
        self._has_dict = True
        return DICT, _writing.toml(document, self.table)

    def table(self, key: str, table: Table) -> str:
        """A path to read `table` from."""
        if not isinstance(table, pd.DataFrame):
            return os.fspath(table)
        self._folder = self._folder or tempfile.TemporaryDirectory(prefix="crossdock-", ignore_cleanup_errors=True)
        path = Path(self._folder.name, f"{len(self._names)}.csv").absolute()
        earlier = sum(name.startswith(f"<{key}") for name in self._names.values())
        self._names[str(path)] = f"<{key} {earlier + 1}>" if earlier else f"<{key}>"
        _writing.csv(table, path, unnamed_index="name" if key in ("retailers_file", "stock") else "")
        return str(path)

    def reword(self, message: str) -> str:
        """In the caller's terms, with no temporary path or flag."""
        if self._has_dict:
            message = re.sub(r"(?<=given twice), on lines \d+ and \d+", "", message)
        for path, name in self._names.items():
            message = message.replace(path, name)
        return FLAGS.sub(lambda flag: "`start`" if flag[1] == "from" else f"`{flag[1].replace('-', '_')}`", message)

    def frame(self, columns: _core.Columns) -> pd.DataFrame:
        def cell(title: str, value: Any) -> Any:
            return np.nan if value is None else self._names.get(value, value) if title == "retailers_file" else value

        return pd.DataFrame(
            {
                title: [cell(title, value) for value in values] if isinstance(values, list) else values
                for title, values in columns.items()
            }
        )


def warn(note: str, is_caution: bool) -> None:
    """The warning points at the first line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(note, Caution if is_caution else Note, stacklevel=level)


def whole(name: str, value: int, least: int, most: int) -> int:
    number = operator.index(value)
    if not least <= number <= most:
        raise Error(f"{name} cannot be {number}", f"use a whole number from {least} to {most:,}")
    return number
