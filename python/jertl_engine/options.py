"""What a caller can set: limits, how a file is read, and functions and sources of its own."""
import inspect
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from .records import Value

Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The limits of a session or a processor. None leaves the default."""
    max_depth: int | None = None
    """The nesting of a value, a pattern, an expression or transform calls."""
    max_steps: int | None = None
    """Rounds of derivation plus action firings in one transaction."""
    max_memory: int | None = None
    """Bytes that the process may take beyond what it held at the start."""
    max_facts: int | None = None
    timeout: float | None = None
    """Seconds for one transaction, query or operation."""
    strict: bool = False
    """Makes an error in a condition fail the run, where it would fail the match and leave a warning."""
    threads: int | None = None
    """For large files and derivations. Results never depend on it."""
    warnings: Literal["once", "each", "error"] = "once"
    """Tells each warning once, or for every transaction, or raises it and rolls the transaction back."""
    big_integers_as_text: bool = False
    """Reads an integer that is out of range, in JSON text, as the string of its digits."""


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """Settles what a file of facts leaves open. Each field is the command's flag of the like name."""
    separator: str | None = None
    decimal: str | None = None
    header_line: int | None = None
    nulls: Sequence[str] = ()
    text_columns: Sequence[str] = ()
    columns: Sequence[str] = ()
    sheet: str | None = None
    at: str | None = None


@dataclass(frozen=True)
class HostFunction:
    """A function for expressions, where a bare callable does not say enough.

    It must be pure, since the engine calls it when, as often and on whichever thread it likes.
    """
    call: Callable[..., Value]
    arity: int | None = None
    """By default, the number of its positional parameters that have no default."""
    version: str = ""
    """Names this body of the function. While it stays the same, a store keeps what was derived with it."""


Functions: TypeAlias = Mapping[str, Callable[..., Value] | HostFunction]


class Source(ABC):
    """Read-only facts that live outside the session, for Session.attach(). Each has a key."""

    @abstractmethod
    def find(self, key: Value) -> Value | None:
        """The fact with this key, or None."""

    @abstractmethod
    def scan(self) -> Iterable[tuple[Value, Value]]:
        """Every key, with its fact."""

    def key_fields(self) -> Sequence[str]:
        """The fields of a fact that make its key, if any do."""
        return ()


class _RulesOptions(NamedTuple):
    functions: dict[str, HostFunction]
    allow_imports: bool = True
    import_root: bytes | None = None
    max_depth: int | None = None


class _FactFile(NamedTuple):
    path: bytes
    kind: str | None
    options: FileOptions


def _encoded(path: Path) -> bytes:
    encoded = os.fsencode(path)
    if b"\0" in encoded:
        raise ValueError("a path cannot hold a null character")
    return encoded


def _with_arity(name: str, function: Callable[..., Value] | HostFunction) -> HostFunction:
    host = function if isinstance(function, HostFunction) else HostFunction(function)
    if host.arity is not None:
        return host
    unknown = ValueError(f"the function {name} does not say how many arguments it takes; give HostFunction(it, arity)")
    try:
        parameters = inspect.signature(host.call).parameters.values()
    except ValueError:
        raise unknown from None
    if any(each.kind is each.VAR_POSITIONAL for each in parameters):
        raise unknown
    return replace(host, arity=sum(each.default is each.empty and each.kind < each.KEYWORD_ONLY for each in parameters))


def _host_functions(functions: Functions | None) -> dict[str, HostFunction]:
    return {name: _with_arity(name, function) for name, function in (functions or {}).items()}
