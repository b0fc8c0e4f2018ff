"""Puts emitted files in their place, or checks that they are there already."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable

from runtime_support.errors import ScriptError
from transpiler.cli.standalone import PACKAGE, Runtime
from transpiler.cli.trees import same_text
from transpiler.cli.writing import content_of, write_file

_COPY_MARK = "STANDALONE"
_COPY_NOTE = b"`transpile --standalone` wrote this folder, and replaces its files.\n"


def after_header(text: str, lines: str) -> str:
    header, _, rest = text.partition("\n")
    return f"{header}\n\n{lines}\n{rest}"


def past_namesakes(text: str, is_beside: Callable[[str], bool]) -> str:
    """A math.py beside a program hides Python's own, until the runtime has been imported."""
    for module in re.findall(r"(?m)^from (\w+) import ", text):
        if module in sys.stdlib_module_names and is_beside(f"{module}.py"):
            return after_header(
                text, f"import {PACKAGE}  # noqa: F401 (puts Python's {module} first)"
            )
    return text


class Outputs:
    def __init__(self, check: bool, standalone: bool) -> None:
        self.check = check
        self.standalone = standalone
        self.changed = 0
        self.unchanged = 0
        self.problems: list[str] = []
        self._texts: list[str] = []

    def put(self, path: str, text: str) -> None:
        changed = self._put(path, text.encode())
        self.changed += changed
        self.unchanged += not changed
        if self.standalone:
            self._texts.append(text)

    def _put(self, path: str, data: bytes) -> bool:
        if not self.check:
            return write_file(path, data)
        saved = content_of(path)
        if stale := not same_text(saved, data):
            self.problems.append(f"{path} is {'missing' if saved is None else 'out of date'}")
        return stale

    def finish(self, folder: str) -> bool:
        """Gives whether all went well."""
        try:
            if self.standalone:
                self._copy_runtime(folder)
        except ScriptError as error:
            self.problems.append(error.report())
        for problem in self.problems:
            print(problem, file=sys.stderr)
        return not self.problems

    def _copy_runtime(self, folder: str) -> None:
        copy = os.path.join(folder, PACKAGE)
        mark = os.path.join(copy, _COPY_MARK)
        if os.path.isdir(copy) and os.listdir(copy) and not os.path.exists(mark):
            raise ScriptError(f"{copy} was not written by transpile; choose another folder")
        # What other outputs in the folder needed is kept, and must be of this version too.
        kept = [
            "import "
            + os.path.relpath(os.path.join(parent, name[:-3]), folder).replace(os.sep, ".")
            for parent, _, names in os.walk(copy)
            for name in names
            if name.endswith(".py") and name[:-3].isidentifier() and name != "__init__.py"
        ]
        runtime = Runtime(self._texts)
        files = Runtime(kept).files | runtime.files
        if files:
            self._put(mark, _COPY_NOTE)
        for name, data in sorted(files.items()):
            self._put(os.path.join(folder, name), data)
        if runtime.third_party and not self.check:
            print(
                "The output still needs:", ", ".join(sorted(runtime.third_party)), file=sys.stderr
            )
