"""The collector runs seldom only where a program cannot pile up cycles."""

import gc

import pytest

from runtime_support import process
from tests.ir.test_inlining import fast_text

TENGO = "all := []\nfor i := 0; i < 3; i++ {{ node := {{n: i}}; all = append(all, node); {} }}"
HOOK = "var all = [];\nfn turn(i) {{ {} return [i]; }}\nforeach (i in 1..3) all[] = turn(i);"


@pytest.mark.parametrize(
    "lang, part, seldom",
    [
        ("tengo", "node.n += 1", True),
        ("tengo", "node.inner = [i]", True),
        ("tengo", "node.get = func() { return i }", True),
        ("tengo", "node.self = node", False),
        ("tengo", "node.inner = [{owner: node}]", False),
        ("tengo", "node.get = func() { return node.n }", False),
        ("tengo", "down := func(n) { return n ? 1 + down(n - 1) : 0 }; down(i)", False),
        ("tengo", 'm := import("json").decode("{}"); m.self = m', False),
        ("hook", "var a = [[i]]; a[0] = a;", True),
        ("hook", "fn down(n) => if (n > 0) 1 + down(n - 1) else 0; print(down(i));", False),
        ("hook", "struct Local { x } print(Local { i });", False),
    ],
)
def test_cycles(lang, part, seldom):
    text = (TENGO if lang == "tengo" else HOOK).format(part)
    assert ("collect_seldom()" in fast_text(text, lang)) == seldom


def test_a_hosts_collector_is_left_alone(monkeypatch):
    monkeypatch.setattr(process, "is_ours", False)
    before = gc.get_threshold()
    process.collect_seldom()
    assert gc.get_threshold() == before
