"""The nodes that every language is lowered to.

Names are already resolved to `Variable`s, and all that a language defines for itself is a `Prim`.
Operands are evaluated left to right. A node stands in the tree only once, as passes write on it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar, dataclass_transform

from transpiler.frontend.source import Span
from transpiler.ir.ops import Op
from transpiler.ir.types import ANY, Type, of_constant

T = TypeVar("T")

# What evaluating an expression may do, each level including those before it. Any may fail.
PURE = 0
READS = 1  # looks inside a container
WRITES = 2  # changes a container, or the world
CALLS = 3  # runs the script's functions
ASSIGNS = 4  # holds statements that may jump, or assign any variable

# As an External's `module`: `name` is a module in no package. Before dots: a relative import.
TOP_LEVEL = "*"


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def node(cls: type[T]) -> type[T]:
    """A dataclass with a constructor and nothing else, which is quick to define."""
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(cls, eq=False, repr=False)


class Variable:
    """Declared by exactly one parameter, loop, `Declare`, `Struct` or declaring `Assign`.

    Each execution of the declaration makes a new variable for closures, unless it is `shared`.
    """

    external = False  # code outside the program may read and change it at any call
    input = False  # the host gives its first value, which may be a container that it shares
    # Set by the scopes pass:
    owner: Function | None = None
    assignments = 0  # the declaration counts
    loads = 0
    captured = False  # a function other than its owner uses it
    volatile = False  # a function other than its owner assigns it
    per_turn = False  # captured, and new at each turn of a loop
    early = False  # it may be captured, or read, before it has a value
    boxed = False  # lives in a Cell
    function: Function | None = None  # the one value it ever has, if that is a function

    def __init__(self, name: str, *, shared: bool = False, temporary: bool = False) -> None:
        self.name = name  # as in the source; the back end finds a Python spelling
        self.shared = shared
        self.temporary = temporary  # made by the compiler, so it yields its name to the script's


class Node:
    span: Span
    parts: ClassVar[tuple[str, ...]] = ()  # the attributes that hold nodes, in order of evaluation


class Expr(Node):
    effect = PURE  # set by the scopes pass
    type = ANY  # set by inference
    safe = False  # inference proved that it cannot fail, and that it changes nothing


class Stmt(Node):
    pass


@node
class Function(Node):
    """Gives nil if it reaches its end."""

    span: Span
    name: str  # a hint, for where it needs a name; may be empty
    parameters: list[Variable]
    body: list[Stmt]
    variadic: bool = False  # the last parameter is a list of the remaining arguments
    lenient: bool = False  # missing arguments are nil, and extra ones are dropped
    parts = ("body",)

    def __post_init__(self) -> None:
        self.free: dict[Variable, None] = {}  # outer variables that it, or a function in it, uses
        self.locals: list[Variable] = []  # those that it declares, in order
        self.lifted = False  # too deeply nested to be written where it stands
        # Set by inference:
        self.open = True  # it may have callers that inference cannot see
        self.irregular = True  # a caller may pass another number of arguments
        self.signature: list[Type] | None = None  # the parameters' types, then the result's


@node
class Const(Expr):
    """None, a bool, an int, a float or a str."""

    span: Span
    value: Any
    spelling: str = ""  # valid Python for the same value, such as 0xFF

    @staticmethod
    def of(span: Span, value: Any) -> Const:
        """For passes that make nodes after inference."""
        constant = typed(Const(span, value), of_constant(value))
        constant.safe = True
        return constant


@node
class Load(Expr):
    span: Span
    variable: Variable
    optional: bool = False  # its user gives nil for a variable that has no value yet


@node
class External(Expr):
    """A Python object: `name` imported from `module`, or that object's `attribute`."""

    span: Span
    module: str
    name: str
    attribute: str = ""
    known: Type = ANY


@node
class Prim(Expr):
    """An entry of the language's table, applied to operands."""

    span: Span
    op: Op
    operands: list[Expr]
    detail: Any = None  # anything else that the entry needs, such as a field's name
    parts = ("operands",)

    # Set by inference, through `Facts`:
    note = 0
    total = False  # it cannot fail itself, though its operands may
    fresh = False
    yields = None
    # Set by the ownership pass:
    replaces = False  # the result replaces the variable that is its first operand
    owned = False  # and nothing else can see that variable's container

    def __post_init__(self) -> None:
        self.targets: list[Function] | None = None  # as for a Call


@node
class Call(Expr):
    span: Span
    callee: Expr
    arguments: list[Expr]
    spread: bool = False  # the last argument is a Python iterable of arguments
    tail: bool = False  # if it calls the running function, it must use no stack
    parts = ("callee", "arguments")

    def __post_init__(self) -> None:
        self.targets: list[Function] | None = None  # None: it may call anything that is open


@node
class Lambda(Expr):
    span: Span
    function: Function
    parts = ("function",)


@node
class Cond(Expr):
    """Tests here, and in `Logic`, `Not`, `If` and `While`, use the language's truth."""

    span: Span
    test: Expr
    then: Expr
    otherwise: Expr
    parts = ("test", "then", "otherwise")


@node
class Logic(Expr):
    """`and` or `or`, giving one of its operands."""

    span: Span
    is_and: bool
    left: Expr
    right: Expr
    parts = ("left", "right")


@node
class Not(Expr):
    span: Span
    operand: Expr
    parts = ("operand",)


@node
class Seq(Expr):
    """Statements, then a value. It opens no scope."""

    span: Span
    body: list[Stmt]
    value: Expr
    private: bool = False  # it does no more than a call: no jumps, and only its own variables
    parts = ("body", "value")


@node
class Mutate(Expr):
    """A write to a container that is a value: unshare the variable's, then evaluate `action`.

    The action is a chain of `Prim`s whose first operands lead down to a `Load` of the variable,
    such as `set_item(own_item(a, i), j, v)`. Its other operands, innermost first, are evaluated
    before anything is unshared.
    """

    span: Span
    variable: Variable
    action: Expr
    parts = ("action",)

    resizes = True  # set by inference: it may change a length
    owned = False  # set by the ownership pass: there is no need to unshare

    def chain(self) -> list[Prim]:
        """The action's `Prim`s, innermost first."""
        links, link = [], self.action
        while type(link) is Prim:
            links.append(link)
            link = link.operands[0]
        return links[::-1]


@node
class Declare(Stmt):
    """A variable with no value yet. Reading it before an `Assign` raises Python's NameError."""

    span: Span
    variable: Variable


@node
class Assign(Stmt):
    span: Span
    variable: Variable
    value: Expr
    declares: bool = False
    parts = ("value",)


@node
class AssignAll(Stmt):
    """Evaluates every value, then assigns every variable."""

    span: Span
    variables: list[Variable]
    values: list[Expr]
    parts = ("values",)


@node
class Struct(Stmt):
    """Declares a variable that holds a new class, with constants or tuples as its attributes."""

    span: Span
    variable: Variable
    base: External
    attributes: dict[str, Any]
    known: Type = ANY


@node
class Eval(Stmt):
    span: Span
    value: Expr
    parts = ("value",)


@node
class Block(Stmt):
    """Ends the life of the variables declared in it, as the bodies of `If` and loops do."""

    span: Span
    body: list[Stmt]
    guard: Expr | None = None  # a Python context manager to run the body in; it hides no error
    parts = ("guard", "body")


@node
class If(Stmt):
    span: Span
    test: Expr
    then: list[Stmt]
    otherwise: list[Stmt]
    parts = ("test", "then", "otherwise")


class Loop(Stmt):
    body: list[Stmt]
    # Set by inference: what holds in front of it, before any iterable, and as each turn starts.
    entry: dict[Variable, Type] | None = None
    head: dict[Variable, Type] | None = None
    unshares: tuple[Variable, ...] = ()  # set by the ownership pass: unshare these first


@node
class While(Loop):
    """`step` runs after the body, also on `Continue`."""

    span: Span
    test: Expr
    body: list[Stmt]
    step: list[Stmt]
    parts = ("test", "body", "step")


@node
class ForEach(Loop):
    """A loop over a Python iterable, of tuples if it declares several variables.

    The iterable is a `Prim` that tells inference the variables' types with `Facts.yields`.
    """

    span: Span
    variables: list[Variable]
    iterable: Expr
    body: list[Stmt]
    parts = ("iterable", "body")


@node
class Break(Stmt):
    span: Span


@node
class Continue(Stmt):
    span: Span


@node
class Return(Stmt):
    span: Span
    value: Expr | None
    parts = ("value",)


@node
class Program:
    """A script with all that it imports. A `Return` in `main` gives the value that it exports."""

    main: Function  # its parameters are the host's inputs
    variables: dict[str, Variable]  # the top-level names that a host may read
    # The script's own names for what Python imports, by (module, name).
    aliases: dict[tuple[str, str], str] = field(default_factory=dict)


def children(parent: Node) -> list[Node]:
    found: list[Node] = []
    for name in parent.parts:
        part = getattr(parent, name)
        if type(part) is list:
            found += part
        elif part is not None:
            found.append(part)
    return found


def walk(*roots: Node, into_functions: bool = False) -> Iterator[Node]:
    """The nodes and all below them, parents first, in order."""
    pending = list(reversed(roots))
    while pending:
        current = pending.pop()
        yield current
        if current.parts and (into_functions or type(current) is not Lambda):
            for name in current.parts[::-1]:
                part = getattr(current, name)
                if type(part) is list:
                    pending += part[::-1]
                elif part is not None:
                    pending.append(part)


def replace_children(parent: Node, replacement: Callable[[Any], Node]) -> None:
    for name in parent.parts:
        part = getattr(parent, name)
        if type(part) is list:
            part[:] = [replacement(child) for child in part]
        elif part is not None:
            setattr(parent, name, replacement(part))


def typed(expr: T, known: Type, effect: int = PURE) -> T:
    """For passes that make nodes after inference."""
    assert isinstance(expr, Expr)
    expr.type, expr.effect = known, effect
    return expr


def falls_through(body: list[Stmt]) -> bool:
    """Whether control may reach the end of these statements."""
    last = body[-1] if body else None
    if type(last) is If:
        return falls_through(last.then) or falls_through(last.otherwise)
    if type(last) is Block:
        return falls_through(last.body)
    return type(last) not in (Return, Break, Continue)


def is_load(node: Node, variable: Variable) -> bool:
    return type(node) is Load and node.variable is variable


def assigned(statement: Node) -> list[Variable]:
    """The variables that this node itself gives a value, or changes."""
    if isinstance(statement, Assign | Mutate | Struct):
        return [statement.variable]
    return statement.variables if isinstance(statement, AssignAll | ForEach) else []
