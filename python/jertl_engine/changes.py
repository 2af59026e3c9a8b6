"""What a run changed."""
from collections.abc import Sequence

from . import _native
from .records import Diagnostic, Fact


class Changes:
    """The net effect of one committed transaction. It may outlive its session, and go to another thread.

    Its facts are copied when they are first asked for, or when the session moves on while this is still held. So one
    that is dropped unread costs nothing.
    """
    __slots__ = ("_capsule", "_added", "_removed", "warnings")

    def __init__(self, capsule: object, warnings: list[Diagnostic]) -> None:
        self._capsule = capsule
        self._added: list[Fact] | None = None
        self._removed: list[Fact] | None = None
        self.warnings = warnings
        """Those that the run has also issued through the warnings module."""

    @property
    def added(self) -> list[Fact]:
        """The facts that came, sorted by kind, then value, then key."""
        if self._added is None:
            self._added = self._source.added()
        return self._added

    @property
    def removed(self) -> list[Fact]:
        """The facts that went, sorted likewise."""
        if self._removed is None:
            self._removed = self._source.removed()
        return self._removed

    @property
    def added_count(self) -> int:
        """len(added), without making the list."""
        return self._source.added_count()

    @property
    def removed_count(self) -> int:
        """len(removed), without making the list."""
        return self._source.removed_count()

    @property
    def result_kinds(self) -> list[str]:
        """The kinds that a rule concludes or that an action changed in this transaction, sorted."""
        return self._source.result_kinds()

    def to_json(self, kinds: Sequence[str] = ()) -> str:
        """The answer of `jertl stream`, over `kinds`, or over all kinds when that is empty."""
        return self._source.to_json([kinds] if isinstance(kinds, str) else list(kinds))

    @property
    def _source(self) -> _native.Changes:
        return _native.Changes(self._capsule)

    def __repr__(self) -> str:
        return f"<Changes: {self.added_count} added, {self.removed_count} removed>"
