"""What the package raises, and what it warns of."""


class Error(ValueError):
    """A refused request, with the cause and the fix that the command would give.

    `file` and `line` say where, if that is in a file or a DataFrame. A DataFrame's first row is line 2, as in its CSV.
    """

    __module__ = "crossdock"

    def __init__(self, cause: str, fix: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, fix, file, line)
        self.cause, self.fix, self.file, self.line = cause, fix, file, line

    def __str__(self) -> str:
        line = "" if self.line is None else f", line {self.line}"
        place = "" if self.file is None else f"{self.file}{line}: "
        return f"{place}{self.cause}\n  fix: {self.fix}"


class Note(UserWarning):
    """A remark that the command would print, such as what it assumed about a file."""

    __module__ = "crossdock"


class Caution(Note):
    """A note which says that a result may be wrong, such as a run too short for a confidence interval.

    `warnings.simplefilter("error", crossdock.Caution)` stops at these, and lets other notes pass.
    """

    __module__ = "crossdock"
