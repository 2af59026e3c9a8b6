"""Tries each command and flag in flags.txt. NEVER EDIT THIS FILE: if it fails, a program has broken its users' scripts.

With --help after them, a program checks its flags and does nothing else.
"""
import itertools
import re
import subprocess
import unittest
from collections.abc import Iterator
from pathlib import Path

ENTRY = re.compile(r"^(\w.*)\n((?: .*\n)+)", re.MULTILINE)


def uses(flag: str) -> list[list[str]]:
    """The ways to give a flag."""
    name, _, values = flag.removesuffix("...").partition("=")
    times = 2 if flag.endswith("...") else 1
    return [times * ([name] if not value else [f"{name}={value}"] if name.startswith("--") else [name, value])
            for value in values.split("|")]


def command_lines(flags: list[str]) -> Iterator[list[str]]:
    """A few lines that between them give each flag in each way."""
    for is_long in (True, False):
        ways = [uses(flag) for flag in flags if flag.startswith("--") == is_long]
        for line in itertools.zip_longest(*ways, fillvalue=None):
            yield [word for words in line for word in words or []]


def attempt(words: list[str]) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([*words, "--help"], stdin=subprocess.DEVNULL, capture_output=True, check=False)


class Release1(unittest.TestCase):
    def test_each_flag_is_accepted(self) -> None:
        entries = ENTRY.findall(Path(__file__).with_name("flags.txt").read_text(encoding="utf-8"))
        self.assertEqual(len(entries), 29)
        for command, flags in entries:
            with self.subTest(command):
                self.assertEqual(attempt([*command.split(), "--no-such-flag"]).returncode, 2)
                for line in command_lines(flags.split()):
                    done = attempt(command.split() + line)
                    self.assertEqual(done.returncode, 0, done.stderr)


if __name__ == "__main__":
    unittest.main()
