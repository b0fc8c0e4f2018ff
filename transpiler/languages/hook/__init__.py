"""The front end for Hook."""

from runtime_support.hook.structs import attribute
from transpiler.frontend.prompt import RESULT, PromptSyntax
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import BOOL, NIL, RECORD
from transpiler.languages.hook.lowering.expressions import RUNTIME
from transpiler.languages.hook.lowering.modules import lower
from transpiler.languages.hook.lowering.packing import Instances
from transpiler.languages.hook.lowering.refinement import refine
from transpiler.languages.hook.primitives.comparisons import PLAIN_TRUTH, TRUTH
from transpiler.languages.hook.primitives.kinds import ENDLESS, FLOATING, NAMES, RANGE, WHOLE
from transpiler.languages.hook.primitives.standard import MODULES
from transpiler.languages.language import Language

LANGUAGE = Language(
    lower=lower,
    semantics=Semantics(
        runtime=RUNTIME,
        truth=TRUTH,
        plain_truth=PLAIN_TRUTH,
        falsy=NIL | BOOL,
        value_semantics=True,
        doubles=True,
        kind_names=NAMES,
        floats=FLOATING,
        attribute=attribute,
        accessors=("element", "array_element", "own_element", "set_element", "delete_element"),
        annotations={WHOLE | ENDLESS: "float", RANGE: "range", RECORD: "Instance"},
    ),
    prompt=PromptSyntax(
        tokens=r"""(?P<comment>//[^\n]*)|(?P<string>"[^"]*"|'[^']*')|(?P<open>["'])""",
        keeping=f"let {RESULT} = (\n{{}}\n);",
        terminator=";",
        display="hook.display.display",
    ),
    refine=refine,
    records=Instances,
    standard_modules=MODULES,
)
