#!/usr/bin/env python3
"""Runs the examples of one Markdown page, and compares their output: run_page.py PAGE

A `console` block holds commands, each on a line that starts with `$ `, and after each its standard output. A command
goes on after a line that ends in a backslash. A block whose info string has `file=NAME` is written to that file. All
of a page runs in order in one shell, in a scratch folder that holds a copy of examples/.

Every command, and every part of a pipe, must exit 0, unless the page shows the failure: by an `error:` in the output,
or by `$ echo $?` as the next command.
"""
import difflib
import itertools
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
BLOCK = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
# Ends a step's output with its status between NULs, and leaves that status in $? for the next step.
END_OF_STEP = "\nstatus=$?; printf '\\0%d\\0' $status; (exit $status)\n"
FIRST_SHELL_FAILURE = 126
PIPE_CLOSED = 141


@dataclass
class Step:
    line: int
    command: str
    output: str
    may_fail: bool = False


def steps_of(page: str) -> list[Step]:
    steps = []
    for block in BLOCK.finditer(page):
        line = page.count("\n", 0, block.start()) + 2
        info, body = block[3], re.sub(f"(?m)^{block[1]}", "", block[4])
        if file := re.search(r"\bfile=(\S+)", info):
            path, folder = shlex.quote(file[1]), shlex.quote(str(Path(file[1]).parent))
            steps.append(Step(line, f"mkdir -p {folder} && printf %s {shlex.quote(body)} > {path}", ""))
        elif info.strip() == "console":
            for found in COMMAND.finditer(body):
                steps.append(Step(line + body.count("\n", 0, found.start()), found[1], found[2]))
    for step, following in itertools.zip_longest(steps, steps[1:]):
        step.may_fail = "error:" in step.output or (following is not None and following.command == "echo $?")
    return steps


def run(steps: list[Step]) -> tuple[list[tuple[str, int]], str]:
    """The output and status of each step that ran, and the standard error of them all."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "page")
        shutil.copytree(EXAMPLES, folder / "examples")
        script = Path(scratch, "page.sh")
        script.write_text("".join(step.command + END_OF_STEP for step in steps), encoding="utf-8")
        shell = subprocess.run(["bash", "-o", "pipefail", script], cwd=folder, stdin=subprocess.DEVNULL,
                               capture_output=True, encoding="utf-8", timeout=300, check=False)
    parts = shell.stdout.split("\0")
    return list(zip(parts[0::2], map(int, parts[1::2]))), shell.stderr


def fault(step: Step, output: str, status: int) -> str | None:
    if status not in (0, PIPE_CLOSED) and (status >= FIRST_SHELL_FAILURE or not step.may_fail):
        return f"exit status {status}"
    expected, found = step.output.rstrip("\n").splitlines(), output.rstrip("\n").splitlines()
    return "\n".join(difflib.unified_diff(expected, found, "the page", "the command", lineterm="")) or None


def main() -> int:
    page = Path(sys.argv[1])
    steps = steps_of(page.read_text(encoding="utf-8"))
    results, errors = run(steps)
    faults = [f"{page}:{step.line}: {step.command}\n{problem}"
              for step, result in zip(steps, results) if (problem := fault(step, *result))]
    if len(results) < len(steps):
        faults.append(f"{page}:{steps[len(results)].line}: the shell ended here")
    print(*faults, f"Standard error:\n{errors}" if faults else f"{len(steps)} steps ran as written", sep="\n\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
