"""The front end for Tengo."""

from transpiler.ir.types import ALL, CHAR, FUNCTION
from transpiler.language import Language
from transpiler.tengo.comparisons import TRUTH
from transpiler.tengo.kinds import BYTES, ERROR
from transpiler.tengo.modules import lower

LANGUAGE = Language(
    runtime="runtime_support.tengo",
    lower=lower,
    truth=TRUTH,
    falsy=ALL & ~FUNCTION,
    annotations={CHAR: "Char", BYTES: "bytearray", ERROR: "Error"},
)
