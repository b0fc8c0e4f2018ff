"""A number is computed in front of a loop only if no turn could tell."""

import pytest

from tests.ir.test_inlining import fast_text
from tests.running import agreed_outcome


@pytest.mark.parametrize(
    "body, hoisted",
    [
        ("print(n * 3 + i, n * 3)", ["n * 3"]),
        ("print(len(a) + i)", ["len(a)"]),
        ("print(n * 3 + i); n = i", []),
        ("print(n * 3 + i); change()", []),
        ("print(len(a) + i); a = append(a, i)", []),
        ("print(a[0] + i); a[0] = i", []),
        ("print(7 / n + i)", []),
        ("if n == 0 { break }; print(7 / n + i)", []),
        ("if i > 1 { print(n * 3) }", []),
    ],
)
def test_hoisting(body, hoisted):
    text = f"""
    f := func(n, a) {{
        change := func() {{ n = 5 }}
        for i := 0; i < 3; i++ {{ {body} }}
    }}
    f(2, [1, 2]); f(0, [3])
    """
    lines = [line.strip() for line in fast_text(text).splitlines()]
    assert [line.partition(" = ")[2] for line in lines if line.startswith("fixed")] == hoisted
    agreed_outcome(text)
