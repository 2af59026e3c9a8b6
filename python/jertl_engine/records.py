"""The plain data that sessions give: facts, messages, events and explanations."""
from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from . import _native

Value: TypeAlias = Any
"""A JSON value: a dict with str keys, a list, a str, an int, a float, a bool or None.

Any other mapping or sequence is taken too. It is Any, as in the json module, so that a caller can index it freely.
"""


class Fact(NamedTuple):
    """A value of some kind. `key` is set only where the key came with the fact, from Session.put()."""
    kind: str
    value: Value
    key: Value = None


class Location(NamedTuple):
    """A place in a file. The line and column count from 1, and are 0 when only the file is known."""
    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return ":".join([self.file, *(str(number) for number in (self.line, self.column) if number)])


@dataclass(frozen=True)
class Diagnostic:
    """An error or a warning. `message` is one sentence, and `text` is all of it as the command prints it."""
    is_error: bool
    message: str
    hints: list[str]
    location: Location | None
    end: Location | None
    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Firing:
    """One firing of an action rule, and what it changed in given and in derived facts."""
    rule: str
    location: Location
    matched: list[Fact]
    added: list[Fact]
    removed: list[Fact]


class Progress(NamedTuple):
    """How far a run has come."""
    facts: int
    steps: int


class RuleProfile(NamedTuple):
    """What one rule has cost since Session.start_profile()."""
    rule: str
    seconds: float
    rows_tried: int
    rows_kept: int


class Absence(NamedTuple):
    """A `not` that held, as it is written, with the values of its variables."""
    condition: str
    bindings: dict[str, Value]


@dataclass(frozen=True)
class Total:
    """A `collect`, with the `sum` or the like around it. Each part is one match's value and the facts behind it."""
    expression: str
    value: Value
    parts: list[tuple[Value, list[Step]]]


@dataclass(eq=False)
class Step:
    """One fact of a proof. `rule` concluded it or gave it by an action, and is empty for a fact from outside.

    A fact that is used many times has one step, and no step rests on itself.
    """
    fact: Fact
    given: bool
    rule: str
    location: Location | None
    absences: list[Absence]
    premises: list[Step] = field(default_factory=list, repr=False)
    totals: list[Total] = field(default_factory=list, repr=False)


class _Explanation:
    _source: _native.Explanation

    def to_text(self) -> str:
        """As the command prints it for people. So does str()."""
        return self._source.to_text()

    def to_json(self) -> str:
        """As the command prints it with `--format json`: one tree a line."""
        return self._source.to_json()

    def to_dot(self) -> str:
        """A Graphviz graph."""
        return self._source.to_dot()

    def __str__(self) -> str:
        return self.to_text()


class Proof(_Explanation):
    """How some facts follow from given ones. It is false if no fact matched."""
    _source: _native.Proof

    def __init__(self, source: _native.Proof) -> None:
        self._source = source

    @cached_property
    def asked(self) -> list[Step]:
        """A step for each fact that was asked about, by kind and then in value order."""
        return self._source.asked()

    def __bool__(self) -> bool:
        return bool(self.asked)


class Evidence(NamedTuple):
    """A fact that comes near, or that is in the way."""
    fact: Fact
    differences: list[str]


@dataclass(frozen=True)
class Obstacle(_Explanation):
    """What keeps conditions from holding. `text` is the first that fails. The wording may change between releases."""
    rule: str
    location: Location
    text: str
    bindings: dict[str, Value]
    reason: str
    evidence: list[Evidence]
    causes: list[Obstacle]
    _source: _native.Explanation = field(repr=False, compare=False)
