"""The `transpile` command."""

import os
import sys

from runtime_support import process
from transpiler.language import EXTENSIONS
from transpiler.options import Options
from transpiler.pipeline import compile_source
from transpiler.reading import read_source


def main() -> None:
    sys.argv = sys.argv[2:]
    process.prepare()
    try:
        lang = EXTENSIONS[os.path.splitext(sys.argv[0])[1]]
        compile_source(read_source(sys.argv[0]), lang, Options(fast=True)).define({})()
    except BaseException as error:
        sys.exit(process.finish(error))
    sys.exit(process.finish())


if __name__ == "__main__":
    main()
