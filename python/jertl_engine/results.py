"""What the one-shot operations find."""
from __future__ import annotations

from typing import TypeVar

from . import _native
from .records import Value

_Result = TypeVar("_Result", bound="Bindings")


class Bindings:
    """One way in which an operation matched."""

    def __init__(self, bindings: dict[str, Value]) -> None:
        self._parts: dict[str, Value] = {"bindings": bindings}

    @property
    def bindings(self) -> dict[str, Value]:
        """Each variable's value, the supplied ones first."""
        return self._object("bindings")

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.bindings!r}>"

    @classmethod
    def _of(cls: type[_Result], found: _native.Found) -> _Result:
        result = cls.__new__(cls)
        result._parts = _LazyParts(found)
        return result

    def _object(self, name: str) -> dict[str, Value]:
        part: dict[str, Value] = self._parts[name]
        return part


class Match(Bindings):
    """What a Matcher finds."""

    def __init__(self, matched: Value, bindings: dict[str, Value]) -> None:
        super().__init__(bindings)
        self._parts["matched"] = matched

    @property
    def matched(self) -> Value:
        """The pattern, filled with what each part of it matched. So an object has only the pattern's keys."""
        return self._parts["matched"]


class Transformation(Match):
    """What a Transformer finds."""

    def __init__(self, matched: Value, filled: Value, bindings: dict[str, Value]) -> None:
        super().__init__(matched, bindings)
        self._parts["filled"] = filled

    @property
    def filled(self) -> Value:
        """The template, filled."""
        return self._parts["filled"]


class Collation(Bindings):
    """What a Collator finds."""

    def __init__(self, matchers: dict[str, Value], bindings: dict[str, Value]) -> None:
        super().__init__(bindings)
        self._parts["matches"] = matchers

    @property
    def matches(self) -> dict[str, Value]:
        """For each `target ~ pattern`, the filled pattern under the target's name."""
        return self._object("matches")


class Inference(Collation):
    """What a Rule finds."""

    def __init__(self, matchers: dict[str, Value], fillers: dict[str, Value], bindings: dict[str, Value]) -> None:
        super().__init__(matchers, bindings)
        self._parts["fills"] = fillers

    @property
    def fills(self) -> dict[str, Value]:
        """The value of each setter, under its name."""
        return self._object("fills")


class _LazyParts(dict[str, Value]):
    """A part may be as large as the input, so each is made when it is first asked for."""

    def __init__(self, found: _native.Found) -> None:
        self._found = found

    def __missing__(self, name: str) -> Value:
        return self.setdefault(name, self._found.part(name))
