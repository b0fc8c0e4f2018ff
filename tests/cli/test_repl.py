import signal
import sys

import pexpect
import pytest

from tests.cli.languages import TENGO, each_language

# Entries, and all that they show.
SESSIONS = {
    "tengo": (
        """x := 1
        f := func(a) {

            return a + x  // )
        }
        x = 10
        f(1) // the latest x
        "a" +
        "b"
        text := import("text")
        text.to_upper(`(
        `[:1])
        if true { n := 5; f = func() { return n } }
        n := 7
        add := [n]
        copied := add
        add = append(add, f() + n)
        x := [add, copied]
        x""",
        '11\n"ab"\n"("\n[[7, 12], [7]]\n',
    ),
    "hook": (
        """var xs = [1];
        let kept = xs
        fn twice(n) {

            return n * 2;  // )
        }
        xs[] = twice(2);
        [xs, kept]
        import math;
        math.abs(-1) +
        2
        struct Point { x, y }
        let p = Point { 1, "b" };
        p.y
        let kept = 5;
        kept""",
        '[[1, 4], [1]]\n3\n"b"\n5\n',
    ),
    "ark": (
        """(mut xs [1])
        (let kept xs)
        (let twice (fun (n)  # )

            (* n 2)))
        (append! xs (twice 2))
        [xs kept]
        (import std.List)
        (list:map xs twice)
        (macro thrice (n) (* 3 n))
        (thrice 2)
        (let kept "b")
        kept""",
        '[[1 4] [1]]\n[2 8]\n6\n"b"\n',
    ),
}


@each_language
def test_definitions_last_and_values_are_shown(shell, lang):
    entries, shown = SESSIONS[lang.name]
    assert shell.transpile("repl", "--lang", lang.name, stdin=entries) == (0, shown, "")


def test_an_error_names_the_entries_that_it_passed_through(shell):
    entries = "f := func(a) {\n  return a - 1\n}\nlost := f([])\nlost\nf([]) // c\n1 +* 2\n(1\n"
    ran = shell.transpile("repl", stdin=entries)
    assert "<entry 1>:2:10: Runtime Error: invalid operation: array - int" in ran.err
    assert "at <entry 2>:1:9\n" in ran.err and "at <entry 3>:1:1\n" in ran.err
    assert "unresolved reference 'lost'" in ran.err and ran.err.count("Parse Error") == 2


@each_language
def test_a_stray_bracket_is_refused_at_once(shell, lang):
    ran = shell.transpile("repl", "--lang", lang.name, stdin="1)\n2\n")
    assert ran.out == "2\n" and ran.err.count("Parse Error") == 1


class Terminal:
    def __init__(self, shell, lang):
        command = ["-m", "transpiler", "repl", "--lang", lang.name]
        environment = shell.environment | {"XDG_STATE_HOME": "state", "TERM": "dumb"}
        self.prompt = f"{lang.name}> "
        self.child = pexpect.spawn(
            sys.executable,
            command,
            env=environment,
            encoding="utf-8",
            timeout=120,
            # A test run that was started in the background hands down an ignored Ctrl-C.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        self.wait()

    def wait(self, text=None):
        self.child.expect_exact(text or self.prompt)
        return self.child.before.replace("\r", "")

    def enter(self, line, until=None):
        self.child.sendline(line)
        return self.wait(until).partition("\n")[2]

    def leave(self):
        self.child.sendeof()
        self.child.expect(pexpect.EOF)
        self.child.close()
        assert self.child.exitstatus == 0


@each_language
def test_through_a_terminal(shell, lang):
    terminal = Terminal(shell, lang)
    assert terminal.enter(lang.let % ("answer", 40)) == ""
    assert "answer = 40" in terminal.enter(":py")
    assert "answer" in terminal.enter(":py " + lang.say % "answer")
    assert "Runtime Error" in terminal.enter(lang.fail)
    assert "did you mean 'answer'?" in terminal.enter("answr")
    terminal.enter("[", until="... ")
    assert terminal.enter("answer]") == "[40]\n"

    terminal.enter("[", until="... ")
    terminal.child.sendintr()
    assert "Interrupted" in terminal.wait()
    terminal.enter(
        lang.say % (lang.add % (110, 1)) + ";" * (lang is TENGO) + lang.forever % idle(lang), "111"
    )
    terminal.child.sendintr()
    assert "Interrupted" in terminal.wait()
    assert terminal.enter(lang.add % ("answer", 2)) == "42\n"
    terminal.leave()


def idle(lang):
    return "{}" if lang.name == "ark" else ""


def test_history_lasts_into_the_next_session(shell):
    pytest.importorskip("readline")
    for typed in "6 * 7", "\x1b[A":
        terminal = Terminal(shell, TENGO)
        assert terminal.enter(typed) == "42\n"
        terminal.leave()
