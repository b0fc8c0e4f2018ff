import json

import pytest

from tests.cli.languages import each_language


@each_language
def test_inputs_are_json_or_a_files_text(shell, lang):
    script = shell.write(lang.script(), lang.let % ("whole", lang.add % ("start", "rest")))
    shell.write("rest.txt", "ünd".encode("utf-16"))
    inputs = "--input", 'start="a="', "--input", "rest=@rest.txt", "--input", "more=[1.5, null]"
    ran = shell.transpile("run", *inputs, "--show", "whole", "--show", "more", script)
    assert ran == (0, '"a=ünd"\n[1.5, null]\n', "")


@each_language
def test_an_emitted_file_with_inputs_offers_run(shell, lang):
    script = shell.write(lang.script(), lang.let % ("total", lang.add % ("a", "b")))
    assert shell.transpile("check", script).status == 1
    assert shell.transpile("check", "--input", "a", "--input", "b", script).status == 0
    shell.transpile(script, "--input", "a", "--input", "b", "-o", "rule.py")
    assert shell.python("-c", "import rule; print(rule.run(1.25, b=2)['total'])").out == "3.25\n"


@each_language
@pytest.mark.parametrize("target", ["script", "doubling", "elsewhere/doubled.py"])
def test_module_maps_an_import(shell, lang, target):
    if target == "script":
        target = shell.write(lang.script("other/thing"), lang.library)
    else:
        shell.write(target.removesuffix(".py") + ".py", "def twice(n):\n    return n * 2\n")
    text = "import lib;\nprintln(lib.twice(21));" if lang.name == "hook" else lang.importing("lib")
    script = shell.write(lang.script(), text)
    assert shell.transpile("run", "--module", f"lib={target}", script) == (0, "42\n", "")
    if not target.endswith(".py"):
        shell.transpile(script, "--module", f"lib={target}", "-o", "out.py")
        assert shell.python("out.py") == (0, "42\n", "")


def test_show_spells_what_json_lacks(shell):
    shell.write("a.tengo", 'x := [bytes("hi"), error("no"), time(0), immutable({a: \'c\'})]')
    data, failure, moment, record = json.loads(shell.transpile("run", "--show", "x", "a.tengo").out)
    assert (data, failure, record) == ("aGk=", {"error": "no"}, {"a": "c"})
    assert moment.startswith(("1970-01-01T", "1969-12-31T"))


@pytest.mark.parametrize(
    "options, status, words",
    [
        (["--input", "a=text"], 2, "needs quotes"),
        (["--input", "a=@missing"], 2, "cannot read missing"),
        (["--input", "a=1", "--input", "a=2"], 2, "twice"),
        (["--input", "a b=1"], 2, "not a variable's name"),
        (["--input", "a=" + "[" * 100_000], 2, "a is nested too deeply"),
        (["--input", f"a={2**64}"], 1, "input a"),
        (["--module", "m"], 2, "no target"),
        (["--module", "m=missing.tengo"], 2, "no file"),
        (["--module", "m=no_such_module"], 2, "cannot import"),
        (["--show", "cycel"], 1, "did you mean 'cycle'?"),
        (["--show", "cycle"], 1, "circular"),
        (["--show", "f"], 1, "holds a function"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_refusals(shell, options, status, words):
    shell.write("a.tengo", "f := func() {}\ncycle := [0]\ncycle[0] = cycle")
    ran = shell.transpile("run", *options, "a.tengo")
    assert ran[:2] == (status, "") and words in ran.err
