"""jertl, a forward-chaining rule engine whose rules are pictures of JSON.

    >>> import jertl_engine as jertl
    >>> rules = jertl.Rules.parse('rule big: order ~ {"id": id, "total": total<<total > 100>>} --> review := id')
    >>> with jertl.Session(rules) as session:
    ...     session.add("order", {"id": 7, "total": 120.5})
    ...     session.run().added_count, session.facts("review")
    (2, [7])
    >>> jertl.match('{"title": title}', {"title": "Metropolis", "year": 1927}).bindings
    {'title': 'Metropolis'}
"""
from . import _native, processors, results
from .changes import Changes
from .errors import Error, InputError, RulesError, RulesWarning, RunError, StoreError, UsageError
from .operations import (collate, collate_all, compile_collate, compile_fill, compile_match, compile_rule,
                         compile_transform, fill, infer, infer_all, match, match_all, transform, transform_all)
from .options import FileOptions, HostFunction, Options, Source
from .processors import Collator, Filler, Matcher, Rule, Transformer
from .records import Diagnostic, Fact, Firing, Location, Obstacle, Progress, Proof, Step, Value
from .results import Collation, Inference, Match, Transformation
from .rules import Rules
from .session import Session

__version__ = _native.version
__all__ = [
    "Rules", "Session", "Changes", "Options", "FileOptions", "HostFunction", "Source",
    "Value", "Fact", "Location", "Diagnostic", "Firing", "Progress", "Proof", "Step", "Obstacle",
    "Error", "RulesError", "InputError", "RunError", "StoreError", "UsageError", "RulesWarning",
    "match", "match_all", "compile_match", "fill", "compile_fill", "transform", "transform_all", "compile_transform",
    "collate", "collate_all", "compile_collate", "infer", "infer_all", "compile_rule",
    "processors", "Matcher", "Filler", "Transformer", "Collator", "Rule",
    "results", "Match", "Transformation", "Collation", "Inference",
]
