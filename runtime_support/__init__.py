"""All that emitted code imports. Nothing here imports the compiler.

Emitted files must start quickly, so modules on the start-up path import nothing slow (`typing`,
`re`, `dataclasses`, `enum`) at their top: they set `TYPE_CHECKING = False` themselves.
"""

import sys


def is_emitted_main() -> bool:
    return str(getattr(sys.modules.get("__main__"), "__doc__", "")).startswith("Transpiled from ")


def prefer_standard_modules() -> None:
    """The main program's folder may hold a json.py or re.py that was made from a script."""
    home = getattr(sys, "_stdlib_dir", None)
    sys.path.sort(key=lambda path: path != home and not path.endswith(("lib-dynload", "DLLs")))


if is_emitted_main():
    prefer_standard_modules()
