"""The commands and their help."""

from __future__ import annotations

import os
import sys
from typing import Any

import click

from transpiler import __version__
from transpiler.cli import options
from transpiler.cli.settings import STANDARD_INPUT, Settings, source_at
from transpiler.extensions import EXTENSIONS, language_of

_HELP = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


def dispatch(arguments: list[str]) -> None:
    command, name = translate, "transpile"
    if arguments[:1] == ["help"] and not os.path.exists("help"):
        arguments = [*arguments[1:2], "--help"]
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


class _Script(click.Path):
    """A mistyped command is taken for a file, so it is explained here."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not os.path.exists(value) and not os.path.splitext(value)[1]:
            from transpiler.diagnostics import suggestion

            if hint := suggestion(value, _COMMANDS):
                raise click.UsageError(f"there is no file or command '{value}'; {hint}", ctx)
        return super().convert(value, param, ctx)


def _require_language(path: str, settings: Settings) -> None:
    if not (settings.lang or path == STANDARD_INPUT or language_of(path) or os.path.isdir(path)):
        known = ", ".join(EXTENSIONS)
        raise click.UsageError(f"{path} does not end in one of {known}; give --lang.")


@click.command(context_settings=_HELP, no_args_is_help=True)
@click.argument("file", type=_Script(exists=True, allow_dash=True))
@click.option("-o", "--output", metavar="OUT", help="Write here, not to standard output.")
@click.option("-O", "fast", is_flag=True, help="Prefer speed to readability.")
@click.option("--check", is_flag=True, help="Write nothing; fail if OUT is out of date.")
@click.option("--standalone", is_flag=True, help="Put the runtime that it needs beside OUT.")
@options.language
@options.input_names
@options.modules
@click.version_option(__version__, message="transpile %(version)s")
def translate(file: str, output: str | None, check: bool, standalone: bool, **given: Any) -> None:
    """Turn a Tengo (.tengo), Hook (.hk) or ArkScript (.ark) script into Python.

    FILE may be a folder, or - for standard input.

    \b
    Other commands, each with its own --help:
      run    Run a script.
      check  Report the errors in scripts, and write nothing.
      test   Compare what scripts print with their .out files.
      repl   Type a script, and see each result at once.

    \b
    Examples:
      transpile hello.tengo -o hello.py
      transpile run hello.tengo first second
      transpile scripts/ -o python/ --standalone
      echo 'println(1 + 2);' | transpile --lang hook -
    """
    settings = Settings(**given)
    _require_language(file, settings)
    is_folder = file != STANDARD_INPUT and os.path.isdir(file)
    if output is None or output == "-":
        if check or standalone or is_folder:
            what = "a folder" if is_folder else "--check" if check else "--standalone"
            raise click.UsageError(f"{what} needs -o OUT.")
        sys.stdout.write(settings.python_text(file))
        return
    from transpiler.cli.outputs import Outputs, past_namesakes

    outputs = Outputs(check, standalone)
    if is_folder:
        from transpiler.cli.folders import translate_folder

        if not output or os.path.exists(output) and not os.path.isdir(output):
            raise click.UsageError(f"{file} is a folder, so '{output}' must be one too.")
        sys.exit(not translate_folder(file, output, settings, outputs))
    output = _output_file(file, output)
    folder, name = os.path.split(output)

    def is_beside(other: str) -> bool:
        return other == name or os.path.exists(os.path.join(folder, other))

    outputs.put(output, past_namesakes(settings.python_text(file), is_beside))
    sys.exit(not outputs.finish(folder or os.curdir))


def _output_file(script: str, output: str) -> str:
    from transpiler.cli.trees import require_replaceable

    if os.path.isdir(output) or not os.path.basename(output):
        if script == STANDARD_INPUT or not output:
            raise click.UsageError("give OUT a file name.")
        output = os.path.join(output, os.path.splitext(os.path.basename(script))[0] + ".py")
        require_replaceable(output)
    source = 0 if script == STANDARD_INPUT else script
    is_source = os.path.isfile(output) and os.path.samestat(os.stat(source), os.stat(output))
    if is_source or language_of(os.path.realpath(output)):
        raise click.UsageError(
            f"{output} is a script's name; the output must not replace a script."
        )
    return output


@click.command(context_settings={**_HELP, "allow_interspersed_args": False})
@options.language
@options.input_values
@click.option("--show", multiple=True, metavar="NAME", help="Then print this variable as JSON.")
@options.modules
@click.argument("file", type=click.Path(exists=True, dir_okay=False, allow_dash=True))
@click.argument("args", nargs=-1, type=click.UNPROCESSED)
def run(
    file: str, args: tuple[str, ...], inputs: dict[str, Any], show: tuple[str, ...], **given: Any
) -> None:
    """Run a script, and end with its exit status. All that follows FILE goes to the script.

    \b
    Examples:
      transpile run report.tengo --verbose data.csv
      transpile run --input scope=@README.md --input limit=3 --show matches rule.tengo
      transpile run --module stats=statistics mean.tengo
    """
    settings = Settings(**given)
    _require_language(file, settings)
    if inputs or show:
        from transpiler.cli.host import run_hosted

        run_hosted(file, list(args), settings, inputs, show)
    else:
        from transpiler.cli.running import load_script

        load_script(file, list(args), settings, "program")()


@click.command(context_settings=_HELP)
@options.language
@options.input_names
@options.modules
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, allow_dash=True))
def check(files: tuple[str, ...], **given: Any) -> None:
    """Report the errors in scripts, or in folders of them. Runs no script and writes nothing.

    \b
    Examples:
      transpile check main.tengo lib/
      transpile check --input scope rule.tengo
    """
    from transpiler.cli.failures import describe
    from transpiler.cli.linking import Job, plan
    from transpiler.cli.trees import scripts_in
    from transpiler.pipeline import compile_source

    settings, failed = Settings(**given), False
    jobs: list[Job] = []
    for file in files:
        _require_language(file, settings)
        if file != STANDARD_INPUT and os.path.isdir(file):
            planned = plan(file, scripts_in(file), settings, False, map)
            jobs += [job for job in planned if not job.included]
        else:
            jobs.append(Job(file, settings))
    for job in jobs:
        lang = job.settings.language(job.script)
        try:
            chosen = job.settings.options(lang, job.role, analyse=False)
            compile_source(source_at(job.script), lang, chosen)
        except Exception as error:
            print(describe(error, job.script), file=sys.stderr)
            failed = True
    sys.exit(failed)


@click.command(context_settings=_HELP)
@click.option("--update", is_flag=True, help="Rewrite the expected files with what comes out now.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, 10**6, min_open=True),
    default=60,
    metavar="SECONDS",
    help="Fail a script that runs longer than this (default 60).",
)
@options.language
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True))
def test(paths: tuple[str, ...], update: bool, timeout: float, **given: Any) -> None:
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

    settings = Settings(**given)
    for path in paths:
        _require_language(path, settings)
    sys.exit(not run_cases(paths, settings, update, timeout))


@click.command(context_settings=_HELP)
@options.language
@options.modules
def repl(**given: Any) -> None:
    """Type a script entry by entry, in Tengo unless --lang says otherwise.

    Definitions last, an expression's value is shown, and :py shows the last entry's Python.

    \b
    Example:
      transpile repl --lang ark
    """
    from transpiler.cli.repl import Repl

    sys.argv = ["<repl>"]
    Repl(Settings(**given)).run()


_COMMANDS = {"run": run, "check": check, "test": test, "repl": repl}
