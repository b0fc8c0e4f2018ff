"""Writes whole programs as the source of one extension module."""

from __future__ import annotations

import ast
import base64
import pickle
import textwrap
import zlib
from importlib.resources import files
from typing import NamedTuple

from runtime_support.origins import Listing
from transpiler.ir.semantics import Semantics
from transpiler.python.native.calls import MOST_ARGUMENTS
from transpiler.python.native.claims import Claims
from transpiler.python.native.flows import Flows
from transpiler.python.native.functions import FAILURES, Function, environment_lines
from transpiler.python.native.layouts import Layouts, class_lines
from transpiler.python.native.links import Links
from transpiler.python.native.signatures import Signatures
from transpiler.python.native.values import OBJECT, Unsupported
from transpiler.python.native.variables import Scope, Variables
from transpiler.python.native.writer import Line

# Ints wrap, and each operation on doubles rounds, as in Python.
FLAGS = ("-fwrapv", "-ffp-contract=off", "-fno-strict-aliasing")

_HEADERS = "base", "numbers", "objects", "arrays", "calls"
_DEEPEST = 400
_DIRECTIVES = (
    "language_level=3, cdivision=True, infer_types=False, auto_pickle=False, binding=False, "
    "emit_code_comments=False, initializedcheck=False, show_performance_hints=False"
)


class Unit(NamedTuple):
    """One program."""

    lines: list[tuple[int, str, int]]  # the depth, the text, and the index of its site or -1
    python: str  # what it needs beside it
    sites: list[tuple[int, int, int, str]]  # the line, columns and function of what may fail
    tree: ast.Module
    listings: list[Listing]
    runtime: str
    entry: str


def write_unit(
    tree: ast.Module,
    entry: str,
    claims: Claims,
    semantics: Semantics,
    listings: list[Listing],
    number: int = 0,
) -> Unit:
    imports: list[ast.stmt] = [
        node for node in tree.body if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    definitions = [node for node in tree.body if type(node) is ast.FunctionDef]
    if not entry or len(imports) + len(definitions) < len(tree.body):
        raise Unsupported("statements outside a function")
    variables, unit = Variables(definitions, claims), str(number)
    flows = Flows(variables, claims, Links(imports, ""), semantics, entry)
    layouts = Layouts(flows, claims, semantics, unit)
    while True:
        links, signatures = Links(imports, f"linked{unit}"), Signatures(
            variables, claims, semantics, unit
        )
        functions = {
            scope: Function(scope, variables, signatures, claims, layouts, links, semantics)
            for scope in variables.scopes.values()
        }
        if not any(function.storage.changed for function in functions.values()):
            break
    if max(line.depth for function in functions.values() for line in function.body) > _DEEPEST:
        raise Unsupported(f"blocks that are nested more than {_DEEPEST} deep")
    main = variables.module.variables[entry].functions[0]
    start = signatures.bound(main, "None")
    parts: list[tuple[Scope | None, list[Line]]] = [
        (None, [Line(0, f"cdef PyObject** linked{unit}")])
    ]
    parts += [(None, class_lines(record)) for record in layouts.records]
    for scope in functions:
        for holder in filter(None, (scope.fixed, scope)):
            if holder.captured:
                parts.append((None, environment_lines(holder, unit, semantics)))
    for scope, function in functions.items():
        parts.append((scope, function.lines()))
        if scope in signatures.boxed:
            parts.append((None, function.boxed()))
    outside = links.outside(main.node, [given.arg for given in variables.passed(main.node)], 0)
    link = [f"global linked{unit}", f"linked{unit} = kept(objects)", f"return {outside}({start})"]
    if layouts.has_arrays:
        admits = bool(semantics.accessors)
        link.insert(
            1, f"native.admit({semantics.runtime!r}, array_class())" if admits else "array_class()"
        )
    parts.append(
        (None, [Line(0, f"def link{unit}(tuple objects):"), *[Line(1, text) for text in link]])
    )
    python = links.source()
    for function in functions.values():
        function.rename()
    return Unit(*_numbered(parts, python), tree, listings, semantics.runtime, entry)


def _numbered(
    parts: list[tuple[Scope | None, list[Line]]], python: str
) -> tuple[list[tuple[int, str, int]], str, list[tuple[int, int, int, str]]]:
    lines, sites = [], {}  # type: ignore[var-annotated]
    for scope, part in parts:
        lines.append((0, "", -1))
        for depth, text, node in part:
            site = -1
            if scope is not None and getattr(node, "lineno", None):
                at = vars(node)
                key = (
                    at["lineno"],
                    at["col_offset"],
                    at["end_col_offset"],
                    getattr(scope.node, "name", "<lambda>"),
                )
                site = sites.setdefault(key, len(sites))
            lines.append((depth, text, site))
    return lines, python, list(sites)


def _header() -> str:
    home = files(__package__) / "support"
    calls = []
    for count in range(MOST_ARGUMENTS + 1):
        calls.append(f'object call{count} "CALL"(object, Py_ssize_t, char*{", PyObject*" * count})')
        calls.append(f'object method{count} "METHOD"(object{", object" * count})')
    for held in sorted(FAILURES.keys() - {OBJECT}):
        calls += [
            f"object {held}_array(Py_ssize_t)",
            f"int {held}_append(object, {held}) except -1",
        ]
        calls.append(f"int {held}_put(object, int64, {held}) except -1")
        calls += [
            f"{held} {held}_{read}{FAILURES[held]}" for read in ("at(object, int64)", "pop(object)")
        ]
    verbatim = "\n".join([(home / f"{name}.h").read_text("utf-8") for name in _HEADERS])
    declarations = (home / "declarations.pxi").read_text("utf-8") + "\n".join(calls)
    return (
        f"# cython: {_DIRECTIVES}\n# distutils: extra_compile_args = {' '.join(FLAGS)}\n"
        "cimport cython\nfrom cpython.object cimport PyObject, Py_EQ, Py_NE, Py_LT, Py_LE, Py_GT, Py_GE\n\n"
        f'cdef extern from *:\n    r"""\n{verbatim}    """\n{textwrap.indent(declarations, "    ")}\n'
    )


def module_source(units: list[Unit]) -> str:
    """Its `programs` are the units' entries, as functions of Python's."""
    lines = _header().split("\n")
    loads = []
    for number, unit in enumerate(units):
        sites = {}
        for depth, text, site in unit.lines:
            lines.append("    " * depth + text)
            if site >= 0:
                sites[len(lines)] = unit.sites[site]
        # With its nodes first, leaves to root, a deep tree is pickled without recursion.
        tree = pickle.dumps((list(ast.walk(unit.tree))[::-1], unit.tree), 4)
        details = _packed(pickle.dumps((sites, unit.listings, tree), 4))
        first, last = len(lines) - len(unit.lines), len(lines)
        given = f"link{number}, {ascii(unit.python)}, {unit.runtime!r}, {unit.entry!r}, range({first}, {last + 1})"
        loads.append(f"programs.append(native.link(globals(), {given}, {details}))")
    start = ["", "from runtime_support import native", "", "prepare(native)", "programs = []"]
    return "\n".join([*lines, *start, *loads, ""])


def _packed(data: bytes) -> str:
    return repr(base64.b64encode(zlib.compress(data)))
