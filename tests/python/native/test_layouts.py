"""Containers hold C values just where generic code cannot reach them."""

import re

import pytest

from tests.python.native.batches import differences, needs_compiler
from transpiler.driver.native import native_unit
from transpiler.frontend.options import Options
from transpiler.frontend.reading import make_source

ARRAY = "var a = [1, 2, 3];\nfor (var i = 0; i < 3; i++) a[i] += i;\n"
BODY = "struct B { x, n, next }\nvar b = B { 0.5, 1 };\nfor (var i = 0; i < 3; i++) b.x += 0.25;\n"
# With the C types of the items or fields, in the order of the text.
CASES = {
    "tengo": [
        ("a := [1, 2]\nfor i := 0; i < 2; i++ { a[i] *= 3 }\nprint(a[1])", "int64"),
        ("a := [0.5]\nfor i := 0; i < 40; i++ { a = append(a, a[i] * 2) }\nprint(a[40])", "double"),
        ("a := [true]\nfor i := -1; i < 2; i++ { print(a[i]); a[0] = !a[0] }", "bint"),
        ("a := [1, 2]\nfor i := 0; i < 3; i++ { a[0] = a[i]; print(a[0]) }\na[0] += 1", "Optional"),
        ("a := [1, 2]\nfor i := 1; i > -2; i-- { a[i] = 7 }", "int64"),
        (f"a := {list(range(-3, 300, 17))}\nfor i, x in a {{ print(i * x) }}", "int64"),
        ("a := [1, 2]\nfor i := 0; i < 2; i++ { a[i] *= 3 }\nprint(a)", ""),
        ('a := [1, "b"]\nfor i := 0; i < 2; i++ { print(a[i]) }', ""),
        ('for a in [[1, 2], "xy"] { for i := 0; i < 2; i++ { print(a[i]) } }', ""),
        ("for a in [[1, 2], range(0, 2)] { for i := 0; i < 2; i++ { print(a[i]) } }", ""),
        (
            f"f := func() {{ {'for i in [1] { ' * 20}return [i, 2]{' }' * 20} }}\nprint(f())",
            "int64",
        ),
        ("a := [1, 2]\nfor x in a { a[1] = x + 5; print(x) }", "int64"),
        ("p := {x: 1.5, n: 2}\nq := p\nq.x *= 2\nprint(p.x, p.n)", "double int64"),
        ("all := [{n: 1}]\nfor i := 0; i < 2; i++ { all[i].n = all[0].n + 1 }", "int64"),
        (
            "l := undefined\nfor i := 0; i < 500000; i++ { l = {n: i, next: l} }\nprint(l.next.n)\nl = 0",
            "int64 object",
        ),
    ],
    "hook": [
        (ARRAY + "let b = a;\na[0] = 9;\nprintln([a[0], b[0], len(a + b), a[1..2][0]]);", "int64"),
        (ARRAY + "a[1] = 0.5;\ndel a[0];\nforeach (x in a) print(x);\nprint(a[2]);", "Number"),
        (ARRAY + "foreach (i in [1, 4 / 2, -1]) print(a[i]);", "int64 Number"),
        (ARRAY + "foreach (i in [1, 0.5]) a[i] = 2;", "int64 Number"),
        (ARRAY + "var g = [a, a];\nforeach (i in 0..1) g[i][i] = 7;\nprint(g[0][1]);", "int64"),
        (ARRAY + "let i = if (a[0] > 0) 0..1 else 1;\nprint(len(a[i]));", ""),
        (ARRAY + "print(a[0] + a);", ""),
        (BODY + "let c = b;\nb.n = 2;\nprintln([b.x, b.n, c.n]);", "double int64 object"),
        (
            BODY + "b.next = b;\nb.next.n = 3;\nprint(b.n);\nprint(b.next.next.x);",
            "double int64 object",
        ),
        (BODY + "println(b);", ""),
        (BODY + "println(b.y);", ""),
    ],
    "ark": [
        (
            "(mut a [1 2 3])\n(let b a)\n(mut i -1)\n"
            "(while (< i 9) { (@= a i 7) (print (@ a i) (@ b 0) (pop! a -1)) (set i (+ i 1)) })",
            "int64",
        ),
    ],
}


def held(text, lang):
    lines = native_unit(make_source(text, "script"), lang, Options())[0].lines
    found = [re.search(r"^cdef (\w+) f\d+$| = (\w+)_array\(", line) for _, line, _ in lines]
    return " ".join(dict.fromkeys(match[1] or match[2] for match in found if match))


@pytest.mark.parametrize("lang, text, types", [(n, *case) for n in CASES for case in CASES[n]])
def test_what_is_unboxed(lang, text, types):
    assert held(text, lang) == types


@needs_compiler
@pytest.mark.parametrize("lang", CASES)
def test_results_and_reports_are_the_same(lang):
    assert differences([text for text, _ in CASES[lang]], lang) == {}
