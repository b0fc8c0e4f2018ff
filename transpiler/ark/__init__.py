"""The front end for ArkScript, and for its dialect of 2019."""

from functools import partial

from transpiler.ark.arithmetic import refine
from transpiler.ark.comparisons import TRUTH
from transpiler.ark.program import lower
from transpiler.ir.types import ALL, FUNCTION, MAP, RECORD
from transpiler.language import Language

LANGUAGE = Language(
    runtime="runtime_support.ark",
    lower=lower,
    truth=TRUTH,
    falsy=ALL & ~(FUNCTION | RECORD),
    value_semantics=True,
    doubles=True,
    equal_by_code=True,
    refine=refine,
    annotations={MAP: "Dict", RECORD: "Closure"},
)
CLASSIC = LANGUAGE._replace(lower=partial(lower, classic=True))
