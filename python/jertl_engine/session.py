"""A working memory, and the rules that keep it true."""
from __future__ import annotations

import itertools
import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, TextIO, TypeAlias, TypeVar, get_args

from . import _native
from .changes import Changes
from .errors import InputError, _warn
from .options import (FileOptions, Functions, Options, Path, Source, _encoded, _FactFile, _host_functions,
                      _RulesOptions)
from .records import Firing, Obstacle, Progress, Proof, RuleProfile, Value
from .rules import Rules, _compiled

Format: TypeAlias = Literal["jsonl", "table", "values", "json", "csv", "count"]  # in the order of jertl::Format
Supplied: TypeAlias = Mapping[str, Value] | None
_Event = TypeVar("_Event")


class Session:
    """Facts, and the rules that keep them true: in memory, or on the store in a folder, which is made if missing.

    Changes are staged, and take effect together at the next run(); until then, reading shows the last run's facts.
    A call that raises leaves the facts as they were. One thread at a time may use a session, and a second gets a
    UsageError; only cancel() is for others. A `with` block closes the session, and forgets what is still staged.
    """

    def __init__(self, rules: Rules, store: Path | None = None, options: Options = Options()) -> None:
        self._adopt(_native.start(_compiled(rules), None if store is None else _encoded(store), options))

    @classmethod
    def open(cls, store: Path, options: Options = Options(), *, functions: Functions | None = None) -> Session:
        """A session on a store that exists, with the rules that it holds. `functions` are those that they call."""
        source = _native.open(_encoded(store), options, _RulesOptions(_host_functions(functions)))
        return cls.__new__(cls)._adopt(source)

    def fork(self, options: Options | None = None) -> Session:
        """An independent session in memory, for another thread, with the last run's facts and a checkpoint at them."""
        return Session.__new__(Session)._adopt(self._source.fork(options))

    def close(self) -> None:
        """Frees the facts and lets go of the store. Closing again does nothing."""
        self._source.close()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    # Staging. Each raises InputError for a value that is not JSON or that its kind refuses.

    def add(self, kind: str, value: Value) -> None:
        """Gives a fact."""
        self._source.add(kind, value)

    def add_all(self, kind: str, values: Iterable[Value]) -> int:
        """Gives each value as a fact, and counts them. If one is refused, those before it stay staged."""
        return _stage_all(self._source.add, kind, values)

    def put(self, kind: str, key: Value, value: Value) -> None:
        """Gives a fact with a key of its own, replacing the one that has this key."""
        self._source.put(kind, key, value)

    def remove(self, kind: str, value: Value) -> None:
        """Takes back a given fact: the one with this value's key, if the kind declares one. It need not be there."""
        self._source.remove(kind, value)

    def remove_all(self, kind: str, values: Iterable[Value]) -> int:
        """Takes back each value, as add_all() gives them."""
        return _stage_all(self._source.remove, kind, values)

    def remove_key(self, kind: str, key: Value) -> None:
        """Takes back the given fact with this key."""
        self._source.remove_key(kind, key)

    def call(self, ruleset: str, arguments: Sequence[Value] = ()) -> None:
        """Makes a call of a ruleset."""
        self._source.call(ruleset, arguments)

    def drop(self, ruleset: str, arguments: Sequence[Value] = ()) -> None:
        """Takes back a call."""
        self._source.drop(ruleset, arguments)

    def add_file(self, path: Path, kind: str | None = None, options: FileOptions = FileOptions()) -> dict[str, int]:
        """Gives the facts of a file, all or none, as the command reads it. Returns how many each kind got."""
        return self._source.add_file(_FactFile(_encoded(path), kind, options))

    def remove_file(self, path: Path, kind: str | None = None, options: FileOptions = FileOptions()) -> dict[str, int]:
        """Takes back the facts of a file."""
        return self._source.remove_file(_FactFile(_encoded(path), kind, options))

    def call_file(self, ruleset: str, path: Path) -> int:
        """One call for each JSON value in the file: an array is the arguments, anything else the one argument."""
        return self._source.call_file(ruleset, _encoded(path))

    def stage_json(self, text: str) -> None:
        """Stages a line of `jertl stream`."""
        self._source.stage_json(text)

    def replace_rules(self, rules: Rules) -> None:
        """Stages other rules. The next run redoes only what depends on those that differ."""
        self._source.replace_rules(_compiled(rules))

    def attach(self, name: str, source: Source) -> None:
        """Lets rules read `source` as the kind `name`. The session remembers its answers until refresh()."""
        if not isinstance(source, Source):
            raise TypeError(f"a Source is needed, not {type(source).__name__}")
        self._source.attach(name, source)

    def refresh(self, name: str) -> None:
        """Makes the next run ask the source again."""
        self._source.refresh(name)

    def discard(self) -> None:
        """Forgets all that is staged."""
        self._source.discard()

    # Running

    def run(self) -> Changes:
        """Applies what is staged and runs to quiescence, all or nothing. With a store, the commit is then on disk.

        Other threads go on meanwhile, and Ctrl-C rolls it back. Nothing stays staged either way.
        """
        capsule, warnings = self._source.run()
        changes = Changes(capsule, warnings)
        return self._tell(changes) if warnings or self._subscribers else changes

    def reload(self, rules: Rules) -> Changes:
        """Changes the rules in one transaction, from the checkpoint if there is one. A failure keeps the old."""
        return self._tell(Changes(*self._source.reload(_compiled(rules))))

    def cancel(self) -> None:
        """Makes the run or query in progress, or else the next one, raise RunError. Any thread may call it."""
        self._source.cancel()

    def checkpoint(self) -> None:
        """Remembers the present facts for reset(). Only for a session in memory."""
        self._source.checkpoint()

    def reset(self) -> None:
        """Goes back to the last checkpoint, or to no facts, at the cost of only what has changed since."""
        self._source.reset()

    # Reading. Results are copies, in value order.

    def facts(self, kind: str) -> list[Value]:
        """The facts of a kind."""
        return self._source.facts(kind)

    def get(self, kind: str, key: Value, default: Value = None) -> Value:
        """The fact with this key, or `default`."""
        return self._source.get(kind, key, default)

    def count(self, kind: str) -> int:
        """How many facts a kind holds."""
        return self._source.count(kind)

    def kinds(self) -> list[str]:
        """The kinds that hold facts, sorted."""
        return self._source.kinds()

    def query(self, conditions: str, supplied: Supplied = None, /, **values: Value) -> list[dict[str, Value]]:
        """The distinct bindings of `conditions`, or of the `collate` of that name. The rest give variables values."""
        return self._source.query(conditions, {**(supplied or {}), **values})

    def write(self, out: TextIO, format: Format = "jsonl", kinds: Sequence[str] = ("*",)) -> None:
        """Prints the facts of `kinds` as the command does. "*" stands for every kind."""
        out.write(self._source.write(*_listing(format, kinds)))

    def write_given(self, out: TextIO, format: Format = "jsonl", kinds: Sequence[str] = ("*",)) -> None:
        """The same for the given facts alone: those that another session would need, to derive all the rest."""
        out.write(self._source.write_given(*_listing(format, kinds)))

    def rules(self) -> Rules:
        """The session's rules."""
        return Rules._of(self._source.rules())

    def why(self, conditions: str, supplied: Supplied = None, /, **values: Value) -> Proof:
        """The proof of each fact that `conditions` match, such as `discount ~ {"order": 7}`."""
        return Proof(self._source.why(conditions, {**(supplied or {}), **values}))

    def why_not(self, conditions: str, supplied: Supplied = None, /, **values: Value) -> Obstacle | None:
        """What keeps `conditions` from having a match; None if they have one."""
        return self._source.why_not(conditions, {**(supplied or {}), **values})

    def why_not_rule(self, rule: str, supplied: Supplied = None, /, **values: Value) -> Obstacle | None:
        """What keeps the rule `NAME` or `RULESET.NAME` from firing, with values for some of its variables."""
        return self._source.why_not_rule(rule, {**(supplied or {}), **values})

    # Watching. A subscriber may read the session. The listeners are inside the run, and may only cancel() it.

    def subscribe(self, subscriber: Callable[[Changes], object]) -> int:
        """Tells `subscriber` of each commit made through this session. Returns a number for unsubscribe().

        If it raises, the commit stands, the other subscribers are still told, and run() then raises that exception.
        """
        number = next(self._numbers)
        self._subscribers[number] = subscriber
        return number

    def unsubscribe(self, subscription: int) -> None:
        """Ends a subscription."""
        self._subscribers.pop(subscription, None)

    def on_firing(self, listener: Callable[[Firing], object] | None) -> None:
        """Tells `listener` of each firing before the commit, so if it raises the run is rolled back. None ends it."""
        self._source.on_firing(self._keep("firing", listener))

    def on_progress(self, listener: Callable[[Progress], object] | None) -> None:
        """Calls `listener` every few milliseconds of a long run, which is rolled back if it raises. None ends it."""
        self._source.on_progress(self._keep("progress", listener))

    def start_profile(self) -> None:
        """Starts measuring what each rule costs."""
        self._source.start_profile()

    def profile(self) -> list[RuleProfile]:
        """What each rule has cost, the dearest first."""
        return self._source.profile()

    def plan(self) -> str:
        """The joins that each rule would use for the present facts. The wording may change between releases."""
        return self._source.plan()

    def _adopt(self, source: _native.Session) -> Session:
        self._source = source
        self._numbers = itertools.count(1)
        # Callables are kept here, where the garbage collector can see one that refers back to the session.
        self._subscribers: dict[int, Callable[[Changes], object]] = {}
        self._listeners: dict[str, Callable[..., object]] = {}
        return self

    def _keep(self, event: str, listener: Callable[[_Event], object] | None) -> Callable[[_Event], object] | None:
        if listener is None:
            return None
        self._listeners[event] = listener
        session = weakref.proxy(self)
        return lambda happened: session._listeners[event](happened)

    def _tell(self, changes: Changes) -> Changes:
        failures = []
        for subscriber in list(self._subscribers.values()):
            try:
                subscriber(changes)
            except Exception as failure:
                failures.append(failure)
        _warn(changes.warnings)
        if failures:
            raise failures[0]
        return changes


def _listing(format: Format, kinds: Sequence[str]) -> tuple[int, list[str]]:
    if format not in get_args(Format):
        raise ValueError(f"the format must be one of {', '.join(get_args(Format))}")
    return get_args(Format).index(format), [kinds] if isinstance(kinds, str) else list(kinds)


def _stage_all(stage: Callable[[str, Value], None], kind: str, values: Iterable[Value]) -> int:
    if isinstance(values, (str, bytes, Mapping)):
        raise TypeError(f"an iterable of facts is needed, not one {type(values).__name__}")
    count = 0
    for value in values:
        try:
            stage(kind, value)
        except InputError as error:
            error.add_note(f"It is item {count} of the facts, counting from 0.")
            raise
        count += 1
    return count
