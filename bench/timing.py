"""What the benchmarks share: their options, and timing a process or one line to `jertl stream`."""
import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


def common_options(description: str | None, names: Collection[str]) -> argparse.ArgumentParser:
    def known(name: str) -> str:
        if name not in names:
            raise argparse.ArgumentTypeError(f"there is no `{name}`")
        return name

    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", type=known, metavar="NAME", help=f"any of: {', '.join(names)}")
    parser.add_argument("--jertl", type=lambda path: os.path.abspath(path), default=str(ROOT / "build/bin/jertl"))
    parser.add_argument("--scale", type=float, default=1, help="how many times as much input")
    return parser


@dataclass
class Run:
    seconds: float
    megabytes: float  # at the peak
    output: str


def timed(command: list[str], folder: Path) -> Run:
    """Ends the benchmark if the command fails. GNU time gives the peak, which a direct child would inherit from us."""
    with (folder / "output").open("w+", encoding="utf-8") as output:
        started = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "\n%M", *command], cwd=folder, text=True, check=False,
                              stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE)
        seconds = time.perf_counter() - started
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr}")
        output.seek(0)
        return Run(seconds, int(done.stderr.split()[-1]) / 1024, output.read())


class Stream:
    """Keeps count of the facts that the answers of `jertl stream` add and remove."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin and process.stdout
        self.requests, self.answers = process.stdin, process.stdout
        self.count = 0

    def send(self, verb: str, facts: Collection[tuple[str, Any]]) -> float:
        """Gives the seconds until the answer came."""
        line = json.dumps({verb: [{"kind": kind, "value": value} for kind, value in facts]})
        started = time.perf_counter()
        print(line, file=self.requests, flush=True)
        text = self.answers.readline()
        seconds = time.perf_counter() - started
        if not text.startswith('{"added"'):
            sys.exit(f"jertl stream failed: {text}")
        answer = json.loads(text)
        self.count += len(answer["added"]) - len(answer["removed"])
        return seconds


@contextmanager
def streaming(jertl: str, folder: Path, *words: str) -> Iterator[Stream]:
    with subprocess.Popen([jertl, "stream", "rules.jertl", *words], cwd=folder, encoding="utf-8",
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        yield Stream(process)
