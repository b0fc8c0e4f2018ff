"""Small functions stand in place of their calls, where nothing can tell."""

import pytest

from tests.running import OPTIONS, agreed_outcome, run_source
from transpiler.driver.pipeline import python_text
from transpiler.frontend.options import Options
from transpiler.frontend.reading import make_source

LEAST = """
least := func(a, b) { return a < b ? a : b }
for i := 0; i < 3; i++ { print(least(i * 2, 3), " ") }
"""


def fast_text(text, lang="tengo", **options):
    return python_text(make_source(text, "script"), lang, Options(fast=True, **options))


def test_a_small_function_is_gone():
    assert "least(" not in fast_text(LEAST)
    assert agreed_outcome(LEAST).stdout.split() == ["0", "2", "3"]


@pytest.mark.parametrize("options", [{"role": "module"}, {"role": "embedded", "metered": True}])
def test_a_module_and_a_limited_run_keep_their_calls(options):
    assert "(i * 2, 3)" in fast_text(LEAST, **options)


def test_arguments_are_evaluated_once_and_in_order():
    text = """
    n := 0
    next := func() { n++; print(n); return n }
    mix := func(a, b, unused, c) { return c * 100 + b * b * 10 + a }
    for i := 0; i < 1; i++ { print(mix(n, next(), next(), n)) }
    """
    assert "mix(" not in fast_text(text)
    assert agreed_outcome(text).stdout.split() == ["1", "2", "210"]


def test_an_inlined_sum_still_wraps():
    text = "f := func(a) { return a + a }\nfor x in [1 << 62, 1] { print(f(x) ^ 1) }"
    assert "f(" not in fast_text(text)
    assert agreed_outcome(text).stdout.split() == [str(1 - 2**63), "3"]


def test_a_function_that_may_fail_keeps_its_place_in_the_report():
    text = "f := func(a) {\n  return 6 / a\n}\nfor x in [1, 0] { f(x) }"
    error = run_source(make_source(text, "script"), "tengo", OPTIONS["fast"])[1]
    assert [position.line for position in error.stack] == [2, 4]


def test_a_base_case_is_tested_before_the_call():
    text = "fn fib(n) => if (n < 2) n else fib(n - 1) + fib(n - 2);\nprintln(fib(20));"
    assert fast_text(text, "hook").count("< 2") == 3
    assert agreed_outcome(text, "hook").stdout == "6765\n"


@pytest.mark.parametrize(
    "use",
    [
        "a = push(a, least(least(i + 1, 5), i * 2) + least(i - 1, len(a)));",
        "a = push(a, size(a) + 1);",
    ],
)
def test_no_variable_is_made_that_would_hold_a_growing_array(use):
    text = f"""
    fn push(a, x) {{ a[] = x; return a; }}
    fn least(a, b) => if (a < b) a else b;
    fn size(a) => len(a) + len(a);
    var a = [];
    let first = a;
    for (var i = 0; i < 3; i++) {use}
    println([first, len(a)]);
    """
    loop = fast_text(text, "hook").partition("for i in (0, 1, 2):")[2].partition("println")[0]
    assert loop.strip().startswith("a = push(")
    assert agreed_outcome(text, "hook").stdout == "[[], 3]\n"
