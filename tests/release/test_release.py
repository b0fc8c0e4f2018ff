"""What a release offered or wrote keeps working. The recordings beside this file only ever grow."""

import inspect
import json
import pickle
import re
import tomllib
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

import transpiler
from runtime_support import native
from tests.interpreters import python, start, write
from tests.python.native.batches import needs_compiler
from transpiler.driver import toolchain

RELEASES = Path(__file__).parent


def recorded(file, table=None):
    for path in sorted(RELEASES.glob(f"*/{file}")):
        entries = tomllib.loads(path.read_text("utf-8"))
        for name, value in (entries[table] if table else entries).items():
            yield pytest.param(name, value, id=f"{path.parent.name}-{name}")


def emitted():
    for path in sorted(RELEASES.glob("*/emitted.jsonl")):
        for case in map(json.loads, path.read_bytes().splitlines()):
            yield pytest.param(case, id=f"{path.parent.name}-{case['id']}")


@pytest.mark.parametrize("module, names", list(recorded("runtime_names.toml")))
def test_runtime_names_take_the_same_arguments(module, names):
    offered = import_module(module)
    for name, *counts in (entry.split("/") for entry in names.split()):
        assert hasattr(offered, name), f"{module}.{name} is gone"
        for count in counts:
            inspect.signature(getattr(offered, name)).bind(*[None] * int(count))


@pytest.mark.parametrize("case", list(emitted()))
def test_emitted_files_run(case, tmp_path):
    write(tmp_path, case["files"])
    with start(tmp_path, *case["arguments"], TZ="UTC") as process:
        printed, errors = process.communicate(case.get("stdin", ""), timeout=120)
    expected = case["stdout"], case.get("stderr", ""), case.get("status", 0)
    assert (printed, errors, process.returncode) == expected


@needs_compiler
@pytest.mark.parametrize(
    "release", sorted(path.parent.name for path in RELEASES.glob("*/walk.pyx"))
)
def test_cython_files_run_and_report_their_errors(release, capsys):
    library = toolchain.build((RELEASES / release / "walk.pyx").read_text("utf-8"), ["-O0"])
    with pytest.raises(transpiler.RunError) as failed:
        native.load(library)
    assert capsys.readouterr().out == "1.5\n"
    message = "walk.hk:9:35: range error: index 2 is out of bounds for array of length 2"
    assert str(failed.value) == message


@pytest.mark.parametrize("release", sorted(path.parent.name for path in RELEASES.glob("*/pickles")))
@pytest.mark.parametrize("lang", ["tengo", "hook", "ark"])
def test_pickled_scripts_run_with_all_that_they_import(release, lang):
    script = pickle.loads((RELEASES / release / "pickles" / f"{lang}.pickle").read_bytes())
    for result in script.run({"n": 4}), pickle.loads(pickle.dumps(script)).run({"n": 4}, timeout=9):
        assert (result["total"], result["label"]) == (134, "DUE")


def test_pickled_errors_load():
    *errors, value = pickle.loads((RELEASES / "0.1.0" / "pickles" / "errors.pickle").read_bytes())
    kinds = [*["CompileError"] * 3, "RunError", "LimitError", "ScriptError"]
    for error, kind in zip(errors, kinds, strict=True):
        assert isinstance(error, getattr(transpiler, kind)) and error.message in error.report()
    assert str(errors[1]) == "rule:1:6: unresolved reference 'y'"
    assert value == transpiler.ErrorValue("late")


@pytest.mark.parametrize("name, signature", list(recorded("interface.toml", "functions")))
def test_public_functions_take_the_same_arguments(name, signature):
    released = inspect.signature(eval(f"lambda {signature[1:-1]}: None")).parameters
    now = dict(inspect.signature(attrgetter(name)(transpiler)).parameters)
    now.pop("self", None)
    for index, old in enumerate(released.values()):
        assert (now[old.name].kind, now[old.name].default) == (old.kind, old.default)
        assert old.kind != old.POSITIONAL_OR_KEYWORD or list(now)[index] == old.name
    assert [new for new in now.values() if new.name not in released and _is_required(new)] == []


def _is_required(parameter):
    variadic = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
    return parameter.default is parameter.empty and not variadic


@pytest.mark.parametrize("command, flags", list(recorded("interface.toml", "commands")))
def test_commands_take_the_same_flags(command, flags, tmp_path):
    shown = python(tmp_path, "-m", "transpiler", *command.split()[1:], "--help")
    listed = {}
    for names, value in re.findall(r"^  (-[\w-]+(?:, -[\w-]+)*)( \S+)?", shown, re.MULTILINE):
        listed |= dict.fromkeys(names.split(", "), "value" if value else "flag")
    assert {flag: listed.get(flag) for flag in flags} == flags


def test_the_pytest_plugin_collects_cases(tmp_path):
    write(tmp_path, {"answer.tengo": "print(6 * 7)", "answer.out": "42\n"})
    assert "1 passed" in python(tmp_path, "-m", "pytest", "-q", "-p", "transpiler.pytest_plugin")
