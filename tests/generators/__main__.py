"""Runs generated programs in bulk and reports those whose results differ."""

import collections
import os
import resource
import signal
import sys
from pathlib import Path

import click

from tests.generators import LANGUAGES, generate
from tests.generators.comparison import Difference, find_difference
from tests.generators.shrinking import shrink

SECONDS = 30
SHRINKING_SECONDS = 3
MEMORY_BYTES = 4 * 2**30


class OutOfTime(BaseException):
    """Not an Exception, so that nothing reports it as the script's own error."""


def check(text: str, lang: str, oracle: str | None, seconds: int) -> Difference | None:
    def interrupt(*_):
        raise OutOfTime

    signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
    try:
        return find_difference(text, lang, oracle)
    except OutOfTime:
        return Difference("does not end", f"stopped after {seconds} s of processor time")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def shrunk(text: str, lang: str, oracle: str | None, kind: str) -> str:
    def still_fails(candidate: str) -> bool:
        difference = check(candidate, lang, oracle, SHRINKING_SECONDS)
        return difference is not None and difference.kind == kind

    return shrink(text, still_fails)


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("lang", type=click.Choice(list(LANGUAGES)))
@click.option(
    "--count", default=100, show_default=True, type=click.IntRange(min=1), help="How many programs."
)
@click.option("--start", default=0, show_default=True, help="The number of the first.")
@click.option(
    "--oracle",
    type=click.Path(exists=True, dir_okay=False, executable=True, resolve_path=True),
    help="Compare with this original too. Implies --portable.",
)
@click.option(
    "--portable", is_flag=True, help="Avoid the original's defects and unspecified behaviour."
)
@click.option(
    "--shrink", "shrinks", is_flag=True, help="Cut down and print each program that differs."
)
@click.option(
    "--stop-after",
    default=10,
    show_default=True,
    type=click.IntRange(min=1),
    help="Stop at this many differences.",
)
@click.option("--show", is_flag=True, help="Print the first program and run nothing.")
def main(lang, count, start, oracle, portable, shrinks, stop_after, show):
    """Run each program with the analyses off, in readable style and in fast style.

    Output, error, exit status and the error's line must be the same.
    """
    portable = portable or bool(oracle)
    if show:
        click.echo(generate(lang, start, portable), nl=False)
        return
    if oracle and lang == "hook":
        os.environ.setdefault("HOOK_HOME", str(Path(oracle).parents[1]))
    if shrinks and resource.getrlimit(resource.RLIMIT_DATA)[0] == resource.RLIM_INFINITY:
        # A cut may remove what kept a value small.
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_BYTES, resource.RLIM_INFINITY))

    kinds = collections.Counter()
    for done, number in enumerate(range(start, start + count), 1):
        text = generate(lang, number, portable)
        if difference := check(text, lang, oracle, SECONDS):
            kinds[difference.kind] += 1
            if shrinks:
                text = shrunk(text, lang, oracle, difference.kind)
                difference = check(text, lang, oracle, SECONDS) or difference
            click.echo(f"{lang} {number}: {difference.kind}\n{difference.detail}\n")
            if shrinks:
                click.echo(text)
            if kinds.total() >= stop_after:
                break
        if done % 500 == 0:
            click.echo(f"{done:,} of {count:,}", err=True)
    click.echo(f"{lang}: {kinds.total()} of {done:,} programs differ")
    for kind, times in kinds.most_common():
        click.echo(f"{times:6}  {kind}")
    sys.exit(bool(kinds))


if __name__ == "__main__":
    main(prog_name="python -m tests.generators")
