import io
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pytest

from transpiler.cli import main

ROOT = Path(__file__).parents[2]


class Ran(NamedTuple):
    status: int
    out: str
    err: str


def _text(data):
    return data.decode("utf-8", "surrogateescape")


class Shell:
    """A user in an empty folder."""

    def __init__(self, bytecode):
        self.environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONPYCACHEPREFIX": bytecode}
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)

    def write(self, name, content):
        path = Path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    def transpile(self, *arguments, stdin=""):
        """In this process, which is much quicker."""
        streams = {
            name: io.TextIOWrapper(io.BytesIO(data.encode()), "utf-8")
            for name, data in [("stdin", stdin), ("stdout", ""), ("stderr", "")]
        }
        limit = sys.getrecursionlimit()
        with patch.multiple(sys, argv=["transpile", *arguments], path=[*sys.path], **streams):
            with pytest.raises(SystemExit) as ended:
                main()
        sys.setrecursionlimit(limit)
        streams["stderr"].flush()
        out, err = (_text(streams[name].buffer.getvalue()) for name in ("stdout", "stderr"))
        return Ran(ended.value.code, out, err)

    def start(self, *arguments, env=None, **more):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        environment = self.environment | (env or {})
        return subprocess.Popen([sys.executable, *arguments], env=environment, **(pipes | more))

    def python(self, *arguments, stdin="", **more):
        with self.start(*arguments, **more) as process:
            try:
                out, err = process.communicate(stdin.encode(), timeout=120)
            finally:
                process.kill()
        return Ran(process.returncode, _text(out or b""), _text(err))


@pytest.fixture(scope="session")
def bytecode(tmp_path_factory):
    return str(tmp_path_factory.mktemp("bytecode"))


@pytest.fixture
def shell(tmp_path, monkeypatch, bytecode):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ARKSCRIPT_PATH", raising=False)
    return Shell(bytecode)
