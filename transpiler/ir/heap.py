"""What inference knows about containers and functions, by the node that makes them."""

from __future__ import annotations

from transpiler.ir.nodes import Function, Variable
from transpiler.ir.ranges import widen
from transpiler.ir.types import ALL, ANY, FUNCTION, LIST, NEVER, SCALAR, UNKNOWN, Type, of

# Marks on a site. One that has escaped has them all.
WRITTEN = 1  # an element may be replaced
RESIZED = 2  # its length may change in place
REMOVED = 4  # a key may be removed
COUNTED = 8  # a write asks at run time how many hold it, so stale holders cost a copy
_EVERY_MARK = -1

_MOST_REFS = 48  # a value that may be more things than this is given up on


class Cell:
    """A type that only grows, and the functions to analyse again when it does."""

    __slots__ = ("type", "readers", "changes")

    def __init__(self, initial: Type = NEVER) -> None:
        self.type = initial
        self.readers: dict[Unit, None] = {}
        self.changes = 0


class Site:
    """All the containers that one node makes."""

    def __init__(self, family: int) -> None:
        self.family = family  # the kinds that its containers may appear as
        self.items = Cell()  # all that it holds
        self.unnamed = Cell()  # what was stored under a key that is not a constant
        self.keys = Cell()
        self.fields: dict[str, Cell] = {}
        self.required: frozenset[str] = frozenset()  # the keys that it is born with
        self.marks = 0
        self.watchers: dict[Unit, None] = {}
        self.escaped = False


class Unit:
    """A function under analysis."""

    def __init__(self, function: Function) -> None:
        self.function = function
        self.parameters = [Cell() for _ in function.parameters]
        self.result = Cell()
        self.reached = False
        self.running = False
        self.escaped = False
        self.irregular = False


class Heap:
    def __init__(self, budget: int = 0) -> None:
        self.budget = budget  # how many more statements inference may look at
        unknown = Site(ALL)
        unknown.escaped, unknown.marks = True, _EVERY_MARK
        unknown.items.type = unknown.unnamed.type = unknown.keys.type = ANY
        self._things: list[Site | Unit] = [unknown]
        self._by_maker: dict[object, int] = {}
        self._members: dict[int, list[Site | Unit]] = {0: []}
        self._sites: dict[tuple[int, int], list[Site]] = {}
        self.variables: dict[Variable, Cell] = {}  # all that each is ever given
        self.units: dict[Function, Unit] = {}
        self.pending: dict[Unit, None] = {}
        self.reader: Unit | None = None
        self.counts = False  # whether anything at all is COUNTED
        self.links_unseen = False  # whether a container may be put into one that has escaped

    def _register(self, maker: object, thing: Site | Unit) -> int:
        ref = self._by_maker[maker] = 1 << len(self._things)
        self._things.append(thing)
        return ref

    def site_ref(self, maker: object, family: int) -> int:
        return self._by_maker.get(maker) or self._register(maker, Site(family))

    def function_ref(self, function: Function) -> int:
        if function not in self.units:
            self.units[function] = Unit(function)
            self._register(function, self.units[function])
        return self._by_maker[function]

    def members(self, refs: int) -> list[Site | Unit]:
        found = self._members.get(refs)
        if found is None:
            found = self._members[refs] = []
            while refs:
                index = refs.bit_length() - 1
                found.append(self._things[index])
                refs ^= 1 << index
        return found

    def sites(self, value: Type) -> list[Site]:
        kinds, refs = key = value[0], value[3]
        found = self._sites.get(key)
        if found is None:
            members = self.members(refs)
            found = self._sites[key] = [s for s in members if type(s) is Site and s.family & kinds]
        return found

    def all_sites(self) -> list[Site]:
        """Without the one for what is unknown."""
        return [thing for thing in self._things[1:] if type(thing) is Site]

    def reachable(self, value: Type, found: set[Site] | None = None) -> set[Site]:
        """The sites of the value and of all that it holds, added to those that were found before."""
        found, waiting = set() if found is None else found, [value]
        while waiting:
            for site in self.sites(waiting.pop()):
                if site not in found:
                    found.add(site)
                    waiting.append(site.items.type)
        return found

    def held_by(self, variable: Variable) -> Type:
        """Anything that it is ever given."""
        if variable.function is not None:
            return Type(FUNCTION, refs=self.function_ref(variable.function))
        return ANY if variable.external else self.read(self.variable(variable))

    def read(self, cell: Cell) -> Type:
        if self.reader is not None:
            cell.readers[self.reader] = None
        return cell.type

    def grow(self, cell: Cell, value: Type) -> None:
        old = cell.type
        if value is old:
            return
        new = old | (value if value.bound is None else value.bounded(None))
        if new.refs != old.refs and new.refs.bit_count() > _MOST_REFS:
            if old.refs & UNKNOWN:
                self.escape(value)
                new = new._replace(refs=old.refs)
            else:
                new = new._replace(refs=new.refs | UNKNOWN)
        if new == old:
            return
        if cell.readers:
            new = widen(old, new, cell.changes)
            cell.changes += bool(old.kinds)
            self.pending.update(cell.readers)
        cell.type = new

    def mark(self, site: Site, marks: int) -> None:
        if marks & ~site.marks:
            site.marks |= marks
            self.pending.update(site.watchers)

    def marks(self, site: Site) -> int:
        if self.reader is not None:
            site.watchers[self.reader] = None
        return site.marks

    def field(self, site: Site, name: str) -> Cell:
        cell = site.fields.get(name)
        if cell is None:
            cell = site.fields[name] = Cell()
        return cell

    def variable(self, variable: Variable) -> Cell:
        cell = self.variables.get(variable)
        if cell is None:
            cell = self.variables[variable] = Cell()
        return cell

    def store(self, site: Site, value: Type, name: str | None = None) -> None:
        if site.escaped:
            self.links_unseen |= value.may(~SCALAR)
            self.escape(value)
        else:
            self.grow(site.items, value)
            self.grow(site.unnamed if name is None else self.field(site, name), value)

    def reach(self, unit: Unit) -> None:
        if not unit.reached:
            unit.reached = True
            self.pending[unit] = None

    def escape(self, value: Type) -> None:
        """Code that inference cannot see gets hold of this value."""
        waiting = [value.refs]
        while waiting:
            for thing in self.members(waiting.pop()):
                if thing.escaped:
                    continue
                thing.escaped = True
                if isinstance(thing, Unit):
                    waiting.append(thing.result.type.refs)
                    self.reach(thing)
                    fixed = len(thing.parameters) - thing.function.variadic
                    for index, cell in enumerate(thing.parameters):
                        self.grow(cell, ANY if index < fixed else of(LIST))
                else:
                    waiting += thing.items.type.refs, thing.keys.type.refs
                    self.mark(thing, _EVERY_MARK)
                    for cell in thing.items, thing.unnamed, thing.keys:
                        self.grow(cell, ANY)
