"""The commands, their options and their help."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click

from runtime_support import process
from transpiler import __version__
from transpiler.cli.settings import STANDARD_INPUT, Settings, language_of, source_at
from transpiler.language import EXTENSIONS, LANGUAGES

_Command = TypeVar("_Command", bound=Callable[..., Any])
_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}
_SCRIPT = click.Path(exists=True, dir_okay=False, allow_dash=True)


def dispatch(arguments: list[str]) -> None:
    command, name = translate, "transpile"
    if arguments and arguments[0] in _COMMANDS:
        command, name = _COMMANDS[arguments[0]], f"{name} {arguments[0]}"
        arguments = arguments[1:]
    # Not through `main`, which has its own ideas about Ctrl-C and closed pipes.
    try:
        with command.make_context(name, arguments) as context:
            command.invoke(context)
    except click.exceptions.Exit as ended:
        sys.exit(ended.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(error.exit_code)


def _shared_options(command: _Command) -> _Command:
    options = [
        click.option(
            "--lang",
            type=click.Choice(list(LANGUAGES), case_sensitive=False),
            help="The language, if not that of the file's extension.",
        ),
        click.option(
            "--resolve",
            is_flag=True,
            help="Look for a Tengo module only beside the file that imports it.",
        ),
        click.option(
            "--lib",
            "libraries",
            multiple=True,
            metavar="DIR",
            type=click.Path(exists=True, file_okay=False),
            help="Look here for modules, before ARKSCRIPT_PATH and the built-in library.",
        ),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def _require_language(path: str, settings: Settings) -> None:
    if not (settings.lang or path == STANDARD_INPUT or language_of(path)):
        known = ", ".join(EXTENSIONS)
        raise click.UsageError(f"{path} does not end in one of {known}; give --lang.")


@click.command(context_settings=_HELP, no_args_is_help=True)
@click.argument("file", type=_SCRIPT)
@click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output.")
@click.option("-O", "fast", is_flag=True, help="Prefer speed to readability.")
@_shared_options
@click.version_option(__version__, message="transpile %(version)s")
def translate(file: str, output: str | None, fast: bool, **shared: Any) -> None:
    """Turn a Tengo (.tengo), Hook (.hk) or ArkScript (.ark) script into Python.

    FILE may be - for standard input.

    \b
    Other commands, each with its own --help:
      run    Run a script.
      check  Report the errors in scripts, and write nothing.
      test   Compare what scripts print with their .out files.

    \b
    Examples:
      transpile hello.tengo -o hello.py
      transpile run hello.tengo first second
      echo 'println(1 + 2);' | transpile --lang hook -
    """
    from transpiler.cli.writing import write_file

    settings = Settings(**shared)
    _require_language(file, settings)
    if output is None or output == "-":
        sys.stdout.write(settings.python_text(file, fast=fast))
        return
    if (
        language_of(output)
        or os.path.exists(output)
        and file != "-"
        and os.path.samefile(file, output)
    ):
        raise click.UsageError(f"{output} is a script; the output would replace it.")
    write_file(output, settings.python_text(file, fast=fast).encode())


@click.command(context_settings={**_HELP, "allow_interspersed_args": False})
@_shared_options
@click.argument("file", type=_SCRIPT)
@click.argument("args", nargs=-1, type=click.UNPROCESSED)
def run(file: str, args: tuple[str, ...], **shared: Any) -> None:
    """Run a script, and end with its exit status. All that follows FILE goes to the script.

    \b
    Examples:
      transpile run report.tengo --verbose data.csv
      transpile run --lang ark-classic old.ark
    """
    from transpiler.cli.running import run_script

    settings = Settings(**shared)
    _require_language(file, settings)
    run_script(file, list(args), settings)


@click.command(context_settings=_HELP)
@_shared_options
@click.argument("files", nargs=-1, required=True, type=_SCRIPT)
def check(files: tuple[str, ...], **shared: Any) -> None:
    """Report the errors in scripts. Runs nothing and writes nothing.

    \b
    Example:
      transpile check main.tengo lib/*.tengo
    """
    from transpiler.pipeline import compile_source

    settings, failed = Settings(**shared), False
    for file in files:
        _require_language(file, settings)
    for file in files:
        lang = settings.language(file)
        try:
            compile_source(source_at(file), lang, settings.options(lang, analyse=False))
        except Exception as error:
            failed = bool(process.finish(error))
    sys.exit(int(failed))


@click.command(context_settings=_HELP)
@click.option("--update", is_flag=True, help="Rewrite the expected files with what comes out now.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 10**6, min_open=True),
    default=60,
    metavar="SECONDS",
    help="Fail a script that runs longer than this (60).",
)
@_shared_options
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True))
def test(paths: tuple[str, ...], update: bool, timeout: float, **shared: Any) -> None:
    """Run each script that has a NAME.out beside it, and show how its output differs.

    \b
    Beside a script there may also be:
      NAME.in   its standard input
      NAME.py   the Python that it should give
      NAME.err  its standard error; with this file, the script may fail

    \b
    Examples:
      transpile test scripts/
      transpile test --update scripts/new.tengo
    """
    from transpiler.cli.golden import run_cases

    settings = Settings(**shared)
    for path in paths:
        if not os.path.isdir(path):
            _require_language(path, settings)
    sys.exit(int(not run_cases(paths, settings, update, timeout)))


_COMMANDS = {"run": run, "check": check, "test": test}
