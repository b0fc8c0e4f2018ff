"""Words for whatever stops the translation of one file, so that the others can go on."""

from __future__ import annotations

import os

from runtime_support.errors import ScriptError


def describe(error: Exception, path: str) -> str:
    if isinstance(error, ScriptError):
        place = error.position
        elsewhere = place and os.path.normpath(place.file) not in (
            os.path.normpath(path),
            "<stdin>",
        )
        return error.report() + (f"\n  in a module that {path} imports" if elsewhere else "")
    if isinstance(error, OSError):
        return f"Error: {error.filename or path}: {error.strerror}"
    if isinstance(error, MemoryError):
        return f"{path}: Error: out of memory"
    return f"{path}: Internal Error: {type(error).__name__}: {error}"
