"""Has Python's collector run seldom, in a program that makes only a fixed number of cycles.

A cycle needs an edge that is added after both of its ends exist: a write to a container, or an
assignment to a captured variable. A class is a cycle by itself.
"""

from __future__ import annotations

from transpiler.frontend.source import Span
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.heap import RESIZED, WRITTEN, Heap, Site, Unit
from transpiler.ir.nodes import WRITES, Assign, Eval, Prim, Struct, typed, walk
from transpiler.ir.ops import Op
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import NONE, SCALAR, UNKNOWN, Type

_SELDOM = Op("py.runtime_support.process.collect_seldom()", NONE, effect=WRITES)


def relax(scopes: Scopes, heap: Heap, semantics: Semantics) -> None:
    """It matters only where containers hold many others."""
    nests = any([heap.sites(site.items.type) for site in heap.all_sites()])
    if nests and scopes.repeats and _makes_few_cycles(scopes, heap, semantics):
        main = scopes.functions[-1]
        span = Span(main.span.source, 0, 0)
        main.body.insert(0, Eval(span, typed(Prim(span, _SELDOM, []), NONE, WRITES)))


def _makes_few_cycles(scopes: Scopes, heap: Heap, semantics: Semantics) -> bool:
    main = scopes.functions[-1]
    once = {s.variable for s in main.body if isinstance(s, Assign | Struct)}
    once = {variable for variable in once if variable.owner is main}
    for function in scopes.functions:
        if any(type(n) is Struct and n.variable not in once for n in walk(*function.body)):
            return False
        for variable in function.free.keys() - once:
            if variable.early or variable.assignments > 1:
                if _leads_to(heap.units.get(function), heap.held_by(variable), heap):
                    return False
    if semantics.value_semantics:
        return True
    if heap.links_unseen:
        return False
    changed = [site for site in heap.all_sites() if site.marks & (WRITTEN | RESIZED)]
    return not any(_leads_to(site, site.items.type, heap) for site in changed)


def _leads_to(goal: Site | Unit | None, value: Type, heap: Heap) -> bool:
    seen, waiting = 0, [value]
    while waiting:
        value = waiting.pop()
        new = value.refs & ~seen if value.may(~SCALAR) else 0
        seen |= new
        if new & UNKNOWN:
            return True
        for thing in heap.members(new):
            if thing is goal:
                return True
            if isinstance(thing, Site):
                waiting.append(thing.items.type)
            else:
                waiting += [heap.held_by(variable) for variable in thing.function.free]
    return False
