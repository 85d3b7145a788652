"""The exceptions and the warning of the package."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._results import Solution


class Error(Exception):
    """The base of the package's exceptions."""


class _Positioned(Exception):
    """A message about a place in a file. Lines and columns count from 1, and what is unknown is None."""

    def __init__(self, cause: str, file: str = "", line: int = 0, column: int = 0) -> None:
        super().__init__(cause, file, line, column)
        self.cause = cause
        self.file = file or None
        self.line = line or None
        self.column = column or None

    def __str__(self) -> str:
        position = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        return f"{position}: {self.cause}" if position else self.cause


class InputError(_Positioned, Error, ValueError):
    """The input or the request is wrong, or outside what the operation is defined for."""


class LimitError(Error):
    """Time, memory or the allowed size ran out. After `solve`, `best` may hold the best answer so far."""

    def __init__(self, cause: str, best: Solution | None = None) -> None:
        super().__init__(cause)
        self.best = best


class InputWarning(_Positioned, UserWarning):
    """Something was read, asked or written in a way that the user might not expect."""
