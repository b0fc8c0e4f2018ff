"""Tengo's own passes, from small sources to the IR or the Python that they give."""

import pytest

from tests.running import agreed_outcome
from transpiler.driver.pipeline import analyse
from transpiler.frontend.options import Options
from transpiler.frontend.reading import make_source
from transpiler.ir import plain
from transpiler.ir.nodes import Prim, walk
from transpiler.languages.tengo.lowering.hashing import Hash
from transpiler.languages.tengo.primitives import arrays, chars, containers


def prims(text, **options):
    program = analyse(make_source(text, "script"), "tengo", Options(fast=True, **options)).program
    return [node for node in walk(program.main, into_functions=True) if type(node) is Prim]


@pytest.mark.parametrize(
    "body, unsigned",
    [
        ("h = h * 1099511628211 + b", True),
        ("h ^= b; h *= 1099511628211", True),
        ("h = (h << 5) - h + b", True),
        ("h = h * 1099511628211 + b; print(h)", False),
        ("h = h * 1099511628211 + b; if h < 0 { break }", False),
        ("h = h * 1099511628211 + (h >> 3)", False),
        ("h = h * 1099511628211 + (b << h)", False),
        ("h = h * 1099511628211; func() { print(h) }()", False),
        ("h = h * 1099511628211 + 0.5", False),
        ("h += b", False),
        ("h = b * 4611686018427387904", False),
    ],
)
def test_a_hash_stays_unsigned_only_while_nothing_sees_it(body, unsigned):
    text = f'h := 7; for b in bytes("a longer run of bytes") {{ {body} }}; print(h)'
    hashes = [prim.detail for prim in prims(text) if type(prim.detail) is Hash]
    assert any(each.is_unsigned() for each in hashes) == unsigned
    assert agreed_outcome(text).error is None


def test_an_export_in_the_loop_shows_a_hash_with_its_sign():
    text = "h := 7; for i in [1, 2, 3] { if i == 3 { export 1 }; h = h * 4611686018427387903 + i }"
    assert not any(type(prim.detail) is Hash for prim in prims(text, role="module"))
    assert any(type(prim.detail) is Hash for prim in prims(text, role="program"))


@pytest.mark.parametrize(
    "statements, marked",
    [
        ("l = append(l, 2); m.k = l", True),
        ("m.k = append(l, 2)", True),
        ("m.inner[key] = append(l, 2)", True),
        ("l = append(l, 2); print(m); m.k = l", False),
        ("l = append(l, 2, 3); m.k = l", False),
        ("l = append(l, 2); l[0] = l", False),
        ("l = append(l, 2); m[len(l)] = l", False),
    ],
)
def test_an_append_is_told_only_of_a_store_that_follows_at_once(statements, marked):
    text = f'key := "k"; m := {{k: [1], inner: {{}}}}; l := m.k; {statements}; print(len(m.k))'
    assert any(prim.op is arrays.APPEND_FOR for prim in prims(text)) == marked
    assert agreed_outcome(text).error is None


@pytest.mark.parametrize(
    "string, body, as_text",
    [
        ("aé", "print(c == 'a')", True),
        ("aé", 'm[c] = "" + c; print(int(c), [c])', True),
        ("aé", "print([c])", False),
        ("aé", "c++; print(c == 'b')", False),
        ("aé", "func() { print(c == 'a') }()", False),
        ("a\\xff", "print(c > 'a', int(c))", True),
        ("a\\xff", 'print("" + c)', False),
    ],
)
def test_a_char_is_held_as_text_where_that_is_how_it_is_used(string, body, as_text):
    text = f'm := {{}}; for c in "{string}" {{ {body} }}; print(m)'
    assert any(prim.op is chars.FROM_TEXT for prim in prims(text)) == as_text
    assert agreed_outcome(text).error is None


@pytest.mark.parametrize(
    "use, held_as",
    [
        ("print(p.x, all[0].y, all[1].y, all[7].x, p.z, len(all), !p, p == 1)", "tuple"),
        ("for r in all[:1] + all { print(is_error(r), r.x) }", "tuple"),
        ('print(import("enum").map(all, func(i, r) { return r.x }))', "tuple"),
        ("p.z = 3; all[1].x += 1; print(p.z, all[1].x, all[1].z)", "list"),
        ("p.z = [1]; p.z = append(p.z, 2); p.z = p.z[1:]; print(all[0].z)", "list"),
        ("print(all[0].x); print(all)", "map"),
        ('print(all[0].x, "" + error({inner: all}))', "map"),
        ("print(all[0].x, len(p))", "map"),
        ("print(all[0].x, is_map(p))", "map"),
        ("print(all[0].x, all == copy(all))", "map"),
        ('print(all[0].x, p["x" + ""])', "map"),
        ("print(all[0].x, {}[p])", "map"),
        ("all += [{}]; print(all[2].x, !all[2])", "map"),
        ("all += [{y: print(1), x: print(2)}, {x: print(3), y: print(4)}]; print(all[2].x)", "map"),
        ("print(all[0].x); p()", "map"),
        ("print(all[0].x); p + 1", "map"),
        ("print(all[0].x); all[0] = append(all[0], 1)", "map"),
        ("print(all[0].x); [func(r) {}, print][len(all) - 1](p)", "map"),
    ],
)
def test_a_record_is_packed_only_if_nothing_can_tell(use, held_as):
    text = f"p := {{x: 1, y: 2}}; all := [p, {{x: 3}}]; {use}"
    ops = {plain.TUPLE_OF: "tuple", containers.ARRAY: "list", containers.MAP_OF: "map"}
    assert next(ops[prim.op] for prim in prims(text) if prim.op in ops) == held_as
    assert agreed_outcome(text).stdout


def test_a_long_queue_is_cut_in_place_only_if_nothing_else_holds_it():
    text = """
    queue := range(0, 5000)
    kept := undefined
    for i := 0; i < 6; i++ {
        queue = append(queue, -i)
        queue = queue[1:]
        if i == 3 { kept = queue }
    }
    print([len(queue), queue[0], queue[4999], len(kept), kept[0], kept[4999]])
    """
    assert agreed_outcome(text).stdout == "[5000, 6, -5, 5000, 4, -3]\n"


def test_a_compound_assignment_fails_on_its_read_before_its_write():
    text = "a := [1, 2]\nfor i := 0; i < 2; i++ { a[i - 1] -= a[0] }"
    assert agreed_outcome(text).error == "invalid operation: undefined - int"
