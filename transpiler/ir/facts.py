"""What an entry of a table may ask about one use of it, and what it may tell."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from transpiler.ir.flow import Flow
from transpiler.ir.heap import COUNTED, REMOVED, RESIZED, WRITTEN, Heap, Site
from transpiler.ir.nodes import ASSIGNS, CALLS, READS, Const, Expr, Load, Prim
from transpiler.ir.ops import STABLE
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import (
    ASCII,
    INT,
    MAP,
    MAX_LENGTH,
    NEVER,
    STRING,
    UNSIZED,
    Type,
    of_constant,
)


class Facts:
    """Passed to an `Op`'s functions. Only `result` and `test` may tell; only forms may allow."""

    fast = False  # the style
    metered = False  # a form must not build anything large before its size is checked
    context = 0  # what the user of the value allows: bits from `ops`
    contexts: list[int] | None = None
    undisturbed = True  # no operand can have changed a variable that an earlier one read
    # Only while inference runs:
    flow: Flow
    semantics: Semantics
    calls: Callable[[Prim, Type, list[Type]], Type]

    def __init__(self, prim: Prim, types: list[Type], heap: Heap) -> None:
        self.prim = prim
        self.operands = prim.operands
        self.types = types
        self.heap = heap

    # About the operands

    def constant(self, index: int) -> Any:
        """The operand's value if it is a literal, else `...`."""
        operand = self.operands[index]
        return operand.value if type(operand) is Const else ...

    def simple(self, index: int) -> bool:
        """Whether a template can repeat the operand without a temporary."""
        return type(self.operands[index]) in (Const, Load)

    @property
    def read_only(self) -> bool:
        """Whether the operands only read, so that the error reporter may evaluate them again."""
        return all([operand.effect <= READS for operand in self.operands])

    @property
    def owned(self) -> bool:
        """In `Op.update`: nothing else can see the container, so it may be changed in place."""
        return self.prim.owned

    def in_bounds(self, container: int, index: int) -> bool:
        """Whether one operand, if it is an int, is from 0 up to the length of the other."""
        position, operand = self.types[index], self.operands[container]
        if position.low < 0:
            return False
        if position.high < self.length_range(self.types[container]).low:
            return True
        bound = position.bound
        return (
            bound is not None
            and bound[1] < 0
            and type(operand) is Load
            and operand.variable is bound[0]
            and self.prim.effect < (CALLS if operand.variable.volatile else ASSIGNS)
        )

    def allow(self, context: int, *indexes: int) -> None:
        """Allow the forms of these operands something."""
        if self.contexts is None:
            self.contexts = [0] * len(self.operands)
        for index in indexes:
            self.contexts[index] |= context

    # About containers

    def items(self, container: Type) -> Type:
        """All that it may hold: elements, values or fields."""
        found = NEVER
        for site in self.heap.sites(container):
            found |= self.heap.read(site.items)
        return found

    def keys(self, container: Type) -> Type:
        found = NEVER
        for site in self.heap.sites(container):
            found |= self.heap.read(site.keys)
        return found

    def field(self, container: Type, name: str) -> Type:
        """What it may hold under this key, if the key is there."""
        found, heap = NEVER, self.heap
        for site in heap.sites(container):
            found = found | heap.read(site.unnamed) | heap.read(heap.field(site, name))
        return found

    def has_field(self, container: Type, name: str) -> bool:
        sites = self.heap.sites(container)
        return all([name in s.required and not self.heap.marks(s) & REMOVED for s in sites])

    def marked(self, container: Type, marks: int) -> bool:
        return any([self.heap.marks(site) & marks for site in self.heap.sites(container)])

    def length_range(self, container: Type) -> Type:
        known = not container.may(MAP | STRING & ~ASCII) and container.may(~UNSIZED)
        if known and not self.marked(container, RESIZED):
            return Type(INT, container.shortest, container.longest)
        return Type(INT, 0, MAX_LENGTH)

    def length(self, index: int) -> Type:
        """For an entry whose role is "len": the operand's length, tied to its variable."""
        container, operand = self.types[index], self.operands[index]
        found = self.length_range(container)
        if type(operand) is not Load or container.may(MAP):
            return found
        if self.marked(container, RESIZED) and not self.semantics.value_semantics:
            return found
        self.prim.note |= STABLE
        return found.bounded((operand.variable, 0))

    # Telling inference

    def new(
        self,
        kind: int,
        items: Type = NEVER,
        *,
        fields: Mapping[str, Type] | None = None,
        keys: Type = NEVER,
        family: int = 0,
        tag: object = None,
    ) -> Type:
        """A container made here. `family` has other kinds it may be seen as; `tag` tells apart
        several made by one node. Follow it with `.sized(...)` if its length is known."""
        ref = self.heap.site_ref((self.prim, kind, tag), kind | family)
        (site,) = self.heap.members(ref)
        assert isinstance(site, Site)
        made = Type(kind, refs=ref, shortest=0, longest=MAX_LENGTH)
        self.heap.store(site, items)
        self.add_keys(made, keys)
        if fields:
            site.required = frozenset(fields)
            for name, value in fields.items():
                self.heap.store(site, value, name)
                self.heap.grow(site.keys, of_constant(name))
        return made

    def add(self, container: Type, value: Type, name: str | None = None) -> None:
        """It may hold this too. `name` is the key, if that is a constant."""
        for site in self.heap.sites(container):
            self.heap.store(site, value, name)

    def store(self, container: Type, value: Type, name: str | None = None) -> None:
        """As `add`, by overwriting."""
        self.add(container, value, name)
        self.mark(container, WRITTEN)

    def add_keys(self, container: Type, keys: Type) -> None:
        for site in self.heap.sites(container):
            if site.escaped:
                self.heap.escape(keys)
            else:
                self.heap.grow(site.keys, keys)

    def mark(self, container: Type, marks: int) -> None:
        """Set marks from `heap`. Whatever changes a length in place must set RESIZED."""
        self.flow.marks |= marks
        self.heap.counts |= bool(marks & COUNTED)
        for site in self.heap.sites(container):
            self.heap.mark(site, marks)

    def escape(self, *values: Type) -> None:
        """Anything may happen to these, and to all that they hold."""
        for value in values:
            self.heap.escape(value)

    def call(self, callee: Type, arguments: Sequence[Type]) -> Type:
        """The entry, whose effect is CALLS, may call this any number of times."""
        return self.calls(self.prim, callee, list(arguments))

    def yields(self, *types: Type) -> None:
        """For the iterable of a `ForEach`: the types of its variables."""
        self.prim.yields = types  # type: ignore[assignment]

    def cannot_fail(self) -> None:
        """It cannot fail on these operands, so it may be moved past others."""
        self.prim.total = True

    def fresh(self) -> None:
        """On these operands the result is a new container, and the first is not kept."""
        self.prim.fresh = True

    def note(self, bits: int) -> None:
        """Remember something for the form, in `prim.note`."""
        self.prim.note |= bits

    def narrow(self, index: int, narrower: Type) -> None:
        """From here on the operand is known to have this type, as after a check that it passed."""
        self.narrow_part(self.operands[index], narrower)

    def narrow_part(self, part: Expr, narrower: Type) -> None:
        """The same for an expression inside an operand."""
        if self.undisturbed:
            self.flow.narrow(part, narrower, self.prim.effect)

    def require(self, index: int, kinds: int) -> None:
        """In a result: the entry fails unless this operand is of these kinds."""
        value = self.types[index]
        if value.may(~kinds) and value.may(kinds):
            self.narrow(index, value.restrict(kinds))

    def assign(self, index: int, value: Type) -> None:
        """Under a `Mutate`: the template gives the operand's variable a value of this type."""
        operand = self.operands[index]
        assert isinstance(operand, Load)
        self.flow.assign(operand.variable, value)
