"""The conformance cases, in every style. README.md has their format and origin."""

import json
import re
import socket
import time
import tomllib
from pathlib import Path

import pytest

from runtime_support.errors import ScriptError
from tests.running import OPTIONS, run_source
from transpiler.driver.settings import Settings
from transpiler.frontend.reading import read_source

OWN = Path(__file__).resolve().parent
BESIDE = OWN.parents[2] / "shared" / "conformance"
OUTDATED = tomllib.loads((OWN / "outdated.toml").read_text("utf-8"))
CASES_PER_TEST = 100
_LOOPBACK_PORT = re.compile(r'(?<="127\.0\.0\.1", )\d{5}')


def batches():
    suites = {
        path.relative_to(top): path for top in (BESIDE, OWN) for path in top.glob("*/*.jsonl")
    }
    for _, suite in sorted(suites.items()):
        cases = [json.loads(line) for line in suite.read_bytes().splitlines() if line]
        for start in range(0, len(cases), CASES_PER_TEST):
            name = f"{suite.parent.name}-{suite.stem}-{start}"
            yield pytest.param(cases[start : start + CASES_PER_TEST], id=name)
    if not BESIDE.is_dir():
        reason = "the cases adapted from the originals' tests are not beside the checkout"
        yield pytest.param([], id="upstream", marks=pytest.mark.skip(reason=reason))


def _with_free_port(text):
    """Several styles may run a case at once, so they cannot share the port that it names."""
    if not _LOOPBACK_PORT.search(text):
        return text
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return _LOOPBACK_PORT.sub(str(probe.getsockname()[1]), text)


def difference(case, style, folder, **how):
    for name, text in case["files"].items():
        text = _with_free_port(text)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode("utf-8", "surrogateescape"))
    flags = case.get("flags", [])
    lang = flags[flags.index("--lang") + 1] if "--lang" in flags else None
    try:
        settings = Settings(lang, resolve="--resolve" in flags).at(case["main"])
        lang = settings.language(case["main"])
        chosen = settings.options(lang, "program")
        fields = "resolve", "libraries", "patterns", "provider"
        options = OPTIONS[style]._replace(**{name: getattr(chosen, name) for name in fields})
        source = read_source(case["main"])
        printed, error, status = run_source(
            source, lang, options, case.get("args", []), case.get("stdin", ""), **how
        )
    except ScriptError as unread:
        printed, error, status = "", unread, 1
    report = error.report() if error else ""
    if "error" in case:
        if status == 0 or case["error"] not in report:
            return f"wanted the error {case['error']!r}, got {report!r}"
    elif status != case.get("status", 0):
        return f"status {status}: {report}"
    if printed != case["stdout"]:
        return f"printed {printed[-300:]!r}, wanted {case['stdout'][-300:]!r}"
    if "at" in case and not re.search(re.escape(case["at"]) + r"(?!\d)", report):
        return f"wanted the position {case['at']}, got {report!r}"
    return None


@pytest.fixture
def utc(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "UTC")
        time.tzset()
        yield
    time.tzset()


@pytest.mark.parametrize("style", OPTIONS)
@pytest.mark.parametrize("cases", list(batches()))
def test_recorded_cases(cases, style, tmp_path, monkeypatch, utc):
    failed = {}
    for number, case in enumerate(cases):
        folder = tmp_path / str(number)
        folder.mkdir()
        monkeypatch.chdir(folder)
        problem = difference(case, style, folder)
        if case["id"] in OUTDATED:
            problem = None if problem else "it passes, but is listed as outdated"
        if problem:
            failed[case["id"]] = problem
    assert not failed
