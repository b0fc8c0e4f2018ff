"""Makes the main function give its host what the role promises."""

from __future__ import annotations

from functools import partial
from typing import Any, NamedTuple

from runtime_support.spelling import member_name, python_name
from transpiler.frontend.importer import Importer
from transpiler.frontend.options import Options, Role
from transpiler.frontend.source import Span
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.facts import Facts
from transpiler.ir.heap import Unit
from transpiler.ir.imports import (
    EXPORT,
    Records,
    is_host_import,
    is_import,
    is_namespace,
    whole_module,
)
from transpiler.ir.nodes import (
    Assign,
    Call,
    Const,
    Declare,
    Expr,
    External,
    Function,
    If,
    Lambda,
    Load,
    Node,
    Prim,
    Program,
    Return,
    Stmt,
    Struct,
    Variable,
    assigned,
    children,
    falls_through,
    is_load,
    replace_children,
    walk,
)
from transpiler.ir.ops import Op
from transpiler.ir.plain import IMPORTED
from transpiler.ir.types import FUNCTION, MAP, NEVER, Type, of


def _copied_out(facts: Facts) -> Type:
    """An embedding host gets copies of containers, so it can reach only the functions in them."""
    held = NEVER
    for value in facts.types:
        held |= value
    while (more := held | facts.items(held) | facts.keys(held)).refs != held.refs:
        held = more
    for thing in facts.heap.members(held.refs):
        if isinstance(thing, Unit):
            facts.escape(Type(FUNCTION, refs=facts.heap.function_ref(thing.function)))
    return of(MAP)


_SHARED_VARIABLES = Op("{**rest}", of(MAP))
_COPIED_VARIABLES = Op("{**rest}", _copied_out)
# A variable that was declared without a value may still have none at the end.
_LATE_VARIABLE = Op("py.runtime_support.cells.value_or_none(lambda: a)", lambda f: f.types[0])


def expose(program: Program, role: Role) -> bool:
    """Returns whether the main function gives an exported value, and not a dict of variables."""
    main = program.main
    if role == "session":
        for variable in program.variables.values():
            variable.external = True
    if role in ("program", "session"):
        return False
    exports = _exports(main)
    if role == "file" and exports:
        _name_exported_functions(main)
    if role == "file" or role == "module" and exports:
        return exports

    op = _COPIED_VARIABLES if role == "embedded" else _SHARED_VARIABLES
    if falls_through(main.body):
        end = Span(main.span.source, main.span.end, main.span.end)
        main.body.append(Return(end, None))
    declared: set[Variable] = set(main.parameters)
    late: set[Variable] = set()
    hosts = {s.variable for s in main.body if type(s) is Assign and is_namespace(s.value)}
    for statement in main.body:
        nodes = list(walk(statement))
        for node in nodes:
            if type(node) is Return:
                entries: list[Expr] = []
                if node.value is not None:
                    entries += Const(node.span, "export"), node.value
                for name, variable in program.variables.items():
                    value: Expr = Load(node.span, variable, optional=variable in late)
                    if variable in hosts:
                        value = whole_module(value)
                    if variable in late:
                        value = Prim(node.span, _LATE_VARIABLE, [value])
                    if variable in declared or variable in late:
                        entries += Const(node.span, name), value
                node.value = Prim(node.span, op, entries)
        for node in nodes:
            late.update([variable for variable in assigned(node) if variable not in declared])
            declared.update(assigned(node))
            if type(node) is Declare:
                late.add(node.variable)
        late.difference_update(assigned(statement))
    return False


def _exports(main: Function) -> bool:
    return any(type(node) is Return and node.value for node in walk(*main.body))


# A library that is one file


def _name_exported_functions(main: Function) -> None:
    """So that they can stand at the top of the module, as the others do."""
    last, definitions = main.body[-1], list[Stmt]()

    def named(node: Any) -> Any:
        if type(node) is Prim or type(node) is Return:
            replace_children(node, named)
        elif type(node) is Lambda and node.function.name not in ("", EXPORT):
            variable = Variable(node.function.name, temporary=True)
            span = _entry_span(node.span, variable.name)
            definitions.append(Assign(span, variable, node, declares=True))
            return Load(node.span, variable)
        return node

    named(last.then[0] if type(last) is If and len(last.then) == 1 and _is_guard(last) else last)
    main.body[-1:-1] = definitions


def _is_guard(statement: If) -> bool:
    return type(statement.test) is Prim and statement.test.op is IMPORTED


def separated_loader(program: Program) -> Variable | None:
    """If all before the export are definitions, only the export goes into a function.

    Publishing gives the module's functions other globals, so nothing else may hold one by then.
    """
    main = program.main
    *definitions, last = main.body
    if not all(map(_is_definition, definitions)):
        return None
    loader = Variable("load", temporary=True)
    function = Function(last.span, loader.name, [], [last])
    main.body[-1] = Assign(last.span, loader, Lambda(last.span, function), declares=True)
    return loader


def _is_definition(statement: Stmt) -> bool:
    if type(statement) is not Assign:
        return type(statement) in (Struct, Declare)
    value = statement.value
    if type(value) is Lambda or is_host_import(value):
        return True
    return value.safe and not any(
        isinstance(node, Expr) and node.type.may(FUNCTION) and type(node) is not External
        for node in walk(value)
    )


def may_stand_flat(program: Program, options: Options) -> bool:
    """Whether its statements can be the module's own, and its variables Python's globals."""
    is_main = options.role in ("program", "file")
    return is_main and not any(type(node) is Return for node in walk(*program.main.body))


def offers_globals(program: Program, options: Options) -> bool:
    """Whether Python may import its top-level names, which even the fast style must allow."""
    is_library = options.role == "file" and _only_defines(program)
    wanted = options.keeps_globals or options.package is not None and uncalled_functions(program)
    return bool(is_library or wanted) and may_stand_flat(program, options)


def _only_defines(program: Program) -> bool:
    """Whether it is a library by its looks: it has functions that it leaves for others to call."""
    kinds = {type(statement) for statement in program.main.body}
    return kinds <= {Assign, Struct, Declare} and bool(uncalled_functions(program))


def uncalled_functions(program: Program) -> list[Variable]:
    return [v for v in program.variables.values() if v.function is not None and not v.loads]


def exported_values(program: Program, records: Records) -> dict[str, Expr]:
    """Of a module that exports only at its end: the export, and its entries if it is a literal."""
    returns = [node for node in walk(*program.main.body) if type(node) is Return]
    if returns != program.main.body[-1:] or not returns or (value := returns[0].value) is None:
        return {}
    _, entries = records.literal(value) or (None, [])
    return {member_name(key): entry for key, entry in entries if member_name(key)} | {EXPORT: value}


# A module of a package


class Surface(NamedTuple):
    """The globals by which a module of a package is used."""

    members: dict[str, Variable]  # by key
    export: Variable | None = None  # holds it as one value
    live: bool = False  # its members are what the export holds, which may differ from `members`
    exports: bool = False
    ends_in_export: bool = False  # a program may go on after it
    whole_script: bool = False  # its members are all its top-level variables

    def names(self) -> dict[Variable, str]:
        names = {variable: python_name(key) for key, variable in self.members.items()}
        return names if self.export is None else {**names, self.export: EXPORT}


# A main function that returns this stands at module level. The operands are those of the `Surface`
# in its `detail`, so the passes take them to be in Python's hands. It is never written.
_SURFACE = Op("[*rest]")


def surface_of(program: Program) -> Prim | None:
    last = program.main.body[-1] if program.main.body else None
    value = last.value if type(last) is Return else None
    return value if type(value) is Prim and value.op is _SURFACE else None


def taken_surface(program: Program) -> Surface | None:
    """After the passes: takes off the return that stood for it."""
    if (found := surface_of(program)) is None:
        return None
    program.main.body.pop()
    return found.detail  # type: ignore[no-any-return]


def expose_variables(program: Program) -> None:
    """For a language whose modules export all their top-level variables."""
    spelled = {python_name(name): name for name in reversed(program.variables)}
    members = {n: v for n, v in program.variables.items() if spelled[python_name(n)] == n}
    _close(program, Surface(members, whole_script=True))


def expose_export(program: Program, importer: Importer, records: Records) -> None:
    """In a package, each entry of the export becomes a global. Call it before `bind_modules`."""
    package, main = importer.options.package, program.main
    if importer.options.role != "module":
        return
    if package is None:
        importer.exported = partial(exported_values, records=records)
        return
    Scopes(program)
    exports = _exports(main)
    ends_in_export = exports and not falls_through(main.body)
    value = _taken_export(main)
    literal = _literal_in(value, records)
    members = {} if literal is None else _hoisted(program, *literal)
    is_function = type(value) is Lambda or type(value) is Load and value.variable.function
    live = not is_function and type(value) is not Const and records.literal(value) is None
    is_nothing = type(value) is Const and value.value is None
    export = None
    if live or package.whole or not (literal or is_nothing):
        export = Variable(EXPORT)
        main.body.append(Assign(value.span, export, value, declares=True))
    surface = Surface(members, export, live, exports, ends_in_export)
    _give_way(program, surface)
    _close(program, surface)


def _close(program: Program, surface: Surface) -> None:
    whole = program.main.span
    end = Span(whole.source, whole.end, whole.end)
    certain = {variable for statement in program.main.body for variable in assigned(statement)}
    loads: list[Expr] = [Load(end, v, optional=v not in certain) for v in surface.names()]
    program.main.body.append(Return(end, Prim(end, _SURFACE, loads, surface)))


def _taken_export(main: Function) -> Expr:
    """Python cannot leave a module early, so the statements that may do so become a function."""
    body, end = main.body, Span(main.span.source, main.span.end, main.span.end)
    returns = (i for i, s in enumerate(body) if any(type(node) is Return for node in walk(s)))
    index = next(returns, len(body))
    rest, body[index:] = body[index:], []
    if not rest:
        return Const(end, None)
    if type(rest[0]) is not Return:
        span = rest[0].span.to(rest[-1].span)
        return Call(span, Lambda(span, Function(span, "load", [], rest)), [])
    match body[-1:], rest:  # `api := {...}; export api`
        case [Assign(_, variable, Prim() as made, True)], [Return(_, given)] if variable.loads == 1:
            if given and is_load(given, variable):
                del body[-1]
                return made
            if type(given) is Prim and [is_load(o, variable) for o in given.operands] == [True]:
                del body[-1]
                given.operands = [made]
    return rest[0].value or Const(end, None)


def _literal_in(value: Node, records: Records) -> tuple[Prim, list[tuple[str, Expr]]] | None:
    """The literal that is exported, perhaps through calls whose other operands are mere names."""

    def is_name(node: Node) -> bool:
        if (read := records.read(node)) is not None:
            return is_name(read.owner)
        return type(node) in (Const, External) or type(node) is Load and not node.variable.volatile

    while (found := records.literal(value)) is None and type(value) in (Call, Prim):
        others = [child for child in children(value) if not is_name(child)]
        if len(others) != 1:
            return None
        value = others[0]
    return found


def _hoisted(
    program: Program, literal: Prim, entries: list[tuple[str, Expr]]
) -> dict[str, Variable]:
    """Gives each entry a variable of its key's name, unless it already is one that keeps its value."""
    body, members = program.main.body, {}
    imports = {s.variable for s in body if type(s) is Assign and is_import(s.value)}
    latest = dict(entries)
    for key, value in entries:
        is_member = latest[key] is value and member_name(key)
        if type(value) is Load and not value.variable.volatile and value.variable not in imports:
            if is_member and value.variable.name == key:
                members[key] = value.variable
                continue
        if not is_member and type(value) is Const:
            continue
        variable = Variable(key, temporary=not is_member)
        body.append(Assign(_entry_span(value.span, key), variable, value, declares=True))
        literal.operands[literal.operands.index(value)] = Load(value.span, variable)
        if is_member:
            members[key] = variable
    return members


def _entry_span(value: Span, key: str) -> Span:
    """From the key on, so that the comment above the entry stays with it."""
    text = value.source.text
    start = text.rfind(key, text.rfind("\n", 0, value.start) + 1, value.start)
    return value if start < 0 else value._replace(start=start)


def _give_way(program: Program, surface: Surface) -> None:
    """Another variable that has a member's name becomes private."""
    names = surface.names()
    taken = set(names.values())
    for variable in program.variables.values():
        if variable not in names and python_name(variable.name) in taken:
            variable.name = "_" + variable.name
