"""Infers the type of every expression, over the whole program.

Variables are followed along each function's control flow (`statement_types`, `expression_types`).
Containers and functions are known by the node that makes them (`heap`, `calls`). Here a function
is looked at again whenever something that it read has grown, until nothing does.
"""

from __future__ import annotations

from heapq import heappop, heappush

from transpiler.ir.analysis.calls import Calls
from transpiler.ir.analysis.expression_types import Survives
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.analysis.statement_types import StatementTypes, TooCostly
from transpiler.ir.flow import Flow, Known
from transpiler.ir.heap import Cell, Heap, Unit
from transpiler.ir.nodes import Call, Const, Function, Prim, Program, Stmt, walk
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import ANY, FUNCTION, NONE, Type

_DEEPEST_CALL = 30  # callees are looked at on the spot, down to this depth
_LOOKS_PER_NODE = 15  # how many statements may be looked at, for each node of the program


class _Step(Unit):
    """One statement of the main function. That may be long, so each is looked at again alone."""

    def __init__(self, main: Unit, body: list[Stmt], following: _Step | None) -> None:
        super().__init__(main.function)
        self.result, self.escaped = main.result, True
        self.body = body
        self.following = following
        self.remaining: int = 0 if following is None else following.remaining + 1
        self.entry: Known = {}
        self.queued = False


class _Worklist:
    def __init__(
        self, main: Function, heap: Heap, semantics: Semantics, survives: Survives | None
    ) -> None:
        self._heap = heap
        self._semantics = semantics
        self._survives = survives
        self._calls = Calls(heap, self._hurry)
        self._steps: list[tuple[int, _Step]] = []
        self._depth = 0
        heap.function_ref(main)
        unit = heap.units[main]
        unit.reached = unit.escaped = True
        unit.parameters = [Cell(ANY) for _ in main.parameters]
        self._first = _Step(unit, [], None)
        for statement in reversed(main.body):
            self._first = _Step(unit, [statement], self._first)
        flow = Flow(heap, self._first.entry)
        for parameter in main.parameters:
            flow.assign(parameter, ANY)
        heap.pending[self._first] = None

    def close(self) -> None:
        """Lets go of the nodes, so that freeing them does not wait for the collector."""
        step: _Step | None = self._first
        while step is not None:
            step.body, step.entry, step = [], {}, step.following
        del self._calls

    def settle(self) -> None:
        """Functions go first, then the earliest step, so that later steps see settled types."""
        pending, steps = self._heap.pending, self._steps
        while pending or steps:
            if pending:
                unit = next(iter(pending))
                if isinstance(unit, _Step):
                    del pending[unit]
                    if not unit.queued:
                        unit.queued = True
                        heappush(steps, (-unit.remaining, unit))
                else:
                    self._analyse(unit)
            else:
                self._take(heappop(steps)[1])

    def _look(self, unit: Unit, body: list[Stmt], flow: Flow, returns: bool) -> None:
        outer, self._heap.reader = self._heap.reader, unit
        if not isinstance(unit, _Step):
            for parameter, cell in zip(unit.function.parameters, unit.parameters, strict=True):
                flow.assign(parameter, self._heap.read(cell))
        types = StatementTypes(unit, flow, self._calls, self._semantics, self._survives)
        types.statements(body)
        if returns:
            types.give(NONE)
        types.close()
        self._heap.reader = outer

    def _take(self, step: _Step) -> None:
        step.queued = False
        flow, cells = Flow(self._heap, dict(step.entry)), self._heap.variables
        self._look(step, step.body, flow, returns=step.following is None)
        if flow.known is None or (following := step.following) is None:
            return
        # What a variable's cell says just as well need not be carried along.
        known = {
            v: t
            for v, t in flow.known.items()
            if v.assignments > 1 or v not in cells or t != cells[v].type
        }
        if known != following.entry or not following.reached:
            following.entry, following.reached = known, True
            self._heap.pending[following] = None

    def _analyse(self, unit: Unit) -> None:
        self._heap.pending.pop(unit, None)
        unit.running = True
        self._depth += 1
        self._look(unit, unit.function.body, Flow(self._heap, {}), returns=True)
        self._depth -= 1
        unit.running = False

    def _hurry(self, unit: Unit) -> None:
        if not unit.running and self._depth < _DEEPEST_CALL:
            self._analyse(unit)


def infer(
    program: Program,
    semantics: Semantics,
    scopes: Scopes,
    *,
    all_callable: bool,
    survives: Survives | None = None,
) -> Heap | None:
    """Writes types on the nodes, or leaves them untyped and gives None if that costs too much.

    With `all_callable`, a top-level function that nothing calls is taken to be called from Python.
    `survives` is for finding mistakes: it says which failing expressions are to give any value
    instead, so that what follows them is still reached.
    """
    heap = Heap(budget=50_000 + _LOOKS_PER_NODE * scopes.size)
    worklist = _Worklist(program.main, heap, semantics, survives)
    try:
        worklist.settle()
        for variable in reversed(program.variables.values()) if all_callable else ():
            if variable.function is not None:
                ref = heap.function_ref(variable.function)
                if not heap.units[variable.function].reached:
                    heap.escape(Type(FUNCTION, refs=ref))
                    worklist.settle()
    except TooCostly:
        erase(program)
        return None
    worklist.close()
    for function, unit in heap.units.items():
        function.open = unit.escaped or not unit.reached
        function.irregular = function.open or unit.irregular
        cells: list[Cell] = [*unit.parameters, unit.result]
        function.signature = [cell.type for cell in cells] if unit.reached else None
    return heap


def erase(program: Program) -> None:
    """Takes off all that inference wrote."""
    for node in walk(program.main, into_functions=True):
        if isinstance(node, Function):
            node.open, node.irregular, node.signature = True, True, None
        elif type(node) is not Const:
            for name in (
                "type",
                "safe",
                "total",
                "note",
                "fresh",
                "yields",
                "resizes",
                "entry",
                "head",
            ):
                vars(node).pop(name, None)
            if isinstance(node, Call | Prim):
                node.targets = None
