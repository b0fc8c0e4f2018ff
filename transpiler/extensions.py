"""Which files are scripts. Nothing slow is imported, as a cached script needs this too."""

from __future__ import annotations

import os

EXTENSIONS = {".tengo": "tengo", ".hk": "hook", ".ark": "ark"}


def language_of(path: str) -> str | None:
    return EXTENSIONS.get(os.path.splitext(path)[1].lower())
