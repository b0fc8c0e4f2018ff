"""The Python that native code needs beside it: imports, constants, and its functions' outsides."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any

BOUND = "__native__"  # in a function's outside: its C code, with its environment


class Links:
    """Native code reads each of these objects from one tuple, by its index."""

    def __init__(self, imports: list[ast.stmt], table: str) -> None:
        self._table = table
        self._imports = imports
        self._definitions: dict[str, str] = {}
        self._indexes: dict[str, int] = {}
        self._homes: dict[str, str] = {}  # the qualified name of each import
        for statement in imports:
            module = f"{statement.module}." if isinstance(statement, ast.ImportFrom) else ""
            for alias in vars(statement)["names"]:
                self._homes[alias.asname or alias.name] = module + alias.name

    def home(self, node: ast.expr, variable: Callable[[ast.Name], object]) -> str:
        """The qualified name of an import or builtin, or of an attribute of one; else ""."""
        if type(node) is ast.Attribute:
            return (owner := self.home(node.value, variable)) and f"{owner}.{node.attr}"
        if type(node) is not ast.Name or variable(node) is not None:
            return ""
        return self._homes.get(node.id, node.id)

    def linked(self, expression: str) -> str:
        return (
            f"(<object>{self._table}[{self._indexes.setdefault(expression, len(self._indexes))}])"
        )

    def constant(self, value: Any) -> str:
        if type(value) is int:
            return self.linked(hex(value) if abs(value) > 2**64 else repr(value))
        return self.linked(
            ast.unparse(ast.Constant(value)) if type(value) is float else ascii(value)
        )

    def function(self, parameters: list[str], body: list[str]) -> str:
        text = f"({', '.join(parameters)}):\n" + "".join([f"    {line}\n" for line in body])
        return self.linked(
            self._definitions.setdefault(text, f"__linked_{len(self._definitions)}__")
        )

    def outside(self, node: ast.FunctionDef | ast.Lambda, passed: list[str], number: int) -> str:
        """Makes the function as Python sees it, so its name, arity and identity are the usual."""
        given = node.args
        names = [argument.arg for argument in given.args]
        spelled = [
            name + "=None" * (len(names) - at <= len(given.defaults))
            for at, name in enumerate(names)
        ]
        parameters = ", ".join(spelled + ([f"*{given.vararg.arg}"] if given.vararg else []))
        call = f"{BOUND}({', '.join(passed)})"
        mark = f"  # {number}"  # two functions that look alike must not share a code object
        if isinstance(node, ast.Lambda):
            return self.function([BOUND], [f"return lambda {parameters}: {call}{mark}"])
        return self.function(
            [BOUND], [f"def {node.name}({parameters}): return {call}{mark}", f"return {node.name}"]
        )

    def source(self) -> str:
        lines = [ast.unparse(statement) + "\n" for statement in self._imports]
        lines += [f"def {name}{text}" for text, name in self._definitions.items()]
        return "".join(
            [*lines, "__linked__ = (\n", *[f"    {each},\n" for each in self._indexes], ")\n"]
        )
