"""Lowers operators and calls, in ArkScript's order of evaluation."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from runtime_support.ark import naming
from transpiler.ark import arithmetic, comparisons, natives, records, syntax, table, updates
from transpiler.ark.calls import FOREIGN, Site
from transpiler.ark.effects import Effects
from transpiler.ark.modules import HostMember
from transpiler.ark.places import Places
from transpiler.ark.sequences import AT, AT_AT
from transpiler.ark.storage import Storage
from transpiler.ark.syntax import Builtin, Field, Fun, Literal, Name, Node, Operation, walk
from transpiler.importer import Importer
from transpiler.ir import doubles
from transpiler.ir.nodes import (
    CALLS,
    Assign,
    Call,
    Const,
    Eval,
    Expr,
    Load,
    Mutate,
    Not,
    Prim,
    Seq,
    Stmt,
    Variable,
)
from transpiler.ir.ops import Op
from transpiler.options import HostModule

_START_IN = Op("py.runtime_support.ark.tasks.start_in", effect=CALLS)
_STARTER = Op("py.runtime_support.ark.tasks.starter")


def after(steps: list[Stmt], value: Expr) -> Expr:
    return Seq(value.span, steps, value) if steps else value


def unfolded(value: Expr, steps: list[Stmt]) -> Expr:
    """The value, once the statements at its start have gone to `steps`."""
    while type(value) is Seq:
        steps += value.body
        value = value.value
    return value


def saved(value: Expr, steps: list[Stmt], name: str = "value") -> Load:
    variable = Variable(name, temporary=True)
    value = unfolded(value, steps)
    steps.append(Assign(value.span, variable, value, declares=True))
    return Load(value.span, variable)


def _repeated(value: Expr) -> Expr:
    if isinstance(value, Const):
        return Const(value.span, value.value)
    assert isinstance(value, Load)
    return Load(value.span, value.variable)


def _is_timeless(node: Node) -> bool:
    """Whether it is the same whenever it is evaluated. A variable is read when it is used."""
    return type(node) in (Literal, Name, Builtin) or isinstance(node, Fun) and not node.captures


class Expressions:
    def __init__(self, places: Places, effects: Effects, importer: Importer) -> None:
        self.places, self.effects, self.importer = places, effects, importer
        self.storage = Storage(places, effects, importer.options.role == "session")
        self.host_modules: dict[HostModule, Assign] = {}
        self.itself: dict[Fun, Variable] = {}  # what a function calls when it uses its own name

    def value(self, node: Node) -> Expr:
        raise NotImplementedError

    def literal(self, node: Literal) -> Expr:
        if type(node.value) is float:
            return doubles.literal(node.span, node.value)
        return Const(node.span, node.value)

    def builtin(self, node: Builtin) -> Expr:
        meaning, span = node.meaning, node.span
        if isinstance(meaning, HostMember):
            if meaning.module not in self.host_modules:
                variable = Variable(meaning.module.target.rpartition(".")[2], temporary=True)
                found = self.importer.host_module(meaning.module, span)
                self.host_modules[meaning.module] = Assign(span, variable, found, declares=True)
            module = Load(span, self.host_modules[meaning.module].variable)
            return Prim(span, records.MEMBER, [module, Const(span, meaning.name)])
        if meaning.place == natives.ASYNC and self.places.published:
            return Prim(span, _STARTER, [self.storage.load_scope(span)])
        value = table.as_value(meaning, span)
        if meaning.name in naming.PREFIXED_BUILTINS and callable(meaning.value):
            return Prim(span, records.PROCEDURE, [value])
        return value

    def field(self, node: Field) -> Expr:
        return self._field_of(self.value(node.owner), node)

    def _field_of(self, owner: Expr, node: Field) -> Expr:
        return Prim(node.span, records.read_field(self.storage.attributes.of(node.name)), [owner])

    # Order of evaluation

    def _operand(self, node: Node) -> Expr:
        if isinstance(node, Name) and node in self.effects.aliases:
            return self.storage.reference(node)
        return self.value(node)

    def _is_read_too_early(self, nodes: Sequence[Node]) -> bool:
        acting = [index for index, node in enumerate(nodes) if self.effects.acts(node)]
        names = [(i, n) for i, n in enumerate(nodes[: max(acting, default=0)]) if type(n) is Name]
        changes = self.effects.changes
        return any(changes(nodes[j], name) for i, name in names for j in acting if j > i)

    def operands(
        self,
        nodes: Sequence[Node],
        steps: list[Stmt],
        *,
        backwards: bool = False,
        must_save: Callable[[Node], bool] | None = None,
    ) -> list[Expr]:
        """Where Python's order would show, the operands go to `steps`, in ArkScript's."""
        timed = [node for node in nodes if not _is_timeless(node)]
        ordered = backwards and len(timed) > 1 and any(map(self.effects.acts, timed))
        ordered = ordered or bool(must_save) and any([must_save(n) for n in timed if must_save])
        if not ordered and not (timed and self._is_read_too_early(nodes)):
            return [self._operand(node) for node in nodes]
        early = {n: saved(self.value(n), steps) for n in (timed[::-1] if backwards else timed)}
        return [early.get(node) or self._operand(node) for node in nodes]

    # Operators and builtins

    def operation(self, node: Operation) -> Expr:
        native, span = node.native, node.span
        if native.name in syntax.IN_PLACE:
            return self.in_place(node, used=True)
        if special := self._special(node):
            return special
        steps: list[Stmt] = []
        backwards = native.name in syntax.RIGHT_TO_LEFT
        operands = self.operands(node.operands, steps, backwards=backwards)
        if (
            native.place in natives.FOLLOWING
            and type(first := node.operands[0] if operands else None) is Name
        ):
            if self.effects.calls_change(node, first):
                operands[0] = self.storage.followed(first)
        if native.place == natives.ASYNC and self.places.published:
            return after(steps, Prim(span, _START_IN, [self.storage.load_scope(span), *operands]))
        return after(steps, Prim(span, table.call_op(native, len(operands)), operands))

    def _special(self, node: Operation) -> Expr | None:
        """What Python says in another way."""
        place, operands, span = node.native.place, node.operands, node.span
        if place == "operators.not_" and len(operands) == 1:
            return Not(span, self.value(operands[0]))
        if place == "stdlib.maths.floor" and len(operands) == 1:
            if quotient := _operands_of(operands[0], "operators.divide"):
                steps: list[Stmt] = []
                divided = self.operands(quotient, steps)
                return after(steps, Prim(span, arithmetic.FLOOR_DIVIDE, divided))
        if place in ("comparison.equal", "comparison.not_equal") and len(operands) == 2:
            for asked, name in operands, operands[::-1]:
                subject = _operands_of(asked, "operators.type_of")
                if subject and type(name) is Literal and name.value in comparisons.IS_OF_TYPE:
                    test = Prim(span, comparisons.IS_OF_TYPE[name.value], [self.value(subject[0])])
                    return test if place == "comparison.equal" else Not(span, test)
        return None

    def _may_touch_lists(self, node: Node) -> bool:
        """Whether it may read or change a list that is not in a Python variable."""
        return self.effects.acts(node) or any(
            type(part) in (Field, syntax.Call)
            or type(part) is Name
            and self.storage.locate(part)[0] is not updates.VARIABLE
            for part in walk(node)
        )

    def in_place(self, node: Operation, used: bool) -> Expr:
        (target, *others), name, span = node.operands, node.native.name, node.span
        steps: list[Stmt] = []
        stores = name in ("@=", "@@=")
        if not isinstance(target, Name):
            holder, *values = self.operands(node.operands, steps, backwards=True, must_save=bool)
            home, holder = updates.NOWHERE, Prim(span, updates.COPY, [holder])
        else:
            home, holder = self.storage.locate(target)
            risky = None if home is updates.VARIABLE else self._may_touch_lists
            nodes = others[::-1] if stores else others
            values = self.operands(nodes, steps, backwards=not stores, must_save=risky)
            values = values[::-1] if stores else values
            if risky:
                values = [
                    v if type(v) in (Const, Load) or type(n) is not Name else saved(v, steps)
                    for n, v in zip(others, values, strict=True)
                ]
        if stores and used:
            values = [v if type(v) in (Const, Load) else saved(v, steps) for v in values[::-1]][
                ::-1
            ]
        action: Expr = Prim(
            span, updates.BY_NAME[name](home), [holder, *(values[::-1] if stores else values)]
        )
        if home is updates.VARIABLE and isinstance(holder, Load):
            action = Mutate(span, holder.variable, action)
        if not used or name == "pop!":
            return after(steps, action)
        if isinstance(target, Name):
            steps.append(Eval(span, action))
            action = self.storage.load(target)
        if stores:
            indexes = [_repeated(value) for value in values[:-1]]
            action = Prim(span, AT if name == "@=" else AT_AT, [action, *indexes])
        return after(steps, action)

    # Calls

    def call(self, node: syntax.Call, function: Fun) -> Expr:
        span, callee, site = node.span, node.callee, self.places.calls.sites.get(node)
        steps: list[Stmt] = []
        if callee is None:
            if function not in self.itself:
                self.itself[function] = Variable(function.name, temporary=True)
            arguments = self.operands(node.arguments, steps)
            if function in self.places.objects or function in self.places.methods:
                owner = self.places.passed.get(site, function) if site else function
                arguments.insert(0, Load(span, self.storage.self_of(owner)))
            itself = Load(span, self.itself[function])
            return after(steps, Call(span, itself, arguments, tail=node.tail))
        if isinstance(callee, Field):
            called, *arguments = self._method(callee, node.arguments, site, steps)
        else:
            called, *arguments = self.operands([callee, *node.arguments], steps)
            if site in self.places.passed and site is not None:
                arguments.insert(0, Load(span, self.storage.self_of(self.places.passed[site])))
        if site is not None and not self.places.objects.isdisjoint(site.targets):
            return after(steps, Prim(span, records.INVOKE, [called, *arguments]))
        return after(steps, Call(span, called, arguments))

    def _method(
        self, callee: Field, given: list[Node], site: Site | None, steps: list[Stmt]
    ) -> list[Expr]:
        """What `(owner.field ...)` calls, and its arguments."""
        places, span = self.places, callee.span
        with_self = [target in places.methods for target in site.targets] if site else []
        unknown = site is None or places.open or any(map(self._shows_fields, site.receivers))
        mixed = any(with_self) and (not all(with_self) or site is not None and site.foreign)
        later: list[Stmt] = []
        owner, arguments = self.value(callee.owner), self.operands(given, later)
        if unknown or mixed:
            attribute = Const(span, self.storage.attributes.of(callee.name))
            called: Expr = Prim(span, records.METHOD, [owner, attribute])
        else:
            if any(with_self):
                changes = type(callee.owner) is not Name or self._is_read_too_early(
                    [callee.owner, *given]
                )
                owner = (
                    saved(owner, steps, "owner") if changes or type(owner) is not Load else owner
                )
                arguments.insert(0, _repeated(owner))
            called = self._field_of(owner, callee)
        if later:
            called = saved(called, steps, callee.name)
        steps += later
        return [called, *arguments]

    def _shows_fields(self, receiver: object) -> bool:
        """Whether a method may look up its fields in the dynamic scope."""
        return (
            receiver is FOREIGN or type(receiver) is Fun and self.storage.publishes(receiver.fields)
        )


def _operands_of(node: Node, place: str) -> list[Node]:
    return node.operands if isinstance(node, Operation) and node.native.place == place else []
