"""Applies a template to operands, so that each is evaluated once and in order."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING, Any

from transpiler.ir.nodes import CALLS, PURE, READS, Expr, Load
from transpiler.python.idioms import LOAD, STORE, is_literal
from transpiler.python.templates import Template

if TYPE_CHECKING:
    from transpiler.python.expressions import Expressions


class Application:
    def __init__(
        self,
        writer: Expressions,
        operands: list[Expr],
        values: list[ast.expr],
        position: dict[str, Any],
    ) -> None:
        self.position = position
        self._writer = writer
        self._operands = operands
        self._values = values
        self._bindings: dict[int, str] = {}  # operands that their first use names with `:=`
        self._temporaries: dict[str, str] = {}

    def prepare(self, template: Template) -> None:
        """Saves in temporaries the operands that the template would skip, repeat or reorder."""
        operands, values, writer = self._operands, self._values, self._writer
        rest = range(template.rest_start, len(operands))
        if template.straight and (not rest or -1 in template.order):
            return
        order = [i for index in template.order for i in (rest if index < 0 else [index])]
        rank = {index: place for place, index in enumerate(order)}
        worst = max([operand.effect for operand in operands], default=PURE)
        saving, fixed = set(), []
        for index, operand in enumerate(operands):
            if writer.is_steady(operand, values[index], operands):
                continue
            role = -1 if index in rest else index
            uncertain, repeated = role in template.uncertain, role in template.repeated
            if not operand.safe or worst >= (CALLS if operand.effect == PURE else READS + 1):
                fixed.append(index)
                uncertain |= index not in rank
            if uncertain or repeated and role < 0:
                saving.add(index)
            elif repeated and not (worst <= READS and self._is_better_repeated(index, template)):
                self._bindings[index] = ""
        # Those that cannot move stay in place only from the last one that is out of order.
        for place in reversed(range(len(fixed))):
            index, later = fixed[place], fixed[place + 1 : place + 2]
            if index in saving or later and rank[index] > rank[later[0]]:
                saving.update(fixed[: place + 1])
                break
        for index in sorted(saving):
            self._bindings.pop(index, None)
            if index in rank:
                values[index] = writer.save(operands[index], values[index])
            else:
                writer.discard(values[index])
        for index in self._bindings:
            self._bindings[index] = writer.temporary(operands[index])

    def _is_better_repeated(self, index: int, template: Template) -> bool:
        """Reading `a["items"]` twice costs less than a temporary that must be cleared again."""
        value: Any = self._values[index]
        if template.statements or not self._writer.is_counted(self._operands[index]):
            return False
        if type(value) is ast.Subscript and type(value.slice) in (ast.Constant, ast.Name):
            return type(value.value) is ast.Name
        return type(value) is ast.Attribute and type(value.value) is ast.Name

    def operand(self, index: int, first: bool) -> ast.expr:
        name = self._bindings.get(index)
        if name is None:
            return self._values[index]
        if not first:
            return ast.Name(name, LOAD, **self.position)
        return ast.NamedExpr(
            ast.Name(name, STORE, **self.position), self._values[index], **self.position
        )

    def target(self, index: int) -> ast.expr:
        operand = self._operands[index]
        assert isinstance(operand, Load), "a template may assign only to a variable"
        return self._writer.variable(operand.variable, STORE, self.position)

    def rest(self, start: int) -> list[ast.expr]:
        return self._values[start:]

    def temporary(self, name: str) -> str:
        if name not in self._temporaries:
            self._temporaries[name] = self._writer.scope.temporary("value")
        return self._temporaries[name]

    def helper(self, module: str, name: str) -> ast.expr:
        return self._writer.helper(module, name, self.position)

    def unliteral(self, value: ast.expr) -> ast.expr:
        return self._writer.unliteral(value, self.position) if is_literal(value) else value
