"""The same few scripts in each language."""

from typing import NamedTuple

import pytest


class Language(NamedTuple):
    name: str
    extension: str
    comment: str
    say: str  # prints a value on a line
    let: str
    add: str
    fail: str  # an expression that fails when it runs
    echo: str  # prints a line of standard input
    forever: str  # repeats a statement
    library: str  # offers `twice`
    using: str  # imports the library at a path, and prints twice(21)

    def script(self, stem="main"):
        return stem + self.extension

    def saying(self, *values):
        return "".join(self.say % value + "\n" for value in values)

    def importing(self, path):
        if self.name == "ark":
            return self.using % (path.replace("/", "."), path.rpartition("/")[2])
        return self.using % path


TENGO = Language(
    "tengo",
    ".tengo",
    "//",
    "print(%s)",
    "%s := %s",
    "%s + %s",
    "[1] - 1",
    'os := import("os")\nb := bytes(5)\nos.open("/dev/stdin").read(b)\nprint(string(b))\n',
    "for { %s }",
    "export {twice: func(n) { return n * 2 }}\n",
    'lib := import("%s")\nprint(lib.twice(21))\n',
)
HOOK = Language(
    "hook",
    ".hk",
    "//",
    "println(%s);",
    "let %s = %s;",
    "%s + %s",
    "[1] * 2",
    "import io;\nprintln(io.readln(io.stdin));\n",
    "loop { %s }",
    "fn twice(n) => n * 2;\nreturn {twice: twice};\n",
    'import "./%s.hk" as lib;\nprintln(lib.twice(21));\n',
)
ARK = Language(
    "ark",
    ".ark",
    "#",
    "(print %s)",
    "(let %s %s)",
    "(+ %s %s)",
    "(- [1] 1)",
    "(print (input))\n",
    "(while true %s)",
    "(let twice (fun (n) (* n 2)))\n",
    "(import %s)\n(print (%s:twice 21))\n",
)
LANGUAGES = [TENGO, HOOK, ARK]

each_language = pytest.mark.parametrize("lang", LANGUAGES, ids=lambda lang: lang.name)
