"""Words for whatever stops the translation of one file, so that the others can go on."""

from __future__ import annotations

import os

from runtime_support.errors import ScriptError
from runtime_support.process import unexpected


def describe(error: Exception, path: str) -> str:
    if isinstance(error, ScriptError):
        place = error.position
        elsewhere = place and os.path.normpath(place.file) not in (
            os.path.normpath(path),
            "<stdin>",
        )
        return error.report() + (f"\n  in a module that {path} imports" if elsewhere else "")
    return f"{path}: {unexpected(error)}"
