"""The passes, in their order."""

from __future__ import annotations

from collections.abc import Callable

from transpiler.frontend.options import Options
from transpiler.ir.analysis import ownership
from transpiler.ir.analysis.inference import erase, infer
from transpiler.ir.analysis.layouts import Survey
from transpiler.ir.analysis.scopes import Scopes
from transpiler.ir.analysis.writes import Writes
from transpiler.ir.heap import Heap
from transpiler.ir.nodes import Program
from transpiler.ir.probe import Probe
from transpiler.ir.semantics import Semantics
from transpiler.ir.transforms import (
    cloning,
    collecting,
    counting,
    forward_declarations,
    inlining,
    invariants,
    metering,
    nesting,
    reuse,
    tail_calls,
)
from transpiler.ir.transforms.exposure import expose, offers_globals

NAMES = (
    "lowering",
    "exposure",
    "forward_declarations",
    "nesting",
    "cloning",
    "inference",
    "inlining",
    "tail_calls",
    "counting",
    "invariants",
    "ownership",
    "packing",
    "refinement",
    "collecting",
    "metering",
)
_MAIN_ROLES = "program", "file", "embedded"


def run_passes(
    program: Program,
    semantics: Semantics,
    options: Options,
    refine: Callable[[Scopes, Heap], None] | None,
    records: type[Survey] | None = None,
    probe: Probe | None = None,
) -> tuple[Scopes, Heap | None, bool]:
    """Gives the scopes, what inference learnt, and whether the script exports a value."""
    heap = None

    def done(name: str) -> None:
        if probe is not None:
            probe.after_pass(name, program, heap)

    done("lowering")
    for variable in program.main.parameters:
        variable.input = True
    exports = expose(program, options.role)
    done("exposure")
    scopes = Scopes(program)
    if options.analyse and forward_declarations.resolve(scopes):
        scopes = Scopes(program)
    done("forward_declarations")
    if too_deep := nesting.too_deep_for_python(scopes):
        nesting.flatten(program)
        scopes = Scopes(program)
    done("nesting")
    if not too_deep and options.fast and options.role in ("module", "embedded"):
        scopes = Scopes(program) if cloning.separate(program, semantics) else scopes
    done("cloning")
    hides_names = options.fast and not offers_globals(program, options)
    is_whole = hides_names and options.role in _MAIN_ROLES and options.package is None
    if options.analyse:
        heap = infer(program, semantics, scopes, all_callable=not hides_names)
    done("inference")
    # A call is a step to the limits, and a debugger may want a module's functions by name.
    if heap is not None and is_whole and not too_deep and not options.metered:
        if inlining.inline(scopes, heap, semantics, keeps_lines=options.role != "file"):
            erase(program)
            scopes = Scopes(program)
            heap = infer(program, semantics, scopes, all_callable=False)
    done("inlining")
    if scopes.has_tail_calls and tail_calls.eliminate(scopes):
        scopes = Scopes(program)
    done("tail_calls")
    writes = Writes(scopes.functions)
    if heap is not None:
        for function in scopes.functions:
            counting.use_ranges(function.body, writes, heap)
    done("counting")
    if heap is not None and options.fast and scopes.most_loops:
        for function in scopes.functions:
            invariants.hoist(function.body, function, writes, heap)
    done("invariants")
    if heap is not None and scopes.has_updates:
        ownership.prove(scopes.functions, writes, heap, reuse.rewrite(scopes.functions))
    done("ownership")
    # A host may look at an embedded script's variables when it fails.
    if heap is not None and records is not None and hides_names and options.role != "embedded":
        records(scopes, heap).run()
    done("packing")
    if heap is not None and refine is not None:
        refine(scopes, heap)
    done("refinement")
    if heap is not None and is_whole and options.role != "embedded" and not exports:
        collecting.relax(scopes, heap, semantics)
    done("collecting")
    if options.metered:
        metering.meter(program)
    done("metering")
    return scopes, heap, exports
