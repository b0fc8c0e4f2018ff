"""What the analyses prove shows in the text, and the script's own text survives."""

import pytest

from runtime_support.spelling import python_name
from tests.python.emitting import emitted


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("for i := 10; i >= 0; i -= 2 { print(i) }", "for i in range(10, -1, -2):"),
        ("a := [1, 2]\nfor i := 0; i < len(a); i++ { print(a[i]) }", "print_lines(a[i])"),
        ("a := [0]\nfor i := 0; i < 3; i++ { a = append(a, i) }\nprint(a)", "a.append(i)"),
        ("a := []\nb := a\na = append(a, 1)\nprint(b)", "a = appended(a, 1)"),
        ("push := func(a) { return append(a, 1) }\ns := []\ns = push(s)", "a.append(1)"),
        ("a := []\nadd := func(x) { a = append(a, x) }\nadd(1)", "a.append(x)"),
        ("p := {x: 1.5}\nprint(p.x * 2)", 'print_lines(p["x"] * 2)'),
        ("f := func(x) { return is_int(x) ? x % 2 == 0 : 0 }", "x % 2 == 0 if type(x) is int"),
        ("n := 0\nfor print() { n++ }", "n += 1"),
        ("h := 1\nfor print() { h = h * 31 + 7 ^ h }", "h = wrap((h * 31 + 7) ^ h)"),
        ('n := 3\nprint("got " + n + " items")', 'print_lines(f"got {n} items")'),
        ("print(0xFF, 1_000, 0755, 1e3)", "print_lines(0xFF, 1_000, 0o755, 1e3)"),
        ("print(`\\d+`)", 'print_lines(r"\\d+")'),
        ('f := import("fmt")\nf.println(1)', "f.println(1)"),
        (
            "class := 1\nwrap := 9223372036854775807\nprint(wrap + class)",
            "tengo.wrap(wrap + class_)",
        ),
    ],
)
def test_readable_line(text, line):
    assert line in emitted(text)


@pytest.mark.parametrize("fast", [False, True])
def test_comments_stay_in_place(fast):
    python = emitted(
        """\
        // About the file.

        /* Limits,
           by kind. */
        limits := {
            // the usual one
            small: 1, // rarely
            large: 2
        }

        if limits.small > 0 { // header
            print(limits) // trailing
            // last
        }
        // The end.
        """,
        fast,
    )
    lines = [line.strip() for line in python.splitlines() if "#" in line and "import" not in line]
    assert lines == [
        "# Limits,",
        "# by kind.",
        "# the usual one",
        '"small": 1,  # rarely',
        'if limits["small"] > 0:  # header',
        "print_lines(limits)  # trailing",
        "# last",
        "# The end.",
    ]


def test_a_comment_that_is_too_long_for_its_line_goes_above_it():
    note = "a long remark " * 6 + "ends"
    python = emitted(f"print(1, 2) // {note}\nm := {{\na: [1, 2] // {note}\n}}")
    assert f"# {note}\nprint_lines(1, 2)\n" in python and f'# {note}\n    "a": [1, 2],\n' in python


@pytest.mark.parametrize(
    ("name", "spelled"),
    [
        ("total", "total"),
        ("is-even?", "is_even"),
        ("class", "class_"),
        ("2nd", "_2nd"),
        ("__name__", "name_"),
        ("list:map", "list_map"),
        ("<=", "less_equal"),
        ("ﬁ", "fi"),
    ],
)
def test_python_spelling(name, spelled):
    assert python_name(name) == spelled


def test_a_fast_while_loop_jumps_back_so_that_python_specialises_it():
    text = "n := 27\nfor n != 1 { n = n % 2 ? 3 * n + 1 : n / 2 }"
    assert "continue" in emitted(text, fast=True)
    assert "continue" not in emitted(text)


def test_a_short_fixed_range_is_spelled_out_in_the_fast_style():
    text = "n := 1\nfor d := -n; d <= n; d++ { print(d) }\nfor i := 0; i < 11; i++ { print(i) }"
    python = emitted(text, fast=True)
    assert "for d in (-1, 0, 1):" in python and "for i in range(11):" in python


@pytest.mark.parametrize(
    "lang, text",
    [
        (
            "tengo",
            "origin := {x: 1}\ntwice := func(n) { return n + n }\nfour := twice(2)\n"
            "far := func(n) { for p in [origin] { n = twice(n * p.x) }; return n }",
        ),
        (
            "hook",
            "let origin = { x: 1 };\nfn twice(n) => n + n;\nlet four = twice(2);\n"
            "fn far(n) { foreach (p in [origin]) n = twice(n * p.x); return n; }",
        ),
    ],
)
def test_a_fast_file_that_only_defines_serves_any_call_from_python(lang, text):
    names = {"__name__": "library"}
    exec(emitted(text, fast=True, lang=lang), names)
    assert (names["four"], names["far"](3), names["far"](0.25)) == (4, 6, 0.5)
