"""A test case that runs `jertl` in a folder of its own, and talks to `jertl stream`."""
import json
import shutil
import subprocess
import tempfile
import unittest
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

Done = subprocess.CompletedProcess[str]
PATIENCE = 240  # seconds, after which a command counts as hung


def envelopes(kind: str, values: Iterable[Any]) -> list[dict[str, Any]]:
    return [{"kind": kind, "value": value} for value in values]


def lines(values: Iterable[Any]) -> str:
    return "".join(json.dumps(value) + "\n" for value in values)


def works(*command: str) -> bool:
    return bool(shutil.which(command[0])) and subprocess.run(command, capture_output=True, check=False).returncode == 0


class Stream:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin and process.stdout
        self.process, self.requests, self.answers = process, process.stdin, process.stdout

    def ask(self, **parts: Any) -> Any:
        print(json.dumps(parts), file=self.requests, flush=True)
        return json.loads(self.answers.readline())

    def private_memory(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text(encoding="ascii")
        return 1024 * int(status.split("RssAnon:")[1].split()[0])


class ScratchCase(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, name: str, text: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")

    def attempt(self, command: Sequence[str], stdin: str = "") -> Done:
        return subprocess.run(command, cwd=self.folder, input=stdin, capture_output=True, encoding="utf-8",
                              timeout=PATIENCE, check=False)

    def jertl(self, *words: str, stdin: str = "", status: int = 0) -> Done:
        done = self.attempt(["jertl", *words], stdin)
        self.assertEqual(done.returncode, status, done.stderr)
        return done

    def launch(self, *words: str, stdin: Any = subprocess.PIPE) -> "subprocess.Popen[str]":
        """The process is ended with the test."""
        process = self.enterContext(subprocess.Popen(["jertl", *words], cwd=self.folder, stdin=stdin, encoding="utf-8",
                                                     stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        self.addCleanup(process.kill)
        return process

    def stream(self, *words: str) -> Stream:
        return Stream(self.launch("stream", *words))

    def facts(self, store: str = "db") -> str:
        return self.jertl("facts", "--db", store).stdout

    def values(self, kind: str, store: str = "db") -> list[Any]:
        printed = self.jertl("facts", "--db", store, "--show", kind, "--format", "values").stdout
        return [json.loads(line) for line in printed.splitlines()]

    def counts(self, store: str = "db") -> Any:
        return json.loads(self.jertl("facts", "--db", store, "--format", "count").stdout)
