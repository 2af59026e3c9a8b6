"""The one-shot operations as functions. As in the re module, the texts used last stay compiled."""
from collections.abc import Iterator
from functools import lru_cache

from .processors import Collator, Filler, Matcher, Rule, Transformer
from .records import Value
from .results import Collation, Inference, Match, Transformation

_matcher = lru_cache(Matcher)
_filler = lru_cache(Filler)
_transformer = lru_cache(Transformer)
_collator = lru_cache(Collator)
_rule = lru_cache(Rule)


def match(structure: str, data: Value) -> Match | None:
    """The first way in which a pattern matches `data`, or None."""
    return _matcher(structure).match(data)


def match_all(structure: str, data: Value) -> Iterator[Match]:
    """Every way in which a pattern matches `data`."""
    return _matcher(structure).match_all(data)


def compile_match(structure: str) -> Matcher:
    """A pattern, for many uses."""
    return Matcher(structure)


def fill(structure: str, **bindings: Value) -> Value:
    """A template with these values for its variables."""
    return _filler(structure).fill(**bindings)


def compile_fill(structure: str) -> Filler:
    """A template, for many uses."""
    return Filler(structure)


def transform(transform: str, data: Value) -> Transformation | None:
    """The first match of `data` by `pattern --> template`, with its fill, or None."""
    return _transformer(transform).transform(data)


def transform_all(transform: str, data: Value) -> Iterator[Transformation]:
    """Every match of `data` by `pattern --> template`, with its fill."""
    return _transformer(transform).transform_all(data)


def compile_transform(transform: str) -> Transformer:
    """A transform, for many uses."""
    return Transformer(transform)


def collate(collation: str, **bindings: Value) -> Collation | None:
    """The first way in which conditions hold of these values, or None."""
    return _collator(collation).collate(**bindings)


def collate_all(collation: str, **sources: Value) -> Iterator[Collation]:
    """Every way in which conditions hold of these values."""
    return _collator(collation).collate_all(**sources)


def compile_collate(collation: str) -> Collator:
    """Conditions, for many uses."""
    return Collator(collation)


def infer(rule: str, **sources: Value) -> Inference | None:
    """What `conditions --> setters` concludes from the first match of these values, or None."""
    return _rule(rule).infer(**sources)


def infer_all(rule: str, **sources: Value) -> Iterator[Inference]:
    """What `conditions --> setters` concludes from each match of these values."""
    return _rule(rule).infer_all(**sources)


def compile_rule(rule: str) -> Rule:
    """A rule, for many uses."""
    return Rule(rule)
