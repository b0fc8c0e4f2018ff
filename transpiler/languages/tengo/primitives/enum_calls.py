"""The `enum` module's results. Its callbacks are given the types of the keys and values."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from transpiler.ir.facts import Facts
from transpiler.ir.heap import REMOVED, RESIZED
from transpiler.ir.nodes import CALLS, READS
from transpiler.ir.ops import Op
from transpiler.ir.types import BOOLEAN, LIST, MAP, MAX_LENGTH, NEVER, NONE, STRING, Type, integer
from transpiler.languages.tengo.primitives.containers import new_array
from transpiler.languages.tengo.primitives.kinds import ANY_MAP, ARRAY, SLICE

# The result for an array or a map, from the keys, the values and the callback's results.
_Outcome = Callable[[Facts, Type, Type, Type], Type]


def _op(name: str, result: Callable[[Facts], Type], **properties: Any) -> Op:
    return Op(f"std.enum.{name}", result, standard=True, **properties)


def _visiting(name: str, outcome: _Outcome, accepted: int = ARRAY | ANY_MAP) -> Op:
    def result(facts: Facts) -> Type:
        whole, callback = facts.types[0].restrict(accepted), facts.types[1]
        keys = facts.keys(whole.restrict(ANY_MAP)).restrict(STRING)
        if whole.may(ARRAY):
            keys |= integer(0, MAX_LENGTH - 1)
        values = facts.items(whole)
        if whole.may(MAP) and facts.marked(whole.restrict(MAP), REMOVED):
            values |= NONE
        found = outcome(facts, keys, values, facts.call(callback, [keys, values]))
        return found if facts.types[0].only(accepted) else found | NONE

    def form(facts: Facts) -> str | None:
        whole = facts.types[0]
        plainly = facts.fast and not facts.metered and whole.only(ARRAY)
        return (
            f"std.enum.{name}(a, b, plainly=True)"
            if plainly and not facts.marked(whole, RESIZED)
            else None
        )

    fresh = name in ("map", "filter")
    return _op(name, result, form=form, effect=CALLS, fresh=fresh, callback=True)


def _at(facts: Facts) -> Type:
    return facts.items(facts.types[0].restrict(ARRAY | ANY_MAP)) | NONE


def _chunks(facts: Facts) -> Type:
    whole = facts.types[0].restrict(ARRAY)
    chunk = Type(LIST | SLICE, refs=whole.refs).sized(0) if whole.kinds else NEVER
    return new_array(facts, chunk) | NONE


OPS = {
    "all": _visiting("all", lambda facts, keys, values, results: BOOLEAN),
    "any": _visiting("any", lambda facts, keys, values, results: BOOLEAN),
    "each": _visiting("each", lambda facts, keys, values, results: NONE),
    "find": _visiting("find", lambda facts, keys, values, results: values | NONE),
    "find_key": _visiting("find_key", lambda facts, keys, values, results: keys | NONE),
    "map": _visiting("map", lambda facts, keys, values, results: new_array(facts, results)),
    "filter": _visiting("filter", lambda facts, _, values, __: new_array(facts, values), ARRAY),
    "at": _op("at", _at, effect=READS, keeps=()),
    "chunk": _op("chunk", _chunks, effect=READS),
    "key": _op("key", lambda facts: facts.types[0]),
    "value": _op("value", lambda facts: facts.types[1]),
}
