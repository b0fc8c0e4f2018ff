"""Where C and Python differ. The generators reach the rest."""

import pytest

from tests.python.native.batches import differences, needs_compiler
from transpiler.driver.native import native_text
from transpiler.frontend.options import Options
from transpiler.frontend.reading import make_source

INTS = "[0, 1, -1, 7, -7, 63, 64, 65, 1 << 31, 1 << 53 | 1, 9223372036854775807, 1 << 63]"
TENGO = [
    *[
        f"f := func(a, b) {{ return a {op} b }}\n"
        f"for a in {INTS} {{ for b in {INTS} {{ if b != 0 {{ print(f(a, b)) }} }} }}\nf(1, 0)"
        for op in "+ - * / % << >> & | ^ &^ < ==".split()
    ],
    f"for a in {INTS} {{ print(-a, ^a, a * a * a + 1, a < 9007199254740993.0, a * 0.5) }}",
    f'for a in {INTS} {{ print(string(a), "n" + a, string(-a) + a % 10) }}',
    's := "aé€a\\xff"\nfor i := 0; i < 7; i++ { c := s[i]; print(string(c), c, c && c + 100) }',
    "n := 0\nfor i := 9223372036854775800; i < 9223372036854775806; i += 3 { n++ }\nprint(n)",
    "x := 0.1\nfor i := 0; i < 3; i++ { x = x * 10.0 - 1.0 }\nprint(x, 1.0 / (x - x), -(x - x))",
    "a := [1.5, 2.5]\nb := a[0]\nfor i := 0; i < 3; i++ { a[0] += 1.0 }\nprint(a, b)\na[2] = 1.0",
    's := "a"\nfor i := 0; i < 3; i++ { t := s; s += s; print(t) }\ns += undefined\nprint(s)',
    "n := 1\nbump := func() { n *= 10; return n }\nprint(n + bump() + n, [n, bump(), n])",
    "f := func(a, ...b) { return [a, b] }\nprint(f(1), f([1, 2, 3]...))\nf()",
    "f := func(n) { if n > 1 { return n } }\nfor i := 0; i < 3; i++ { print(f(i), f(i) == 0, !f(i)) }\n"
    "print(f(0) + 1)",
    "a := [300, 1.5, 0]\nb := a[0]\nfor i := 1; i < 3; i++ { a[0] = 1000 * i; a[2] = a[0]; print(a, b) }",
    's := "ab"\nfor i := 0; i < 3; i++ { t := s; s += "c"; m := {}; m[s] = 1; s += "é"[:i]; print(t, m) }',
    "g := func() { fs := []\nfor i in [1, 2] { fs = append(fs, func() { return i }) }\nreturn fs }\n"
    "for f in g() { print(f()) }\ng()[0](1)",
]
HOOK = [
    "fn f(a, b) => [a * b, a - b, a % b, a ~/ b, a / b, -a];\n"
    "foreach (a in [0, -3, 2.5, 9007199254740992]) foreach (b in [-1, 0, 0.5, 3]) println(f(a, b));",
    "fn put(a, x) { a[0] = x; return a; }\nvar a = [1];\nlet b = put(a, 2);\na = put(a, 3);\n"
    "println([a, b]);\nput([], 1);",
    "struct P { x, y }\nvar p = P { 1.5 };\nlet q = p;\np.x += 1;\nprintln([p, q]);\nprintln(p.z);",
]
ARK = [
    "(let f (fun () (+ 1 x)))\n(let g (fun (x) [(f)]))\n(let h (fun (x) [(f)]))\n(print (g 1))\n(h nil)",
    "(let f (fun (c) { (if c (let x 1)) x }))\n(print (f true))\n(f false)",
    "(let make (fun (n) (fun (&n) { (set n (+ n 1)) n })))\n(let c (make 0))\n(print (c) (c) c.n)",
]


@needs_compiler
@pytest.mark.parametrize("lang, texts", [("tengo", TENGO), ("hook", HOOK), ("ark", ARK)])
def test_edges(lang, texts):
    assert differences(texts, lang) == {}


def test_proven_values_and_calls_are_c():
    text = "f := func(n, x) { return n < 1 ? x : f(n - 1, x) * 0.5 }\nprint(f(9, 1.5))"
    written = native_text(make_source(text, "script"), "tengo", Options(role="file"))
    (head,) = [line for line in written.splitlines() if line.startswith("cdef double f0_")]
    assert "int64 p0, double p1" in head
