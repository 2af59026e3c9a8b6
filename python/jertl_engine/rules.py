"""Compiled rules."""
from __future__ import annotations

from . import _native
from .errors import _warn
from .options import Functions, Path, _encoded, _host_functions, _RulesOptions
from .records import Diagnostic


class Rules:
    """Compiled rules. They never change, so any number of threads and sessions may share them."""

    def __init__(self) -> None:
        """No rules at all."""
        self._compiled = _native.Rules()

    @classmethod
    def load(cls, path: Path, *, functions: Functions | None = None, allow_imports: bool = True,
             import_root: Path | None = None, max_depth: int | None = None) -> Rules:
        """Compiles a file and its imports. Raises RulesError with every error, and issues the warnings.

        `functions` are Python's for the rules' expressions, by name. With `import_root`, an imported file must lie
        under that folder.
        """
        options = _rules_options(functions, allow_imports, import_root, max_depth)
        return cls._of(_native.load(_encoded(path), options))._warned()

    @classmethod
    def parse(cls, text: str, name: Path = "<rules>", *, functions: Functions | None = None, allow_imports: bool = True,
              import_root: Path | None = None, max_depth: int | None = None) -> Rules:
        """Compiles a text, as load() does a file. `name` is shown in messages, and imports are relative to it."""
        options = _rules_options(functions, allow_imports, import_root, max_depth)
        return cls._of(_native.parse(text, _encoded(name), options))._warned()

    def warnings(self) -> list[Diagnostic]:
        """The compiler's warnings."""
        return self._compiled.warnings()

    def kinds(self) -> list[str]:
        """The kinds that the rules declare, read, conclude or change, sorted."""
        return self._compiled.kinds()

    @classmethod
    def _of(cls, compiled: _native.Rules) -> Rules:
        rules = cls.__new__(cls)
        rules._compiled = compiled
        return rules

    def _warned(self) -> Rules:
        _warn(self.warnings())
        return self


def _rules_options(functions: Functions | None, allow_imports: bool, root: Path | None,
                   max_depth: int | None) -> _RulesOptions:
    return _RulesOptions(_host_functions(functions), allow_imports, None if root is None else _encoded(root), max_depth)


def _compiled(rules: Rules) -> _native.Rules:
    if not isinstance(rules, Rules):
        raise TypeError(f"Rules are needed, as from Rules.load() or Rules.parse(), not {type(rules).__name__}")
    return rules._compiled
