"""The front end for Tengo."""

from transpiler.frontend.prompt import ESCAPED_STRING, RESULT, PromptSyntax
from transpiler.ir.semantics import Semantics
from transpiler.ir.types import ALL, CHAR, FLOAT, FUNCTION
from transpiler.languages.language import Language
from transpiler.languages.tengo.lowering.char_text import hold_chars_as_text
from transpiler.languages.tengo.lowering.modules import lower
from transpiler.languages.tengo.lowering.records import Maps
from transpiler.languages.tengo.primitives.comparisons import TRUTH
from transpiler.languages.tengo.primitives.kinds import (
    AS_NUMBER,
    BYTES,
    ERROR,
    IMMUTABLE_ARRAY,
    IMMUTABLE_MAP,
    PACKED,
    SLICE,
    TIME,
)
from transpiler.languages.tengo.primitives.standard import MODULES

LANGUAGE = Language(
    lower=lower,
    semantics=Semantics(
        runtime="runtime_support.tengo",
        truth=TRUTH,
        plain_truth=ALL & ~FLOAT,
        char_contexts=AS_NUMBER,
        wrap="wrap",
        char_table="CHARS",
        accessors=("get_item", "set_item"),
        falsy=ALL & ~FUNCTION,
        kind_names={
            SLICE: "slice",
            IMMUTABLE_ARRAY: "immutable-array",
            IMMUTABLE_MAP: "immutable-map",
            BYTES: "bytes",
            ERROR: "error",
            TIME: "time",
            PACKED: "packed",
        },
        annotations={CHAR: "Char", BYTES: "bytearray", ERROR: "Error"},
    ),
    standard_modules=MODULES,
    refine=hold_chars_as_text,
    records=Maps,
    prompt=PromptSyntax(
        tokens=rf"(?P<comment>//[^\n]*|/\*.*?\*/)|(?P<string>{ESCAPED_STRING}|`[^`]*`|'(?:[^'\\]|\\.)*+')"
        r"|(?P<open>`|/\*)",
        keeping=f"{RESULT} := (\n{{}})",
        terminator="",
        display="tengo.display.display",
    ),
)
