"""Writes a whole program as a Python module."""

from __future__ import annotations

import ast
import builtins
import sys
from importlib import import_module
from typing import Any, NamedTuple

from transpiler.frontend.options import Options
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.nodes import TOP_LEVEL, Assign, Load, Loop, Prim, Program, walk
from transpiler.ir.transforms.exposure import (
    may_stand_flat,
    offers_globals,
    separated_loader,
    taken_surface,
)
from transpiler.ir.types import STRING
from transpiler.python.frame import Style
from transpiler.python.functions import Writer
from transpiler.python.idioms import LOAD
from transpiler.python.names import Names, Scope
from transpiler.python.package import as_package_module
from transpiler.python.positions import Positions

_HOSTING = "runtime_support.hosting"


class Module(NamedTuple):
    body: list[ast.stmt]  # without its imports
    names: Names
    positions: Positions
    entry: str  # the function that runs the script; empty if the module's body does
    runtime: str
    variables: dict[str, str]  # the Python name of each top-level variable

    def tree(self) -> ast.Module:
        return ast.Module([*import_statements(self.names.imports), *self.body], [])


def write_module(
    program: Program, scopes: Scopes, style: Style, options: Options, exports: bool
) -> Module:
    main, role = program.main, options.role
    surface = taken_surface(program)
    loader = None
    if role == "file" and exports and not style.fast:
        loader = separated_loader(program)
        scopes = scopes if loader is None else Scopes(program)
    flat = role == "session" or surface is not None or _stands_flat(program, options)
    # A later entry must not take a name that earlier entries' functions already use.
    reserved = (
        [*dir(builtins), *dir(import_module(style.semantics.runtime))] if role == "session" else []
    )
    names = Names(scopes.functions, program.aliases, reserved)
    for variable, name in surface.names().items() if surface else ():
        names.of[variable] = name
        names.locals.add(name)
    positions = Positions(main.span.source)
    writer = Writer(style, names, positions, main if flat else None)
    first = set(main.locals) if role == "session" else set(program.variables.values())
    if flat:
        body = writer.body(main, Scope(names, main, first))
        entry = "" if loader is None else names.of[loader]
    else:
        entry = "run" if role == "embedded" else "load" if role == "module" or exports else "main"
        entry = names.new_global(entry)
        body = [writer.function(main, entry, Scope(names, main, first | set(main.parameters)))]
    body[:0] = writer.lifted
    if options.package is not None and flat:
        body = as_package_module(body, program, surface, names, options.package, style.semantics)
    variables = {name: names.of[v] for name, v in program.variables.items() if v in names.of}
    return Module(body, names, positions, entry, style.semantics.runtime, variables)


def _stands_flat(program: Program, options: Options) -> bool:
    """Globals are slower than a function's variables, but Python can import only globals."""
    if offers_globals(program, options):
        return True
    return not options.fast and may_stand_flat(program, options) and _fits_flat(program)


def _fits_flat(program: Program) -> bool:
    """`+=` on a global string copies it every time."""
    for statement in program.main.body:
        in_loop = False
        for node in walk(statement):
            in_loop |= isinstance(node, Loop)
            if in_loop and type(node) is Assign and _grows_string(node):
                return False
    return True


def _grows_string(node: Assign) -> bool:
    value = node.value
    while type(value) is Prim and value.type.only(STRING) and len(value.operands) == 2:
        value = value.operands[0]
    return type(value) is Load and value is not node.value and value.variable is node.variable


def add_entry_point(module: Module, language: str, options: Options, exports: bool) -> None:
    """For a module that is written to a file, where nothing else will call its entry."""
    if not module.entry:
        return
    position: dict[str, Any] = {"lineno": 1, "col_offset": 0}

    def call(name: str, *arguments: ast.expr) -> ast.expr:
        return ast.Call(ast.Name(name, LOAD), list(arguments), [], **position)

    if options.role == "embedded":
        decorator = call(module.names.imported(_HOSTING, "entry_point"), ast.Constant(language))
        vars(module.body[-1])["decorator_list"] = [decorator]
    elif options.role == "module" or exports:
        publish = "publish_export" if exports else "publish_variables"
        arguments = ast.Name("__name__", LOAD), ast.Constant(language), ast.Name(module.entry, LOAD)
        module.body.append(ast.Expr(call(module.names.imported(_HOSTING, publish), *arguments)))
    else:
        module.body.append(ast.Expr(call(module.entry)))


def import_statements(imports: dict[tuple[str, str], str]) -> list[ast.stmt]:
    """In isort's order: by `import_group` and module; constants, classes, then functions."""
    position: dict[str, Any] = {"lineno": 1, "end_lineno": 1, "col_offset": 0, "end_col_offset": 0}
    by_module: dict[str, list[ast.alias]] = {}
    for (module, name), alias in sorted(imports.items(), key=lambda item: _order(*item[0])):
        if module != "builtins" or alias != name:
            imported = ast.alias(name, None if alias == name else alias, **position)
            by_module.setdefault(module, []).append(imported)
    statements: list[ast.stmt] = []
    for module, names in by_module.items():
        if module == TOP_LEVEL:
            statements += [ast.Import([name], **position) for name in names]
        else:
            statements.append(ast.ImportFrom(module.removeprefix(TOP_LEVEL), names, 0, **position))
    return statements


def import_group(module: str) -> int:
    """Python's own, the runtime, then the user's: the runtime must set up before a script runs."""
    package = module.partition(".")[0]
    return 0 if package in sys.stdlib_module_names else 1 if package == "runtime_support" else 2


def _order(module: str, name: str) -> tuple[Any, ...]:
    return import_group(module), module, not name.isupper(), not name[0].isupper(), name.lower()
