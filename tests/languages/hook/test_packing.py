"""An instance is a tuple only where nothing can tell."""

import pytest

from tests.ir.looking import code_of, nodes
from tests.running import agreed_outcome
from transpiler.ir import plain
from transpiler.ir.nodes import Prim


@pytest.mark.parametrize(
    "use, packed",
    [
        ("print([p.x, all[1].y, len(all), p == nil, !p, is_nil(p)]);", True),
        ("foreach (r in all + all) { let { x, y } = r; print([y, x]); }", True),
        ("all[] = P { 4, 5 }; all[0] = all[2]; print(all[0].y);", True),
        ("all[1] = nil; print(all[0].x); print(all[1].x);", True),
        ("all[1] = nil; let { x } = all[len(all) - 1];", True),
        ("p.x = 2; print(all[0].x);", False),
        ("print(p.x); print(all);", False),
        ("print([p == all[0], p != all[1], p == P { 1, 2 }, p == { x: 1, y: 2 }]);", True),
        ("print(p == P { true, 2 });", False),
        ("let q = P { 0 / 0 }; print([q == q, q == P { q.x }, p == q]);", False),
        ("print(p == { y: 1, x: 2 });", False),
        ("print(p.x); print(len(p));", False),
        ("print(p.x); print(is_instance(p));", False),
        ("print(p.x); print(p[0]);", False),
        ("print(p.z);", False),
        ("all[] = { y: 7, x: 8 }; foreach (r in all) print(r.x);", False),
        ("all[] = 3; foreach (r in all) print(r.x);", False),
    ],
)
def test_packing(use, packed):
    text = f"struct P {{ x, y }}\nvar p = P {{ 1, 2 }};\nvar all = [p, P {{ 3 }}];\n{use}"
    made = next(n for n in nodes(text, Prim, "hook", fast=True) if code_of(n) == "P { 1, 2 }")
    assert (made.op is plain.TUPLE_OF) == packed
    agreed_outcome(text, "hook")
