"""Finds the records that can be held as a tuple or list of their fields, as nothing could tell.

Each use of such a record takes a field by its name, or only passes the record on. A language says
what its entries do, and packs the layouts that the survey gives.
"""

from __future__ import annotations

from abc import ABC, abstractmethod

from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.heap import Heap, Site
from transpiler.ir.nodes import Call, Expr, Prim, walk
from transpiler.ir.types import NONE, UNKNOWN, Type

# What an entry does with an operand.
PASSES = 0  # it looks at nothing that packing changes
GLANCES = 1  # at its type or length, but not into what it holds
SEARCHES = 2  # at all that it holds, at any depth


class Layout:
    """The records that may meet at one access, and so must keep their fields in the same order."""

    def __init__(self, site: Site) -> None:
        self.sites = [site]
        self.literals: list[Prim] = []
        self.accesses: list[Prim] = []


class Survey(ABC):
    kind: int  # of a record that may be packed
    family: int  # all that such a record may be seen as
    packed: int

    def __init__(self, scopes: Scopes, heap: Heap) -> None:
        self.heap = heap
        self._functions = scopes.functions
        self._nodes: list[Expr] = []
        self._layouts: dict[Site, Layout] = {}
        self._seen: set[Site] = set()  # records that something looks at as records
        self._searched: set[Site] = set()  # containers whose contents are all seen

    @abstractmethod
    def is_literal(self, prim: Prim) -> bool:
        """Whether it makes a record of known fields."""

    @abstractmethod
    def accessed(self, prim: Prim) -> list[Expr]:
        """The operands, if any, that the entry can take as well when they are packed alike."""

    @abstractmethod
    def uses(self, prim: Prim) -> tuple[int, ...]:
        """By operand; the last stands for the rest too."""

    @abstractmethod
    def pack(self, layout: Layout) -> bool:
        """Rewrites its literals and accesses, if it can."""

    def run(self) -> None:
        if not any([s.family & self.kind and not s.escaped for s in self.heap.all_sites()]):
            return
        self._nodes = [n for f in self._functions for n in walk(*f.body) if isinstance(n, Expr)]
        for node in self._nodes:
            self._visit(node)
        shown, packed = self._seen | self._searched, set[Site]()
        for layout in dict.fromkeys(self._layouts.values()):
            hidden = shown.isdisjoint(layout.sites) and not any([s.escaped for s in layout.sites])
            if hidden and len(layout.literals) == len(layout.sites) and self.pack(layout):
                packed.update(layout.sites)
        if packed:
            self._retype(packed)

    def glance(self, value: Type) -> None:
        self._seen.update(self.heap.sites(value.restrict(self.family)))

    def _visit(self, node: Expr) -> None:
        if node.type.refs & UNKNOWN:
            self.glance(node.type)
        if type(node) is Call:
            self.glance(node.callee.type)
        elif type(node) is Prim:
            for site in self.heap.sites(node.type) if self.is_literal(node) else ():
                self._layout(site).literals.append(node)
            by_name, uses = self.accessed(node), self.uses(node)
            if sites := [site for operand in by_name for site in self.heap.sites(operand.type)]:
                self._merged(sites).accesses.append(node)
            for index, operand in enumerate(node.operands):
                use = uses[min(index, len(uses) - 1)]
                if operand.type.refs and use == GLANCES and operand not in by_name:
                    self.glance(operand.type)
                elif operand.type.refs and use == SEARCHES and operand not in by_name:
                    self.heap.reachable(operand.type, self._searched)

    def _merged(self, sites: list[Site]) -> Layout:
        layout = self._layout(sites[0])
        for other in map(self._layout, sites):
            if other is not layout:
                layout.sites += other.sites
                layout.literals += other.literals
                layout.accesses += other.accesses
                self._layouts.update(dict.fromkeys(other.sites, layout))
        return layout

    def _layout(self, site: Site) -> Layout:
        return self._layouts.get(site) or self._layouts.setdefault(site, Layout(site))

    def _retype(self, packed: set[Site]) -> None:
        def retyped(value: Type) -> Type:
            sites = self.heap.sites(value.restrict(self.kind)) if value.may(self.kind) else []
            if packed.isdisjoint(sites):
                return value
            gone = self.kind * packed.issuperset(sites)
            return value._replace(kinds=value.kinds & ~gone | self.packed)

        for node in self._nodes:
            node.type = retyped(node.type)
            if type(node) is Prim and node.yields:
                node.yields = tuple(map(retyped, node.yields))
        cells = list(self.heap.variables.values())
        for site in self.heap.all_sites():
            cells += [site.items, site.unnamed, *site.fields.values()]
        for cell in cells:
            cell.type = retyped(cell.type)
        for site in packed:
            site.family |= self.packed
            site.items.type |= NONE
        for function in self._functions:
            function.signature = function.signature and list(map(retyped, function.signature))
