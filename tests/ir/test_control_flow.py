"""The shared passes, through Tengo: closures in loops, tail calls, order and deep nesting."""

import pytest

from tests.running import agreed_outcome
from transpiler.driver.pipeline import python_text
from transpiler.frontend.options import Options
from transpiler.frontend.reading import make_source


def printed(text):
    result = agreed_outcome(text)
    assert result.error is None
    return result.stdout.split()


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("for x in [1, 2] { fs = append(fs, func() { return x }) }", "1 2"),
        ("for x in [1, 2] { fs = append(fs, func() { x += 10; return x }); x++ }", "12 13"),
        ("for i := 0; i < 2; i++ { fs = append(fs, func() { return i }) }", "2 2"),
        (
            "for x in [1, 2] { g := func(n) { return n ? g(n - 1) + 1 : x }; fs = append(fs, func() { return g(2) }) }",
            "3 4",
        ),
    ],
)
def test_closures_made_in_a_function_s_loop(body, expected):
    text = f"make := func() {{ fs := []; {body}; return fs }}\nfor f in make() {{ print(f()) }}"
    assert printed(text) == expected.split()


def test_closures_at_the_top_level_share_one_variable():
    text = "fs := []\nfor x in [1, 2] { fs = append(fs, func() { return x }) }\nprint(fs[0](), fs[1]())"
    assert printed(text) == ["2", "2"]


@pytest.mark.parametrize(
    ("definition", "expected"),
    [
        ("f := func(n, t) { if n == 0 { return t }; return f(n - 1, t + 1) }", "20000"),
        ("f := func(n, t) { return n == 0 ? t : f(n - 1, t + 2) }", "40000"),
        ("f := func(n, t) { return n == 0 || f(n - 1, t) }", "true"),
        ("f := func(n, t) { if n == 0 { return 5 }; f(n - 1, t) }", "<undefined>"),
        ("f := func(n, t) { for x in [1] { for { return n ? t : 0 } } }", "0"),
        (
            "f := func(n, t) { if !n { return t }; for x in [1] { for { return f(n - 1, t + x) } } }",
            "20000",
        ),
        ("f := func(n, ...r) { return n == 0 ? r[0] : f(n - 1, r...) }", "0"),
        ("m := {}; m.f = func(n, t) { return n == 0 ? t : m.f(n - 1, t + 1) }; f := m.f", "20000"),
        ("f := func(n, g) { return n == 0 ? g() : f(n - 1, func() { return n }) }", "1"),
    ],
)
def test_tail_calls_use_no_stack(definition, expected):
    assert printed(f"{definition}\nprint(f(20000, 0))") == [expected]


def test_recursion_goes_five_thousand_deep():
    assert printed("f := func(n) { return n ? 1 + f(n - 1) : 0 }\nprint(f(5000))") == ["5000"]


def test_order_of_evaluation_survives_templates_and_temporaries():
    text = """
    say := func(x) { print(x); return x }
    m := {a: {}}
    m[say("a")][say("b")] = say("c")
    n := 1
    bump := func() { n += 10; return 0 }
    print(n + bump() + n, [say(1), func() { say(0); return 2 }(), say(3)][say(2)])
    """
    assert printed(text) == "c b a 1 0 3 2 12 3".split()


def test_a_compound_assignment_finds_its_place_after_the_value():
    text = "m := {a: {n: 1}}\nf := func() { m.a = {n: 5}; return 1 }\nm.a.n += f()\nprint(m.a.n)"
    assert printed(text) == ["2"]


def test_continue_runs_the_step_and_the_body_may_change_the_counter():
    text = "for i := 0; i < 9; i++ { if i == 1 { continue }; if i == 3 { i = 7 }; print(i) }"
    assert printed(text) == "0 2 7 8".split()


def test_a_loop_sees_its_limit_change():
    text = "a := [1]\nfor i := 0; i < len(a); i++ { if i < 2 { a = append(a, i) }; print(i) }"
    assert printed(text) == "0 1 2".split()


DEEP = {
    "loops": "t := 0\n" + "for i := 0; i < 1; i++ { " * 40 + "t++; if t { continue }" + " }" * 40,
    "blocks": "f := func() { " + "if true { " * 300 + "return 1" + " }" * 300 + " }\nt := f()",
    "brackets": "t := " + "-(" * 400 + "1" + ")" * 400,
    "terms": "u := len([])\nt := 1" + " + u" * 1500,
    "choices": "u := len([])\nt := 0\nif u { t = 2 }"
    + " else if u { t = 2 }" * 1200
    + " else { t = 1 }",
    "conditions": "u := len([])\nt := " + "u ? 2 : " * 500 + "1",
    "functions": "t := 0\n" + "func() { " * 150 + "t++" + " }()" * 150,
}


@pytest.mark.parametrize("shape", DEEP)
def test_nesting_past_python_s_limits(shape, capsys):
    text = DEEP[shape] + "\nprint(t)"
    assert printed(text) == ["1"]
    exec(python_text(make_source(text, "deep.tengo"), "tengo", Options(role="file")), {})
    assert capsys.readouterr().out == "1\n"


def test_the_type_of_a_choice_is_not_claimed_for_its_first_operand():
    text = 'f := func() {}\nprint([f() && 1.5 || is_float(-1.0 / 0) && "s"])'
    assert agreed_outcome(text).stdout == '["s"]\n'
