"""Exceptions and warnings."""
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType

from .records import Diagnostic, Location


class Error(Exception):
    """Every failure of jertl. str() is the whole message, ready to print."""

    def __init__(self, message: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(message)
        self.diagnostics = list(diagnostics)
        """Rules that do not compile give all their errors and warnings."""

    @property
    def location(self) -> Location | None:
        """The place of the first error, if it has one."""
        return next((diagnostic.location for diagnostic in self.diagnostics if diagnostic.is_error), None)


class RulesError(Error):
    """Rules, a pattern or a query cannot be read or do not compile."""


class InputError(Error, ValueError):
    """Data cannot be read, is not JSON, or is refused."""


class RunError(Error):
    """A run failed and was rolled back. If a function of yours raised, `__cause__` is that exception."""

    cause: str = "rule"
    """One of "rule", "cancelled", "timeout", "memory", "limit", "host" and "misuse". Later releases may add more."""


class StoreError(Error):
    """The store cannot be opened, read or written."""


class UsageError(Error, RuntimeError):
    """A session was used after it was closed, by two threads at once, or from inside one of its own calls."""


class RulesWarning(UserWarning):
    """The category of jertl's warnings: of rules, of input files, and of conditions that met an error."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def _warn(diagnostics: Iterable[Diagnostic]) -> None:
    """Issues each as a warning of the line that called into this package."""
    for diagnostic in diagnostics:
        level = 1
        frame: FrameType | None = sys._getframe()
        while frame is not None and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(RulesWarning(diagnostic), stacklevel=level)


def _summary(error: BaseException) -> str:
    """An exception of the user's in one line, for the message of the run that it failed."""
    try:
        return f"{type(error).__name__}: {error}".removesuffix(": ").encode(errors="backslashreplace").decode()
    except Exception:
        return type(error).__name__
