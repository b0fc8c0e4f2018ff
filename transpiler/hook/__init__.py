"""The front end for Hook."""

from transpiler.hook.comparisons import TRUTH
from transpiler.hook.expressions import RUNTIME
from transpiler.hook.kinds import ENDLESS, RANGE, WHOLE
from transpiler.hook.modules import lower
from transpiler.hook.refinement import refine
from transpiler.ir.types import BOOL, NIL, RECORD
from transpiler.language import Language

LANGUAGE = Language(
    runtime=RUNTIME,
    lower=lower,
    truth=TRUTH,
    falsy=NIL | BOOL,
    value_semantics=True,
    doubles=True,
    refine=refine,
    annotations={WHOLE | ENDLESS: "float", RANGE: "range", RECORD: "Instance"},
)
