"""The five one-shot operations, compiled. Any number of threads may call one at once.

Each takes `module`, whose named matchers, transforms, collates and functions its text may use, and `options`.
"""
from collections.abc import Iterator
from typing import Generic, TypeVar

from . import _native
from .errors import _warn
from .options import Options
from .records import Value
from .results import Bindings, Collation, Inference, Match, Transformation
from .rules import Rules, _compiled

_Result = TypeVar("_Result", bound=Bindings)
_Compiled = TypeVar("_Compiled", bound=_native.Processor)
_NO_RULES = Rules()


class _Processor(Generic[_Compiled]):
    def __init__(self, compiled: _Compiled) -> None:
        self._compiled = compiled
        self._warned = 0
        self._warn()

    def _warn(self) -> None:
        if news := self._compiled.warnings(self._warned):
            self._warned += len(news)
            _warn(news)

    def _results(self, search: _native.Search, result: type[_Result]) -> Iterator[_Result]:
        while True:
            found = search.next()
            self._warn()
            if found is None:
                return
            yield result._of(found)


class Matcher(_Processor[_native.Matcher]):
    """A pattern."""

    def __init__(self, structure: str, *, module: Rules = _NO_RULES, options: Options = Options()) -> None:
        super().__init__(_native.Matcher(structure, _compiled(module), options))

    def match(self, data: Value) -> Match | None:
        """The first way in which the pattern matches `data`, or None."""
        return next(self.match_all(data), None)

    def match_all(self, data: Value) -> Iterator[Match]:
        """Every way, each found when it is reached."""
        return self._results(self._compiled.search(data), Match)


class Filler(_Processor[_native.Filler]):
    """A template."""

    def __init__(self, structure: str, *, module: Rules = _NO_RULES, options: Options = Options()) -> None:
        super().__init__(_native.Filler(structure, _compiled(module), options))

    def fill(self, /, **bindings: Value) -> Value:
        """The template with these values for its variables. One without a value is a RulesError."""
        filled = self._compiled.fill(bindings)
        self._warn()
        return filled


class Transformer(_Processor[_native.Transformer]):
    """`pattern --> template`"""

    def __init__(self, transform: str, *, module: Rules = _NO_RULES, options: Options = Options()) -> None:
        super().__init__(_native.Transformer(transform, _compiled(module), options))

    def transform(self, data: Value) -> Transformation | None:
        """The first match of `data` with its fill, or None."""
        return next(self.transform_all(data), None)

    def transform_all(self, data: Value) -> Iterator[Transformation]:
        """Every match with its fill, each found when it is reached."""
        return self._results(self._compiled.search(data), Transformation)


class Collator(_Processor[_native.Collator]):
    """Conditions on named values."""

    def __init__(self, collation: str, *, module: Rules = _NO_RULES, options: Options = Options()) -> None:
        super().__init__(_native.Collator(collation, _compiled(module), options))

    def collate(self, /, **bindings: Value) -> Collation | None:
        """The first way in which the conditions hold of these values, or None."""
        return next(self.collate_all(**bindings), None)

    def collate_all(self, /, **bindings: Value) -> Iterator[Collation]:
        """Every way, each found when it is reached."""
        return self._results(self._compiled.search(bindings), Collation)


class Rule(_Processor[_native.Rule]):
    """`conditions --> setters`, on named values."""

    def __init__(self, rule: str, *, module: Rules = _NO_RULES, options: Options = Options()) -> None:
        super().__init__(_native.Rule(rule, _compiled(module), options))

    def infer(self, /, **bindings: Value) -> Inference | None:
        """What the rule concludes from the first match of these values, or None."""
        return next(self.infer_all(**bindings), None)

    def infer_all(self, /, **bindings: Value) -> Iterator[Inference]:
        """What it concludes from each match, found when it is reached."""
        return self._results(self._compiled.search(bindings), Inference)
